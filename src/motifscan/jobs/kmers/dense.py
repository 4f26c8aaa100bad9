"""For small k: a table with a counter for every k-mer."""

import threading
from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.jobs.kmers.counts import BLOCK, Counts, KmerRanges
from motifscan.native import Kernel
from motifscan.scratch import Scratch

_count = Kernel("kmers.count_densely")
_list = Kernel("kmers.list_counted")

LARGEST_K = 12
TABLE_LIMIT = (1 << 32) - 1
_TILE = 1 << 11
_BLOCKS_PER_TASK = 8


def bytes_needed(k: int, threads: int) -> int:
    return 4**k * (4 * threads + 8)


class DenseCounter:
    """Each thread at work has a 32-bit table, which is emptied into 64 bits before it can wrap."""

    def __init__(self, k: int) -> None:
        self._k = k
        self._idle: list[tuple[Array, int]] = []  # a table, and how many k-mers it has taken
        self._wide: Array | None = None
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[type, tuple[int]]:
        return DenseCounter, (self._k,)

    def count(self, ranges: KmerRanges, scratch: Scratch) -> None:
        try:
            table, taken = self._idle.pop()
        except IndexError:
            table, taken = np.zeros(4**self._k, np.uint32), 0
        if taken + ranges.size > TABLE_LIMIT:
            self.absorb(table)
            table[:] = taken = 0
        _count(*ranges, scratch.array("tile", _TILE), table)
        self._idle.append((table, taken + ranges.size))

    def pack(self, ranges: KmerRanges, scratch: Scratch) -> Array:
        """These ranges' k-mers in a form that another process's counter can absorb."""
        table = np.zeros(4**self._k, np.uint32)
        _count(*ranges, scratch.array("tile", _TILE), table)
        return table

    def absorb(self, table: Array) -> None:
        with self._lock:
            if self._wide is None:
                self._wide = np.zeros(len(table), np.int64)
            self._wide += table

    def tasks(self, at_once: int) -> Iterator[Iterator[Counts]]:
        """Generators that yield all counts in order. The counter starts anew."""
        tables = [table for table, _ in self._idle] + ([] if self._wide is None else [self._wide])
        self._idle, self._wide = [], None
        blocks = range(0, 4**self._k if tables else 0, BLOCK)
        for first in range(0, len(blocks), _BLOCKS_PER_TASK):
            yield (_block(tables, start) for start in blocks[first : first + _BLOCKS_PER_TASK])


def _block(tables: list[Array], first: int) -> Counts:
    sums = tables[0][first : first + BLOCK].astype(np.int64)
    for table in tables[1:]:
        sums += table[first : first + BLOCK]
    block = Counts.room_for(len(sums))
    return block[: _list(sums, first, block.keys, block.counts)]
