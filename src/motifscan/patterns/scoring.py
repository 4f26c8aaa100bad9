"""Log-odds scores, and the chance of reaching one on random sequence."""

from typing import NamedTuple

import numpy as np

from motifscan.alphabet import Array

PSEUDOCOUNT = 0.25
TIE = 1e-9  # sums that differ by less are one score, added up in another order


class Tail(NamedTuple):
    """The upper end of a matrix's score distribution."""

    threshold: float  # the lowest score of a hit
    floors: Array  # ascending; a score from floors[i] up to the next has pvalues[i]
    pvalues: Array


def log_odds(counts: Array, background: Array, pseudocount: float = PSEUDOCOUNT) -> Array:
    smoothed = counts + pseudocount
    return np.log2(smoothed / smoothed.sum(axis=1, keepdims=True) / background)
