"""Measure tracts by the motifs of their loci: see kernels/motif_runs.py."""

import numpy as np

from motifscan.alphabet import ENCODE, PADDING, Array
from motifscan.kernels.protocol import (
    AFTER_TRACT,
    BEFORE_TRACT,
    BY_SHORT_FLANKS,
    FOUND_BY,
    FULL_WEIGHT,
    IN_TRACT,
    KIND,
    KNOWN_BASES,
    LOCUS_COLUMNS,
    MAIN_MOTIF,
    MOTIF_LENGTH,
    START,
    STOP,
    TRUE_LENGTH,
)
from motifscan.native import Kernel
from motifscan.patterns.loci import Locus
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings

_decompose = Kernel("motif_runs.decompose")


class MotifRuns:
    def __init__(self, loci: list[Locus]) -> None:
        motifs, firsts = [], [0]
        for locus in loci:
            for text, kind, weight in locus.motifs:
                share = round(FULL_WEIGHT * weight) * (kind == "pathogenic")
                motifs.append((text.encode().translate(ENCODE), IN_TRACT, share))
            for layer, units in zip((BEFORE_TRACT, AFTER_TRACT), locus.beside, strict=True):
                motifs += [(unit, layer, 0) for unit in units]
            firsts.append(len(motifs))
        self._bases = PackedStrings.of_bytes([codes for codes, _, _ in motifs])
        layers_and_weights = np.array([motif[1:] for motif in motifs])
        self._table = np.column_stack(
            [self._bases.ends[:-1], self._bases.lengths(), layers_and_weights]
        )
        self._firsts = np.array(firsts)
        self._states = np.add.reduceat(self._table[:, MOTIF_LENGTH], firsts[:-1]) + 1
        self._is_described = np.array([kind != "other" for each in loci for kind in _kinds(each)])

    def measure(self, codes: Array, tracts: Array, scratch: Scratch) -> Array:
        """Fill in the measures of tracts that lie in these codes. Returns their letters."""
        sizes = tracts[:, STOP] - tracts[:, START]
        longest, states = int(sizes.max(initial=0)), self._states[tracts[:, KIND] >> 1]
        letters = np.zeros(sizes.sum() + PADDING, np.uint8)
        _decompose(
            *(codes, tracts, self._table, self._bases.blob, self._firsts),
            scratch.array("motif_costs", int(self._states.max())),
            scratch.array("motif_trace", int((sizes * states).max(initial=0)), np.uint8),
            scratch.array("motif_sources", 3 * longest),
            scratch.array("motif_tally", 2 * int(np.diff(self._firsts).max()) + 2),
            scratch.array("motif_cleaned", 8 * longest + 1, np.uint8),
            letters,
        )
        return letters

    def of_sequence(self, number: int, codes: bytes) -> tuple[Array, bytes]:
        """Measure one tract on its locus's strand. Returns its row, and its corrected bases."""
        tracts, scratch = np.zeros((1, LOCUS_COLUMNS), np.int64), Scratch()
        tracts[0, [KIND, STOP, FOUND_BY]] = 2 * number, len(codes), BY_SHORT_FLANKS
        self.measure(np.frombuffer(codes, np.uint8), tracts, scratch)
        backwards = scratch.array("motif_cleaned", tracts[0, TRUE_LENGTH], np.uint8)
        return tracts, backwards[::-1].tobytes()

    def are_of_other_motifs(self, tracts: Array) -> Array:
        """Whether each is mostly of a motif that its locus's ranges are not about."""
        main = tracts[:, MAIN_MOTIF]
        is_described = self._is_described[self._firsts[tracts[:, KIND] >> 1] + main] & (main >= 0)
        return ~is_described | (2 * tracts[:, KNOWN_BASES] < tracts[:, TRUE_LENGTH])


def _kinds(locus: Locus) -> list[str]:
    return [motif.kind for motif in locus.motifs] + ["other"] * sum(map(len, locus.beside))
