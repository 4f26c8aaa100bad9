"""--best: one row for each record or region, and pattern."""

from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.rows.columns import Rows
from motifscan.rows.stages import Stage

_SIGNS = {"score": -1, "mismatches": 1, "copies": -1}  # the first that is there ranks the rows


class KeepBest(Stage):
    """It holds no more than a row for each pattern, until their record ends."""

    needs_order = holds_rows = True

    def __init__(self, pattern_column: str | None) -> None:
        self._pattern_column = pattern_column

    def apply(self, batches: Iterator[Rows]) -> Iterator[Rows]:
        held: list[Rows] = []
        for batch in batches:
            parts = [*held, batch.without_bases()]
            records, patterns, faults = np.hstack([self._keys(part) for part in parts])
            order = np.lexsort((faults, patterns, records))  # stable, so the leftmost wins a tie
            is_new = (np.diff([records[order], patterns[order]], prepend=-1) != 0).any(axis=0)
            is_best = np.zeros(len(order), bool)
            is_best[order[is_new]] = True
            is_open, held, first = records == records[-1], [], 0
            for part in parts:
                mine = slice(first, first := first + len(part))
                if len(closed := np.flatnonzero(is_best[mine] & ~is_open[mine])):
                    yield part[closed]
                if len(kept := np.flatnonzero(is_best[mine] & is_open[mine])):
                    held.append(part if len(kept) == len(part) else part[kept])
        yield from held

    def _keys(self, rows: Rows) -> Array:
        records = rows.records()
        patterns = rows.numbers(self._pattern_column) if self._pattern_column else 0 * records
        name = next(name for name in _SIGNS if name in rows.columns)
        # Scores that differ only by the order of their sum are equal.
        faults = np.rint(_SIGNS[name] * 1e6 * rows.numbers(name)).astype(np.int64)
        return np.array([records, patterns, faults])
