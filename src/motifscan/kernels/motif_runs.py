"""Read a tract as runs of its locus's motifs, through the errors of the read.

This is the Viterbi algorithm. A state is one base of one motif, and the last base leads back to the
first. One more state takes bases that fit no motif. Changing the motif costs more than an edit, so
a single error stays an error. The motifs of a neighbouring repeat may stand only before or after
the rest, in whole copies, and the tract is cut where they end.
"""

import numpy as np

from motifscan.alphabet import COMPLEMENT
from motifscan.kernels.protocol import (
    AFTER_TRACT,
    BEFORE_TRACT,
    BY_LONG_FLANKS,
    BY_ONE_LONG_FLANK,
    FOUND_BY,
    FULL_WEIGHT,
    IN_TRACT,
    KIND,
    KNOWN_BASES,
    LOCUS_COLUMNS,
    MAIN_MOTIF,
    MOTIF_COLUMNS,
    MOTIF_FIRST,
    MOTIF_LAYER,
    MOTIF_LENGTH,
    MOTIF_WEIGHT,
    NOTE,
    OPEN_SIDE,
    PATHOGENIC_BASES,
    PURE,
    START,
    STOP,
    TRUE_LENGTH,
)
from motifscan.kernels.short_flanks import longest_pure
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import least, quotient

EDIT, SWITCH, NO_MOTIF, NEVER = 100, 260, 42, 1 << 40  # costs; NO_MOTIF is for each base
FOLLOWED, ENTERED, INSERTED, DELETED = range(4)  # how a state was reached
OTHER_STRAND = np.frombuffer(COMPLEMENT, np.uint8).copy()


@kernel
def advance(code: int, motif: tuple, entry: int, costs: Span, trace: Span, row: int) -> int:
    """Update the costs of a motif's states for one more base. `entry` is the cost of entering."""
    bases, first, length, layer, state = motif
    before = costs[state + length - 1]
    for place in range(length):
        wrong = EDIT * (code | bases[first + place] != bases[first + place])
        cost, how = before + wrong, FOLLOWED
        if (layer == IN_TRACT or place == 0) and entry + wrong < cost:
            cost, how = entry + wrong, ENTERED
        before = costs[state + place]
        if before + EDIT < cost:
            cost, how = before + EDIT, INSERTED
        # A base costs a trifle in the tract, so that a tie goes to the repeat beside it.
        costs[state + place], trace[row + state + place] = cost + (layer == IN_TRACT), how
    previous = length - 1
    for turn in range(length + least(length, 4)):
        place = turn if turn < length else turn - length
        if costs[state + previous] + EDIT < costs[state + place]:
            costs[state + place], trace[row + state + place] = (
                costs[state + previous] + EDIT,
                DELETED,
            )
        previous = place
    return 0


@kernel
def fill(text: tuple, motifs: tuple, sides: tuple, costs: Span, trace: Span, sources: Span) -> int:
    """Returns the state in which the best reading ends. The last state is that of no motif.

    sources[3 * base + layer] is the state that a run entered at that base follows, or -1.
    """
    (letters, origin, size), (table, bases, first_motif, stop_motif, states) = text, motifs
    for state in range(states):
        costs[state] = NEVER
    before, inside, after = 0, NEVER, NEVER  # the cheapest way to have ended a run in each layer
    from_before = from_inside = from_after = -1
    for index in range(size):
        into, source = (
            (before, from_before) if before <= inside + SWITCH else (inside + SWITCH, from_inside)
        )
        onto, last = (inside, from_inside) if inside <= after else (after, from_after)
        sources[3 * index + BEFORE_TRACT], sources[3 * index + IN_TRACT] = from_before, source
        sources[3 * index + AFTER_TRACT] = last
        entries = before if sides[0] else NEVER, into, onto if sides[1] else NEVER
        before = inside = after = NEVER
        state, row = 0, states * index
        for motif in range(MOTIF_COLUMNS * first_motif, MOTIF_COLUMNS * stop_motif, MOTIF_COLUMNS):
            length, layer = table[motif + MOTIF_LENGTH], table[motif + MOTIF_LAYER]
            entry = (
                entries[0] if layer == BEFORE_TRACT else into if layer == IN_TRACT else entries[2]
            )
            described = bases, table[motif + MOTIF_FIRST], length, layer, state
            advance(letters[origin + index], described, entry, costs, trace, row)
            state += length
            for end in range(state - (length if layer == IN_TRACT else 1), state):
                if layer == IN_TRACT and costs[end] < inside:
                    inside, from_inside = costs[end], end
                elif layer == BEFORE_TRACT and costs[end] < before:
                    before, from_before = costs[end], end
                elif layer == AFTER_TRACT and costs[end] < after:
                    after, from_after = costs[end], end
        trace[row + state] = ENTERED if into < costs[state] else FOLLOWED
        costs[state] = least(into, costs[state]) + NO_MOTIF
        if costs[state] < inside:
            inside, from_inside = costs[state], state
    return from_inside if inside <= after else from_after


