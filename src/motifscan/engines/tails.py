"""The chance that a matrix reaches a score on random sequence."""

import numpy as np

from motifscan.alphabet import Array
from motifscan.native import Kernel
from motifscan.patterns.scoring import TIE, Tail
from motifscan.scratch import Scratch

_on_grid = Kernel("tails.on_grid")
_exactly = Kernel("tails.exactly")

_GRID_STEPS = 1 << 15
_EXACT_SCORES = 1 << 16


def upper_tail(
    weights: Array, background: Array, pvalue: float, min_score: float | None, scratch: Scratch
) -> Tail:
    """The scores that reach `min_score` or, with none, have at most this p-value.

    Dynamic programming on a grid finds the tail. If that holds few enough distinct scores, a second
    pass over just those gives their p-values exactly.
    """
    best = weights.max(axis=1)
    drops = best[:, None] - weights
    deepest = drops.max(axis=1)
    step = max(deepest.sum(), TIE) / max(_GRID_STEPS, 64 * len(weights))
    drops = np.rint(drops / step).astype(np.int64)[deepest.argsort()]
    levels = _GRID_STEPS // 8
    while True:  # most of the distribution lies far below the tail, and is never worked out
        chances = scratch.array("grid", levels, np.float64)
        size = _on_grid(drops, background, chances, scratch.array("grown", levels, np.float64))
        # The best scores of a very wide matrix are less likely than a float can say.
        chances[0] = max(chances[0], 1e-300)
        reached = np.flatnonzero(chances[:size] > 0)[::-1]
        floors, pvalues = best.sum() - reached * step - step / 2, _from_the_top(chances[reached])
        is_enough = pvalues[0] > pvalue * (1 + TIE) if min_score is None else floors[0] <= min_score
        if is_enough or size < levels:
            break
        levels *= 2
    lowest = min_score
    if lowest is None:
        # The best level that fails may hold true scores that pass. Rounding moves a sum by half a
        # step per column at most.
        lowest = floors[max(np.count_nonzero(pvalues > pvalue) - 1, 0)] - step * len(weights)
    bars = np.append(lowest - TIE - best.sum() + best.cumsum(), TIE / 1000)
    scores, chances = (
        scratch.array(name, 2 * _EXACT_SCORES + 2, np.float64) for name in ("scores", "chances")
    )
    count = _exactly(np.ascontiguousarray(weights), background, bars, scores, chances)
    if count and chances[:count].all():
        floors, pvalues = scores[:count] - TIE, _from_the_top(chances[:count])
    if min_score is not None:
        first = max(int(floors.searchsorted(min_score, "right")) - 1, 0)
        return Tail(min_score - TIE, floors[first:], pvalues[first:])
    first = int(np.count_nonzero(pvalues > pvalue * (1 + TIE)))
    return Tail(floors[first] if first < len(floors) else np.inf, floors[first:], pvalues[first:])


def _from_the_top(chances: Array) -> Array:
    return np.minimum(chances[::-1].cumsum()[::-1], 1)
