"""What both jobs at loci share: finding each tract once, and measuring it."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from motifscan import limits
from motifscan.alphabet import Array
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.formats.sources import Source
from motifscan.jobs.intervals import in_order
from motifscan.jobs.job import RowTask
from motifscan.jobs.loci import places
from motifscan.jobs.loci.long_flanks import LongFlanks
from motifscan.jobs.loci.motif_runs import MotifRuns
from motifscan.jobs.loci.short_flanks import ShortFlanks
from motifscan.jobs.loci.supplementary import Supplementary
from motifscan.jobs.repeats.stitching import PartialRuns, StitchingJob, count_apart
from motifscan.jobs.repeats.unit_runs import RunKinds
from motifscan.kernels.protocol import (
    FLANK_BASES,
    FLANK_EDITS,
    FLANK_REACH,
    FOUND_BY,
    KIND,
    KNOWN_BASES,
    LOCUS_COLUMNS,
    MAIN_MOTIF,
    MERIT,
    NEEDS_MOTIF,
    NOTE,
    OPEN_SIDE,
    PURE,
    RUN_COLUMNS,
    SEGMENT,
    START,
    STOP,
    TRUE_LENGTH,
)
from motifscan.patterns.loci import Locus
from motifscan.scratch import Scratch

if TYPE_CHECKING:
    from motifscan.chunker.regions import Regions

_LONGER_THAN_TAILS, _EXPANDED = 150, 500  # bases
_FEWEST_PARTIAL_COPIES = 5  # after a short flank, which on its own is often met by chance


class LocusJob(StitchingJob):
    """A kind is 2 * locus, + 1 on the minus strand, where the right flank opens the tract."""

    table_columns = LOCUS_COLUMNS
    joins_files = False  # each input is a sample
    wants_supplementary = True

    def __init__(
        self, loci: list[Locus], reference: dict[str, int], regions: "Regions | None"
    ) -> None:
        """`reference` has the lengths of the records of --reference."""
        self.loci, self.reference, self._regions = loci, reference, regions
        self.headers: list[dict[str, int] | None] = []  # for each input, if it has one
        self._long, self.runs = LongFlanks(loci), MotifRuns(loci)
        self._short = ShortFlanks(loci) if any(locus.short_flanks for locus in loci) else None
        self.periods = np.array([len(locus.unit) for locus in loci])
        self._kinds = RunKinds(self.periods.repeat(2), np.ones(2 * len(loci), np.int64))
        self._is_in_element = np.array([locus.is_in_element for locus in loci])
        self._fewest_flank_bases = np.array(
            [[0, *(_bases_needed(locus, side) for side in (1, 0))] for locus in loci]
        )
        self._supplementary = Supplementary()
        self.engine = self._long.search.engine
        self.margin = max(2 * FLANK_REACH, self._short.reach if self._short else 0)
        self.overlap = self.margin + limits.LOCUS_TRACT

    @abstractmethod
    def take(self, layout: Layout, tracts: Array, letters: Array) -> RowTask:
        """Tracts that are final, in order. NOTE points into `letters`."""

    def close_input(self, layout: Layout) -> Iterator[RowTask]:
        """After an input's last tract."""
        return iter(())

    def see_sources(self, sources: list[Source]) -> None:
        self.sources = [source.name for source in sources]
        self.headers = [
            places.narrow(source, self.loci, self.reference, bool(self._regions))
            for source in sources
        ]

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[PartialRuns]:
        found = [finder.tracts(chunk, scratch) for finder in (self._long, self._short) if finder]
        tracts = in_order(np.concatenate(found))
        letters = self.runs.measure(chunk.codes, tracts, scratch)
        tracts[:, [START, STOP]] -= chunk.starts[tracts[:, SEGMENT], None]
        is_repeat = 2 * tracts[:, KNOWN_BASES] >= tracts[:, TRUE_LENGTH]
        copies = tracts[:, KNOWN_BASES] // self.periods[tracts[:, KIND] >> 1]
        is_repeat &= copies >= np.where(tracts[:, OPEN_SIDE], _FEWEST_PARTIAL_COPIES, 1)
        is_weak = tracts[:, OPEN_SIDE] * tracts[:, NEEDS_MOTIF] > 0
        is_repeat &= (
            ~is_weak | (tracts[:, PURE] >= _FEWEST_PARTIAL_COPIES) | (tracts[:, MAIN_MOTIF] > 0)
        )
        is_kept = (tracts[:, STOP] > tracts[:, START]) & (is_repeat | (tracts[:, NEEDS_MOTIF] == 0))
        is_kept &= ~self._is_in_element[tracts[:, KIND] >> 1] | self._are_no_lookalikes(
            tracts, is_repeat
        )
        sides = np.where(tracts[:, KIND] & 1, -tracts[:, OPEN_SIDE], tracts[:, OPEN_SIDE])
        is_kept &= tracts[:, FLANK_BASES] >= self._fewest_flank_bases[tracts[:, KIND] >> 1, sides]
        partial = PartialRuns.up_to(chunk.own, chunk, tracts[is_kept])
        partial.letters = letters if is_kept.any() else letters[:0]
        yield partial

    def _are_no_lookalikes(self, tracts: Array, is_repeat: Array) -> Array:
        """Most Alu elements are nine parts in ten like such a flank, and end in a short repeat."""
        is_close = 25 * tracts[:, FLANK_EDITS] <= tracts[:, FLANK_BASES]
        is_long = tracts[:, TRUE_LENGTH] >= _LONGER_THAN_TAILS
        is_usual = is_repeat & ~self.runs.are_of_other_motifs(tracts)
        is_near = 10 * tracts[:, FLANK_EDITS] <= tracts[:, FLANK_BASES]
        spans = is_close | (is_near & (is_repeat | is_long)) | (tracts[:, TRUE_LENGTH] >= _EXPANDED)
        return np.where(tracts[:, OPEN_SIDE], is_long | (is_close & is_usual), spans)

    def settle(self, layout: Layout, waiting: PartialRuns) -> tuple[RowTask, PartialRuns]:
        """Other flanks give other readings of one tract, and the surest is kept."""
        tracts = in_order(waiting.table)
        final = count_apart(tracts, *waiting.frontier)
        tracts, rest = tracts[:final], tracts[final:]
        clusters = self._kinds.clusters(tracts[:, :RUN_COLUMNS].copy(), 0)
        lengths = tracts[:, STOP] - tracts[:, START]
        order = np.lexsort(
            (lengths, -tracts[:, PURE], tracts[:, MERIT], tracts[:, FOUND_BY], clusters)
        )
        tracts = tracts[np.sort(order[np.diff(clusters[order], prepend=-1) != 0])]
        if self._regions:
            tracts = tracts[self._regions.contain(layout, *tracts.T[[SEGMENT, START, STOP]])]
        tracts = self._supplementary.hold_back(layout, tracts, waiting.letters)
        needed = int(rest[:, NOTE].min(initial=len(waiting.letters)))
        rest[:, NOTE] -= needed
        task = self.take(layout, tracts, waiting.letters)
        return task, PartialRuns(rest, waiting.frontier, waiting.letters[needed:])

    def after_input(self, layout: Layout) -> Iterator[RowTask]:
        if held := self._supplementary.release(layout):
            yield self.take(*held)
        yield from self.close_input(layout)


def _bases_needed(locus: Locus, side: int) -> int:
    """For this flank to count alone. One that is itself a repeat, as at RUNX2, fits any other."""
    flanks, period = locus.long_flanks[side], len(locus.unit)
    inner = (flanks[0][:64] if side else flanks[0][-64:]) if flanks else b""
    repeated = sum(a == b for a, b in zip(inner, inner[period:], strict=False))
    return 128 * (repeated >= 48)
