"""Find tandem repeats that have errors, after the method of Benson (1999).

A seed is seven bases that also stand a period earlier. If the bases around it agree too, the copy
before it is a draft of the unit. The sequence is aligned to that (wraparound.py), the consensus
replaces it, and the sequence is aligned again by the true scores.

A window is the first and stop of the codes that may be read, and of those in which seeds may lie.
"""

from motifscan.alphabet import RANKS
from motifscan.kernels.protocol import (
    BARRIER,
    FULL,
    IS_OPEN,
    KIND,
    MATCHES,
    NOTE,
    PERIOD,
    PHASE,
    SCORE,
    SEGMENT,
    START,
    STOP,
    TANDEM_COLUMNS,
    TANDEM_SEED,
    UNIT_BASES,
)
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

WORDS, RING = 1 << 2 * TANDEM_SEED, 1 << 11  # the ring is longer than any period
NEAREST = 5  # earlier places of a word that are tried
RETRIES = 2  # of other periods, inside a tract that fits its unit badly
CELLS_A_BASE, MOST_CELLS = 100, 300_000  # the budget that keeps the time linear
ROUNDS = 3
SLOT = 2048  # of a unit, in `units`
NAMED_DROP = 400


@kernel
def drop_for(period: int) -> int:
    return least(70 + period, 200)


@kernel
def most_among(same: int, size: int) -> int:
    """The most matches among so many places that start with the seed, end with it, or
    surround it.
    """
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
def add_row(found: tuple, unit: tuple, owner: tuple, out: tuple, count: int) -> int:
    """The unit is kept as it stands at the tract's start."""
    (units, origin, period, phase), (window, kind), (rows, letters) = unit, owner, out
    row = TANDEM_COLUMNS * count
    kept = rows[row - TANDEM_COLUMNS + NOTE] + rows[row - TANDEM_COLUMNS + PERIOD] if count else 0
    if row == len(rows) or kept + period > len(letters):
        return FULL
    opening = (phase + period * found[4] - found[4]) % period
    for place in range(period):
        letters[kept + place] = units[
            origin + opening + place - period * (opening + place >= period)
        ]
    rows[row + SEGMENT], rows[row + KIND], rows[row + NOTE] = window, kind, kept
    rows[row + START], rows[row + STOP], rows[row + SCORE] = found[0], found[1], found[2]
    rows[row + MATCHES], rows[row + UNIT_BASES] = found[3], found[4] + found[5]
    rows[row + PERIOD], rows[row + IS_OPEN] = period, found[6]
    rows[row + PHASE] = (found[4] + found[5]) % period
    return count + 1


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


@kernel
def discover(
    codes: Span,
    windows: Span,
    longest: int,
    min_score: int,
    latest: Span,
    tried: Span,
    units: Span,
    ring: Span,
    waves: Span,
    origins: Span,
    votes: Span,
    rows: Span,
    letters: Span,
) -> int:
    """`latest` has the last place of each word, then for each place the one before. `tried` has
    how far each period has been aligned. Both start far below 0."""
    count, tables, limits = 0, ((ring, waves, origins), votes), (longest, min_score)
    for window in range(len(windows) >> 2):
        first, stop, begin = windows[4 * window], windows[4 * window + 1], windows[4 * window + 2]
        clock = window << 32  # so that nothing is remembered from the window before
        word = known_start = known_end = retries = known_period = 0
        clean, budget, paid = most(first, begin - longest - TANDEM_SEED), MOST_CELLS, begin
        for at in range(clean, windows[4 * window + 3]):
            if codes[at] == BARRIER:
                clean = at + 1
                continue
            word = (word << 2 | RANKS[codes[at]]) & WORDS - 1
            if at - clean < TANDEM_SEED - 1:
                continue
            earlier = latest[WORDS + (at & RING - 1)] = latest[word]
            latest[word] = clock + at
            if clock + at - earlier > longest or at < begin:
                continue
            middle = at - 2
            anchor = middle, first, stop
            for _ in range(NEAREST):
                period = clock + at - earlier
                if period > longest or at - period - clean < TANDEM_SEED - 1:
                    break
                earlier = latest[WORDS + (earlier & RING - 1)]
                is_inside = known_start <= middle - period and at < known_end
                if is_inside and not retries:
                    break
                if tried[period] > clock + at or not is_promising(codes, anchor, period, min_score):
                    continue
                budget, paid = least(budget + CELLS_A_BASE * (at - paid), MOST_CELLS), at
                if budget < 0 or (is_inside and period == known_period):
                    continue
                is_alike, further, spent = goes_on(codes, anchor, period, min_score, tables[0])
                budget -= spent
                if not is_alike:
                    for near in range(period - (period >> 6), period + (period >> 6) + 1):
                        tried[near] = most(tried[near], clock + at + further)
                    continue
                found, size, spent = best_fit(codes, anchor, period, limits, units, tables)
                budget, retries = budget - spent, retries - is_inside
                if not is_tract(found, size, min_score):
                    tried[period] = clock + at + (further if period > 40 else least(further, 6))
                    continue
                tried[period] = tried[size] = clock + found[1]
                count = add_row(
                    found, (units, 2 * SLOT, size, 0), (window, 0), (rows, letters), count
                )
                if count == FULL:
                    return FULL
                if found[1] > known_end:
                    is_poor = 10 * found[2] < 14 * (found[1] - found[0])
                    known_start, known_end, known_period = found[0], found[1], size
                    retries = retries if is_inside else RETRIES * is_poor
    return count


