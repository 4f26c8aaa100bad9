"""Many rows in which each field has one width, as the hits of one pattern mostly have.

Such rows need not be written one field after another. Each starts as a copy of one line that has
holes of zeros, and the holes are then filled column by column, in loops that have no branches.

    chr20 ________ ________ _ GATTACA 0 _______
"""

import numpy as np

from motifscan.kernels.protocol import (
    CONSTANT,
    FIELD_ARGUMENT,
    FIELD_ARRAY,
    FIELD_KIND,
    FIELD_WORDS,
    HOLE,
    HOLE_WIDTH,
    INTEGER,
    LABEL,
    NOTHING,
    TEXT,
    UNEVEN,
)
from motifscan.kernels.rendering import EIGHT_DIGITS, ZERO
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span, bytes_at, integers_at
from motifscan.kernels.toolkit.vectors import load, load_word, store, store_word
from motifscan.kernels.toolkit.words import least, low_bits, most, quotient, shift_right

BLOCK_ROWS = 128  # so that their lines stay in the first-level cache
_FOUR_DIGITS = np.arange(10_000)[:, None] // np.array([1000, 100, 10, 1]) % 10 + ZERO
QUARTETS = _FOUR_DIGITS.astype(np.uint8).view(np.uint32).ravel()


@kernel
def eight_digits(value: int) -> int:
    """As text. Coordinates ascend, so they need only a small part of the table at a time."""
    high = quotient(value, 10_000)
    low = value - high * 10_000
    # The masks spare Numba's test for a negative index.
    return QUARTETS[high & 0x3FFF] | np.int64(QUARTETS[low & 0x3FFF]) << 32


@kernel
def digit_count(value: int) -> int:
    count = 1
    while value >= 10:
        value, count = quotient(value, 10), count + 1
    return count


@kernel
def width_of_text(ends: Span, blob: Span, rows: int) -> int:
    size, differences = ends[1] - ends[0], 0
    if ends[rows] - ends[0] != rows * size:
        return UNEVEN
    for row in range(rows):
        differences |= ends[row + 1] - ends[row] - size
    if differences:
        return UNEVEN
    for at in range(ends[0], ends[rows - 1], 8):
        inside = low_bits(8 * least(ends[rows - 1] - at, 8))
        if (load_word(blob, at) ^ load_word(blob, at + size)) & inside:
            return size
    return CONSTANT


@kernel
def width_of(arrays: Span, kind: int, array: int, argument: int, rows: int, wanted: int) -> int:
    """Unless the width is `wanted`, it may be given as UNEVEN."""
    values, differences = integers_at(arrays, array), 0
    if kind == TEXT:
        return width_of_text(values, bytes_at(arrays, array + 2), rows)
    if kind != INTEGER and kind != LABEL:
        return UNEVEN
    lowest = highest = values[0]
    if lowest == values[rows - 1]:
        for row in range(rows):
            differences |= values[row] ^ lowest
        if not differences:
            return CONSTANT
    if not wanted:
        return UNEVEN
    for row in range(rows):
        lowest, highest = least(lowest, values[row]), most(highest, values[row])
    if kind == INTEGER:
        width = digit_count(highest + argument)
        is_even = lowest >= 0 and width <= 16 and width == digit_count(lowest + argument)
        return width if is_even else UNEVEN
    ends = integers_at(arrays, array + 1)
    width = ends[lowest + 1] - ends[lowest]
    for label in range(lowest, highest + 1):
        if ends[label + 1] - ends[label] != width:
            return UNEVEN
    return width


@kernel
def measure(fields: Span, arrays: Span, rows: int, widths: Span) -> int:
    """For each field of rendering.render: its width in all rows, or CONSTANT, or UNEVEN.

    Returns whether none is UNEVEN.
    """
    is_even = 1
    for index in range(len(widths)):
        field, width = index * FIELD_WORDS, CONSTANT
        kind, array = fields[field + FIELD_KIND], fields[field + FIELD_ARRAY]
        if kind != NOTHING:
            width = width_of(arrays, kind, array, fields[field + FIELD_ARGUMENT], rows, is_even)
        widths[index] = width
        is_even &= width != UNEVEN
    return is_even


@kernel
def add_word(out: Span, at: int, word: int) -> int:
    store_word(out, at, load_word(out, at) | word)
    return 0


@kernel
def fill_integers(values: Span, added: int, rows: tuple, hole: tuple, out: Span) -> int:
    (first, stop), (at, width, step) = rows, hole
    for row in range(first, stop):
        value = values[row] + added
        if width <= 8:
            add_word(out, at, shift_right(eight_digits(value), 64 - 8 * width))
        else:
            high = quotient(value, EIGHT_DIGITS)
            add_word(out, at, shift_right(eight_digits(high), 128 - 8 * width))
            store_word(out, at + width - 8, eight_digits(value - high * EIGHT_DIGITS))
        at += step
    return 0


@kernel
def fill_texts(arrays: Span, kind: int, array: int, rows: tuple, hole: tuple, out: Span) -> int:
    (first, stop), (start, width, step) = rows, hole
    labels, ends = integers_at(arrays, array), integers_at(arrays, array + 1)
    blob = bytes_at(arrays, array + 2)
    for done in range(0, width, 8):
        at, inside = start + done, low_bits(8 * (width - done))
        for row in range(first, stop):
            source = ends[labels[row] if kind == LABEL else row] + done
            add_word(out, at, load_word(blob, source) & inside)
            at += step
    return 0


@kernel
def fill(holes: Span, arrays: Span, line: Span, size: int, first: int, stop: int, out: Span) -> int:
    """Rows `first` to `stop`, of `size` bytes each. `line` and `out` need 64 bytes to spare.

    A hole is a field of rendering.render, with its place and width instead of its fixed bytes.
    """
    for block in range(first, stop, BLOCK_ROWS):
        rows, origin = (block, least(block + BLOCK_ROWS, stop)), (block - first) * size
        for row in range(rows[1] - block):
            for at in range(0, size, 64):
                store(out, origin + row * size + at, load(line, at))
        for field in range(0, len(holes), FIELD_WORDS):
            kind, array = holes[field + FIELD_KIND], holes[field + FIELD_ARRAY]
            hole = origin + holes[field + HOLE], holes[field + HOLE_WIDTH], size
            if kind == INTEGER:
                added = holes[field + FIELD_ARGUMENT]
                fill_integers(integers_at(arrays, array), added, rows, hole, out)
            else:
                fill_texts(arrays, kind, array, rows, hole, out)
    return (stop - first) * size
