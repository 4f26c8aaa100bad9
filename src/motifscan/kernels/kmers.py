"""K-mers as integers, two bits a base and the first base highest, so that their order is that of
the alphabet. A 32-mer fills the word: compare k-mers as unsigned."""

import numpy as np

from motifscan.alphabet import RANKS
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import load, single_bit
from motifscan.kernels.toolkit.words import (
    least,
    low_bits,
    shift_right,
    trailing_zeros,
    unsigned_min,
)

BASE_RANKS = RANKS.astype(np.int64)


@kernel
def next_where(codes: Span, at: int, stop: int, flip: int) -> int:
    """The next plain base, or with `flip` -1 the next code that is none; at most `stop`."""
    while at < stop:
        found = single_bit(load(codes, at)) ^ flip
        if found:
            return least(at + trailing_zeros(found), stop)
        at += 64
    return stop


@kernel
def extract(
    codes: Span, begin: int, stop: int, k: int, canonical: int, out: Span, count: int
) -> int:
    """Append to out[:count] the k-mers of A, C, G, T that start from `begin` to `stop`."""
    mask, top, end = low_bits(2 * k), 2 * k - 2, stop + k - 1
    while begin < stop:
        first = next_where(codes, begin, end, 0)
        begin = next_where(codes, first, end, -1)
        if begin - first < k:
            continue
        forward = backward = 0
        for at in range(first, first + k - 1):
            rank = BASE_RANKS[codes[at]]
            forward, backward = forward << 2 | rank, shift_right(backward, 2) | (rank ^ 3) << top
        for at in range(first + k - 1, begin):
            rank = BASE_RANKS[codes[at]]
            forward, backward = forward << 2 | rank, shift_right(backward, 2) | (rank ^ 3) << top
            out[count] = unsigned_min(forward & mask, backward) if canonical else forward & mask
            count += 1
    return count


@kernel
def extract_ranges(
    codes: Span, begins: Span, stops: Span, k: int, canonical: int, out: Span, ends: Span
) -> int:
    """The k-mers of each range; those of range i end at out[ends[i]]."""
    count = 0
    for index in range(len(begins)):
        count = ends[index] = extract(codes, begins[index], stops[index], k, canonical, out, count)
    return count


@kernel
def count_densely(
    codes: Span, begins: Span, stops: Span, k: int, canonical: int, tile: Span, table: Span
) -> int:
    """Add to table[k-mer]. A loop of additions alone keeps many cache misses under way at once."""
    for index in range(len(begins)):
        begin = begins[index]
        while begin < stops[index]:
            stop = least(begin + len(tile), stops[index])
            for at in range(extract(codes, begin, stop, k, canonical, tile, 0)):
                table[tile[at]] += 1
            begin = stop
    return 0


@kernel
def list_counted(table: Span, first: int, kmers: Span, counts: Span) -> int:
    """The k-mers whose count is not 0; table[0] is that of k-mer `first`."""
    count = 0
    for index in range(len(table)):
        kmers[count], counts[count] = first + index, table[index]
        count += table[index] != 0
    return count


@kernel
def count_apart(
    codes: Span,
    begins: Span,
    stops: Span,
    k: int,
    canonical: int,
    tile: Span,
    places: Span,
    width: int,
    table: Span,
) -> int:
    """As count_densely, but range i adds to table[i * width + places[k-mer]]."""
    for index in range(len(begins)):
        begin = begins[index]
        while begin < stops[index]:
            stop = least(begin + len(tile), stops[index])
            for at in range(extract(codes, begin, stop, k, canonical, tile, 0)):
                table[index * width + places[tile[at]]] += 1
            begin = stop
    return 0


@kernel
def bin_low(counts: Span, bins: Span, high: Span) -> int:
    """A count adds to one of its four bins, so that equal ones do not wait for each other. Those
    that have no bins are listed in `high`."""
    size = 0
    for index in range(len(counts)):
        if 4 * counts[index] < len(bins):
            bins[4 * counts[index] + (index & 3)] += 1
        else:
            high[size], size = counts[index], size + 1
    return size
