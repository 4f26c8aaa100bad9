"""bedGraph: the count in each window, from 0 and half-open, for a genome browser."""

from motifscan.errors import UsageError
from motifscan.rows.columns import Schema
from motifscan.writers import bed
from motifscan.writers.template import Escaping, Field, Template
from motifscan.writers.tsv import on_one_line


def template(columns: Schema, feature: str) -> Template:
    if "end" not in columns or "count" not in columns:
        raise UsageError("bedGraph holds the counts in windows; add --window, with one pattern")
    if "region" in columns:
        raise UsageError("bedGraph must not have overlaps, so it does not go with --by region")
    escaping = Escaping(b"\t\n\r", on_one_line)
    seqid, start, end, count = (Field(n, escaping, 0) for n in ("seqid", "start", "end", "count"))
    line: list[str | Field] = [seqid, "\t", start, "\t", end, "\t", count]
    return Template(line, cautions=bed.CAUTIONS, is_indexable=True, is_of_one_pattern=True)
