"""From a locus's short opening flank, through its repeat, to its closing flank."""

from motifscan.kernels.protocol import (
    KIND,
    LOOK_BEYOND,
    NOTE,
    RUN_COLUMNS,
    SEGMENT,
    START,
    STOP,
    UNCLOSED,
)
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import least, most, quotient
from motifscan.kernels.verify import mismatches_of

# A tract's balance is its bases that are in the repeat less those that are not. The search for its
# end stops when that has fallen so far from its peak; after an exact flank, it first waits longer.
PATIENCE, LONG_PATIENCE = 24, 300
DEEPEST_DIP = 6  # of the balance before an unclosed repeat, if the flank is to be that of this one
FEWEST_PURE = 2
FEWEST_UNCLOSED = 5


@kernel
def is_repeat(codes: Span, at: int, length: int, units: Span, first: int, period: int) -> bool:
    """Whether `length` codes are the unit over and over, in any rotation."""
    for rotation in range(period):
        taken, phase = 0, rotation
        while taken < length:
            code, allowed = codes[at + taken], units[first + phase]
            if not code or code | allowed != allowed:
                break
            taken, phase = taken + 1, phase + 1 if phase + 1 < period else 0
        if taken == length:
            return True
    return False


@kernel
def longest_pure(codes: Span, start: int, stop: int, units: Span, first: int, period: int) -> int:
    longest = 0
    for phase in range(start, start + period):
        copies, at = 0, phase
        while at + period <= stop:
            copies = 0 if mismatches_of(codes, at, units, first, period, 0) else copies + 1
            longest, at = most(longest, copies), at + period
    return longest


@kernel
def is_outside(codes: Span, at: int, units: Span, first: int, period: int) -> bool:
    """Whether the LOOK_BEYOND codes from `at` are in the record, and are not more of the repeat."""
    for index in range(LOOK_BEYOND):
        if not codes[at + index]:
            return False
    return not is_repeat(codes, at, LOOK_BEYOND, units, first, period)


@kernel
def close(
    codes: Span,
    origins: Span,
    runs: Span,
    units: Span,
    unit_ends: Span,
    flanks: Span,
    flank_ends: Span,
    first_flanks: Span,
    longest_tract: int,
) -> int:
    """Turn the rows of opening flanks, with their mismatches for NOTE, into rows of tracts.

    Both flanks together may have one mismatch. The closing flank with the fewest wins, then the one
    that gives the longest pure run, then the nearest. An inexact opening flank starts LOOK_BEYOND
    codes early. A tract's NOTE is its longest pure run << 2 | the mismatches. Returns their number.
    """
    kept = 0
    for row in range(0, len(runs), RUN_COLUMNS):
        segment, kind, spent = runs[row + SEGMENT], runs[row + KIND], runs[row + NOTE]
        origin, first = origins[segment], unit_ends[kind]
        period = unit_ends[kind + 1] - first
        if spent and not is_outside(codes, origin + runs[row + START], units, first, period):
            continue
        start = at = origin + runs[row + STOP]
        stop, errors, pure = start, UNCLOSED, -1
        balance = peak = lowest = dip = covered = 0
        patience = PATIENCE if spent else LONG_PATIENCE
        while codes[at] and at - start <= longest_tract and peak - balance < patience:
            for flank in range(first_flanks[kind], first_flanks[kind + 1] if balance > 0 else 0):
                head, length = flank_ends[flank], flank_ends[flank + 1] - flank_ends[flank]
                cost = spent + mismatches_of(codes, at, flanks, head, length, 1)
                if cost > least(errors, 1) or (
                    cost > spent and not is_outside(codes, at + length, units, first, period)
                ):
                    continue
                run = longest_pure(codes, start, at, units, first, period)
                if cost < errors or run > pure:
                    stop, errors, pure = at, cost, run
                    patience, peak = PATIENCE, balance
            if is_repeat(codes, at, least(2 * period, period + 2), units, first, period):
                covered = at + least(2 * period, period + 2)
            balance += 1 if at < covered else -1
            lowest, dip = least(lowest, balance), lowest if balance > peak else dip
            peak, at = most(peak, balance), at + 1

        if errors == UNCLOSED:
            if spent or dip < -DEEPEST_DIP or (codes[at] and at - start <= longest_tract):
                continue
            stop, pure = at, longest_pure(codes, start, at, units, first, period)
        if pure >= (FEWEST_UNCLOSED if errors == UNCLOSED else FEWEST_PURE):
            runs[kept + SEGMENT], runs[kept + KIND] = segment, kind
            runs[kept + START], runs[kept + STOP] = start - origin, stop - origin
            runs[kept + NOTE] = pure << 2 | errors
            kept += RUN_COLUMNS
    return quotient(kept, RUN_COLUMNS)
