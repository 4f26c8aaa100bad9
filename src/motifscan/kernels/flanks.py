"""Find the long flanks of loci in reads that have errors, and pair them.

A seed is a few exact bases of a flank. From it, the flank is compared outward from the tract in
windows of 32 bases, each by Myers' bit vectors. A flank that holds is an anchor:

    opening flank        tract           closing flank
    ----------------| CAGCAGCAGCAG |----------------
       <- windows   BORDER    BORDER   windows ->

Each window may lie a little off from where the last one ended, so one long insertion or deletion
costs only its own window.
"""

from motifscan.alphabet import PADDING, RANKS
from motifscan.kernels.protocol import (
    ANCHOR_COLUMNS,
    BORDER,
    BY_LONG_FLANKS,
    BY_ONE_LONG_FLANK,
    BY_ONE_SHORT_FLANK,
    CLOSES,
    COMPARED,
    EDITS,
    EVERY_PART,
    EXACT,
    EXACT_ALONE,
    EXTENT,
    FIRST_PARTNER,
    FLANK_BASES,
    FLANK_CLOSES,
    FLANK_COLUMNS,
    FLANK_EDITS,
    FLANK_KIND,
    FLANK_LENGTH,
    FLANK_PERIOD,
    FLANK_REACH,
    FLANK_RULE,
    FLANK_WINDOWS,
    FOUND_BY,
    INNER_IS_ENOUGH,
    KIND,
    LAST_PARTNER,
    LOCUS_COLUMNS,
    MERIT,
    NEEDS_MOTIF,
    OPEN_SIDE,
    RULE,
    SEGMENT,
    START,
    STOP,
    TOLD_APART,
    WINDOW,
)
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import least, most

SLACK = 14  # bases by which a window may lie off
SAME_PLACE = 4  # seeds that put a border this near to one that was tried add nothing
FEWEST_BASES, SURE_BASES = 8, 24  # of a flank, to count at all; and to have errors freely
SURE_ALONE, SURE_TOGETHER = 48, 30  # bases of one flank, and of two, that need no motif to agree
WORD = 8  # bases that must come again for a place to be repetitive
LONGEST_TAIL = 100  # bases, such as an adapter, between a repeat and the end of its read
FEWEST_PARTIAL_COPIES = 2


@kernel
def align(codes: Span, at: int, step: int, count: int, masks: tuple, size: int, near: int) -> tuple:
    """The fewest edits with which a window ends in `count` codes from `at`, and after how many.

    masks[code] has a bit for each base of the window that the code fits. Of equal ends, the one
    nearest to `near` wins.
    """
    table, first = masks
    plus, minus, edits, top = -1, 0, size, size - 1
    best, end = size, near
    for index in range(count):
        fits = table[first + codes[at + step * index]] >> WINDOW - size
        vertical, horizontal = fits | minus, ((fits & plus) + plus ^ plus) | fits
        rises, falls = minus | ~(horizontal | plus), plus & horizontal
        edits += (rises >> top & 1) - (falls >> top & 1)
        plus, minus = falls << 1 | ~(vertical | rises << 1), rises << 1 & vertical
        if edits < best or (edits == best and abs(index + 1 - near) < abs(end - near)):
            best, end = edits, index + 1
    return best, end


