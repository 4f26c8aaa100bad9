"""Counts of all k-mers: in all, or for each file or record."""

from collections.abc import Iterable, Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.jobs.job import ChunkResults, Job, RowTask, later
from motifscan.jobs.kmers import counts, views
from motifscan.jobs.kmers.counts import Counts, KmerRanges
from motifscan.jobs.kmers.dense import DenseCounter
from motifscan.jobs.kmers.partitioned import PartitionedCounter
from motifscan.jobs.kmers.parts import Batch
from motifscan.rows.columns import Column, Kmers, Labels, Rows
from motifscan.scratch import Scratch

Counter = DenseCounter | PartitionedCounter

_CLOSE = "close"  # the open file or record ends here


class Spectrum(Job):
    """Workers count into their own counter, which is drained at the end."""

    engine = "counting"
    largest_chunk = 1 << 20  # the budget of a worker rests on it

    def __init__(
        self,
        k: int,
        canonical: bool,
        view: views.Listing,
        counter: Counter,
        at_once: int,
        shared: bool,
    ) -> None:
        """`at_once` tasks may hold memory; `shared` is whether all workers have the one counter."""
        self._k, self._canonical, self._view, self._counter = k, canonical, view, counter
        self._at_once = at_once
        self._digests_early = shared and view.min_count > 0
        self.columns: tuple[str, ...] = view.columns
        self.overlap = k - 1
        is_short_list = isinstance(view, views.Top) or ("kmer" in view.columns and k <= 4)
        self.picture = "totals" if is_short_list else "spectrum"

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Counts | Batch | Array | str]:
        self._counter.count(self._ranges(chunk, slice(None)), scratch)
        yield from ()

    def drain(self) -> Iterable[Iterator[Counts]]:
        tasks = self._counter.tasks(self._at_once)
        return (map(self._view.digest, task) for task in tasks) if self._digests_early else tasks

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        for _ in chunks:
            pass
        blocks, *others = chunks.drain()
        if others:
            cuts = counts.side_by_side([blocks, *others])
            blocks = chunks.ordered(later(counts.merge, cut) for cut in cuts)
        return self._finish(chunks, blocks, None)

    def _ranges(self, chunk: Chunk, segments: slice) -> KmerRanges:
        begins = chunk.starts[segments]
        stops = begins + chunk.layout.lengths[segments]
        return KmerRanges(chunk.codes, begins, stops, self._k, self._canonical)

    def _finish(
        self, chunks: ChunkResults, blocks: Iterator[Counts], layout: Layout | None
    ) -> Iterator[RowTask]:
        if not self._view.min_count:
            blocks = views.with_absent(blocks, None, self._k, self._canonical)
        if not self._digests_early:
            blocks = chunks.ordered(later(self._view.digest, block) for block in blocks)
        for block in filter(len, self._view.finish(blocks)):
            yield later(self._rows, block, layout)

    def _rows(self, block: Counts, layout: Layout | None) -> Rows:
        key, count = self._view.columns
        keys = Kmers(block.keys, self._k) if key == "kmer" else block.keys.view(np.int64)
        columns: dict[str, Column] = {key: keys, count: block.counts}
        if layout and "seqid" in self.columns:
            segments = np.zeros(len(block), np.int64) if block.groups is None else block.groups
            columns["seqid"] = Labels(layout.names, segments)
        elif layout and block.groups is not None:
            columns["file"] = layout.files_of(block.groups)
        return Rows(columns, layout)


class SpectrumBy(Spectrum):
    """Counts each file or record apart.

    A worker finishes those that lie whole in its chunk. The others go to the parent's counter.
    """

    largest_chunk = 1 << 19

    def __init__(
        self, by: str, k: int, canonical: bool, view: views.Listing, counter: Counter, at_once: int
    ) -> None:
        super().__init__(k, canonical, view, counter, at_once, shared=True)
        self._by_record = by == "record"
        self.columns = ("seqid" if self._by_record else "file", *view.columns)

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Counts | Batch | Array | str]:
        provenance, groups = chunk.layout.provenance, chunk.layout.records
        if not self._by_record:
            groups = np.minimum(groups, provenance.is_first)
            groups += chunk.layout.files_of(np.arange(len(groups)))
            if (
                provenance.is_first and provenance.is_last and not groups[-1]
            ):  # a file with no record
                yield _CLOSE
        first = int(groups.searchsorted(1))
        last = (
            len(groups) if provenance.is_last else max(int(groups.searchsorted(groups[-1])), first)
        )
        if not provenance.is_first:
            yield self._counter.pack(self._ranges(chunk, slice(first)), scratch)
            if provenance.is_last or first < len(groups):
                yield _CLOSE
        if first < last:
            leaders = groups.searchsorted(groups[first:last])
            yield from self._count_whole(self._ranges(chunk, slice(first, last)), leaders, scratch)
        if last < len(groups):
            yield self._counter.pack(self._ranges(chunk, slice(last, None)), scratch)

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        for layout, results in chunks:
            for result in results:
                if isinstance(result, Counts):
                    yield later(self._rows, result, layout)
                elif isinstance(result, str):
                    if layout.names[0] or not self._by_record:  # else no record has begun yet
                        yield from self._finish(chunks, chunks.ordered(self.drain()), layout)
                else:
                    self._counter.absorb(result)

    def _count_whole(self, ranges: KmerRanges, groups: Array, scratch: Scratch) -> Iterator[Counts]:
        """`groups` has the first segment of each range's file or record."""
        kmers, ends = ranges.extract(scratch.array("kmers", ranges.size, np.uint64))
        counted = counts.count_groups(kmers, groups.repeat(np.diff(ends, prepend=0)), self._k)
        blocks = counted.blocks()
        if not self._view.min_count:
            blocks = views.with_absent(blocks, np.unique(groups), self._k, self._canonical)
        return filter(len, self._view.finish(map(self._view.digest, blocks)))
