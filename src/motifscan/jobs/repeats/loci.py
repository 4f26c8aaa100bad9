"""Repeat loci, found by their flanks and sized."""

from collections.abc import Iterator

import numpy as np

from motifscan import limits
from motifscan.alphabet import STRICT, Array, N, reverse_complement
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.chunker.regions import Regions
from motifscan.engines.search import ProbeSearch
from motifscan.errors import warn
from motifscan.jobs.intervals import in_order, interval_rows, table_of
from motifscan.jobs.job import ChunkResults, RowTask, strand_labels
from motifscan.jobs.repeats import perfect
from motifscan.jobs.repeats.stitching import PartialRuns, StitchingJob
from motifscan.jobs.repeats.unit_runs import RunKinds
from motifscan.kernels.protocol import (
    KIND,
    LOOK_BEYOND,
    NOTE,
    SEGMENT,
    START,
    STOP,
    UNCLOSED,
)
from motifscan.native import Kernel
from motifscan.patterns.probes import compile_probes
from motifscan.rows.columns import Column, Labels, Rows
from motifscan.scratch import Scratch
from motifscan.sheets.loci import CLASSES, Locus
from motifscan.strings import PackedStrings

_close = Kernel("loci.close")
_PATHOGENIC = CLASSES.index("pathogenic")


class LocusSizes(StitchingJob):
    """A kind is 2 * locus, + 1 on the minus strand, where the right flank opens the tract."""

    columns = (*perfect.COLUMNS, "locus", "longest_pure", "class")
    pattern_column = "locus"
    picture = "loci"

    def __init__(self, loci: list[Locus], regions: Regions | None) -> None:
        self.loci, self._regions = loci, regions
        openings, closings = [], []
        for locus in loci:
            left, right = ([*map(reverse_complement, side)] for side in (locus.left, locus.right))
            for opening, closing in ((locus.left, locus.right), (right, left)):
                # An inexact flank must show what lies before it, which may be more of the repeat.
                openings.append([bytes(code | STRICT for code in flank) for flank in opening])
                openings[-1] += [bytes([N]) * LOOK_BEYOND + flank for flank in opening]
                closings.append(closing)
        units = [unit for each in loci for unit in (each.unit, reverse_complement(each.unit))]
        owners = np.arange(len(openings)).repeat(list(map(len, openings)))
        forms = [flank for flanks in openings for flank in flanks]
        probes = compile_probes(forms, owners, strand="forward", mismatches=1)
        self._search = ProbeSearch(probes, "bitplane")
        self._units = PackedStrings.of_bytes(units)
        self._closings = PackedStrings.of_bytes([flank for flanks in closings for flank in flanks])
        self._first_closings = np.cumsum([0, *map(len, closings)])
        self._kinds = RunKinds(self._units.lengths(), self._units.lengths())
        self.unsized, self._longest_unsized, self._interrupted = np.zeros((3, len(loci)), np.int64)
        self.engine = self._search.engine
        closing_reach = int(self._closings.lengths().max() + 2 * self._kinds.lengths.max())
        self.margin = self._search.span + closing_reach + LOOK_BEYOND
        self.overlap = self.margin + limits.LOCUS_TRACT

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[PartialRuns]:
        units = self._units.blob, self._units.ends
        closings = self._closings.blob, self._closings.ends, self._first_closings
        for hits in self._search.batches(chunk, scratch):
            runs = table_of(hits.segments, hits.ranks >> 1, hits.starts, hits.ends, hits.mismatches)
            count = _close(chunk.codes, chunk.starts, runs, *units, *closings, limits.LOCUS_TRACT)
            yield PartialRuns.up_to(hits.stop, chunk, runs[:count].copy())

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        yield from super().reduce(chunks)
        counts = self.unsized, self._longest_unsized, self._interrupted
        for locus, unsized, copies, interrupted in zip(self.loci, *counts, strict=True):
            if unsized:
                warn(
                    f"{locus.name}: at least {unsized:,} not sized, as the sequence ends without "
                    f"the other flank; the longest shows {copies:,} pure copies"
                )
            if interrupted:
                warn(
                    f"{locus.name}: {interrupted:,} of pathogenic length are classed lower by "
                    "their longest pure run; a read error shortens that as an interruption does"
                )

    def settle(self, layout: Layout, waiting: PartialRuns) -> tuple[RowTask, PartialRuns]:
        """Other flanks give other readings of one tract. The best is chosen as in loci.close."""
        tracts = in_order(waiting.table)
        final = _count_apart(tracts, *waiting.frontier)
        tracts, rest = tracts[:final], tracts[final:]
        clusters = self._kinds.clusters(tracts, 0)
        lengths = tracts[:, STOP] - tracts[:, START]
        order = np.lexsort((lengths, -_pure(tracts), tracts[:, NOTE] & 3, clusters))
        best = np.sort(order[np.diff(clusters[order], prepend=-1) != 0])
        tracts = tracts[best]
        if self._regions:  # the warnings must not count what lies outside them
            tracts = tracts[self._regions.contain(layout, *tracts.T[[SEGMENT, START, STOP]])]
        unclosed = tracts[:, NOTE] & 3 == UNCLOSED
        np.add.at(self.unsized, tracts[unclosed, KIND] >> 1, 1)
        np.maximum.at(self._longest_unsized, tracts[unclosed, KIND] >> 1, _pure(tracts[unclosed]))
        return iter([self._rows(layout, tracts[~unclosed])]), PartialRuns(rest, waiting.frontier)

    def _rows(self, layout: Layout, tracts: Array) -> Rows:
        kinds, numbers, pure = tracts[:, KIND], tracts[:, KIND] >> 1, _pure(tracts)
        copies = (tracts[:, STOP] - tracts[:, START]) // self._kinds.lengths[kinds]
        classes = np.empty(len(tracts), np.int64)
        for number in np.unique(numbers):
            locus, rows = self.loci[number], numbers == number
            classes[rows] = locus.classify((pure if locus.counts_pure else copies)[rows])
            is_long = locus.classify(copies[rows]) == _PATHOGENIC
            self._interrupted[number] += np.count_nonzero(is_long & (classes[rows] != _PATHOGENIC))
        columns: dict[str, Column] = {
            "strand": strand_labels(kinds, np.zeros(len(self.loci), bool)),
            "unit": Labels(
                PackedStrings.of(locus.fields["unit"].upper() for locus in self.loci), numbers
            ),
            "copies": copies,
            "locus": Labels(PackedStrings.of(locus.name for locus in self.loci), numbers),
            "longest_pure": pure,
            "class": Labels(PackedStrings.of(CLASSES), classes),
        }
        return interval_rows(layout, tracts, columns)


def _pure(tracts: Array) -> Array:
    return tracts[:, NOTE] >> 2


def _count_apart(tracts: Array, segment: int, frontier: int) -> int:
    """How many rows are linked by no chain of overlaps to one that is yet to come."""
    first = int(tracts[:, SEGMENT].searchsorted(segment))
    reached = np.maximum.accumulate(np.concatenate([[-1], tracts[first:, STOP]]))
    starts = np.concatenate([np.minimum(tracts[first:, START], frontier), [frontier]])
    return first + int(np.flatnonzero(starts > reached)[-1])
