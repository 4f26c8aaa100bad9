"""The vector engine: a bit per base for each class of the patterns, 512 starts tested at a time.

A tile of text is cut into eight strips, and bit s of a plane's byte p speaks for base p of strip s.
So the next base is the next byte, and a pattern position costs one load and one AND:

    strip 0    G A G C A T G C …
    plane R    1 1 1 0 1 0 1 0       in bit 0 of each byte
    plane C    0 0 0 1 0 0 0 1
    RRRC       R[p] & R[p + 1] & R[p + 2] & C[p + 3]

Mismatches are bit-sliced: level j holds the starts that have had at most j. A probe's steps run
from its end to its start, and a gap of up to g more bases ORs each level with itself moved by 1
to g, in log2(g) steps. A separator fits every class, so the result is a filter, not yet the hits.
"""

from motifscan.kernels.protocol import FULL, PROBE_BITS, SMEAR
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import VectorType, load, nonzero, prefetch, splat, store
from motifscan.kernels.toolkit.words import least, low_bits, most, popcount, trailing_zeros


@kernel
def exchange(a: VectorType, b: VectorType, bits: int, mask: int) -> tuple[VectorType, VectorType]:
    differing = (a >> bits ^ b) & splat(mask)
    return a ^ differing << bits, b ^ differing


@kernel
def two_strips(codes: Span, at: int, strip: int) -> VectorType:
    last = len(codes) - 64  # in the padding
    return load(codes, least(at, last)) | load(codes, least(at + 4 * strip, last)) << 4


@kernel
def transpose(codes: Span, origin: int, strip: int, size: int, planes: Span, stride: int) -> int:
    """The first four planes get the four bits of the codes: could be A, T, G, C."""
    for at in range(0, size, 64):
        for line in range(8):
            prefetch(codes, origin + 8 * (strip + at) + 64 * line)
        first = origin + at
        a, t = two_strips(codes, first, strip), two_strips(codes, first + strip, strip)
        g, c = (
            two_strips(codes, first + 2 * strip, strip),
            two_strips(codes, first + 3 * strip, strip),
        )
        a, g = exchange(a, g, 2, 0x33)
        t, c = exchange(t, c, 2, 0x33)
        a, t = exchange(a, t, 1, 0x55)
        g, c = exchange(g, c, 1, 0x55)
        store(planes, at, a)
        store(planes, at + stride, t)
        store(planes, at + 2 * stride, g)
        store(planes, at + 3 * stride, c)
    return 0


@kernel
def test_exactly(
    planes: Span, steps: Span, first: int, last: int, levels: Span, size: int, fresh: int
) -> int:
    """Steps first to last on level 0, with 2,048 starts held in registers."""
    for at in range(0, size, 256):
        a = b = c = d = splat(-1)
        if not fresh:
            a, b = load(levels, at), load(levels, at + 64)
            c, d = load(levels, at + 128), load(levels, at + 192)
        for step in range(first, last, 2):
            plane = steps[step] + at
            a &= load(planes, plane)
            b &= load(planes, plane + 64)
            c &= load(planes, plane + 128)
            d &= load(planes, plane + 192)
        store(levels, at, a)
        store(levels, at + 64, b)
        store(levels, at + 128, c)
        store(levels, at + 192, d)
    return 0


@kernel
def test_four_levels(
    planes: Span, steps: Span, first: int, last: int, levels: Span, size: int, stride: int
) -> int:
    """As test_inexactly, for steps first to last, with levels 0 to 3 held in registers."""
    for at in range(0, size, 64):
        a, b = load(levels, at), load(levels, at + stride)
        c, d = load(levels, at + 2 * stride), load(levels, at + 3 * stride)
        for step in range(first, last, 2):
            fits = load(planes, steps[step] + at)
            if steps[step + 1]:
                a, b, c, d = a & fits, b & fits | a, c & fits | b, d & fits | c
            else:
                a, b, c, d = a & fits, b & fits, c & fits, d & fits
        store(levels, at, a)
        store(levels, at + stride, b)
        store(levels, at + 2 * stride, c)
        store(levels, at + 3 * stride, d)
    return 0


