"""The chance that a matrix reaches a score on random sequence."""

import numpy as np

from motifscan.alphabet import Array
from motifscan.native import Kernel
from motifscan.patterns.scoring import TIE, Tail
from motifscan.scratch import Scratch

_on_grid = Kernel("tails.on_grid")
_exactly = Kernel("tails.exactly")

_GRID_STEPS = 1 << 15
_ROUGH_STEPS, _NARROW = 1 << 10, 14  # enough to find the tail of a matrix up to so wide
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
    # With the most telling columns first, few partial sums stay in the running until the end.
    order = (-drops.sum(axis=1)).argsort()
    drops, top, to_come = drops[deepest.argsort()], best.sum(), best[order].cumsum() - best.sum()
    span, weights = max(deepest.sum(), TIE), weights[order]
    for steps in [_ROUGH_STEPS] * (len(best) <= _NARROW) + [max(_GRID_STEPS, 64 * len(best))]:
        step = span / steps
        deep_enough = None if min_score is None else (top - min_score) / step + 1
        levels = np.rint(drops / step).astype(np.int64)
        reached, pvalues = _grid(levels, steps, background, pvalue, deep_enough, scratch)
        floors, lowest = top - reached * step - step / 2, min_score
        if lowest is None:
            # The best level that fails may hold true scores that pass. Rounding moves a sum by half
            # a step per column at most.
            lowest = floors[max(np.count_nonzero(pvalues > pvalue) - 1, 0)] - step * len(best)
        bars = np.concatenate([lowest - TIE + to_come, [TIE / 1000]])
        scores = scratch.array("scores", 2 * _EXACT_SCORES + 2, np.float64)
        chances = scratch.array("chances", len(scores), np.float64)
        count = _exactly(weights, background, bars, scores, chances)
        if count and chances[:count].all():
            floors, pvalues = scores[:count] - TIE, _from_the_top(chances[:count])
            break
    if min_score is not None:
        first = max(int(floors.searchsorted(min_score, "right")) - 1, 0)
        return Tail(min_score - TIE, floors[first:], pvalues[first:])
    first = int(np.count_nonzero(pvalues > pvalue * (1 + TIE)))
    return Tail(floors[first] if first < len(floors) else np.inf, floors[first:], pvalues[first:])


def _grid(
    drops: Array,
    steps: int,
    background: Array,
    pvalue: float,
    depth: float | None,
    scratch: Scratch,
) -> tuple[Array, Array]:
    """The levels below the best that a sum can have, the lowest first, and their p-values.

    Most of the distribution lies far below the tail, and is never worked out.
    """
    levels = steps // 4
    while True:
        chances = scratch.array("grid", levels, np.float64)
        size = _on_grid(drops, background, chances, scratch.array("grown", levels, np.float64))
        # The best scores of a very wide matrix are less likely than a float can say.
        chances[0] = max(chances[0], 1e-300)
        reached = (chances[:size] > 0).nonzero()[0][::-1]
        pvalues = _from_the_top(chances[reached])
        if size < levels or (
            pvalues[0] > pvalue * (1 + TIE) if depth is None else reached[0] >= depth
        ):
            return reached, pvalues
        levels *= 2


def _from_the_top(chances: Array) -> Array:
    return np.minimum(chances[::-1].cumsum()[::-1], 1)