@kernel
def walk_back(text: tuple, motifs: tuple, state: int, work: tuple) -> tuple:
    """Count each motif's bases and edits, and write the tract without its errors, last base first.

    Returns the first and stop of the tract proper, and the length of that writing.
    """
    (letters, origin, size), (table, bases, first_motif, stop_motif, states) = text, motifs
    trace, sources, tally, cleaned = work
    index, first, stop, written = size - 1, size, 0, 0
    while index >= 0:
        motif, place = first_motif, state
        while motif < stop_motif and place >= table[MOTIF_COLUMNS * motif + MOTIF_LENGTH]:
            place, motif = place - table[MOTIF_COLUMNS * motif + MOTIF_LENGTH], motif + 1
        is_free, row, slot = (
            motif == stop_motif,
            MOTIF_COLUMNS * least(motif, stop_motif - 1),
            2 * (motif - first_motif),
        )
        layer = IN_TRACT if is_free else table[row + MOTIF_LAYER]
        length, base_state = 1 if is_free else table[row + MOTIF_LENGTH], state - place
        how = FOLLOWED
        while how != ENTERED:
            how, code = trace[states * index + base_state + place], letters[origin + index]
            wanted = code if is_free else bases[table[row + MOTIF_FIRST] + place]
            fits = how != DELETED and code | wanted == wanted
            if layer == IN_TRACT:
                tally[slot] += how != INSERTED
                tally[slot + 1] += how == INSERTED or not fits
                cleaned[written] = code if fits else wanted & -wanted
                written += how != INSERTED
                first, stop = index, stop if stop else index + 1
            index -= how != DELETED
            if how != INSERTED:
                place = place - 1 if place else length - 1
        state = sources[3 * (index + 1) + layer]
    return least(first, stop), stop, written


@kernel
def decompose(
    codes: Span,
    tracts: Span,
    table: Span,
    bases: Span,
    first_motifs: Span,
    costs: Span,
    trace: Span,
    sources: Span,
    tally: Span,
    cleaned: Span,
    letters: Span,
) -> int:
    """Measure each tract, and cut from it the repeats that stand beside it.

    `letters` gets the tracts on the strand of their loci. `cleaned` is left with the last one, less
    its errors and backwards. `trace` needs a byte for each state and base of the longest tract.
    """
    origin = 0
    for row in range(0, len(tracts), LOCUS_COLUMNS):
        start, size = tracts[row + START], tracts[row + STOP] - tracts[row + START]
        locus, minus = tracts[row + KIND] >> 1, tracts[row + KIND] & 1
        for index in range(size):
            code = codes[start + size - 1 - index] if minus else codes[start + index]
            letters[origin + index] = OTHER_STRAND[code] if minus else code
        first_motif, stop_motif, states = first_motifs[locus], first_motifs[locus + 1], 1
        for motif in range(first_motif, stop_motif + 1):
            tally[2 * (motif - first_motif)] = tally[2 * (motif - first_motif) + 1] = 0
            states += table[MOTIF_COLUMNS * motif + MOTIF_LENGTH] if motif < stop_motif else 0
        found_by, open_side = tracts[row + FOUND_BY], tracts[row + OPEN_SIDE]
        is_long = found_by == BY_LONG_FLANKS or found_by == BY_ONE_LONG_FLANK
        sides = is_long and open_side != 1 + minus, is_long and open_side != 2 - minus
        text, motifs = (letters, origin, size), (table, bases, first_motif, stop_motif, states)
        state = fill(text, motifs, sides, costs, trace, sources)
        first, stop, written = walk_back(text, motifs, state, (trace, sources, tally, cleaned))

        known = pathogenic = main_bases = 0
        tracts[row + MAIN_MOTIF] = -1
        for motif in range(stop_motif - first_motif):
            count, edits = tally[2 * motif], tally[2 * motif + 1]
            # An unlisted motif reads as a listed one with many edits, and must not pass for it.
            known += count * (4 * edits <= count + 4)
            if 6 * edits <= count + 6 and count > main_bases:
                tracts[row + MAIN_MOTIF], main_bases = motif, count
            if 6 * edits <= count:
                pathogenic += count * table[MOTIF_COLUMNS * (first_motif + motif) + MOTIF_WEIGHT]
        unit, period = (
            table[MOTIF_COLUMNS * first_motif + MOTIF_FIRST],
            table[MOTIF_COLUMNS * first_motif + MOTIF_LENGTH],
        )
        tracts[row + PURE] = longest_pure(
            letters, origin + first, origin + stop, bases, unit, period
        )
        tracts[row + START] = start + (size - stop if minus else first)
        tracts[row + STOP] = tracts[row + START] + stop - first
        tracts[row + NOTE], tracts[row + TRUE_LENGTH] = origin + first, written
        tracts[row + KNOWN_BASES], tracts[row + PATHOGENIC_BASES] = (
            known,
            quotient(pathogenic, FULL_WEIGHT),
        )
        origin += size
    return 0
