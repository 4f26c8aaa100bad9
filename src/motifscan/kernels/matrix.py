"""Weight matrices: a filter on 128 starts at a time, then exact scores.

For the filter each base at each position has a penalty: how far it falls below the best base there,
scaled to a byte and rounded down. So a window's penalties never add up to more than its true
shortfall, and no hit is lost.
"""

from motifscan.alphabet import PADDING, RANKS
from motifscan.kernels.hits import pack
from motifscan.kernels.protocol import FULL, HOPELESS
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import (
    add_saturating,
    below,
    load,
    lookup,
    splat,
)
from motifscan.kernels.toolkit.words import least, trailing_zeros

TILE = 1 << 13


@kernel
def score_at(codes: Span, start: int, weights: Span, first: int, width: int, minus: int) -> float:
    """Summed in the motif's order on both strands, so that they round alike."""
    score = 0.0
    for column in range(width):
        code = codes[start + width - 1 - column] if minus else codes[start + column]
        if code & code - 1 or not code:
            return -1e300
        score += weights[4 * (first + column) + (RANKS[code] ^ 3 * minus)]
    return score


@kernel
def find(
    codes: Span,
    begin: int,
    stop: int,
    ranks: Span,
    step_ends: Span,
    offsets: Span,
    penalties: Span,
    weights: Span,
    weight_ends: Span,
    thresholds: Span,
    shifts: Span,
    keys: Span,
) -> int:
    """Keys of the hits. A step is an offset and a penalty for each of the 16 codes."""
    count = 0
    for origin in range(begin, stop, TILE):
        for probe in range(len(ranks)):
            rank = ranks[probe]
            first, bar = weight_ends[rank >> 1], thresholds[rank >> 1]
            width = weight_ends[(rank >> 1) + 1] - first
            last = least(least(origin + TILE, stop), len(codes) - PADDING - width + 1)
            for start in range(origin, last, 128):
                low = high = splat(0)
                for step in range(step_ends[probe], step_ends[probe + 1]):
                    at = start + offsets[step]
                    low = add_saturating(low, lookup(penalties, 16 * step, load(codes, at)))
                    high = add_saturating(high, lookup(penalties, 16 * step, load(codes, at + 64)))
                at, hopeful, later = start, below(low, HOPELESS), below(high, HOPELESS)
                while hopeful | later:
                    if not hopeful:
                        at, hopeful, later = start + 64, later, 0
                    hit = at + trailing_zeros(hopeful)
                    hopeful &= hopeful - 1
                    if hit < last and score_at(codes, hit, weights, first, width, rank & 1) >= bar:
                        if count == len(keys):
                            return FULL
                        keys[count] = pack(shifts, hit - begin, width, rank, 0)
                        count += 1
    return count


@kernel
def rate(
    codes: Span,
    starts: Span,
    ranks: Span,
    weights: Span,
    weight_ends: Span,
    floors: Span,
    tail_ends: Span,
    scores: Span,
    levels: Span,
) -> int:
    """Each hit's score, and the last of its motif's ascending `floors` that the score reaches."""
    for hit in range(len(starts)):
        motif = ranks[hit] >> 1
        first = weight_ends[motif]
        width = weight_ends[motif + 1] - first
        score = scores[hit] = score_at(codes, starts[hit], weights, first, width, ranks[hit] & 1)
        low, size = tail_ends[motif], tail_ends[motif + 1] - tail_ends[motif]
        while size > 1:
            low += (size >> 1) * (floors[low + (size >> 1)] <= score)
            size -= size >> 1
        levels[hit] = low
    return 0
