"""The columns of fimo.tsv, which FIMO of the MEME Suite writes."""

from motifscan.errors import UsageError
from motifscan.rows.columns import Schema, schema_of
from motifscan.writers import tsv
from motifscan.writers.template import Template, refuse_others

_TITLES = {
    "motif": "motif_id",
    "name": "motif_alt_id",
    "seqid": "sequence_name",
    "start": "start",
    "end": "stop",
    "strand": "strand",
    "score": "score",
    "pvalue": "p-value",
    "qvalue": "q-value",
    "match": "matched_sequence",
}


def template(columns: Schema, feature: str) -> Template:
    if "pvalue" not in columns or "match" not in columns:
        raise UsageError("-f fimo holds the hits of pwm, and these rows are not; use tsv")
    refuse_others(columns, _TITLES, "fimo")
    fimo = tsv.template(schema_of(_TITLES), feature)
    fimo.header = "\t".join(_TITLES.values()) + "\n"
    fimo.extra_columns = schema_of(["name", "qvalue"])
    return fimo
