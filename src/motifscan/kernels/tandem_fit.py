"""From a seed to a tandem repeat.

The sequence is aligned to the draft of the unit (wraparound.py), the consensus replaces that, and
the sequence is aligned again by the true scores. An anchor is a place in the seed, and the first
and stop of the codes that may be read.
"""

from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import equal, load
from motifscan.kernels.toolkit.words import least, low_bits, most, popcount, shift_right
from motifscan.kernels.wraparound import (
    DRAFT_GAP,
    DRAFT_MISMATCH,
    align,
    consensus,
    extend,
    make_ring,
)

ROUNDS = 3
SLOT = 2048  # of a unit, in `units`


@kernel
def drop_for(period: int) -> int:
    return least(70 + period, 200)


@kernel
def most_among(same: int, size: int) -> int:
    """The most matches in a stretch of so many places that starts, ends or centres on the seed."""
    mask = low_bits(size)
    found = most(popcount(same >> 28 & mask), popcount(same >> 35 - size & mask))
    return most(found, popcount(same >> 32 - (size >> 1) & mask))


@kernel
def is_promising(codes: Span, anchor: tuple, period: int, min_score: int) -> int:
    """Whether the 64 bases around a seed agree with those a period earlier, beyond chance."""
    middle, first, stop = anchor
    same = equal(load(codes, middle - 32) ^ load(codes, middle - 32 - period), 0)
    same &= low_bits(stop - middle + 32) & ~low_bits(most(first + period + 32 - middle, 0))
    if min_score < 50 and period < 12:  # the seed may be all that there is
        return True
    if period <= 12:
        return most_among(same, 18) >= 14 or most_among(same, 12) == 12
    if period <= 40:
        return most_among(same, 24) >= 18 or most_among(same, 14) >= 12 + (period > 20)
    return most_among(same, 32) >= 23


@kernel
def goes_on(codes: Span, anchor: tuple, period: int, min_score: int, work: tuple) -> tuple:
    """Whether enough around the copy before the anchor is like it; how far to the right; the cost.

    Most candidates fail here, before any time is spent on the copy itself.
    """
    at, first, stop = anchor
    rules = DRAFT_MISMATCH, DRAFT_GAP, 10 + least(period >> 4, 10), 14 + (period >> 4)
    make_ring(codes, at - period, period, work[0])
    columns = score = spent = further = 0
    for step in range(-1, 2, 2):
        border = at if step > 0 else at - period
        way = border, step, least(stop - at if step > 0 else border - first, period + 30)
        found = extend(codes, way, (work[0], period, 0), rules, work)
        score, further, columns, spent = (
            score + found[0],
            found[1],
            columns + found[2],
            spent + found[5],
        )
    is_alike = 10 * columns >= 7 * period and 2 * score >= period
    return is_alike and score + 2 * period >= min_score - 6, further, spent


@kernel
def fit(
    codes: Span, anchor: tuple, period: int, limits: tuple, units: Span, tables: tuple
) -> tuple:
    """The alignment to the consensus, its period, and the cost. units[0:] gets the unit."""
    (at, first, stop), (longest, min_score), (work, votes) = anchor, limits, tables
    for place in range(period):
        units[place] = codes[at - period + place]
    reach, spent = 6 * period + 100, 0
    near = at, most(first, at - reach), least(stop, at + reach)
    found = 0, 0, 0, 0, 0, 0, False, 0
    for turn in range(ROUNDS + 1):
        manner = turn == 0, 20 + (period >> 3) if turn == 0 else drop_for(period)
        found = align(codes, anchor if turn else near, (units, 0, period, 0), manner, work, votes)
        spent += found[7]
        is_hopeless = 10 * (found[4] + found[5]) < 17 * period or found[2] < min_score - 20
        if is_hopeless and not turn:
            return (found[0], found[1], 0, 0, 0, 0, False, 0), period, spent
        if turn == ROUNDS or is_hopeless:
            break
        size, differs = consensus(units, 0, period, votes, SLOT, longest)
        if turn and not differs:
            break
        period = size
        for place in range(period):
            units[place] = units[SLOT + place]
    return found, period, spent


@kernel
def inner_period(units: Span, period: int) -> int:
    """The shortest at which the unit mostly repeats itself, or 0. An exact one goes first."""
    rough = 0
    for inner in range(1, (period + 2 >> 1) + (period > 5)):
        same = 0
        for place in range(0, period - inner, 64):
            agree = equal(load(units, place) ^ load(units, place + inner), 0)
            same += popcount(agree & low_bits(least(period - inner - place, 63)))
            same += (period - inner - place > 63) * shift_right(agree, 63)
        if same == period - inner and period % inner == 0 and inner < period:
            return inner
        if not rough and 4 * same >= 3 * (period - inner) and period > 3:
            rough = inner
    return -rough


@kernel
def is_tract(found: tuple, period: int, min_score: int) -> int:
    """Its copies round to 1.9 or more."""
    return found[2] >= min_score and 20 * (found[4] + found[5]) > 37 * period


@kernel
def best_fit(
    codes: Span, anchor: tuple, period: int, limits: tuple, units: Span, tables: tuple
) -> tuple:
    """As `fit`, but a shorter period wins if it explains nearly as much. The first copy fits any
    unit, so it explains nothing. The unit is left in the third slot."""
    found, kept, spent, is_exact = (0, 0, 0, 0, 0, 0, False, 0), 0, 0, False
    while period and anchor[0] - period >= anchor[1]:
        other, size, rows = fit(codes, anchor, period, limits, units, tables)
        spent += rows
        is_enough = 10 * (other[2] - 2 * size) >= 8 * (found[2] - 2 * kept)
        if kept and not (
            size < kept and (is_exact or (is_enough and is_tract(other, size, limits[1])))
        ):
            break
        found, kept = other, size
        if not is_tract(found, kept, limits[1]):
            break
        for place in range(kept):
            units[2 * SLOT + place] = units[place]
        period = inner_period(units, kept)
        period, is_exact = abs(period), period > 0
    return found, kept, spent
