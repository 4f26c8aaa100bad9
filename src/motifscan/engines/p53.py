"""The search for weighted p53 sites, and the choice of one among those that overlap."""

import math

import numpy as np

from motifscan.alphabet import A, Array, C, G, T
from motifscan.chunker.chunk import Chunk
from motifscan.engines.search import Search, Thinner
from motifscan.kernels.protocol import HOPELESS
from motifscan.native import Kernel
from motifscan.patterns import p53
from motifscan.scratch import Scratch

_find = Kernel("p53.find")

_IMPOSSIBLE = -(1 << 20)


class WeightedSiteSearch(Search):
    """See kernels/p53.py for what its hits have as rank and mismatches."""

    in_order = True
    chance = 2e-4

    def __init__(self, min_score: float, spacers: tuple[int, int]) -> None:
        left = p53.half_site_weights()
        matrix = np.vstack([left, left[::-1, ::-1]])
        best = matrix.max(axis=1, keepdims=True)
        self.threshold = math.ceil(100 * min_score - 1e-6)
        slack = int(best.sum()) - self.threshold
        scale = (HOPELESS - 1) / max(slack, 1)
        penalties = np.full((len(matrix), 16), HOPELESS, np.uint8)
        penalties[:, [A, C, G, T]] = np.minimum((best - matrix) * scale, HOPELESS)
        weights = np.full((len(matrix), 16), _IMPOSSIBLE)
        weights[:, [A, C, G, T]] = matrix
        costs = np.full(spacers[1] + 1, p53.SPACER_COST)
        costs[0], costs[: spacers[0]] = 0, -_IMPOSSIBLE
        spare = slack - p53.SPACER_COST
        spacer_penalty = int(spare * scale) + 1 if spare >= 0 and spacers[1] else 0
        lowest = int(best.sum()) // 2 - spare
        self._plan = penalties, spacer_penalty, weights, costs, lowest, self.threshold
        # A site must see the whole of any later one that overlaps it.
        super().__init__(2 * (len(matrix) + spacers[1]), 1, max(slack, 1), 1.0)

    def find(
        self, chunk: Chunk, begin: int, stop: int, keys: Array, scratch: Scratch
    ) -> tuple[int, int]:
        count = _find(chunk.codes, begin, stop, *self._plan, self.shifts, keys)
        return count, count

    def thinner(self) -> Thinner:
        return _Strongest().choose


class _Strongest:
    """Takes sites in order, and tells which no stronger one overlaps, nor an earlier as strong."""

    def __init__(self) -> None:
        self._recent = np.empty((4, 0), np.int64)

    def choose(
        self, records: Array, ranks: Array, starts: Array, ends: Array, scores: Array
    ) -> Array:
        longest, known = 20 + p53.LONGEST_PREDICTED_SPACER, self._recent.shape[1]
        sites = np.hstack([self._recent, [records, starts, ends, scores]])
        self._recent = sites[:, -longest:]
        records, starts, ends, scores = sites
        is_kept = np.ones(len(starts), bool)
        for lag in range(1, longest):
            is_near = (records[:-lag] == records[lag:]) & (starts[lag:] - starts[:-lag] < longest)
            if not is_near.any():
                break
            is_kept[lag:] &= ~(
                is_near & (ends[:-lag] > starts[lag:]) & (scores[:-lag] >= scores[lag:])
            )
        return is_kept[known:] & (ranks == 0)
