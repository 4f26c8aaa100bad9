"""The search for weight matrices."""

import numpy as np

from motifscan.alphabet import A, Array, C, G, T
from motifscan.chunker.chunk import Chunk
from motifscan.engines.search import Hits, Search
from motifscan.kernels.protocol import HOPELESS
from motifscan.native import Kernel
from motifscan.patterns.scoring import TIE, Tail
from motifscan.scratch import Scratch

_find = Kernel("matrix.find")
_rate = Kernel("matrix.rate")

_STEP_NS = 0.01


class MatrixSearch(Search):
    def __init__(self, weights: list[Array], tails: list[Tail], strands: tuple[int, ...]) -> None:
        ranks, plans = [], []
        for motif, (matrix, tail) in enumerate(zip(weights, tails, strict=True)):
            for minus in strands if matrix.max(axis=1).sum() >= tail.threshold else ():
                ranks.append(2 * motif + minus)
                plans.append(_penalties(matrix[::-1, ::-1] if minus else matrix, tail.threshold))
        offsets = [plan[0] for plan in plans]
        steps = _joined(offsets, np.int64), _joined([plan[1] for plan in plans], np.uint8)
        self._filter = np.array(ranks, np.int64), _ends(offsets), *steps
        self._weights = np.concatenate([matrix.ravel() for matrix in weights]), _ends(weights)
        self.widths = np.diff(self._weights[1])
        self._thresholds = np.array([tail.threshold for tail in tails])
        floors = [tail.floors for tail in tails]
        self._floors = _joined(floors, np.float64), _ends(floors)
        self._pvalues = _joined([tail.pvalues for tail in tails], np.float64)
        self.chance = len(strands) * sum(tail.pvalues[:1].sum() for tail in tails)
        cost = _STEP_NS * (1 + len(steps[0]))
        super().__init__(max(map(len, weights)), 2 * len(weights) - 1, 0, cost)

    def find(
        self, chunk: Chunk, begin: int, stop: int, keys: Array, scratch: Scratch
    ) -> tuple[int, int]:
        plan = *self._filter, *self._weights, self._thresholds, self.shifts
        count = _find(chunk.codes, begin, stop, *plan, keys)
        return count, count

    def rate(self, chunk: Chunk, hits: Hits) -> tuple[Array, Array]:
        """Scores and p-values."""
        scores, levels = np.empty(len(hits)), np.empty(len(hits), np.int64)
        starts = chunk.starts[hits.segments] + hits.starts
        _rate(chunk.codes, starts, hits.ranks, *self._weights, *self._floors, scores, levels)
        return scores, self._pvalues[levels]


def _penalties(matrix: Array, threshold: float) -> tuple[Array, Array]:
    """The filter's offsets and their penalties. A hit's penalties add up to less than HOPELESS."""
    best = matrix.max(axis=1, keepdims=True)
    scale = (HOPELESS - 0.5) / (best.sum() - threshold + TIE)
    penalties = np.full((len(matrix), 16), HOPELESS, np.uint8)
    penalties[:, [A, C, G, T]] = np.minimum((best - matrix) * scale, HOPELESS)
    offsets = np.flatnonzero(penalties[:, [A, C, G, T]].any(axis=1))
    return offsets, penalties[offsets].ravel()


def _ends(arrays: list[Array]) -> Array:
    return np.cumsum([0, *map(len, arrays)])


def _joined(arrays: list[Array], dtype: type) -> Array:
    return np.concatenate([np.empty(0, dtype), *arrays])
