"""FASTA: each row's own bases, in its direction, under a header such as >chr1:11-30(+) name."""

from motifscan.errors import UsageError
from motifscan.rows.columns import Schema
from motifscan.writers.template import NAMING_COLUMNS, Escaping, Field, Template
from motifscan.writers.tsv import on_one_line

_ELSEWHERE = ("seqid", "start", "end", "strand", "match", "upstream", "downstream", "structure")


def template(columns: Schema, feature: str) -> Template:
    if "end" not in columns or "strand" not in columns:
        raise UsageError(
            "FASTA holds the bases of hits or runs, and these rows are neither; use tsv"
        )
    fields = {name: Field(name, Escaping(b"\t\n\r", on_one_line)) for name in (*columns, "bases")}
    line: list[str | Field] = [">", fields["seqid"], ":", fields["start"], "-", fields["end"]]
    line += "(", fields["strand"], ")"
    naming = next((name for name in NAMING_COLUMNS if name in columns), None)
    line += (" ", fields[naming]) if naming else ()
    for name in columns:
        if name != naming and name not in _ELSEWHERE:
            line += f" {name}=", fields[name]
    is_spelled = "match" in columns and "upstream" not in columns
    return Template([*line, "\n", fields["match" if is_spelled else "bases"]])
