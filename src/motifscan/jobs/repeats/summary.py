"""For each record, unit and strand: the occurrences and the longest run, as in Riza et al."""

from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.jobs.bins import RecordBins, RowPerKind
from motifscan.jobs.job import strand_labels
from motifscan.jobs.repeats.unit_runs import UnitRuns
from motifscan.kernels.protocol import BEST_COPIES, BEST_START, OCCURRENCES, SUMMARY_WORDS
from motifscan.native import Kernel
from motifscan.rows.columns import NO_VALUE, Column, Labels
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings

_keep_leading = Kernel("runs.keep_leading")
_summarise = Kernel("runs.summarise")


class Summary(RowPerKind):
    columns = ("seqid", "unit", "strand", "occurrences", "longest_copies", "longest_start")
    picture = "lengths"

    def __init__(self, finder: UnitRuns, names: PackedStrings) -> None:
        self._finder, self._kinds, self._names = finder, finder.kinds, names
        self.use(finder.search)
        self.shape = len(self._kinds), SUMMARY_WORDS
        self.shown = np.sort(finder.search.probes.ranks)
        self._lanes = np.full(3 * self._kinds.lanes, -1)

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Array]:
        for runs, hits in self._finder.batches(chunk, scratch):
            if len(runs):
                at_border = self._finder.near_border(runs, chunk, hits, 0).view(np.uint8)
                latest = np.full(2 * len(self._kinds), -1)
                yield runs[: _keep_leading(runs, self._kinds.table, at_border, latest)].copy()

    def bins(self, layout: Layout) -> RecordBins:
        return RecordBins(layout)

    def add(self, table: Array, first: int, block: Array) -> None:
        _summarise(table, first, self._kinds.table, self._lanes, block)

    def values(self, kinds: Array, numbers: Array) -> dict[str, Column]:
        return {
            "unit": Labels(self._names, kinds >> 1),
            "strand": strand_labels(kinds, self._finder.search.probes.symmetric),
            "occurrences": numbers[:, OCCURRENCES],
            "longest_copies": numbers[:, BEST_COPIES],
            "longest_start": np.where(numbers[:, BEST_COPIES], numbers[:, BEST_START], NO_VALUE),
        }
