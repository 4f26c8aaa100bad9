"""The upper end of a matrix's score distribution, by dynamic programming over its columns."""

from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import least

NONE_LEFT = 1e300


@kernel
def on_grid(drops: Span, background: Span, chances: Span, grown: Span) -> int:
    """chances[d] becomes the chance of falling d steps below the best score, for as many as fit."""
    size, chances[0] = 1, 1.0
    for column in range(0, len(drops), 4):
        reach = size
        for base in range(4):
            reach = max(reach, least(size + drops[column + base], len(chances)))
        for index in range(reach):
            grown[index] = 0.0
        for base in range(4):
            drop, chance = drops[column + base], background[base]
            for index in range(least(size, reach - drop)):
                grown[drop + index] += chances[index] * chance
        size = reach
        for index in range(size):
            chances[index] = grown[index]
    return size


@kernel
def exactly(weights: Span, background: Span, bars: Span, scores: Span, chances: Span) -> int:
    """Every score that stays at or above bars[column], ascending, with its chance.

    Returns their number, or 0 if they do not fit in half of `scores`. The two halves take turns,
    and the result is in the first. The last of `bars` is the distance within which scores are one.
    """
    room, width, tie = (len(scores) >> 1) - 1, len(weights) >> 2, bars[len(bars) - 1]
    old, count = (room + 1) * (width & 1), 1
    scores[old], chances[old] = 0.0, 1.0
    for column in range(width):
        new, made, previous = room + 1 - old, 0, -NONE_LEFT
        scores[old + count] = NONE_LEFT
        at, bar = 4 * column, bars[column]
        wa, wc, wg, wt = weights[at], weights[at + 1], weights[at + 2], weights[at + 3]
        a = c = g = t = old
        while scores[a] + wa < bar:
            a += 1
        while scores[c] + wc < bar:
            c += 1
        while scores[g] + wg < bar:
            g += 1
        while scores[t] + wt < bar:
            t += 1
        for _ in range(4 * (old + count) - a - c - g - t):
            sa, sc, sg, st = scores[a] + wa, scores[c] + wc, scores[g] + wg, scores[t] + wt
            score = min(min(sa, sc), min(sg, st))
            is_a = sa == score
            is_c = (sc == score) & ~is_a
            is_g = (sg == score) & ~is_a & ~is_c
            is_t = ~(is_a | is_c | is_g)
            source = a * is_a + c * is_c + g * is_g + t * is_t
            chance = chances[source] * background[is_c + 2 * is_g + 3 * is_t]
            a, c, g, t = a + is_a, c + is_c, g + is_g, t + is_t
            if score - previous > tie:
                if made == room:
                    return 0
                scores[new + made], chances[new + made] = score, chance
                made += 1
            else:
                chances[new + made - 1] += chance
            previous = score
        if not made:
            return 0
        old, count = new, made
    return count
