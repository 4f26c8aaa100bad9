"""Columns to lines of text."""

import numpy as np

from motifscan.kernels.protocol import (
    FIELD_ARGUMENT,
    FIELD_ARRAY,
    FIELD_BYTES,
    FIELD_KIND,
    FIELD_WORDS,
    HUNDREDTHS,
    KMER,
    LABEL,
    LEAD,
    LEAD_LENGTH,
    NOTHING,
    SCIENTIFIC,
    SIGNED,
    TENTHS,
    TEXT,
)
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span, bytes_at, integers_at
from motifscan.kernels.toolkit.vectors import load_word, store_word
from motifscan.kernels.toolkit.words import quotient, shift_right, trailing_zeros

MINUS, PLUS, POINT, ZERO, LETTER_E = b"-+.0e"
ZEROS = 0x3030303030303030
EIGHT_DIGITS = 10**8
_FOUR_BASES = np.arange(256)[:, None] >> np.array([6, 4, 2, 0]) & 3
QUARTETS = np.frombuffer(b"ACGT", np.uint8)[_FOUR_BASES] @ (1 << np.array([0, 8, 16, 24]))


@kernel
def digits(value: int) -> int:
    """Eight decimal digits, the first in the lowest byte, by halving all groups at once."""
    high = quotient(value, 10_000)
    word = high | value - high * 10_000 << 32
    high = word * 10486 >> 20 & 0x7F0000007F
    word = high | word - high * 100 << 16
    high = word * 103 >> 10 & 0x000F000F000F000F
    return high | word - high * 10 << 8


@kernel
def put_integer(out: Span, at: int, value: int) -> int:
    head, groups = value, 0
    while head >= EIGHT_DIGITS:
        head = quotient(head, EIGHT_DIGITS)
        groups += 1
    word = digits(head)
    blank = trailing_zeros(word | 1 << 56) & 56
    store_word(out, at, shift_right(word | ZEROS, blank))
    at += 8 - (blank >> 3)
    while groups:
        group = quotient(value, EIGHT_DIGITS) if groups == 2 else value
        store_word(out, at, digits(group - quotient(group, EIGHT_DIGITS) * EIGHT_DIGITS) | ZEROS)
        at += 8
        groups -= 1
    return at


@kernel
def put_decimal(out: Span, at: int, value: int, kind: int) -> int:
    """A count of hundredths; for SCIENTIFIC, that << 16 | the negated exponent."""
    hundredths = value >> 16 if kind == SCIENTIFIC else value
    out[at] = MINUS
    at += hundredths < 0
    hundredths = -hundredths if hundredths < 0 else hundredths
    word = digits(hundredths)
    blank = trailing_zeros(word | 1 << 40) & 56
    store_word(out, at, shift_right(word | ZEROS, blank))
    at += 9 - (blank >> 3)
    store_word(out, at - 3, POINT | shift_right(word | ZEROS, 48) << 8)
    if kind == SCIENTIFIC:
        exponent = value & 0xFFFF
        blank = 40 if exponent > 99 else 48
        sign = MINUS if exponent else PLUS
        store_word(
            out, at, LETTER_E | sign << 8 | shift_right(digits(exponent) | ZEROS, blank) << 16
        )
        at += 10 - (blank >> 3)
    return at


@kernel
def render(fields: Span, arrays: Span, rows: Span, null: int, null_length: int, out: Span) -> int:
    """Rows rows[0] to rows[1], or as many as fit: rows[0] moves on. Returns the bytes written.

    A field is up to eight fixed bytes, then a value from `arrays` (an ArrayList), by its kind:

        INTEGER   values; the argument is added, and a negative one is written as `null`
        SIGNED    twice the size, + 1 if it is negative; -1 is written as `null`
        LABEL     indices, then the ends and blob of a PackedStrings
        TEXT      the same, but the row is the index
        KMER      values, two bits a base; the argument is k
    """
    at = 0
    room = len(out) - FIELD_BYTES * quotient(len(fields), FIELD_WORDS)
    for row in range(rows[0], rows[1]):
        line = at
        if at > room:
            return at
        field = 0
        while field < len(fields):
            store_word(out, at, fields[field + LEAD])
            at += fields[field + LEAD_LENGTH]
            kind, array = fields[field + FIELD_KIND], fields[field + FIELD_ARRAY]
            argument = fields[field + FIELD_ARGUMENT]
            field += FIELD_WORDS
            if kind == NOTHING:
                continue
            value = integers_at(arrays, array)[row]
            if kind == LABEL or kind == TEXT:
                ends, blob = integers_at(arrays, array + 1), bytes_at(arrays, array + 2)
                index = value if kind == LABEL else row
                first, stop = ends[index], ends[index + 1]
                end = at + stop - first
                if end > room:
                    return line
                while True:
                    store_word(out, at, load_word(blob, first))
                    at, first = at + 8, first + 8
                    if first >= stop:
                        break
                at = end
            elif kind == KMER:
                value <<= 64 - 2 * argument
                end = at + argument
                while at < end:
                    store_word(out, at, QUARTETS[shift_right(value, 56)])
                    at, value = at + 4, value << 8
                at = end
            elif kind == HUNDREDTHS or kind == SCIENTIFIC or kind == TENTHS:
                at = put_decimal(out, at, value, kind) - (kind == TENTHS)
            elif kind == SIGNED and value >= 0:
                out[at] = MINUS
                at = put_integer(out, at + (value & 1), value >> 1)
            elif value < 0:
                store_word(out, at, null)
                at += null_length
            elif value + argument < 10:
                out[at] = ZERO + value + argument
                at += 1
            else:
                at = put_integer(out, at, value + argument)
        rows[0] = row + 1
    return at