@kernel
def find_named(
    codes: Span,
    windows: Span,
    min_score: int,
    phases: Span,
    units: Span,
    unit_ends: Span,
    ring: Span,
    waves: Span,
    origins: Span,
    votes: Span,
    rows: Span,
    letters: Span,
) -> int:
    """For each unit, `phases` has the place in it of each word's last base but two, or -1."""
    count, work, manner = 0, (ring, waves, origins), (False, NAMED_DROP)
    for window in range(len(windows) >> 2):
        first, stop, begin = windows[4 * window], windows[4 * window + 1], windows[4 * window + 2]
        for kind in range(len(unit_ends) - 1):
            origin, period = unit_ends[kind], unit_ends[kind + 1] - unit_ends[kind]
            word, clean = 0, most(first, begin - TANDEM_SEED + 1)
            for at in range(clean, windows[4 * window + 3]):
                word = (word << 2 | RANKS[codes[at] & 15]) & WORDS - 1
                clean = clean if codes[at] != BARRIER else most(clean, at + 1)
                if phases[WORDS * kind + word] < 0 or at - clean < TANDEM_SEED - 1:
                    continue
                unit = units, origin, period, phases[WORDS * kind + word]
                found = align(codes, (at - 2, first, stop), unit, manner, work, votes)
                if is_tract(found, period, min_score):
                    clean = found[1]
                    count = add_row(found, unit, (window, kind), (rows, letters), count)
                    if count == FULL:
                        return FULL
    return count


@kernel
def go_on(
    codes: Span,
    shift: int,
    stop: int,
    is_named: int,
    row: Span,
    unit: Span,
    ring: Span,
    waves: Span,
    origins: Span,
    votes: Span,
) -> int:
    """Extend an open tract, whose coordinates + `shift` are places in `codes`, up to `stop`."""
    at, manner = row[STOP] + shift, (False, NAMED_DROP if is_named else drop_for(row[PERIOD]))
    described = unit, 0, row[PERIOD], row[PHASE]
    found = align(codes, (at, at, stop), described, manner, (ring, waves, origins), votes)
    row[STOP], row[IS_OPEN] = found[1] - shift, found[6] and found[1] > at
    row[SCORE], row[MATCHES] = row[SCORE] + found[2], row[MATCHES] + found[3]
    row[UNIT_BASES], row[PHASE] = row[UNIT_BASES] + found[5], (row[PHASE] + found[5]) % row[PERIOD]
    return 0


@kernel
def mark_redundant(rows: Span, is_redundant: Span) -> int:
    """Of rows in order of start: those that lie mostly in a stronger one of their kind. A short
    unit's run inside a far longer tract is a finding of its own."""
    for one in range(len(is_redundant)):
        a = TANDEM_COLUMNS * one
        for other in range(one + 1, len(is_redundant)):
            b = TANDEM_COLUMNS * other
            if rows[b + SEGMENT] != rows[a + SEGMENT] or rows[b + START] >= rows[a + STOP]:
                break
            is_first = (
                rows[a + SCORE] - 2 * rows[a + PERIOD] >= rows[b + SCORE] - 2 * rows[b + PERIOD]
            )
            strong, weak = (a, b) if is_first else (b, a)
            shared = least(rows[a + STOP], rows[b + STOP]) - rows[b + START]
            length = rows[weak + STOP] - rows[weak + START]
            is_alike = 10 * rows[weak + PERIOD] >= 9 * rows[strong + PERIOD]
            is_alike |= 2 * length >= rows[strong + STOP] - rows[strong + START]
            if rows[a + KIND] == rows[b + KIND] and 5 * shared >= 4 * length and is_alike:
                is_redundant[other if is_first else one] = 1
    return 0
