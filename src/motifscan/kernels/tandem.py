"""Find tandem repeats that have errors, after the method of Benson (1999).

A seed is seven bases that also stand a period earlier. If the bases around it agree too, the copy
before it is a draft of the unit, which tandem_fit.py makes a tract of.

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
from motifscan.kernels.tandem_fit import SLOT, best_fit, drop_for, goes_on, is_promising, is_tract
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import least, most
from motifscan.kernels.wraparound import (
    align,
)

WORDS, RING = 1 << 2 * TANDEM_SEED, 1 << 11  # the ring is longer than any period
NEAREST = 5  # earlier places of a word that are tried
RETRIES = 2  # of other periods, inside a tract that fits its unit badly
CELLS_A_BASE, MOST_CELLS = 100, 300_000  # the budget that keeps the time linear
NAMED_DROP = 400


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
