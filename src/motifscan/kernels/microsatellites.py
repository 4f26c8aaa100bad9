"""Perfect microsatellites: the text compared with itself, one to six bases on.

text       T C A G C A G C A G T
period 3   0 1 1 1 1 1 1 0 0 0 0      a run of n ones is a tract of n + 3 bases
"""

from motifscan.kernels.hits import pack
from motifscan.kernels.protocol import FULL
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import load, nonzero, single_bit
from motifscan.kernels.toolkit.words import (
    leading_zeros,
    least,
    low_bits,
    shift_right,
    trailing_zeros,
)

TILE = 1 << 14


@kernel
def is_primitive(codes: Span, start: int, period: int) -> bool:
    for shorter in range(1, (period >> 1) + 1):
        repeats = period % shorter == 0
        for at in range(start, start + period - shorter):
            repeats &= codes[at] == codes[at + shorter]
        if repeats:
            return False
    return True


@kernel
def find(
    codes: Span, begin: int, stop: int, fewest: Span, shifts: Span, open_runs: Span, keys: Span
) -> int:
    """Keys, with period - 1 for the rank, of the runs of at least fewest[period - 1] ones.

    A run that touches `begin` or `stop` is cut there, and kept whatever its length.
    """
    count = 0
    for rank in range(len(fewest)):
        open_runs[rank] = 0
    for origin in range(begin, stop + 1, TILE):
        for rank in range(len(fewest)):
            needed, ones = fewest[rank], open_runs[rank]
            # Three doublings find up to eight ones in a row.
            span = least(needed, 8)
            first, second = least(span - 1, 1), least(span - least(span, 2), 2)
            third = span - least(span, 4)
            for at in range(origin, least(origin + TILE, stop + 1), 64):
                text = load(codes, at)
                same = single_bit(text) & ~nonzero(text ^ load(codes, at + rank + 1))
                same &= low_bits(stop - at)
                long = same & shift_right(same, first)
                long &= shift_right(long, second)
                long &= shift_right(long, third)
                head = trailing_zeros(~same)
                if long or ones + head >= needed or at - ones == begin or stop - at < 64:
                    if head == 64:
                        ones += 64
                        continue
                    start, end, rest = at - ones, at + head, same & ~low_bits(head)
                    while end < at + 64:
                        wanted = end - start >= needed or start == begin or end == stop
                        if wanted and end > start and is_primitive(codes, start, rank + 1):
                            if count == len(keys):
                                return FULL
                            keys[count] = pack(shifts, start - begin, end - start, rank, 0)
                            count += 1
                        # Leap to the next run that is long enough to look at.
                        hopes = rest if stop - at < 64 else rest & long
                        lane = trailing_zeros(hopes)
                        start = at + lane
                        end = at + trailing_zeros(~(rest | low_bits(lane)))
                        rest &= ~low_bits(end - at)
                ones = leading_zeros(~same)
            open_runs[rank] = ones
    return count
