"""Counts of hits by pattern: for each window, record or file, or in all."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.engines.search import Search
from motifscan.jobs.bins import FileBins, RecordBins, RowPerKind, WindowBins
from motifscan.jobs.intervals import table_of
from motifscan.jobs.job import ChunkResults, Job, RowTask, later
from motifscan.kernels.protocol import KIND, NOTE, SEGMENT, START, STOP
from motifscan.rows.columns import Column, Labels, Rows
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings


class HitCounts(RowPerKind):
    feature = "region"

    def __init__(
        self,
        search: Search,
        names: PackedStrings,
        label: str,
        by: str | int,
        circular: bool,
        no_overlap: bool = False,
    ) -> None:
        """`by` is "record", "file" or a window's size; `label` is the names' column."""
        self._search, self._names, self._label, self._by = search, names, label, by
        places = {"record": ("seqid",), "file": ("file",)}.get(str(by), ("seqid", "start", "end"))
        self.columns = (*places, label, "count")
        summed = "record_counts" if len(names) == 1 else "totals"
        self.picture = "density" if isinstance(by, int) else summed
        self.use(search)
        self.circular, self._no_overlap = circular, no_overlap
        self._is_thinned = search.thinner() is not None
        self._leftmost: Any = None
        self._thin: Any = None
        self.pattern_names = names
        self.shape, self.shown = (len(names),), np.arange(len(names))

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Array]:
        patterns = len(self._names)
        for hits in filter(len, self._search.batches(chunk, scratch)):
            first, last = hits.segments[[0, -1]]
            if self._no_overlap or self._is_thinned:  # by the reducer, which sees the chunk before
                yield table_of(hits.segments, hits.ranks, hits.starts, hits.ends, hits.mismatches)
            elif isinstance(self._by, int) or (last - first + 1) * patterns > len(hits):
                yield table_of(hits.segments, hits.ranks >> 1, hits.starts, 0, 1)
            else:
                counts = np.bincount((hits.segments - first) * patterns + (hits.ranks >> 1))
                segments, kinds = np.divmod(np.arange(len(counts)), patterns)
                yield table_of(segments + first, kinds, 0, 0, counts)

    def counted(self, table: Array, layout: Layout) -> Array:
        if not self._no_overlap and not self._is_thinned:
            return table
        records = layout.records_before + layout.records[table[:, SEGMENT]]
        if self._is_thinned:
            self._thin = self._thin or self._search.thinner()
            is_kept = self._thin(records, *table.T[[KIND, START, STOP, NOTE]])
            table, records = table[is_kept], records[is_kept]
        if self._no_overlap and len(table):
            from motifscan.rows.stages.no_overlap import Leftmost

            self._leftmost = self._leftmost or Leftmost()
            table = table[self._leftmost.choose(records, *table.T[[KIND, START, STOP]])]
        table[:, KIND] >>= 1
        table[:, NOTE] = 1
        return table

    def bins(self, layout: Layout) -> FileBins:
        if isinstance(self._by, int):
            return WindowBins(layout, self._by)
        return RecordBins(layout) if self._by == "record" else FileBins(layout)

    def add(self, table: Array, first: int, block: Array) -> None:
        slots = (table[:, SEGMENT] - first) * len(self._names) + table[:, KIND]
        np.add.at(block.reshape(-1), slots, table[:, NOTE])

    def values(self, kinds: Array, numbers: Array) -> dict[str, Column]:
        return {self._label: Labels(self._names, kinds), "count": numbers}


class TotalCounts(Job):
    """Each worker keeps its own sums until the end."""

    columns = ("kmer", "count")
    picture = "totals"

    def __init__(self, search: Search, names: PackedStrings) -> None:
        self._search, self._names = search, names
        self.use(search)
        self._idle: list[Array] = []  # sums that no thread is adding to

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Array]:
        for hits in filter(len, self._search.batches(chunk, scratch)):
            try:
                counts = self._idle.pop()
            except IndexError:
                counts = np.zeros(len(self._names), np.int64)
            np.add.at(counts, hits.ranks >> 1, 1)
            self._idle.append(counts)
        yield from ()

    def drain(self) -> Iterable[Iterator[Array]]:
        return [iter([sum(self._idle, np.zeros(len(self._names), np.int64))])]

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        for _ in chunks:
            pass
        counts = sum(counts for copy in chunks.drain() for counts in copy)
        kmers = Labels(self._names, np.arange(len(self._names)))
        yield later(Rows, {"kmer": kmers, "count": counts})
