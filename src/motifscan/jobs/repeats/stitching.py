"""The parts of runs that the workers see, stitched into whole runs."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import field

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.jobs.intervals import add_offsets
from motifscan.jobs.job import ChunkResults, Job, RowTask
from motifscan.kernels.protocol import NOTE, RUN_COLUMNS, SEGMENT, START, STOP
from motifscan.structs import struct

_NO_LETTERS = np.empty(0, np.uint8)
_WORTH_SETTLING = 1 << 14

Frontier = tuple[int, int]  # a segment and a place in it: all runs that start before are known


@struct
class PartialRuns:
    table: Array
    frontier: Frontier
    letters: Array = field(default_factory=lambda: _NO_LETTERS)  # which NOTE then points into

    @classmethod
    def up_to(cls, stop: int, chunk: Chunk, table: Array) -> "PartialRuns":
        segment = int(chunk.starts.searchsorted(stop, "right")) - 1
        return cls(table, (segment, stop - int(chunk.starts[segment])))

    @property
    def nbytes(self) -> int:
        return self.table.nbytes + self.letters.nbytes


class StitchingJob(Job):
    """Its `scan` yields PartialRuns, which wait until no later one can change or precede them."""

    picture = "lengths"
    feature = "tandem_repeat"
    table_columns = RUN_COLUMNS

    @abstractmethod
    def settle(self, layout: Layout, waiting: PartialRuns) -> tuple[RowTask, PartialRuns]:
        """The rows that are final, and the pieces that must wait on."""

    def after_input(self, layout: Layout) -> Iterator[RowTask]:
        """Rows that follow all others of an input. `layout` is that of its last chunk."""
        return iter(())

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        backlog = _Backlog(self.table_columns)
        previous = None
        for layout, results in chunks:
            frontier = 0, 0
            if layout.bases and previous and backlog.rows:
                layout.bases.reach_back(previous, backlog.first_start())
            for pieces in results:
                segment, place = pieces.frontier
                frontier = segment, place + int(layout.offsets[segment])
                backlog.add(pieces, layout)
                if backlog.is_ripe():
                    yield self._settle(layout, backlog, frontier)
            if layout.provenance.is_last:
                frontier = len(layout.names), 0
            previous = layout.bases  # which are held for as long as a row waits, so none should
            if (frontier[0] or previous) and backlog.rows:
                yield self._settle(layout, backlog, frontier)
                backlog.pass_on()
            if layout.provenance.is_last:
                yield from self.after_input(layout)

    def _settle(self, layout: Layout, backlog: "_Backlog", frontier: Frontier) -> RowTask:
        task, rest = self.settle(layout, backlog.joined(frontier))
        backlog.restart(rest)
        return task


def count_final(table: Array, frontier: Frontier, gap: int = 0) -> int:
    """How many rows come before all that could still grow."""
    first = int(table[:, SEGMENT].searchsorted(frontier[0]))
    growing = np.flatnonzero(table[first:, STOP] + gap >= frontier[1])
    if not len(growing):
        return len(table)
    return first + int(table[first:, START].searchsorted(table[first + growing[0], START]))


class _Backlog:
    """PartialRuns in the coordinates of their records."""

    def __init__(self, columns: int) -> None:
        self.restart(PartialRuns(np.empty((0, columns), np.int64), (0, 0)))

    def restart(self, pieces: PartialRuns) -> None:
        self._tables, self._letters = [pieces.table], [pieces.letters]
        self.rows, self._letter_count = len(pieces.table), len(pieces.letters)

    def add(self, pieces: PartialRuns, layout: Layout) -> None:
        if len(pieces.table):
            add_offsets(pieces.table, layout)
            if self._letter_count:
                pieces.table[:, NOTE] += self._letter_count
            self._tables.append(pieces.table)
            self._letters.append(pieces.letters)
            self.rows += len(pieces.table)
            self._letter_count += len(pieces.letters)

    def first_start(self) -> int:
        return int(self._tables[0][:, START].min())

    def is_ripe(self) -> bool:
        """Waiting for twice the rows keeps the time linear when many must wait again."""
        grown = self._letter_count - 2 * len(self._letters[0]) > 64 * _WORTH_SETTLING
        return grown or self.rows >= max(2 * len(self._tables[0]), _WORTH_SETTLING)

    def joined(self, frontier: Frontier) -> PartialRuns:
        return PartialRuns(np.concatenate(self._tables), frontier, np.concatenate(self._letters))

    def pass_on(self) -> None:
        """What still waits lies in the last segment, which is the next chunk's first."""
        self._tables[0][:, SEGMENT] = 0


def count_apart(tracts: Array, segment: int, frontier: int) -> int:
    """How many rows are linked by no chain of overlaps to one that is yet to come."""
    first = int(tracts[:, SEGMENT].searchsorted(segment))
    reached = np.maximum.accumulate(np.concatenate([[-1], tracts[first:, STOP]]))
    starts = np.concatenate([np.minimum(tracts[first:, START], frontier), [frontier]])
    return first + int(np.flatnonzero(starts > reached)[-1])
