"""Hits, from the keys that put them in the order of the output to columns.

key    start - begin | length | rank | mismatches
shifts           [2]      [1]    [0]
"""

from motifscan.alphabet import CODE_LETTERS
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import low_bits


@kernel
def pack(shifts: Span, start: int, length: int, rank: int, mismatches: int) -> int:
    """A hit's key. `start` counts from the batch's `begin`."""
    return start << shifts[2] | length << shifts[1] | rank << shifts[0] | mismatches


@kernel
def unpack(
    keys: Span,
    begin: int,
    shifts: Span,
    merge_strands: int,
    starts: Span,
    lengths: Span,
    longest: Span,
    segment: int,
    columns: Span,
) -> int:
    """Sorted keys to five columns of len(keys): segment, start in it, end, rank, mismatches.

    Of equal hits the first stays, which has the fewest mismatches. Those that the chunk does not
    own are dropped. `segment` is the one that `begin` lies in.
    """
    rank_shift, length_shift, start_shift = shifts[0], shifts[1], shifts[2]
    count, rows, previous = 0, len(keys), -1
    for index in range(rows):
        key = keys[index]
        if key >> rank_shift + merge_strands == previous:
            continue
        previous = key >> rank_shift + merge_strands
        at = begin + (key >> start_shift)
        while segment + 1 < len(starts) and starts[segment + 1] <= at:
            segment += 1
        start, length = at - starts[segment], (key & low_bits(start_shift)) >> length_shift
        if start >= lengths[segment] or (len(longest) and length > longest[segment]):
            continue
        columns[count] = segment
        columns[rows + count] = start
        columns[2 * rows + count] = start + length
        columns[3 * rows + count] = (key & low_bits(length_shift)) >> rank_shift
        columns[4 * rows + count] = key & low_bits(rank_shift)
        count += 1
    return count


@kernel
def spell(
    codes: Span,
    origins: Span,
    segments: Span,
    starts: Span,
    stops: Span,
    ranks: Span,
    ends: Span,
    text: Span,
) -> int:
    """The letters of hit i, read in its direction, into text[ends[i]:ends[i + 1]]. Sets `ends`."""
    first = ends[0] = 0
    for hit in range(len(segments)):
        at, size = origins[segments[hit]] + starts[hit], stops[hit] - starts[hit]
        minus = ranks[hit] & 1
        at, stop = at + minus * (size - 1), first + size
        while first < stop:
            text[first] = CODE_LETTERS[codes[at] + 16 * minus]
            at += 1 - 2 * minus
            first += 1
        ends[hit + 1] = first
    return 0
