"""Align sequence to a unit that repeats without end, outward from a place where the two agree.

It is the greedy method of Zhang et al. (2000). Wave e holds, for each diagonal, how far it gets
with e errors. Only the cells near a wave's best are kept, and the alignment ends when that falls
far below the best so far. So the time is linear in the length, whatever the period.

    a cell     bases of the sequence << 32 | score + ZERO << 2 | how it was reached
    the ring   8 letters of the unit's end, the unit, and 8 of its start
"""

import numpy as np

from motifscan.alphabet import RANKS, A, C, G, T
from motifscan.kernels.protocol import BAND, BARRIER, ERROR_COST, MATCH_GAIN
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import load, load_word, store
from motifscan.kernels.toolkit.words import (
    leading_zeros,
    least,
    low_bits,
    most,
    quotient,
    trailing_zeros,
)

BY_RANK = np.array([A, C, G, T], np.uint8)
DELETED, INSERTED, DIAGONAL = range(3)
DEAD, ZERO, ONE_BASE = -(1 << 60), 1 << 28, 1 << 32
DRAFT_MISMATCH, DRAFT_GAP = 4, 5  # a single copy has errors of its own, so these cost less
VOTE = 4
COVER, GONE, EXTRA, VOTES = 4, 5, 6, 10  # for each place: 4 bases, these, and 4 bases before it


@kernel
def make_ring(letters: Span, origin: int, period: int, ring: Span) -> int:
    for place in range(0, period, 64):
        store(ring, 8 + place, load(letters, origin + place))
    for place in range(8):
        ring[8 + period + place], ring[7 - place] = ring[8 + place], ring[7 + period - place]
    return 0


@kernel
def slide(codes: Span, way: tuple, ring: tuple, row: int, column: int) -> int:
    """The matches that follow a cell."""
    (at, step, rows), (letters, period, phase) = way, ring
    matches = 0
    while True:
        turned = column + matches + (phase if step > 0 else period - phase)
        place = turned - period * quotient(turned, period)
        if step > 0:
            wrong = load_word(codes, at + row + matches) & ~load_word(letters, 8 + place)
            run = trailing_zeros(wrong) >> 3
        else:
            wrong = load_word(codes, at - row - matches - 8) & ~load_word(letters, period - place)
            run = leading_zeros(wrong) >> 3
        matches += run
        if run < 8 or row + matches >= rows:
            return least(matches, rows - row)


@kernel
def score_of(cell: int) -> int:
    return ((cell & low_bits(32)) >> 2) - ZERO


@kernel
def extend(codes: Span, way: tuple, ring: tuple, rules: tuple, work: tuple) -> tuple:
    """The best score with its bases, columns and wave; whether it met the limit; and the cost.

    `way` has the border to start from, the direction and the most bases. `ring` has the letters,
    the period, and the place in the unit that the border stands at. The cell of a wave and diagonal
    is waves[origins[wave] + diagonal].
    """
    (at, step, rows), (mismatch, gap, band, drop), (_, waves, origins) = way, rules, work
    row = slide(codes, way, ring, 0, 0)
    best, best_row, best_column, best_wave = MATCH_GAIN * row, row, row, 0
    waves[0] = waves[1] = waves[3] = waves[4] = DEAD
    waves[2], origins[0] = row << 32 | best + ZERO << 2, 2
    low = high = wave = 0
    used, is_cut, half = 5, row == rows, least(ring[1] >> 1, (BAND >> 1) - 4)
    while not is_cut and wave + 1 < len(origins) and used + BAND < len(waves):
        old, new = origins[wave], used + 3 - low
        wave += 1
        origins[wave], top, top_diagonal = new, DEAD, 0
        for diagonal in range(low - 1, high + 2):
            cell = (waves[old + diagonal] & ~3) + ONE_BASE - 4 * mismatch + DIAGONAL
            cell = most(cell, (waves[old + diagonal + 1] & ~3) + ONE_BASE - 4 * gap + INSERTED)
            cell = most(cell, (waves[old + diagonal - 1] & ~3) - 4 * gap + DELETED)
            row = cell >> 32
            if cell < 0 or (row and codes[at + step * row - (step > 0)] == BARRIER):
                waves[new + diagonal] = DEAD
                continue
            matches = slide(codes, way, ring, row, row + diagonal)
            waves[new + diagonal] = cell = cell + matches * (ONE_BASE + 4 * MATCH_GAIN)
            is_cut |= row + matches == rows
            top_diagonal = diagonal if score_of(cell) > top else top_diagonal
            top = most(top, score_of(cell))
        used = new + high + 4
        if top > best:
            best, best_row, best_wave = top, waves[new + top_diagonal] >> 32, wave
            best_column = best_row + top_diagonal
        elif top < best - least(drop, 26 + (best >> 1)):
            break
        # Diagonals a whole period apart stand for the same place, so the worse is of no use.
        low, high = most(low - 1, top_diagonal - half), least(high + 1, top_diagonal + half)
        while waves[new + low] < 0 or score_of(waves[new + low]) < top - band:
            low += 1
        while waves[new + high] < 0 or score_of(waves[new + high]) < top - band:
            high -= 1
        waves[new + low - 2] = waves[new + low - 1] = DEAD
        waves[new + high + 1] = waves[new + high + 2] = DEAD
    return best, best_row, best_column, best_wave, is_cut, used + (best_row >> 2)


