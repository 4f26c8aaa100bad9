"""Fisher's exact test, and the correction of Benjamini and Hochberg."""

import math

import numpy as np

from motifscan.alphabet import Array


def qvalues(pvalues: Array, tests: int, counts: Array | None = None) -> Array:
    """Of the smallest p-values of so many tests, ascending. Each may stand for `counts` of them."""
    ranks = np.arange(1, len(pvalues) + 1) if counts is None else counts.cumsum()
    return np.minimum(np.minimum.accumulate((pvalues * tests / ranks)[::-1])[::-1], 1)


def log_fisher(hits: int, size: int, control_hits: int, controls: int) -> float:
    """The logarithm of the one-sided p-value. The value itself is often too small for a float."""
    both = hits + control_hits
    if hits <= max(both - controls, 0):
        return 0.0
    first = _log_choose(size, hits) + _log_choose(controls, control_hits)
    more = np.arange(hits, min(size, both), dtype=float)
    steps = np.log((size - more) * (both - more) / ((more + 1) * (controls - both + more + 1)))
    terms = np.append(0, steps.cumsum())
    total = terms.max() + math.log(np.exp(terms - terms.max()).sum())
    return min(first + total - _log_choose(size + controls, both), 0.0)


def _log_choose(count: int, chosen: int) -> float:
    return math.lgamma(count + 1) - math.lgamma(chosen + 1) - math.lgamma(count - chosen + 1)
