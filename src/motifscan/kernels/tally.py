"""A hash table that counts the suffixes of one part, with linear probing.

A slot is two words of `table`: a suffix and its count, which is 0 in a free slot. `used` lists
where in `table` the filled slots are. A counted word holds a suffix and a weight:

    bits     63-61    60-54    53-0
             power    digit    suffix        weight = (digit + 1) * 128 ** power

So a bare suffix is a word of weight 1, and a large count takes a word for each of its digits.
"""

from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import prefetch
from motifscan.kernels.toolkit.words import leading_zeros, least, shift_right

SUFFIX = (1 << 54) - 1
GOLDEN = 0x9E3779B97F4A7C15 - (1 << 64)
AHEAD = 24  # words whose slots are on their way from memory


@kernel
def home(suffix: int, shift: int) -> int:
    return shift_right(suffix * GOLDEN, shift) << 1


@kernel
def add(words: Span, low: int, high: int, table: Span, used: Span, state: Span) -> int:
    """Count the words whose suffix is from `low` to `high`. state[0] is the number of used slots.

    Returns how many words were read, which is not all if `used` has filled up.
    """
    count, shift, last = state[0], leading_zeros(len(table)) + 2, len(words) - 1
    index = 0
    while index <= last and count < len(used):
        prefetch(table, 8 * home(words[least(index + AHEAD, last)] & SUFFIX, shift))
        word = words[index]
        suffix, index = word & SUFFIX, index + 1
        if (suffix < low) | (suffix > high):
            continue
        slot = home(suffix, shift)
        # One test, as whether a k-mer is new cannot be predicted.
        while least(table[slot] ^ suffix, table[slot + 1]):
            slot = slot + 2 & len(table) - 1
        before = table[slot + 1]
        table[slot] = suffix
        table[slot + 1] = before + ((word >> 54 & 127) + 1 << 7 * shift_right(word, 61))
        used[count] = slot
        count += before == 0
    state[0] = count
    return index


@kernel
def take_words(table: Span, used: Span, words: Span, state: Span) -> int:
    """Empty the last of the state[0] used slots into counted words, for as long as these fit."""
    left, size = state[0], 0
    while left and size + 8 <= len(words):
        left -= 1
        slot = used[left]
        count, power = table[slot + 1], 0
        table[slot + 1] = 0
        while count:
            words[size] = table[slot] | (count - 1 & 127) << 54 | power << 61
            size += count & 127 != 0
            count, power = count >> 7, power + 1
    state[0] = left
    return size


@kernel
def list_suffixes(table: Span, used: Span, suffixes: Span) -> int:
    for index in range(len(used)):
        suffixes[index] = table[used[index]]
    return 0


@kernel
def take_counts(suffixes: Span, base: int, table: Span, kmers: Span, counts: Span) -> int:
    """Free the slots of these suffixes. Each keeps its suffix, so that others are still found."""
    shift, last = leading_zeros(len(table)) + 2, len(suffixes) - 1
    for index in range(len(suffixes)):
        prefetch(table, 8 * home(suffixes[least(index + AHEAD, last)], shift))
        slot = home(suffixes[index], shift)
        while table[slot] != suffixes[index]:
            slot = slot + 2 & len(table) - 1
        kmers[index], counts[index] = base + suffixes[index], table[slot + 1]
        table[slot + 1] = 0
    return 0