@kernel
def trace_back(codes: Span, way: tuple, ring: tuple, end: tuple, work: tuple, votes: Span) -> int:
    """Returns the matches. Each base votes for its place in the unit."""
    (at, step, _), (letters, period, phase), (_, waves, origins) = way, ring, work
    (row, diagonal, wave), matches = (end[1], end[2] - end[1], end[3]), 0
    place = (phase + step * end[2] - (step > 0) + period * (end[2] + 1)) % period
    while wave >= 0:
        how = waves[origins[wave] + diagonal] & 3 if wave else DELETED
        diagonal += (how == INSERTED) - (how == DELETED)
        before = waves[origins[wave - 1] + diagonal] >> 32 if wave else 0
        while row > before + (how == INSERTED):
            code = codes[at + step * row - (step > 0)]
            # A tie goes to the base nearer an end, so that its error is not cut off with the end.
            votes[VOTES * place + RANKS[code]] += VOTE + (2 * (end[1] - row) < period)
            votes[VOTES * place + COVER] += VOTE
            matches += code & letters[8 + place] != 0
            row, place = row - 1, place - step
            place = 0 if place == period else period - 1 if place < 0 else place
        if how == INSERTED:
            after = place if step < 0 else place + 1 if place + 1 < period else 0
            votes[VOTES * after + EXTRA + RANKS[codes[at + step * row - (step > 0)]]] += VOTE
            row -= 1
        elif how == DELETED and wave:
            votes[VOTES * place + GONE] += VOTE
            votes[VOTES * place + COVER] += VOTE
            place -= step
            place = 0 if place == period else period - 1 if place < 0 else place
        wave -= 1
    return matches


@kernel
def align(
    codes: Span, anchor: tuple, unit: tuple, manner: tuple, work: tuple, votes: Span
) -> tuple:
    """Both ways from `at`, within `first` to `stop`. It stands against the unit's place `phase`.

    Returns the start, end, score and matches; the unit's bases to the left and to the right;
    whether `stop` cut it short; and the cost.
    """
    (at, first, stop), (letters, origin, period, phase), (is_draft, drop) = anchor, unit, manner
    band = least(14 + (period >> 2), 36)
    rules = (
        (DRAFT_MISMATCH, DRAFT_GAP, band, drop)
        if is_draft
        else (ERROR_COST, ERROR_COST, band, drop)
    )
    for index in range(VOTES * period):
        votes[index] = 0
    make_ring(letters, origin, period, work[0])
    start = end = at
    score = matches = before = after = spent = 0
    is_open, ring = False, (work[0], period, phase)
    for step in range(-1, 2, 2):
        way = at, step, stop - at if step > 0 else at - first
        found = extend(codes, way, ring, rules, work)
        matches += trace_back(codes, way, ring, found, work, votes)
        score, spent, is_open = score + found[0], spent + found[5], found[4]
        if step > 0:
            end, after = at + found[1], found[2]
        else:
            start, before = at - found[1], found[2]
    return start, end, score, matches, before, after, is_open, spent


@kernel
def consensus(units: Span, old: int, period: int, votes: Span, new: int, longest: int) -> tuple:
    """Write the majority's unit at `new`. Returns its period, and whether it differs."""
    size, differs = 0, False
    for place in range(period):
        at, own = VOTES * place, RANKS[units[old + place]]
        base, extra = own, 0
        for rank in range(4):
            base = rank if votes[at + rank] > votes[at + base] else base
            extra = rank if votes[at + EXTRA + rank] > votes[at + EXTRA + extra] else extra
        if 2 * votes[at + EXTRA + extra] > votes[at + COVER] and size + period - place < longest:
            units[new + size] = BY_RANK[extra]
            size, differs = size + 1, True
        if 2 * votes[at + GONE] > votes[at + COVER] and (size or place + 1 < period):
            differs = True
        else:
            units[new + size] = BY_RANK[base]
            size, differs = size + 1, differs or base != own
    return size, differs
