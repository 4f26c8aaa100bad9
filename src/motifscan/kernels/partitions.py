"""K-mers dealt into parts by their first bits. A part stores only the other bits: the suffix."""

from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span, bytes_at
from motifscan.kernels.toolkit.vectors import load_within, store
from motifscan.kernels.toolkit.words import low_bits, shift_right, unsigned_min


@kernel
def deal(kmers: Span, suffix_bits: int, starts: Span, cursors: Span, suffixes: Span) -> int:
    """Part p becomes suffixes[starts[p]:starts[p + 1]]. `starts` comes zeroed."""
    for index in range(len(kmers)):
        starts[shift_right(kmers[index], suffix_bits) + 1] += 1
    for part in range(len(cursors)):
        cursors[part] = starts[part]
        starts[part + 1] += starts[part]
    mask = low_bits(suffix_bits)
    for index in range(len(kmers)):
        kmer = kmers[index]
        part = shift_right(kmer, suffix_bits)
        at = cursors[part]
        suffixes[at], cursors[part] = kmer & mask, at + 1
    return 0


@kernel
def collapse(values: Span, first: int, base: int, kmers: Span, counts: Span, state: Span) -> int:
    """Count the sorted values from `first` on, adding `base` to each, until `kmers` is full.

    Returns how many distinct ones there were; state[0] gets the first value not read.
    """
    count, opened, previous = 0, first, values[first]
    at, room = first + 1, len(kmers) - 1
    while at < len(values) and count < room:
        value = values[at]
        kmers[count], counts[count] = base + previous, at - opened
        differs = value != previous
        count += differs
        opened = at if differs else opened
        previous, at = value, at + 1
    while at < len(values) and values[at] == previous:
        at += 1
    kmers[count], counts[count] = base + previous, at - opened
    state[0] = at
    return count + 1


@kernel
def merge(
    kmers_a: Span, counts_a: Span, kmers_b: Span, counts_b: Span, kmers: Span, counts: Span
) -> int:
    """Two ascending lists into one; the counts of a k-mer in both are added."""
    a = b = count = 0
    while a < len(kmers_a) and b < len(kmers_b):
        kmer = unsigned_min(kmers_a[a], kmers_b[b])
        in_a, in_b = kmers_a[a] == kmer, kmers_b[b] == kmer
        kmers[count], counts[count] = kmer, counts_a[a] * in_a + counts_b[b] * in_b
        a, b, count = a + in_a, b + in_b, count + 1
    while a < len(kmers_a):
        kmers[count], counts[count] = kmers_a[a], counts_a[a]
        a, count = a + 1, count + 1
    while b < len(kmers_b):
        kmers[count], counts[count] = kmers_b[b], counts_b[b]
        b, count = b + 1, count + 1
    return count


@kernel
def gather(arrays: Span, first: int, bounds: Span, ends: Span, out: Span) -> int:
    """Join bytes bounds[i] to ends[i] of array first + i of an ArrayList. `out` needs slack."""
    size = 0
    for index in range(len(bounds)):
        source, start = bytes_at(arrays, first + index), bounds[index]
        for at in range(start, ends[index], 64):
            store(out, size + at - start, load_within(source, at))
        size += ends[index] - start
    return size
