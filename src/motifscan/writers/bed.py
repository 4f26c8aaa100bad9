"""BED6: 0-based and half-open, with no header."""

from collections.abc import Sequence

from motifscan.rows.columns import Schema
from motifscan.writers.template import (
    FORMULA,
    NAMING_COLUMNS,
    Caution,
    Escaping,
    Field,
    Template,
    require_intervals,
)
from motifscan.writers.tsv import on_one_line

CAUTIONS = (
    FORMULA,
    Caution((b"#", b"track", b"browser"), "readers of BED will skip its rows as comments", "seqid"),
)
_APPENDED = (
    "name",
    "qvalue",
    "cigar",
    "region",
    "gene",
    "distance",
    "within",
    "upstream",
    "downstream",
    "file",
)
_SCORING_COLUMNS = ("score", "mismatches", "copies", "count")


def template(columns: Schema, feature: str) -> Template:
    require_intervals(columns, "BED")
    fields = {name: Field(name, Escaping(b"\t\n\r", on_one_line), first_base=0) for name in columns}

    def first_of(names: Sequence[str], otherwise: str) -> str | Field:
        return next((fields[name] for name in names if name in fields), otherwise)

    parts = [
        *(fields["seqid"], fields["start"], fields["end"]),
        first_of(NAMING_COLUMNS, "p53"),
        first_of(_SCORING_COLUMNS, "0"),
        first_of(["strand"], "."),
        *(fields[name] for name in columns if name in _APPENDED),
    ]
    line = [piece for part in parts for piece in ("\t", part)][1:]
    return Template(line, cautions=CAUTIONS, is_indexable=True, fills_empty=True)
