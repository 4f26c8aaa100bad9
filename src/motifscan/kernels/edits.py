"""From the starts that are within so many edits (myers.py) to hits, and their alignments."""

from motifscan.alphabet import STRICT, N
from motifscan.kernels.hits import pack
from motifscan.kernels.protocol import EDIT_BITS, PROBE_SHIFT
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import least, low_bits, most

NEVER, DROPPED = 1 << 20, 255
SAME, OTHER, INSERTED, DELETED = b"=XID"
ZERO = ord("0")


@kernel
def costs_at(positions: Span, first: int, length: int, row: int, code: int) -> tuple:
    """Of setting the probe's letter `row`, from 1, against a base, or against none; and of a base
    after it that stands against none."""
    position, following = (
        positions[first + most(row - 1, 0)],
        positions[first + least(row, length - 1)],
    )
    edit = NEVER if position & STRICT else 1
    return (
        edit * (code | position & N != position & N),
        edit,
        NEVER if position & following & STRICT else 1,
    )


@kernel
def align(codes: Span, start: int, probe: tuple, allowed: int, table: Span) -> tuple:
    """The fewest edits from this start, and the length. Of equal ones, that nearest the probe's.

    The cell of so many letters and bases is table[letters * stride + bases + allowed + 1].
    """
    (positions, first, length), stride, room = probe, 2 * allowed + 2, 0
    while room < length + allowed and codes[start + room]:
        room += 1
    for row in range(length + 1):
        at = row * stride + allowed + 1
        table[at + row - allowed - 1] = table[at + row + allowed + 1] = NEVER
        for bases in range(row - allowed, row + allowed + 1):
            cost = 0 if row == bases == 0 else NEVER
            if 0 <= bases <= room and cost:
                both, letter, base = costs_at(
                    positions, first, length, row, codes[start + most(bases - 1, 0)]
                )
                cost = table[at + bases - 1] + base
                if row:
                    cost = least(
                        cost,
                        least(
                            table[at - stride + bases - 1] + both,
                            table[at - stride + bases] + letter,
                        ),
                    )
            table[at + bases] = least(cost, NEVER)
    at, best = length * stride + allowed + 1, length
    for off in range(1, allowed + 1):
        best = length + off if table[at + length + off] < table[at + best] else best
        best = length - off if table[at + length - off] < table[at + best] else best
    return table[at + best], best


@kernel
def choose(
    codes: Span,
    begin: int,
    stop: int,
    starts: Span,
    positions: Span,
    ends: Span,
    ranks: Span,
    allowed: int,
    has_pam: int,
    table: Span,
    shifts: Span,
    keys: Span,
) -> int:
    """Keys of the sorted starts, less each that gives way to a better one to its right.

    The better one must lie within the shortest possible hit, and must not itself give way.
    """
    count, mask = 0, low_bits(EDIT_BITS)
    for index in range(len(starts) - 1, -1, -1):
        number, at = (
            starts[index] >> PROBE_SHIFT,
            (starts[index] & low_bits(PROBE_SHIFT)) >> EDIT_BITS,
        )
        probe, edits = (
            (positions, ends[number], ends[number + 1] - ends[number]),
            starts[index] & mask,
        )
        if has_pam:  # the bit vectors let edits fall in it
            edits = align(codes, at, probe, allowed, table)[0]
        other = index + 1
        while edits <= allowed and other < len(starts):
            if (starts[other] >> EDIT_BITS) - (starts[index] >> EDIT_BITS) >= probe[2] - allowed:
                break
            edits, other = DROPPED if starts[other] & mask < edits else edits, other + 1
        starts[index] = starts[index] & ~mask | (edits if edits <= allowed else DROPPED)
        if edits <= allowed and at < stop:
            length = align(codes, at, probe, edits, table)[1]
            keys[count] = pack(shifts, at - begin, length, ranks[number], edits)
            count += 1
    return count


@kernel
def uncovered(
    records: Span,
    ranks: Span,
    starts: Span,
    ends: Span,
    edits: Span,
    levels: int,
    reach: Span,
    is_kept: Span,
) -> int:
    """Of hits in order, drop each inexact one that starts inside a kept one with no more edits.

    For each rank, `reach` has its last record, and how far the kept hits of each level reach.
    """
    for hit in range(len(ranks)):
        row = (levels + 1) * ranks[hit]
        if reach[row] != records[hit] + 1:
            for level in range(levels + 1):
                reach[row + level] = 0 if level else records[hit] + 1
        is_kept[hit] = not edits[hit] or reach[row + 1 + edits[hit]] <= starts[hit]
        for level in range(edits[hit], levels * is_kept[hit]):
            reach[row + 1 + level] = most(reach[row + 1 + level], ends[hit])
    return 0


@kernel
def write_cigars(
    codes: Span,
    starts: Span,
    numbers: Span,
    edits: Span,
    positions: Span,
    ends: Span,
    ranks: Span,
    table: Span,
    steps: Span,
    bounds: Span,
    text: Span,
) -> int:
    """Each in its pattern's direction."""
    written = 0
    for hit in range(len(starts)):
        first, start, stride = ends[numbers[hit]], starts[hit], 2 * edits[hit] + 2
        row = length = ends[numbers[hit] + 1] - first
        bases, count = align(codes, start, (positions, first, length), edits[hit], table)[1], 0
        while row or bases:
            at = row * stride + edits[hit] + 1 + bases
            both, letter, _ = costs_at(
                positions, first, length, row, codes[start + most(bases - 1, 0)]
            )
            if row and bases and table[at] == table[at - stride - 1] + both:
                steps[count], row, bases = OTHER if both else SAME, row - 1, bases - 1
            elif row and table[at] == table[at - stride] + letter:
                steps[count], row = INSERTED, row - 1
            else:
                steps[count], bases = DELETED, bases - 1
            count += 1
        is_minus, run = ranks[numbers[hit]] & 1, 0
        for index in range(count):
            here, run = index if is_minus else count - 1 - index, run + 1
            if index + 1 == count or steps[here + 2 * is_minus - 1] != steps[here]:
                power = 1
                while 10 * power <= run:
                    power *= 10
                while power:
                    text[written], written, power = (
                        ZERO + run // power % 10,
                        written + 1,
                        power // 10,
                    )
                text[written], written, run = steps[here], written + 1, 0
        bounds[hit + 1] = written
    return 0
