"""A row for each sequence that spans a locus."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Layout
from motifscan.errors import warn
from motifscan.jobs.intervals import interval_rows
from motifscan.jobs.job import ChunkResults, RowTask, strand_labels
from motifscan.jobs.loci.tracts import LocusJob
from motifscan.jobs.repeats import perfect
from motifscan.kernels.protocol import (
    BY_SHORT_FLANKS,
    FOUND_BY,
    KIND,
    KNOWN_BASES,
    OPEN_SIDE,
    PATHOGENIC_BASES,
    PURE,
    START,
    STOP,
)
from motifscan.patterns.loci import CLASSES, PATHOGENIC, Locus, Sizes
from motifscan.rows.columns import Column, Labels
from motifscan.strings import PackedStrings

if TYPE_CHECKING:
    from motifscan.chunker.regions import Regions


class LocusSizes(LocusJob):
    columns = (*perfect.COLUMNS, "locus", "longest_pure", "class")
    pattern_column = "locus"
    picture = "loci"

    def __init__(
        self, loci: list[Locus], reference: dict[str, int], regions: "Regions | None"
    ) -> None:
        super().__init__(loci, reference, regions)
        self.unsized, self._longest_unsized, self._interrupted = np.zeros((3, len(loci)), np.int64)
        self._units = PackedStrings.of(locus.fields["unit"].upper() for locus in loci)
        self._names = PackedStrings.of(each.name for each in loci)
        self._classes = PackedStrings.of(CLASSES)

    def take(self, layout: Layout, tracts: Array, letters: Array) -> RowTask:
        partial, tracts = tracts[tracts[:, OPEN_SIDE] > 0], tracts[tracts[:, OPEN_SIDE] == 0]
        np.add.at(self.unsized, partial[:, KIND] >> 1, 1)
        seen = partial[:, KNOWN_BASES] // self.periods[partial[:, KIND] >> 1]
        np.maximum.at(self._longest_unsized, partial[:, KIND] >> 1, seen)
        numbers = tracts[:, KIND] >> 1
        periods = self.periods[numbers]
        copies = (tracts[:, STOP] - tracts[:, START]) // periods
        is_other = self.runs.are_of_other_motifs(tracts) & (tracts[:, FOUND_BY] != BY_SHORT_FLANKS)
        sizes = Sizes(copies, tracts[:, PURE], tracts[:, PATHOGENIC_BASES] // periods, is_other)
        classes = np.empty(len(tracts), np.int64)
        for number in np.unique(numbers):
            locus, rows = self.loci[number], numbers == number
            classes[rows] = locus.classify(Sizes(*(measure[rows] for measure in sizes)))
            if locus.counted == "pure":
                is_long = locus.class_of_count(copies[rows]) == PATHOGENIC
                self._interrupted[number] += np.count_nonzero(
                    is_long & (classes[rows] != PATHOGENIC)
                )
        columns: dict[str, Column] = {
            "strand": strand_labels(tracts[:, KIND], np.zeros(len(self.loci), bool)),
            "unit": Labels(self._units, numbers),
            "copies": copies,
            "locus": Labels(self._names, numbers),
            "longest_pure": tracts[:, PURE],
            "class": Labels(self._classes, classes),
        }
        return iter([interval_rows(layout, tracts, columns)])

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        yield from super().reduce(chunks)
        counts = self.unsized, self._longest_unsized, self._interrupted
        for locus, unsized, copies, interrupted in zip(self.loci, *counts, strict=True):
            if unsized:
                warn(
                    f"{locus.name}: at least {unsized:,} of the sequences are not sized, as they "
                    f"end inside the repeat; the longest shows {copies:,} copies, and its "
                    "allele may be longer"
                )
            if interrupted:
                warn(
                    f"{locus.name}: {interrupted:,} of pathogenic length are classed lower by "
                    "their longest pure run; a read error can shorten that run, so try --genotype"
                )
