"""The runs of a unit in one chunk."""

from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Chunk
from motifscan.engines.search import Hits, ProbeSearch
from motifscan.jobs.intervals import table_of
from motifscan.kernels.protocol import SEGMENT, START, STOP, UNIT_LENGTH
from motifscan.native import Kernel
from motifscan.scratch import Scratch

_join = Kernel("runs.join")
_cluster = Kernel("runs.cluster")


class RunKinds:
    """The kinds of run, as the kernels take them: see kernels/runs.py."""

    def __init__(self, unit_lengths: Array, lane_steps: Array) -> None:
        first_lanes = np.cumsum(lane_steps) - lane_steps
        self.table = np.column_stack([unit_lengths, lane_steps, first_lanes])
        self.lengths = self.table[:, UNIT_LENGTH]
        self.lanes = int(lane_steps.sum())

    def __len__(self) -> int:
        return len(self.table)

    def join(self, pieces: Array, later_note: bool = False) -> Array:
        return pieces[: _join(pieces, self.table, later_note, np.full(self.lanes, -1))]

    def clusters(self, runs: Array, gap: int) -> Array:
        leaders = np.empty(len(runs), np.int64)
        _cluster(runs, gap, np.full(2 * len(self), -1), leaders)
        return leaders


class UnitRuns:
    """Finds a unit's copies and chains them. A run's kind is its probe's rank."""

    def __init__(self, search: ProbeSearch, unit_lengths: list[int]) -> None:
        self.search = search
        lengths = np.repeat(unit_lengths, 2)
        self.kinds = RunKinds(lengths, lengths)

    def batches(self, chunk: Chunk, scratch: Scratch) -> Iterator[tuple[Array, Hits]]:
        for hits in self.search.batches(chunk, scratch):
            stops = hits.starts + self.kinds.lengths[hits.ranks]
            pieces = table_of(hits.segments, hits.ranks, hits.starts, stops, 0)
            # A view of a few runs would keep the whole table of their pieces alive.
            yield self.kinds.join(pieces).copy() if len(hits) > 1 else pieces, hits

    def near_border(self, runs: Array, chunk: Chunk, hits: Hits, gap: int) -> Array:
        """Which runs may be joined, over `gap` bases, by one from another batch or segment."""
        segments = runs[:, SEGMENT] if runs[-1, SEGMENT] else 0
        origins = chunk.starts[segments]
        first = np.maximum(hits.begin - origins, 0) + self.kinds.lengths.max() + gap
        last = np.minimum(hits.stop - origins, chunk.layout.lengths[segments]) - gap
        return (runs[:, START] < first) | (runs[:, STOP] >= last)
