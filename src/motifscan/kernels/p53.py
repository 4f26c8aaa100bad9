"""Weighted p53 sites: two half sites and a spacer. The filter is that of matrix.py.

A start is hopeful if both halves fit with no spacer, or if the left one alone is good enough to
pay for a spacer. Each start has at most one site, that of its best spacer.
"""

from motifscan.alphabet import PADDING
from motifscan.kernels.hits import pack
from motifscan.kernels.protocol import FULL, HOPELESS
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import add_saturating, below, load, lookup, splat
from motifscan.kernels.toolkit.words import least, low_bits, trailing_zeros

HALF = 10


@kernel
def half_score(codes: Span, at: int, weights: Span, first: int) -> int:
    score = 0
    for column in range(HALF):
        score += weights[16 * (first + column) + codes[at + column]]
    return score


@kernel
def best_site(codes: Span, start: int, weights: Span, costs: Span, lowest: int) -> tuple:
    """Its score and length. `lowest` is the least left half that can pay for a spacer."""
    left, best, length = half_score(codes, start, weights, 0), -(1 << 40), 0
    for spacer in range(len(costs) if left >= lowest else 1):
        if not codes[start + HALF + spacer]:  # the record ends
            break
        score = left + half_score(codes, start + HALF + spacer, weights, HALF) - costs[spacer]
        if score > best:
            best, length = score, 2 * HALF + spacer
    return best, length


@kernel
def find(
    codes: Span,
    begin: int,
    stop: int,
    penalties: Span,
    spacer_penalty: int,
    weights: Span,
    costs: Span,
    lowest: int,
    threshold: int,
    shifts: Span,
    keys: Span,
) -> int:
    """In order. In place of mismatches a key has the score above the threshold, and its rank is 1
    if a later site overlaps it and is stronger."""
    count = 0
    last = least(stop + 2 * HALF + len(costs), len(codes) - PADDING - 2 * HALF + 1)
    for origin in range(begin, last, 64):
        total = splat(0)
        for column in range(1, HALF):
            total = add_saturating(
                total, lookup(penalties, 16 * column, load(codes, origin + column))
            )
        hopeful = below(total, spacer_penalty)
        for column in range(HALF, 2 * HALF - 1):
            total = add_saturating(
                total, lookup(penalties, 16 * column, load(codes, origin + column))
            )
        hopeful |= below(total, HOPELESS)
        while hopeful:
            start = origin + trailing_zeros(hopeful)
            hopeful &= hopeful - 1
            if start >= last:
                break
            score, length = best_site(codes, start, weights, costs, lowest)
            if score < threshold:
                continue
            earlier = count - 1
            while earlier >= 0 and start - begin - (keys[earlier] >> shifts[2]) < 4 * HALF:
                key = keys[earlier]
                end = begin + (key >> shifts[2]) + ((key & low_bits(shifts[2])) >> shifts[1])
                if end > start and key & low_bits(shifts[0]) < score - threshold:
                    keys[earlier] = key | 1 << shifts[0]
                earlier -= 1
            if start < stop:
                if count == len(keys):
                    return FULL
                keys[count] = pack(shifts, start - begin, length, 0, score - threshold)
                count += 1
    return count
