"""The starts at which a probe matches within so many edits, by Myers' bit vectors (1999).

The text is read from right to left, so that each start gets its fewest edits over all ends. A start
is written as probe << PROBE_SHIFT | its place << EDIT_BITS | its edits.
"""

from motifscan.alphabet import PADDING
from motifscan.kernels.protocol import EDIT_BITS, FULL, PROBE_SHIFT
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import (
    add_lanes,
    below,
    lane_signs,
    load,
    splat,
    store,
    subtract_lanes,
)
from motifscan.kernels.toolkit.words import least, low_bits, most, shift_right, trailing_zeros

# The vectors of a group of 16 probes: a mask for each code, then these.
FIRST_PLUS, FIRST_EDITS, GROUP_BYTES = range(64 * 16, 64 * 19, 64)
LANES = 0x1111111111111111  # the lowest byte of each


@kernel
def first_state(groups: Span, group: int) -> tuple:
    return load(groups, group + FIRST_PLUS), splat(0), load(groups, group + FIRST_EDITS)


@kernel
def in_lanes(
    codes: Span, begin: int, stop: int, allowed: int, groups: Span, spill: Span, out: Span
) -> int:
    """Every start, for probes of up to 32 letters. A probe has the highest bits of its lane."""
    count, every = 0, splat(255)
    for group in range(0, len(groups), GROUP_BYTES):
        plus, minus, edits = first_state(groups, group)
        for at in range(least(stop + 32 + allowed, len(codes) - PADDING) - 1, begin - 1, -1):
            if not codes[at]:
                plus, minus, edits = first_state(groups, group)
                continue
            fits = load(groups, group + 64 * codes[at])
            vertical, horizontal = fits | minus, (add_lanes(fits & plus, plus) ^ plus) | fits
            rises, falls = minus | ((horizontal | plus) ^ every), plus & horizontal
            edits = add_lanes(subtract_lanes(edits, lane_signs(rises)), lane_signs(falls))
            rises = add_lanes(rises, rises)
            plus, minus = add_lanes(falls, falls) | ((vertical | rises) ^ every), rises & vertical
            near = below(edits, allowed + 1) & LANES
            while near and at < stop:
                if count == len(out):
                    return FULL
                store(spill, 0, edits)
                byte, near = trailing_zeros(near), near & near - 1
                probe = group // GROUP_BYTES * 16 + (byte >> 2)
                out[count] = probe << PROBE_SHIFT | at << EDIT_BITS | spill[byte]
                count += 1
    return count


@kernel
def step(masks: Span, row: int, words: int, top: int, state: Span) -> int:
    """One base against a probe of several words. Returns the change in its edits."""
    rise = fall = 0
    for word in range(words):
        fits, plus, minus = masks[row + 16 * word], state[2 * word], state[2 * word + 1]
        vertical, fits = fits | minus, fits | fall
        horizontal = ((fits & plus) + plus ^ plus) | fits
        rises, falls = minus | ~(horizontal | plus), plus & horizontal
        state[2 * word] = falls << 1 | fall | ~(vertical | rises << 1 | rise)
        state[2 * word + 1] = (rises << 1 | rise) & vertical
        last = top if word == words - 1 else 63
        rise, fall = shift_right(rises, last) & 1, shift_right(falls, last) & 1
    return rise - fall


@kernel
def near_guesses(
    codes: Span,
    begin: int,
    stop: int,
    guesses: Span,
    ends: Span,
    mask_starts: Span,
    masks: Span,
    allowed: int,
    state: Span,
    out: Span,
) -> int:
    """The starts within `allowed` bases of a guess. Those are sorted, and written as starts are."""
    count = index = 0
    while index < len(guesses):
        probe = guesses[index] >> PROBE_SHIFT
        length, low = (
            ends[probe + 1] - ends[probe],
            (guesses[index] & low_bits(PROBE_SHIFT)) >> EDIT_BITS,
        )
        index += 1
        while (
            index < len(guesses)
            and guesses[index] - guesses[index - 1] <= length + 2 * allowed << EDIT_BITS
        ):
            index += 1
        high = least(
            ((guesses[index - 1] & low_bits(PROBE_SHIFT)) >> EDIT_BITS) + allowed + 1, stop
        )
        words, top, first = length + 63 >> 6, length - 1 & 63, mask_starts[probe]
        plus, minus, edits, is_new = -1, 0, length, True
        for at in range(
            least(high + length + allowed, len(codes) - PADDING) - 1,
            most(low - allowed, begin) - 1,
            -1,
        ):
            if not codes[at]:
                plus, minus, edits, is_new = -1, 0, length, True
                continue
            if words == 1:
                fits = masks[first + codes[at]]
                vertical, horizontal = fits | minus, ((fits & plus) + plus ^ plus) | fits
                rises, falls = minus | ~(horizontal | plus), plus & horizontal
                edits += (rises >> top & 1) - (falls >> top & 1)
                plus, minus = falls << 1 | ~(vertical | rises << 1), rises << 1 & vertical
            else:
                for word in range(words * is_new):
                    state[2 * word], state[2 * word + 1] = -1, 0
                edits, is_new = edits + step(masks, first + codes[at], words, top, state), False
            if edits <= allowed and at < high:
                if count == len(out):
                    return FULL
                out[count] = probe << PROBE_SHIFT | at << EDIT_BITS | edits
                count += 1
    return count
