"""The distribution of a matrix's scores, in plain NumPy."""

import numpy as np

from motifscan.patterns.scoring import TIE, Tail

_GRID_STEPS, _EXACT_SCORES = 1 << 15, 1 << 16


def upper_tail(weights, background, pvalue, min_score):
    """The scores that reach `min_score` or, with none, have at most this p-value.

    Dynamic programming on a grid finds the tail. If that holds few enough distinct scores, a second
    pass over just those gives their p-values exactly.
    """
    step = max(np.ptp(weights, axis=1).sum(), TIE) / max(_GRID_STEPS, 64 * len(weights))
    scores, chances = _on_grid(weights, background, step)
    floors, pvalues = scores - step / 2, _from_the_top(chances)
    if min_score is None:
        # The best level that fails may hold true scores that pass. Rounding moves a sum by half a
        # step per column at most.
        lowest = floors[max(int((pvalues > pvalue).sum()) - 1, 0)]
        exact = _exactly(weights, background, lowest - step * len(weights))
    else:
        exact = _exactly(weights, background, min_score)
    if exact:
        floors, pvalues = exact[0] - TIE, _from_the_top(exact[1])
    if min_score is not None:
        first = max(int(floors.searchsorted(min_score, "right")) - 1, 0)
        return Tail(min_score - TIE, floors[first:], pvalues[first:])
    first = int((pvalues > pvalue * (1 + TIE)).sum())
    return Tail(floors[first] if first < len(floors) else np.inf, floors[first:], pvalues[first:])


def _from_the_top(chances):
    return np.minimum(chances[::-1].cumsum()[::-1], 1)


def _on_grid(weights, background, step):
    """Every sum of the weights, each rounded to the step, with its chance."""
    best = weights.max(axis=1, keepdims=True)
    drops = np.rint((best - weights) / step).astype(np.int64)
    chances = np.ones(1)
    for column in drops[drops.max(axis=1).argsort()]:
        grown = np.zeros(len(chances) + column.max())
        for drop, chance in zip(column, background, strict=True):
            grown[drop : drop + len(chances)] += chances * chance
        chances = grown
    # The best scores of a very wide matrix are less likely than a float can say.
    chances[0] = max(chances[0], 1e-300)
    reached = np.flatnonzero(chances)[::-1]
    return best.sum() - reached * step, chances[reached]


def _exactly(weights, background, lowest):
    """Every score from `lowest` up, with its chance; None if they are too many."""
    scores, chances = np.zeros(1), np.ones(1)
    to_come = weights.max(axis=1).sum()
    for column in weights:
        to_come -= column.max()
        scores = np.add.outer(column, scores).ravel()
        chances = np.multiply.outer(background, chances).ravel()
        order = np.flatnonzero(scores + to_come >= lowest - TIE)
        if not len(order) or len(order) > 4 * _EXACT_SCORES:
            return None
        order = order[scores[order].argsort(kind="stable")]
        firsts = np.flatnonzero(np.diff(scores[order], prepend=-np.inf) > TIE / 1000)
        scores, chances = scores[order[firsts]], np.add.reduceat(chances[order], firsts)
    return (scores, chances) if len(scores) <= _EXACT_SCORES and chances.all() else None
