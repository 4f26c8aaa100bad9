"""Tracts between short flanks, which may have one mismatch in both together."""

from itertools import chain

import numpy as np

from motifscan import limits
from motifscan.alphabet import Array, N, reverse_complement
from motifscan.chunker.chunk import Chunk
from motifscan.engines.search import ProbeSearch
from motifscan.jobs.intervals import table_of
from motifscan.kernels.protocol import (
    BY_ONE_SHORT_FLANK,
    BY_SHORT_FLANKS,
    FOUND_BY,
    KIND,
    LOCUS_COLUMNS,
    LOOK_BEYOND,
    MERIT,
    NOTE,
    OPEN_SIDE,
    RUN_COLUMNS,
    SEGMENT,
    START,
    STOP,
    UNCLOSED,
)
from motifscan.native import Kernel
from motifscan.patterns.loci import Locus
from motifscan.patterns.probes import compile_probes
from motifscan.patterns.syntax import every_length, normalise
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings

_close = Kernel("short_flanks.close")


class ShortFlanks:
    def __init__(self, loci: list[Locus]) -> None:
        kinds, units, openings, closings = list[int](), list[bytes](), [], []
        for number, locus in enumerate(loci):
            if locus.short_flanks is None:
                continue
            left, right = ([*map(reverse_complement, side)] for side in locus.short_flanks)
            for opening, closing in (locus.short_flanks, (right, left)):
                openings.append(opening)
                closings.append(list(every_length(closing)))
            kinds += 2 * number, 2 * number + 1
            units += locus.unit, reverse_complement(locus.unit)
        owners = np.arange(len(openings)).repeat(list(map(len, openings)))
        forms = [normalise(flank) for flanks in openings for flank in flanks]
        # An inexact flank must show what lies before it, which may be more of the repeat.
        padded = [bytes([N]) * LOOK_BEYOND + flank for flank in forms]
        self._searches = [
            ProbeSearch(
                compile_probes(each, owners, strand="forward", mismatches=allowed), "bitplane"
            )
            for allowed, each in enumerate([forms, padded])
        ]
        self._kinds, self._units = np.array(kinds), PackedStrings.of_bytes(units)
        self._closings = PackedStrings.of_bytes([flank for flanks in closings for flank in flanks])
        self._first_closings = np.cumsum([0, *map(len, closings)])
        closing_reach = int(self._closings.lengths().max() + 2 * self._units.lengths().max())
        self.reach = self._searches[1].span + closing_reach + LOOK_BEYOND

    def tracts(self, chunk: Chunk, scratch: Scratch) -> Array:
        """Rows of LOCUS_COLUMNS, whose places are those in the chunk's codes."""
        units = self._units.blob, self._units.ends
        closings = self._closings.blob, self._closings.ends, self._first_closings
        found = []
        for hits in chain.from_iterable(each.batches(chunk, scratch) for each in self._searches):
            runs = table_of(hits.segments, hits.ranks >> 1, hits.starts, hits.ends, hits.mismatches)
            count = _close(chunk.codes, chunk.starts, runs, *units, *closings, limits.LOCUS_TRACT)
            found.append(runs[:count].copy())
        runs = np.concatenate(found)
        tracts = np.zeros((len(runs), LOCUS_COLUMNS), np.int64)
        tracts[:, :RUN_COLUMNS], tracts[:, KIND] = runs, self._kinds[runs[:, KIND]]
        tracts[:, [START, STOP]] += chunk.starts[runs[:, SEGMENT], None]
        mismatches, is_unclosed = runs[:, NOTE] & 3, runs[:, NOTE] & 3 == UNCLOSED
        tracts[:, FOUND_BY] = np.where(is_unclosed, BY_ONE_SHORT_FLANK, BY_SHORT_FLANKS)
        tracts[:, MERIT], tracts[:, OPEN_SIDE] = mismatches, 2 * is_unclosed
        return tracts