@kernel
def test_inexactly(
    planes: Span, steps: Span, step: int, levels: Span, size: int, stride: int, mismatches: int
) -> int:
    """A start stays on its level if it fits, and else moves up one, unless the step is strict."""
    plane, lenient = steps[step], splat(steps[step + 1])
    for at in range(0, size, 128):
        fits_a, fits_b = load(planes, plane + at), load(planes, plane + at + 64)
        fewer_a = fewer_b = splat(0)
        level = at
        for _ in range(mismatches + 1):
            a, b = load(levels, level), load(levels, level + 64)
            store(levels, level, a & fits_a | fewer_a & lenient)
            store(levels, level + 64, b & fits_b | fewer_b & lenient)
            fewer_a, fewer_b = a, b
            level += stride
    return 0


@kernel
def run_steps(
    planes: Span, steps: Span, first: int, last: int, levels: Span, size: int, stride: int, top: int
) -> int:
    if top or first == last:
        for level in range(top + 1):
            for at in range(level * stride, level * stride + size, 64):
                store(levels, at, splat(-1))
    step = first
    while step < last:
        following = step + 2
        if steps[step] == SMEAR:
            moved = steps[step + 1]
            for level in range(top + 1):
                for at in range(level * stride, level * stride + size, 64):
                    store(levels, at, load(levels, at) | load(levels, at + moved))
        elif top > 3:
            test_inexactly(planes, steps, step, levels, size, stride, top)
        else:
            while following < last and steps[following] != SMEAR:
                following += 2
            if top:
                test_four_levels(planes, steps, step, following, levels, size, stride)
            else:
                test_exactly(planes, steps, step, following, levels, size, step == first)
        step = following
    return 0


@kernel
def make_planes(
    codes: Span, origin: int, strip: int, size: int, classes: Span, planes: Span, stride: int
) -> int:
    """After the four planes of the bases, one for each class."""
    transpose(codes, origin, strip, size, planes, stride)
    plane = 4 * stride
    for row in range(0, len(classes), 3):
        x, y, z = classes[row], classes[row + 1], classes[row + 2]
        for at in range(0, size, 64):
            lacking = load(planes, x + at) | load(planes, y + at) | load(planes, z + at)
            store(planes, plane + at, lacking ^ splat(-1))
        plane += stride
    return 0


@kernel
def list_starts(
    levels: Span, top: int, tile: tuple, probe: int, groups: Span, out: Span, count: int
) -> int:
    """Append to out[:count] the starts that are set in the level at `top`, in their order."""
    (origin, strip, stop), hopeful = tile, 0
    for at in range(0, strip, 64):
        groups[hopeful] = at
        hopeful += nonzero(load(levels, top + at)) != 0
    usual = 3 * (72 * hopeful > strip)  # if nearly every group has a start
    for bit in range(8 if hopeful else 0):
        for group in range(hopeful):
            start = origin + bit * strip + groups[group]
            found = nonzero(load(levels, top + groups[group]) & splat(1 << bit))
            found &= low_bits(most(stop - start, 0))
            end = count + popcount(found)
            if end > len(out):
                return FULL
            # Writing a few too many makes the loop's length predictable.
            at, last = count, least(most(end, count + usual), len(out))
            while at < last:
                out[at] = (start + trailing_zeros(found)) << PROBE_BITS | probe
                at, found = at + 1, found & found - 1
            count = end
    return count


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
    """Candidates that start from `begin` to `stop`; those of one probe ascend.

    A class is the three planes of the bases that it lacks. A step is (its plane + its offset, 0 if
    strict) or (SMEAR, bases). `probes` holds where each one's steps begin and how long its gaps
    are; then the steps' end and the longest span. Planes and levels are `stride` bytes apart.
    """
    count, origin = 0, begin
    while origin < stop:
        strip = least(longest_strip, (stop - origin + 511) >> 9 << 6)
        make_planes(codes, origin, strip, strip + probes[len(probes) - 1], classes, planes, stride)
        for probe in range(len(probes) // 2 - 1):
            first, gaps, last = probes[2 * probe], probes[2 * probe + 1], probes[2 * probe + 2]
            run_steps(planes, steps, first, last, levels, strip + gaps, stride, mismatches)
            tile = origin, strip, stop
            count = list_starts(levels, mismatches * stride, tile, probe, groups, out, count)
            if count == FULL:
                return FULL
        origin += 8 * strip
    return count
