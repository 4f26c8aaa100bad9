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
        self._filter = _filter(weights, np.array([tail.threshold for tail in tails]), strands)
        self._weights = np.concatenate([matrix.ravel() for matrix in weights]), _ends(weights)
        self.widths = np.diff(self._weights[1])
        self._thresholds = np.array([tail.threshold for tail in tails])
        floors = [tail.floors for tail in tails]
        self._floors = _joined(floors, np.float64), _ends(floors)
        self._pvalues = _joined([tail.pvalues for tail in tails], np.float64)
        self.chance = len(strands) * sum(tail.pvalues[:1].sum() for tail in tails)
        cost = _STEP_NS * (1 + len(self._filter[2]))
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


def _filter(weights: list[Array], thresholds: Array, strands: tuple[int, ...]) -> tuple[Array, ...]:
    """The probes' ranks, and their steps' ends, offsets and penalties.

    A hit's penalties add up to less than HOPELESS.
    """
    columns, ends = np.concatenate(weights), _ends(weights)
    owners, best = np.arange(len(weights)).repeat(np.diff(ends)), columns.max(axis=1)
    slacks = np.add.reduceat(best, ends[:-1]) - thresholds + TIE
    scales = (HOPELESS - 0.5) / np.where(slacks > 0, slacks, 1)
    costs = np.minimum((best[:, None] - columns) * scales[owners, None], HOPELESS).astype(np.uint8)
    used = np.flatnonzero(costs.any(axis=1) & (slacks > 0)[owners])
    motifs = owners[used]
    ranks = np.concatenate([2 * motifs + minus for minus in strands])
    offsets = np.concatenate(
        [ends[motifs + 1] - 1 - used if minus else used - ends[motifs] for minus in strands]
    )
    penalties = np.full((len(ranks), 16), HOPELESS, np.uint8)
    penalties[:, [A, C, G, T]] = np.concatenate(
        [costs[used, :: 1 - 2 * minus] for minus in strands]
    )
    probes, order = (2 * np.flatnonzero(slacks > 0)[:, None] + strands).ravel(), ranks.argsort()
    step_ends = np.append(0, ranks[order].searchsorted(probes, "right"))
    return probes, step_ends, offsets[order], penalties[order].ravel()


def _ends(arrays: list[Array]) -> Array:
    return np.cumsum([0, *map(len, arrays)])


def _joined(arrays: list[Array], dtype: type) -> Array:
    return np.concatenate([np.empty(0, dtype), *arrays])
