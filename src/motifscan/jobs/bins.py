"""Jobs with a fixed set of numbers for each file, record or window: each such bin gets its rows.

A chunk's bin 0 goes on from the chunk before, and its last stays open for the next.
"""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Layout
from motifscan.jobs.intervals import add_offsets
from motifscan.jobs.job import ChunkResults, Job, RowTask, later
from motifscan.kernels.protocol import SEGMENT, START
from motifscan.rows.columns import Column, Labels, Rows

_BLOCK_WORDS = 1 << 17


class FileBins:
    def __init__(self, layout: Layout) -> None:
        self._layout, self.count = layout, layout.provenance.inputs

    def of(self, table: Array) -> Array:
        return self._layout.files_of(table[:, SEGMENT])

    def describe(self, bins: Array) -> tuple[Array, dict[str, Array]]:
        """Those of the bins that are real, and their columns; `seqid` holds segments."""
        return bins, {"file": bins}


class RecordBins(FileBins):
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.count = int(layout.records[-1]) + 1

    def of(self, table: Array) -> Array:
        return self._layout.records[table[:, SEGMENT]]

    def describe(self, bins: Array) -> tuple[Array, dict[str, Array]]:
        bins = bins[bins >= (not self._layout.names[0])]  # no name: before the first record
        return bins, {"seqid": self._layout.records.searchsorted(bins)}


class WindowBins(FileBins):
    """A segment's bins run from the window of the base before it to that of its last base."""

    def __init__(self, layout: Layout, size: int) -> None:
        self._size = size
        self._origins = layout.offsets.copy()
        self._origins[0] = layout.origin
        self._ends = layout.offsets + layout.lengths
        first = np.maximum(layout.offsets - self._origins - 1, 0) // size
        last = np.maximum(self._ends - self._origins - 1, 0) // size
        self._stops = np.cumsum(last - first + 1)
        self._shifts = self._stops - 1 - last  # from a window's number to its bin
        self.count = int(self._stops[-1])

    def of(self, table: Array) -> Array:
        segments = table[:, SEGMENT] if table[-1, SEGMENT] else 0
        return (table[:, START] - self._origins[segments]) // self._size + self._shifts[segments]

    def describe(self, bins: Array) -> tuple[Array, dict[str, Array]]:
        segments = self._stops.searchsorted(bins, "right")
        starts = self._origins[segments] + (bins - self._shifts[segments]) * self._size
        ends = np.minimum(starts + self._size, self._ends[segments])
        real = starts < ends
        return bins[real], {"seqid": segments[real], "start": starts[real], "end": ends[real]}


class BinnedJob(Job):
    """Its `scan` yields tables of runs. Bins are filled a bounded block at a time."""

    shape: tuple[int, ...]  # of a bin's numbers
    block_scale = 1

    @abstractmethod
    def bins(self, layout: Layout) -> FileBins: ...

    @abstractmethod
    def add(self, table: Array, first: int, block: Array) -> None:
        """Here SEGMENT holds the bin, counted through all inputs; block[0] is bin `first`."""

    @abstractmethod
    def rows_of(self, layout: Layout, bins: FileBins, first: int, block: Array) -> Rows:
        """Here block[0] is the chunk's bin `first`."""

    def counted(self, table: Array, layout: Layout) -> Array:
        """Those rows of a table that count."""
        return table

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        block, first = np.zeros((1, *self.shape), np.int64), 0
        for layout, tables in chunks:
            bins, origin = self.bins(layout), first
            stop = origin + bins.count
            if bins.count > 1:
                carried, block = block, self._block(bins.count)
                block[0] = carried[0]
            for table in self._numbered(tables, layout, bins, origin):
                while True:
                    inside = table[:, SEGMENT].searchsorted(first + len(block))
                    self.add(table[:inside], first, block)
                    if inside == len(table):
                        break
                    yield later(self.rows_of, layout, bins, first - origin, block)
                    first += len(block)
                    table, block = table[inside:], self._block(stop - first)
            while first + len(block) < stop:
                yield later(self.rows_of, layout, bins, first - origin, block)
                first += len(block)
                block = self._block(stop - first)
            if closed := len(block) - (not layout.provenance.is_last):
                yield later(self.rows_of, layout, bins, first - origin, block[:closed])
                first += closed
                block = self._block(1) if layout.provenance.is_last else block[-1:].copy()

    def _numbered(
        self, tables: Iterator[Array], layout: Layout, bins: FileBins, origin: int
    ) -> Iterator[Array]:
        for table in tables:
            add_offsets(table, layout)
            if len(table := self.counted(table, layout)):
                table[:, SEGMENT] = bins.of(table) + origin
                yield table

    def _block(self, bins: int) -> Array:
        most = max(1, self.block_scale * _BLOCK_WORDS // int(np.prod(self.shape)))
        return np.zeros((min(bins, most), *self.shape), np.int64)


class RowPerKind(BinnedJob):
    """Each bin has a row for each pattern, or for each unit and strand."""

    shown: Array  # the indices along the first axis of a bin's numbers that get a row

    @abstractmethod
    def values(self, kinds: Array, numbers: Array) -> dict[str, Column]:
        """The columns of rows that each have one of `shown` and its numbers."""

    def rows_of(self, layout: Layout, bins: FileBins, first: int, block: Array) -> Rows:
        real, places = bins.describe(first + np.arange(len(block)))
        numbers = block[real - first][:, self.shown].reshape(-1, *self.shape[1:])
        columns = self.values(np.tile(self.shown, len(real)), numbers)
        for name, values in places.items():
            values = values.repeat(len(self.shown))
            columns[name] = Labels(layout.names, values) if name == "seqid" else values
        return Rows(columns, layout)
