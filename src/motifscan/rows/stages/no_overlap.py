"""--no-overlap: for each pattern and strand the leftmost row, and then on from its end."""

from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.native import Kernel
from motifscan.rows.columns import Rows
from motifscan.rows.stages import Stage

_without_overlaps = Kernel("selection.without_overlaps")


class Leftmost:
    """Takes intervals in order. Of those with one start and kind, the longest must come first."""

    def __init__(self) -> None:
        self._latest = np.empty(0, np.int64)

    def choose(self, records: Array, kinds: Array, starts: Array, ends: Array) -> Array:
        if (lacking := 2 * int(kinds.max()) + 2 - len(self._latest)) > 0:
            self._latest = np.append(self._latest, np.full(lacking, -1))
        columns = map(np.ascontiguousarray, (records, kinds, starts, ends))
        kept = np.empty(len(starts), np.int64)
        return kept[: _without_overlaps(*columns, self._latest, kept)]


class DropOverlaps(Stage):
    needs_order = True

    def __init__(self, pattern_column: str | None) -> None:
        self._pattern_column = pattern_column

    def apply(self, batches: Iterator[Rows]) -> Iterator[Rows]:
        leftmost = Leftmost()
        for rows in batches:
            records, starts, ends = rows.records(), rows.numbers("start"), rows.numbers("end")
            kinds = rows.numbers("strand")
            if self._pattern_column:
                kinds = kinds + 3 * rows.numbers(self._pattern_column)
            # Rows that share a start are in one batch. Put the longest of them first.
            order = np.lexsort((-ends, starts, records))
            kept = leftmost.choose(records[order], kinds[order], starts[order], ends[order])
            yield rows[np.sort(order[kept])]
