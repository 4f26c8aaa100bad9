"""Pure runs: of the units that a user names, or of any short unit."""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import RANKS, Array
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.engines.microsatellites import PeriodSearch
from motifscan.jobs.intervals import in_order, interval_rows, table_of
from motifscan.jobs.job import RowTask, later, strand_labels
from motifscan.jobs.repeats.stitching import PartialRuns, StitchingJob, count_final
from motifscan.jobs.repeats.unit_runs import RunKinds, UnitRuns
from motifscan.kernels.protocol import KIND, NOTE, START, STOP
from motifscan.patterns import units
from motifscan.rows.columns import Column, Labels, Rows
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings

COLUMNS = ("seqid", "start", "end", "strand", "unit", "copies")


class _PureRuns(StitchingJob):
    """A piece ends short of its run's last copies, which the search saw but did not list."""

    _kinds: RunKinds
    _unlisted: Array  # for each kind
    _min_copies: Array

    @abstractmethod
    def describe(self, runs: Array) -> dict[str, Column]: ...

    def settle(self, layout: Layout, waiting: PartialRuns) -> tuple[RowTask, PartialRuns]:
        runs = self._kinds.join(waiting.table)
        final = count_final(runs, waiting.frontier)
        return later(self._rows, layout, runs[:final]), PartialRuns(runs[final:], waiting.frontier)

    def _rows(self, layout: Layout, runs: Array) -> Rows:
        kinds, lengths = runs[:, KIND], self._kinds.lengths
        copies = (runs[:, STOP] - runs[:, START]) // lengths[kinds] + self._unlisted[kinds]
        runs[:, STOP] = runs[:, START] + copies * lengths[kinds]
        runs = in_order(runs[copies >= self._min_copies[kinds]])
        copies = (runs[:, STOP] - runs[:, START]) // lengths[runs[:, KIND]]
        return interval_rows(layout, runs, {"copies": copies, **self.describe(runs)})


class NamedRuns(_PureRuns):
    columns = COLUMNS
    pattern_column = "unit"

    def __init__(
        self, finder: UnitRuns, names: PackedStrings, probed: list[int], min_copies: int
    ) -> None:
        """A probe is `probed` copies of its unit, so that short runs never come up."""
        self._finder, self._names, self._kinds = finder, names, finder.kinds
        self._unlisted = np.repeat(probed, 2) - 1
        self._min_copies = np.full(len(finder.kinds), min_copies)
        self.use(finder.search)
        self.margin = int(finder.kinds.lengths.max())

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[PartialRuns]:
        for runs, hits in self._finder.batches(chunk, scratch):
            yield PartialRuns.up_to(hits.stop, chunk, runs)

    def describe(self, runs: Array) -> dict[str, Column]:
        strands = strand_labels(runs[:, KIND], self._finder.search.probes.symmetric)
        return {"strand": strands, "unit": Labels(self._names, runs[:, KIND] >> 1)}


class Microsatellites(_PureRuns):
    """A run's kind is its period - 1, and its NOTE its first six bases."""

    columns = (*COLUMNS, "family")
    feature = "microsatellite"
    engine = "bitplane"
    overlap = units.LONGEST_PERIOD
    margin = 2 * units.LONGEST_PERIOD

    def __init__(self, min_copies: Array) -> None:
        periods = np.arange(1, units.LONGEST_PERIOD + 1)
        self._search, self._min_copies = PeriodSearch(min_copies), min_copies
        self._unlisted = np.ones_like(periods)
        self._kinds = RunKinds(periods, np.ones_like(periods))
        self._names, self._families = units.short_units()

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[PartialRuns]:
        places = np.arange(units.LONGEST_PERIOD)
        for hits in self._search.batches(chunk, scratch):
            starts = chunk.starts[hits.segments] + hits.starts
            heads = RANKS[chunk.codes[starts[:, None] + places]] @ 4 ** places[::-1]
            runs = table_of(hits.segments, hits.ranks, hits.starts, hits.ends, heads)
            yield PartialRuns.up_to(hits.stop, chunk, runs)

    def describe(self, runs: Array) -> dict[str, Column]:
        periods = runs[:, KIND] + 1
        numbers = units.number_of(runs[:, NOTE] >> 2 * (units.LONGEST_PERIOD - periods), periods)
        return {
            "strand": Labels(PackedStrings.of("+"), np.zeros_like(numbers)),
            "unit": Labels(self._names, numbers),
            "family": Labels(self._names, self._families[numbers]),
        }
