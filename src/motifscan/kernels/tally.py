"""A hash table that counts the suffixes of one part, with linear probing.

A slot is two words of `table`: a suffix and its count, which is 0 in a free slot. A counted word
holds a suffix and a weight:

    bits     63-61    60-54    53-0
             power    digit    suffix        weight = (digit + 1) * 128 ** power

So a bare suffix is a word of weight 1, and a large count takes a word for each of its digits.
"""

from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import prefetch_near
from motifscan.kernels.toolkit.words import leading_zeros, least, shift_right

SUFFIX = (1 << 54) - 1
GOLDEN = 0x9E3779B97F4A7C15 - (1 << 64)
AHEAD = 24  # words whose slots are on their way from memory
STRETCH, GROUP = 1024, 16  # words, and slots, that share one choice of loop


@kernel
def home(suffix: int, salt: int, shift: int) -> int:
    return shift_right((suffix ^ salt) * GOLDEN, shift) << 1


@kernel
def count_in(table: Span, suffix: int, weight: int, slot: int) -> bool:
    """Whether it is new. That cannot be predicted, so one test stands for "found or free"."""
    while least(table[slot] ^ suffix, table[slot + 1]):
        slot = slot + 2 & len(table) - 1
    before = table[slot + 1]
    table[slot], table[slot + 1] = suffix, before + weight
    return before == 0


@kernel
def add(words: Span, low: int, high: int, salt: int, table: Span, state: Span) -> int:
    """Count the words whose suffix is from `low` to `high`. state[0] is the number of filled slots.

    Returns how many words were read, which is not all if the table has become half full.
    """
    filled, shift, first = state[0], leading_zeros(len(table)) + 2, 0
    while first < len(words) and filled < len(table) >> 2:
        stop, marks = least(first + least((len(table) >> 2) - filled, STRETCH), len(words)), 0
        for index in range(first, least(stop + AHEAD, len(words))):
            marks |= words[index]
        if marks >> 54 == low == 0 and high == SUFFIX and stop + AHEAD <= len(words):
            for index in range(first, stop):  # bare suffixes, all wanted: the usual case
                prefetch_near(table, 8 * home(words[index + AHEAD], salt, shift))
                filled += count_in(table, words[index], 1, home(words[index], salt, shift))
        else:
            for index in range(first, stop):
                ahead = words[least(index + AHEAD, len(words) - 1)] & SUFFIX
                prefetch_near(table, 8 * home(ahead, salt, shift))
                word, suffix = words[index], words[index] & SUFFIX
                if (suffix - low | high - suffix) >= 0:
                    weight = (word >> 54 & 127) + 1 << 7 * shift_right(word, 61)
                    filled += count_in(table, suffix, weight, home(suffix, salt, shift))
        first = stop
    state[0] = filled
    return first


@kernel
def take_words(table: Span, words: Span, state: Span) -> int:
    """Empty the table from word state[1] on into counted words, for as long as these fit."""
    first, size = state[1], 0
    while first < len(table) and size + 8 * GROUP <= len(words):
        counts = 0
        for slot in range(first, first + 2 * GROUP, 2):
            counts |= table[slot + 1]
        if counts < 128:
            for slot in range(first, first + 2 * GROUP, 2):
                count = table[slot + 1]
                words[size], table[slot + 1] = table[slot] | count - 1 << 54, 0
                size += count != 0
        else:
            for slot in range(first, first + 2 * GROUP, 2):
                count, power, table[slot + 1] = table[slot + 1], 0, 0
                while count:
                    words[size] = table[slot] | (count - 1 & 127) << 54 | power << 61
                    size, count, power = size + (count & 127 != 0), count >> 7, power + 1
        first += 2 * GROUP
    state[1] = first
    return size


@kernel
def take_unordered(table: Span, base: int, kmers: Span, counts: Span, state: Span) -> int:
    """Empty the table from word state[1] on, until `kmers` is full."""
    slot, size = state[1], 0
    while slot < len(table) and size < len(kmers):
        count = table[slot + 1]
        kmers[size], counts[size], table[slot + 1] = base + table[slot], count, 0
        slot, size = slot + 2, size + (count != 0)
    state[1] = slot
    return size


@kernel
def list_suffixes(table: Span, suffixes: Span) -> int:
    """`suffixes` is as long as there are filled slots."""
    slot = size = 0
    while size < len(suffixes):
        suffixes[size] = table[slot]
        slot, size = slot + 2, size + (table[slot + 1] != 0)
    return 0


@kernel
def take_counts(
    suffixes: Span, base: int, salt: int, table: Span, kmers: Span, counts: Span
) -> int:
    """Free the slots of these suffixes. Each keeps its suffix, so that others are still found."""
    shift, last = leading_zeros(len(table)) + 2, len(suffixes) - 1
    for index in range(len(suffixes)):
        prefetch_near(table, 8 * home(suffixes[least(index + AHEAD, last)], salt, shift))
        slot = home(suffixes[index], salt, shift)
        while table[slot] != suffixes[index]:
            slot = slot + 2 & len(table) - 1
        kmers[index], counts[index] = base + suffixes[index], table[slot + 1]
        table[slot + 1] = 0
    return 0
