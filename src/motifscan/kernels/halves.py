"""Many probes with mismatches: a table of all the words that their two ends can be read as.

If a probe matches with m mismatches, its first word has at most m // 2 of them, or else its last
has fewer than the rest. An entry of the table is the probe << OFFSET_BITS | its word's offset.
"""

from motifscan.alphabet import PADDING, RANKS, STRICT
from motifscan.kernels.protocol import FULL, PROBE_BITS
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import least, low_bits
from motifscan.kernels.verify import mismatches_of

CODES_BY_RANK = 0x2481  # A, C, G and T, four bits each
OFFSET_BITS = 14
TILE = 256


@kernel
def enter(
    positions: Span, ends: Span, size: int, allowed: int, stack: Span, slots: Span, entries: Span
) -> int:
    """With no entries, count each word in `slots`. Else `slots` has where each word's entries end,
    and is left with where they start."""
    for probe in range(len(ends) - 1):
        for side in range(2):
            offset = side * (ends[probe + 1] - ends[probe] - size)
            stack[0], depth = allowed - side >> 1, 1  # word << 16 | letters << 8 | spare mismatches
            while depth:
                depth -= 1
                word, letters, spare = (
                    stack[depth] >> 16,
                    stack[depth] >> 8 & 255,
                    stack[depth] & 255,
                )
                if letters == size:
                    slots[word] += -1 if len(entries) else 1
                    if len(entries):
                        entries[slots[word]] = probe << OFFSET_BITS | offset
                    continue
                position = positions[ends[probe] + offset + letters]
                for rank in range(4):
                    cost = CODES_BY_RANK >> 4 * rank & position & 15 == 0
                    if not cost or (spare and not position & STRICT):
                        stack[depth] = (word << 2 | rank) << 16 | letters + 1 << 8 | spare - cost
                        depth += 1
    return 0


@kernel
def find(
    codes: Span,
    begin: int,
    stop: int,
    positions: Span,
    ends: Span,
    span: int,
    size: int,
    allowed: int,
    is_used: Span,
    slots: Span,
    entries: Span,
    found: Span,
    out: Span,
) -> int:
    """`is_used` has a bit for each word. It is sifted through first, a tile at a time."""
    count, word, mask = 0, 0, low_bits(2 * size)
    last = least(stop + span - 1, len(codes) - PADDING)
    for origin in range(begin, last, TILE):
        hopeful = 0
        for at in range(origin, least(origin + TILE, last)):
            word = (word << 2 | RANKS[codes[at]]) & mask
            found[hopeful] = at << 24 | word
            hopeful += is_used[word >> 3] >> (word & 7) & 1
        for index in range(hopeful):
            slot, place = found[index] & mask, (found[index] >> 24) + 1 - size
            for entry in range(slots[slot], slots[slot + 1]):
                probe, start = (
                    entries[entry] >> OFFSET_BITS,
                    place - (entries[entry] & low_bits(OFFSET_BITS)),
                )
                first, length = ends[probe], ends[probe + 1] - ends[probe]
                if (
                    begin <= start < stop
                    and mismatches_of(codes, start, positions, first, length, allowed) <= allowed
                ):
                    if count == len(out):
                        return FULL
                    out[count] = start << PROBE_BITS | probe
                    count += 1
    return count