@kernel
def compare(codes: Span, border: int, edge: int, outward: int, flank: int, tables: tuple) -> tuple:
    """The true border near the given one, the bases compared, and their edits; 0 bases if the flank
    is not there. `edge` is where the record ends on the flank's side."""
    flanks, masks, differences, inside = tables
    length, rule = (
        flanks[FLANK_COLUMNS * flank + FLANK_LENGTH],
        flanks[FLANK_COLUMNS * flank + FLANK_RULE],
    )
    compared = edits = worst = inner_edits = 0
    place = border  # where the next window starts
    while compared < length:
        room = (edge - place) * outward
        size = least(least(WINDOW, length - compared), room)
        if size < FEWEST_BASES or (compared and size < WINDOW // 2):
            break
        reach = least(size + SLACK, room)
        count = reach + (SLACK if compared else least(SLACK, inside))
        at = place + outward * reach - (outward > 0)
        window = masks, 16 * (FLANK_WINDOWS * flank + compared // WINDOW)
        found, end = align(codes, at, -outward, count, window, size, reach)
        place += outward * (reach - end)
        if not compared:
            border, inner_edits = place, found
            if 4 * found > size + 4 * (size == WINDOW):
                return border, 0, 0
        compared, edits, worst = compared + size, edits + found, most(worst, found)
        place += outward * size
        if size < WINDOW or (
            rule == EVERY_PART and (3 * worst > WINDOW or 5 * edits > compared + 20)
        ):
            break
    told = differences[TOLD_APART * flank + least(most(compared, 1), TOLD_APART) - 1]
    if rule >= EXACT:
        holds = edits == 0
    elif compared < SURE_BASES:
        holds = 10 * edits <= compared and told > 3 * edits
    else:
        holds = 5 * edits <= compared and (compared >= TOLD_APART or told > 2 * edits)
        holds &= rule != EVERY_PART or 3 * worst <= WINDOW
    if not holds and rule == INNER_IS_ENOUGH and compared > WINDOW:
        # People differ further out, where other repeats may lie. The first window must be close.
        compared, edits = WINDOW, inner_edits
        holds = edits <= 4 and differences[TOLD_APART * flank + WINDOW - 1] > 2 * edits + 2
    return border, compared * holds, edits


@kernel
def repeat_extent(codes: Span, border: int, inward: int, room: int, period: int, seen: Span) -> int:
    """How far from the border the sequence keeps repeating itself, whatever its motif.

    seen[word] is when each word was last met, by a clock that the last entry of `seen` keeps.
    """
    memory, clock = most(64, 3 * period), seen[len(seen) - 1]
    word = balance = peak = extent = index = 0
    while index < room and peak - balance < 60 + 2 * period:
        word = (word << 2 | RANKS[codes[border + inward * index - (inward < 0)]]) & (
            1 << 2 * WORD
        ) - 1
        index += 1
        if index >= WORD:
            is_again = clock + index - seen[word] <= memory
            balance += 4 if is_again else -(index > WORD + period)
            seen[word] = clock + index
            if balance > peak:
                peak, extent = balance, index
    seen[len(seen) - 1] = clock + index + 3 * most(64, period) + (1 << 20)
    return extent


@kernel
def is_inside_a_repeat(codes: Span, border: int, first: int, stop: int) -> bool:
    """Whether one short unit goes on across the border, so that no tract can end there."""
    if border - WORD < first or border + WORD > stop:
        return False
    for period in range(1, WORD - 1):
        at = border - WORD + period
        while at < border + WORD and codes[at] == codes[at - period]:
            at += 1
        if at == border + WORD:
            return True
    return False


@kernel
def add_anchor(
    codes: Span, segment: tuple, flank: int, border: int, tables: tuple, work: tuple, count: int
) -> int:
    """Append the flank's anchor near `border`, if any. `segment` is (number, first, stop)."""
    (number, first, stop), (seen, longest_tract, anchors) = segment, work
    flanks, row = tables[0], FLANK_COLUMNS * flank
    closes = flanks[row + FLANK_CLOSES]
    if not first <= border <= stop:
        return count
    # A short flank that is itself a repeat would fit at every copy of a long one.
    if flanks[row + FLANK_RULE] == EXACT_ALONE and is_inside_a_repeat(codes, border, first, stop):
        return count
    inside = border - first if closes else stop - border
    checked = tables[0], tables[1], tables[2], inside
    border, compared, edits = compare(
        codes, border, stop if closes else first, 2 * closes - 1, flank, checked
    )
    if not compared or not first <= border <= stop:
        return count
    at, room = (
        ANCHOR_COLUMNS * count,
        least(border - first if closes else stop - border, longest_tract),
    )
    anchors[at + SEGMENT], anchors[at + KIND] = number, flanks[row + FLANK_KIND]
    anchors[at + BORDER], anchors[at + CLOSES] = border, closes
    anchors[at + COMPARED], anchors[at + EDITS] = compared, edits
    anchors[at + RULE] = flanks[row + FLANK_RULE]
    anchors[at + EXTENT] = repeat_extent(
        codes, border, 1 - 2 * closes, room, flanks[row + FLANK_PERIOD], seen
    )
    return count + 1


@kernel
def segment_of(codes: Span, starts: Span, number: int) -> tuple:
    stop = starts[number + 1] - 1 if number + 1 < len(starts) else len(codes) - PADDING
    return number, starts[number], stop


@kernel
def find_anchors(
    codes: Span,
    starts: Span,
    segments: Span,
    seed_flanks: Span,
    borders: Span,
    flanks: Span,
    masks: Span,
    differences: Span,
    longest_tract: int,
    tried: Span,
    seen: Span,
    anchors: Span,
) -> int:
    """An anchor for each seed whose flank holds. `borders` is where each seed puts the border.

    Where the repeat after an anchor ends, the other flank is tried too, as its seeds may all have
    errors. `anchors` needs four rows for each seed.
    """
    count = 0
    tables, work = (flanks, masks, differences), (seen, longest_tract, anchors)
    for seed in range(len(borders)):
        flank, border = seed_flanks[seed], borders[seed]
        if abs(tried[flank] - border) <= SAME_PLACE:
            continue
        tried[flank] = border
        segment, before = segment_of(codes, starts, segments[seed]), count
        count = add_anchor(codes, segment, flank, border, tables, work, count)
        at, row = ANCHOR_COLUMNS * before, FLANK_COLUMNS * flank
        if count > before and anchors[at + RULE] < EXACT and anchors[at + EXTENT]:
            far = anchors[at + BORDER] + anchors[at + EXTENT] * (1 - 2 * anchors[at + CLOSES])
            for partner in range(flanks[row + FIRST_PARTNER], flanks[row + LAST_PARTNER]):
                count = add_anchor(codes, segment, partner, far, tables, work, count)
    return count


@kernel
def merit_of(anchors: Span, at: int) -> int:
    return 3 * anchors[at + EDITS] - anchors[at + COMPARED]


@kernel
def add_tract(anchors: Span, at: int, other: int, bounds: tuple, tracts: Span, count: int) -> int:
    """From one anchor to the other, or with `other` -1 as far as its repeat goes."""
    row, is_partial = LOCUS_COLUMNS * count, other < 0
    tracts[row + SEGMENT], tracts[row + KIND] = anchors[at + SEGMENT], anchors[at + KIND]
    tracts[row + START], tracts[row + STOP] = bounds
    is_exact = anchors[at + RULE] >= EXACT or (not is_partial and anchors[other + RULE] >= EXACT)
    compared, edits, merit = anchors[at + COMPARED], anchors[at + EDITS], merit_of(anchors, at)
    if not is_partial:
        compared, edits = compared + anchors[other + COMPARED], edits + anchors[other + EDITS]
        merit += merit_of(anchors, other)
    alone = BY_ONE_SHORT_FLANK if anchors[at + RULE] == EXACT_ALONE else BY_ONE_LONG_FLANK
    tracts[row + FOUND_BY], tracts[row + MERIT] = alone if is_partial else BY_LONG_FLANKS, merit
    tracts[row + OPEN_SIDE] = is_partial * (2 - anchors[at + CLOSES])
    tracts[row + FLANK_BASES], tracts[row + FLANK_EDITS] = compared, edits
    tracts[row + NEEDS_MOTIF] = is_exact or compared < (SURE_ALONE if is_partial else SURE_TOGETHER)
    return count + 1


@kernel
def best_closing(anchors: Span, at: int, longest_tract: int) -> int:
    """The anchor that closes this one's tract, or -1. A read may hold a locus twice."""
    best, start = -1, anchors[at + BORDER]
    other = at + ANCHOR_COLUMNS
    while other < len(anchors) and anchors[other + KIND] == anchors[at + KIND]:
        length = anchors[other + BORDER] - start
        if anchors[other + SEGMENT] != anchors[at + SEGMENT] or length > longest_tract:
            break
        is_settled = best >= 0 and anchors[best + COMPARED] >= SURE_BASES
        if is_settled and anchors[other + BORDER] > anchors[best + BORDER] + FLANK_REACH:
            break
        is_sure = least(anchors[at + COMPARED], anchors[other + COMPARED]) >= SURE_BASES
        is_sure &= (
            anchors[at + RULE] != EVERY_PART
        )  # two Alu elements near each other prove nothing
        repeating = anchors[at + EXTENT] + anchors[other + EXTENT]
        compared = anchors[at + COMPARED] + anchors[other + COMPARED]
        is_close = (
            anchors[at + RULE] != EVERY_PART
            or 7 * (anchors[at + EDITS] + anchors[other + EDITS]) <= compared
        )
        may_pair = anchors[other + CLOSES] and anchors[other + RULE] != EXACT_ALONE and length > 0
        # A tract such as polyalanine's does not repeat itself. Its motif is checked later.
        is_exact = most(anchors[at + RULE], anchors[other + RULE]) >= EXACT
        is_short = length < (120 if is_exact else 48)
        if may_pair and is_close and (is_sure or is_short or 2 * repeating >= length):
            best = other if best < 0 or merit_of(anchors, other) < merit_of(anchors, best) else best
        other += ANCHOR_COLUMNS
    return best


@kernel
def pair(
    codes: Span,
    starts: Span,
    own: int,
    anchors: Span,
    periods: Span,
    longest_tract: int,
    tracts: Span,
) -> int:
    """The tracts that the chunk owns, from anchors in order of kind and border. Each may give one.

    A tract is owned where the outer end of its opening flank could lie, so that the flank is seen
    whole. One that starts with its read is owned where the read starts.
    """
    count = 0
    for at in range(0, len(anchors), ANCHOR_COLUMNS):
        number, first, stop = segment_of(codes, starts, anchors[at + SEGMENT])
        border, extent, closes = anchors[at + BORDER], anchors[at + EXTENT], anchors[at + CLOSES]
        is_repeat = extent >= FEWEST_PARTIAL_COPIES * periods[anchors[at + KIND]]
        tail = LONGEST_TAIL if anchors[at + COMPARED] >= SURE_ALONE else SAME_PLACE
        if closes:
            if number and is_repeat and border - extent - first <= tail:
                count = add_tract(anchors, at, -1, (border - extent, border), tracts, count)
            continue
        if not 0 <= most(border - FLANK_REACH, first - 1) < own:
            continue
        other = (
            -1 if anchors[at + RULE] == EXACT_ALONE else best_closing(anchors, at, longest_tract)
        )
        if other >= 0:
            count = add_tract(anchors, at, other, (border, anchors[other + BORDER]), tracts, count)
        elif is_repeat and (stop - border - extent <= tail or extent + 64 > longest_tract):
            count = add_tract(anchors, at, -1, (border, border + extent), tracts, count)
    return count
