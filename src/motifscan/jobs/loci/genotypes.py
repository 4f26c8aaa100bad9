"""A row for each file, locus and allele."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from motifscan import messages
from motifscan.alphabet import Array
from motifscan.chunker.chunk import Layout
from motifscan.errors import warn
from motifscan.jobs.job import ChunkResults, RowTask
from motifscan.jobs.loci.alleles import Read
from motifscan.jobs.loci.sample import Allele, Sample
from motifscan.jobs.loci.tracts import LocusJob
from motifscan.kernels.protocol import (
    BY_ONE_SHORT_FLANK,
    FLANK_BASES,
    FLANK_EDITS,
    FOUND_BY,
    KIND,
    KNOWN_BASES,
    MAIN_MOTIF,
    NOTE,
    OPEN_SIDE,
    START,
    STOP,
    TRUE_LENGTH,
)
from motifscan.patterns.loci import CLASSES, Locus
from motifscan.rows.columns import NO_VALUE, Column, Labels, Rows
from motifscan.strings import PackedStrings

if TYPE_CHECKING:
    from motifscan.chunker.regions import Regions

PANELS, DRAWN_READS = 12, 150
_NO_ALLELE: tuple[int | str, ...] = (*[NO_VALUE] * 5, ".", ".", ".")


class Genotype(NamedTuple):
    source: int
    locus: int
    alleles: list[Allele]


class Genotypes(LocusJob):
    columns = (
        "file",
        "locus",
        "copies",
        "low",
        "high",
        "spanning",
        "partial",
        "motif",
        "class",
        "structure",
    )
    picture = "waterfall"
    endings: ClassVar[dict[str, str]] = {".vcf": "vcf"}

    def __init__(
        self,
        loci: list[Locus],
        reference: dict[str, int],
        regions: "Regions | None",
        named: set[str],
    ) -> None:
        """The `named` loci get a row even where they have no read."""
        super().__init__(loci, reference, regions)
        self._named = named
        self._samples: dict[int, Sample] = {}
        self.genotypes: list[Genotype] = []
        # For the picture, by input and locus: the first reads, and whether each is partial.
        self.drawn: dict[tuple[int, int], list[tuple[bytes, bool]]] = {}

    def take(self, layout: Layout, tracts: Array, letters: Array) -> RowTask:
        is_clear = 4 * tracts[:, KNOWN_BASES] >= 3 * tracts[:, TRUE_LENGTH]
        motifs = np.where(is_clear & (tracts[:, TRUE_LENGTH] > 30), tracts[:, MAIN_MOTIF], -1)
        for row, motif in zip(tracts.tolist(), motifs.tolist(), strict=True):
            number, is_partial = row[KIND] >> 1, bool(row[OPEN_SIDE])
            locus = self.loci[number]
            if number not in self._samples:
                self._samples[number] = Sample(locus, number, self.runs)
            codes = letters[row[NOTE] : row[NOTE] + row[STOP] - row[START]].tobytes()
            length = row[TRUE_LENGTH]
            if is_partial and row[FOUND_BY] == BY_ONE_SHORT_FLANK:
                length = row[KNOWN_BASES]  # it may have run on into an adapter
            read = Read(length, motif)
            self._samples[number].add(read, codes, is_partial, row[FLANK_BASES], row[FLANK_EDITS])
            panel = layout.provenance.source, number
            if panel in self.drawn or len(self.drawn) < len(self.loci) + PANELS:
                drawn = self.drawn.setdefault(panel, [])
                drawn += [(codes, is_partial)] * (len(drawn) < DRAWN_READS)
        return iter(())

    def close_input(self, layout: Layout) -> Iterator[RowTask]:
        source, lines = layout.provenance.source, []
        samples, self._samples = self._samples, {}
        for number, locus in enumerate(self.loci):
            alleles = samples[number].genotype() if number in samples else []
            for message in samples[number].warnings if number in samples else ():
                warn(f"{self.sources[source]}: {locus.name}: {message}")
            if alleles or locus.name in self._named:
                self.genotypes.append(Genotype(source, number, alleles))
                lines += [(locus.name, *cells) for cells in [*map(_cells, alleles)] or [_NO_ALLELE]]
        if absent := sorted(self._named - {self.loci[number].name for number in samples}):
            shown = ", ".join(absent)
            messages.note(f"{self.sources[source]}: no read reaches {shown}, so its row has dots")
        if lines:
            names = self.columns[1:]
            columns = {
                n: _column(cells) for n, cells in zip(names, zip(*lines, strict=True), strict=True)
            }
            yield iter([Rows(columns, layout)])

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        yield from super().reduce(chunks)
        if any(self.loci[each.locus].ranges for each in self.genotypes):
            messages.note("sizes and classes are for research, not diagnosis")


def _cells(allele: Allele) -> tuple[int | str, ...]:
    high = NO_VALUE if allele.high is None else allele.high
    counts = allele.copies, allele.low, high, allele.spanning, allele.partial
    return *counts, allele.motif, CLASSES[allele.kind], allele.structure


def _column(cells: tuple) -> Column:
    if isinstance(cells[0], str):
        return Labels(PackedStrings.of(cells), np.arange(len(cells)))
    return np.array(cells, np.int64)
