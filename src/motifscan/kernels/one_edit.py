"""On the planes of bitplane.py: the starts at which a probe matches with at most one edit.

After an insertion or a deletion, the probe's letters stand one base further on or further back. So
four masks of starts are enough: no edit yet, and one edit of each kind.
"""

from motifscan.kernels.bitplane import list_starts, make_planes
from motifscan.kernels.protocol import FULL
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import load, splat, store
from motifscan.kernels.toolkit.words import least


@kernel
def test(planes: Span, steps: Span, first: int, last: int, levels: Span, size: int) -> int:
    for at in range(0, size, 64):
        exact = splat(-1)
        substituted = shorter = longer = splat(0)
        for step in range(last - 2, first - 2, -2):  # they are listed from the probe's end
            plane = steps[step] + at
            fits = load(planes, plane)
            longer = (longer | exact) & load(planes, plane + 1)
            shorter = shorter & load(planes, plane - 1) | exact
            substituted = substituted & fits | exact
            exact &= fits
        store(levels, at, exact | substituted | shorter | longer)
    return 0


@kernel
def find(
    codes: Span,
    begin: int,
    stop: int,
    classes: Span,
    steps: Span,
    probes: Span,
    mismatches: int,
    longest_strip: int,
    stride: int,
    planes: Span,
    levels: Span,
    groups: Span,
    out: Span,
) -> int:
    """As bitplane.find, for probes without gaps."""
    count, origin = 0, begin
    while origin < stop:
        strip = least(longest_strip, (stop - origin + 511) >> 9 << 6)
        make_planes(codes, origin, strip, strip + probes[len(probes) - 1], classes, planes, stride)
        for probe in range(len(probes) // 2 - 1):
            test(planes, steps, probes[2 * probe], probes[2 * probe + 2], levels, strip)
            count = list_starts(levels, 0, (origin, strip, stop), probe, groups, out, count)
            if count == FULL:
                return FULL
        origin += 8 * strip
    return count
