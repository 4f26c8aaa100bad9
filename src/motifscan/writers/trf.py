"""The lines of `trf -ngs`, by the definitions of Tandem Repeats Finder."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import reverse_complement_text
from motifscan.errors import UsageError
from motifscan.rows.columns import Labels, Rows, Schema, to_array
from motifscan.rows.stages import Stage
from motifscan.rows.stages.bases import AddBases
from motifscan.strings import PackedStrings
from motifscan.writers.template import Escaping, Field, Template, refuse_others

_FLANK, _PIECE = 50, 5000
_SHOWN = ("seqid", "start", "end", "strand", "period", "copies", "score", "unit", "bases")


def template(columns: Schema, feature: str) -> Template:
    if "identity" not in columns:
        raise UsageError("-f trf holds the tracts of repeats --imperfect; use tsv")
    refuse_others(columns, (*_SHOWN, "identity"), "trf")
    stages = [AddBases(0, False, with_own=True), AddBases(_FLANK, False), _Lines()]
    return Template([Field("line", Escaping(b"", bytes))], stages=stages)


class _Lines(Stage):
    needs_order = holds_rows = True

    def apply(self, batches: Iterator[Rows]) -> Iterator[Rows]:
        last = -1
        for rows in batches:
            lines = []
            columns = (
                to_array(rows.columns[n]).tolist() for n in (*_SHOWN, "upstream", "downstream")
            )
            for record, name, start, end, strand, period, copies, score, unit, *texts in zip(
                rows.records().tolist(), *columns, strict=True
            ):
                if strand == "-":  # TRF shows the forward strand
                    unit, *texts = map(reverse_complement_text, (unit, texts[0], *texts[:0:-1]))
                tract, left, right = texts
                counts = [tract.count(base) for base in "ACGT"]
                entropy = sum(n / len(tract) * math.log2(len(tract) / n) for n in counts if n)
                fields = [
                    start + 1,
                    end,
                    period,
                    f"{copies:.1f}",
                    period,
                    *_between_copies(tract, period),
                ]
                fields += score, *(100 * n // len(tract) for n in counts), f"{entropy:.2f}"
                fields += unit, tract, left or ".", right or "."
                lines.append(f"@{name}\n" * (record != last) + " ".join(map(str, fields)))
                last = record
            rows.columns["line"] = Labels(PackedStrings.of(lines), np.arange(len(lines)))
            yield rows


def _between_copies(tract: str, period: int) -> tuple[int, int]:
    """The percentages of matches and of indels, when each copy is aligned to the next."""
    from rapidfuzz.distance import Levenshtein

    counts = Counter[str]()
    for at in range(0, len(tract) - period, _PIECE):
        later = tract[at + period : at + period + _PIECE]
        for edit in Levenshtein.opcodes(tract[at : at + len(later)], later):
            counts[edit.tag] += max(edit.src_end - edit.src_start, edit.dest_end - edit.dest_start)
    total = max(counts.total(), 1)
    return 100 * counts["equal"] // total, 100 * (counts["insert"] + counts["delete"]) // total
