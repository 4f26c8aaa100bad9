"""What a sequence is made of: its windows of plain bases, and a shuffle that keeps its pairs."""

from motifscan.alphabet import PADDING
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import least, shift_right

CODES = 16
FIRST, NEXT, STOP, EXIT = range(0, 4 * CODES, CODES)  # the parts of `state`, each by code
SEED = 4 * CODES


@kernel
def count_windows(codes: Span, starts: Span, lengths: Span, widest: Span) -> int:
    """Count each start that the chunk owns, by how many plain bases follow it."""
    for segment in range(len(starts)):
        stop, run = starts[segment] + lengths[segment], 0
        for at in range(
            least(stop + len(widest), len(codes) - PADDING) - 1, starts[segment] - 1, -1
        ):
            code = codes[at]
            run = least(run + 1, len(widest) - 1) if code and not code & code - 1 else 0
            widest[run] += at < stop
    return 0


@kernel
def draw(state: Span, count: int) -> int:
    """A number below `count`, from Knuth's linear congruential generator."""
    state[SEED] = state[SEED] * 6364136223846793005 + 1442695040888963407
    return shift_right(state[SEED], 33) * count >> 31


@kernel
def shuffle_one(codes: Span, first: int, stop: int, followers: Span, state: Span) -> int:
    """After Altschul and Erickson: a random walk that uses each pair of neighbours once."""
    for code in range(CODES):
        state[STOP + code], state[EXIT + code] = 0, -1
    for at in range(first, stop - 1):
        state[STOP + codes[at]] += 1
    total = 0
    for code in range(CODES):
        state[FIRST + code] = state[NEXT + code] = total
        total += state[STOP + code]
        state[STOP + code] = total
    for at in range(first, stop - 1):
        followers[state[NEXT + codes[at]]] = codes[at + 1]
        state[NEXT + codes[at]] += 1
    # The last exit from each code must lead on to the last base. Wilson's walk chooses those.
    reached = 1 << codes[stop - 1]
    for origin in range(CODES):
        code = origin if state[STOP + origin] > state[FIRST + origin] else codes[stop - 1]
        start = code
        while not reached >> code & 1:
            state[EXIT + code] = state[FIRST + code] + draw(
                state, state[STOP + code] - state[FIRST + code]
            )
            code = followers[state[EXIT + code]]
        while not reached >> start & 1:
            reached |= 1 << start
            start = followers[state[EXIT + start]]
    for code in range(CODES):
        low, last, chosen = state[FIRST + code], state[STOP + code] - 1, state[EXIT + code]
        for at in range(last, low, -1):
            other = chosen if at == last and chosen >= 0 else low + draw(state, at - low + 1)
            followers[at], followers[other] = followers[other], followers[at]
        state[NEXT + code] = low
    for at in range(first, stop - 1):
        codes[at + 1] = followers[state[NEXT + codes[at]]]
        state[NEXT + codes[at]] += 1
    return 0


@kernel
def shuffle(codes: Span, ends: Span, followers: Span, state: Span) -> int:
    """Shuffle each sequence in place. `followers` is as long as the longest."""
    for index in range(len(ends) - 1):
        if ends[index + 1] - ends[index] > 2:
            shuffle_one(codes, ends[index], ends[index + 1], followers, state)
    return 0
