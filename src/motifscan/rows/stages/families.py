"""--summary of all repeats: each record's tracts, summed up by family."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from motifscan.alphabet import reverse_complement_text
from motifscan.rows.columns import Column, Labels, Rows, Schema, to_array
from motifscan.rows.stages import Stage
from motifscan.strings import PackedStrings

_Sums = dict[tuple[str, int], list[float]]  # by family and period: tracts, bases, copies, last end


@lru_cache(1 << 13)
def family_of(unit: str) -> str:
    """The alphabetically first rotation of the unit or of its reverse complement."""
    other = reverse_complement_text(unit)
    return min(text[at:] + text[:at] for text in (unit, other) for at in range(len(unit)))


class SumUpFamilies(Stage):
    """The largest family comes first. Its memory grows with the families of one record."""

    needs_order = holds_rows = True

    def __init__(self, units_are_named: bool) -> None:
        self._units_are_named = units_are_named

    def extend(self, schema: Schema) -> Schema:
        counts: Schema = dict.fromkeys(("period", "tracts", "bases"), "integer")
        return {"seqid": "text", "family": "text", **counts, "longest_copies": schema["copies"]}

    def apply(self, batches: Iterator[Rows]) -> Iterator[Rows]:
        sums: _Sums = {}
        record, last = -1, None
        for rows in batches:
            closed: list[tuple[int, _Sums]] = []
            units = to_array(rows.columns["unit"]).tolist()
            periods = (
                rows.numbers("period").tolist() if "period" in rows.columns else map(len, units)
            )
            numbers = (rows.numbers(name).tolist() for name in ("seqid", "start", "end", "copies"))
            for own, unit, period, segment, start, end, copies in zip(
                rows.records().tolist(), units, periods, *numbers, strict=True
            ):
                if own != record:
                    if last:
                        yield _rows(*last)
                    record, sums, last = own, {}, None
                    closed.append((segment, sums))
                family = unit if self._units_are_named else family_of(unit)
                tracts, bases, most, reached = sums.get((family, period), (0, 0, 0, 0))
                bases += max(end - max(start, reached), 0)
                sums[family, period] = [tracts + 1, bases, max(most, copies), max(end, reached)]
            if len(closed) > 1:
                yield _rows(rows, closed[:-1])
            last = rows.without_bases(), [(int(rows.numbers("seqid")[-1]), sums)]
        if last:
            yield _rows(*last)


def _rows(source: Rows, records: list[tuple[int, _Sums]]) -> Rows:
    lines = [
        (segment, *key, *values)
        for segment, sums in records
        for key, values in sorted(sums.items(), key=lambda item: (-item[1][1], item[0]))
    ]
    segments, families, periods, tracts, bases, copies, _ = zip(*lines, strict=True)
    assert source.layout
    columns: dict[str, Column] = {
        "seqid": Labels(source.layout.names, np.array(segments)),
        "family": Labels(PackedStrings.of(families), np.arange(len(lines))),
        "period": np.array(periods),
        "tracts": np.array(tracts),
        "bases": np.array(bases),
        "longest_copies": np.array(copies),
    }
    return Rows(columns, source.layout)
