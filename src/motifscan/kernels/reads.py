"""Records of SAM and BAM (SAM specification, 1.4 and 4.2) to FASTA, each read as it was sequenced.

Both kernels convert the whole records from state[READ] on, and leave it at the first byte of the
record that is cut or faulty. They return the bytes written, or a fault. As in fastq.py, a digit
stands before the sequence.
"""

import numpy as np

from motifscan.kernels.fasta import GREATER, NEWLINE, RETURN
from motifscan.kernels.protocol import BAD_RECORD, READ, READS, SUPPLEMENTARY_MARK
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import equal, load_within, load_word, store_word
from motifscan.kernels.toolkit.words import least, trailing_zeros

TAB, AT_SIGN, STAR, ZERO = b"\t@*0"
REVERSED, SUPPLEMENTARY = 0x10, 0x800  # in the flags
FIXED_BYTES = 36  # of a BAM record, before its name

_NIBBLES = np.frombuffer(b"NACMGRSVTWYHKDBN", np.uint8)  # "=", the reference's base, is unknown
_OTHER = np.frombuffer(bytes.maketrans(b"ACGTUMRYKVHDB=", b"TGCAAKYRMBDHVN"), np.uint8)
_UPPER = np.frombuffer(bytes(range(256)).upper().replace(b"=", b"N"), np.uint8)
LETTERS = np.concatenate([_UPPER, _OTHER[_UPPER]])  # and 256 further on, their complements
_HIGH, _LOW = _NIBBLES[np.arange(256) >> 4], _NIBBLES[np.arange(256) & 15]
PAIRS = _HIGH + 256 * _LOW.astype(np.int64)
REVERSED_PAIRS = _OTHER[_LOW] + 256 * _OTHER[_HIGH].astype(np.int64)


@kernel
def put_title(text: Span, first: int, stop: int, flags: int, out: Span, written: int) -> int:
    out[written], out[written + 1], out[written + 2] = NEWLINE, GREATER, 32
    written += 3  # the space keeps a name such as ?100 from passing for a gap line
    for at in range(first, stop):
        out[written] = text[at] if text[at] > 32 else 95
        written += 1
    out[written] = SUPPLEMENTARY_MARK
    written += flags & SUPPLEMENTARY != 0
    out[written], out[written + 1] = NEWLINE, ZERO
    return written + 2


@kernel
def from_bam(data: Span, unwanted: int, out: Span, state: Span) -> int:
    """Leaves out records with an `unwanted` flag. `out` needs 2 * len(data) + 8 bytes."""
    at, written = state[READ], 0
    while at + FIXED_BYTES <= len(data):
        end = at + 4 + (load_word(data, at) & 0xFFFFFFFF)
        name_bytes, counts = data[at + 12], load_word(data, at + 16)
        flags, bases = counts >> 16 & 0xFFFF, counts >> 32
        first = at + FIXED_BYTES + name_bytes + 4 * (counts & 0xFFFF)
        if bases < 0 or not name_bytes or first + (bases + 1 >> 1) + bases > end:
            return BAD_RECORD
        if end > len(data):
            break
        if not flags & unwanted:
            name = at + FIXED_BYTES
            written = put_title(data, name, name + name_bytes - 1, flags, out, written)
            pairs = bases + 1 >> 1
            if flags & REVERSED:
                written -= bases & 1  # the half byte that pads an odd read lands on the digit
                for pair in range(pairs):
                    store_word(
                        out, written + 2 * pair, REVERSED_PAIRS[data[first + pairs - 1 - pair]]
                    )
                if bases & 1:
                    out[written] = ZERO
                written += 2 * pairs
            else:
                for pair in range(pairs):
                    store_word(out, written + 2 * pair, PAIRS[data[first + pair]])
                written += bases
        state[READ] = at = end
        state[READS] += 1
    return written


@kernel
def field_end(text: Span, at: int) -> int:
    while at < len(text):
        raw = load_within(text, at)
        ends = equal(raw, TAB) | equal(raw, NEWLINE) | equal(raw, RETURN)
        if ends:
            return at + trailing_zeros(ends)
        at += 64
    return len(text)


@kernel
def from_sam(text: Span, unwanted: int, out: Span, state: Span) -> int:
    """`text` is whole lines, and ends with a line end. `out` needs len(text) + 8 bytes."""
    at, written = state[READ], 0
    while at < len(text):
        line = at
        name_end = flags = first = stop = scores = field = 0
        while True:
            end = least(field_end(text, at), len(text) - 1)
            if field == 0:
                name_end = end
            elif field == 1:
                flags = 0 if end > at else -1
                for digit in range(at, end):
                    value = text[digit] - ZERO
                    flags = 10 * flags + value if 0 <= value <= 9 and 0 <= flags < 1 << 16 else -1
            elif field == 9:
                first, stop = at, at if text[at] == STAR else end
            elif field == 10:
                scores = stop - first if end == at + 1 and text[at] == STAR else end - at
            field, at = field + 1, end + 1
            if text[end] != TAB:
                break
        if text[line] != AT_SIGN and at > line + 1:
            if field < 11 or flags < 0 or scores != stop - first:
                return BAD_RECORD
            state[READS] += 1
            if not flags & unwanted:
                written = put_title(text, line, name_end, flags, out, written)
                if flags & REVERSED:
                    for index in range(stop - first):
                        out[written + index] = LETTERS[256 + text[stop - 1 - index]]
                else:
                    for index in range(stop - first):
                        out[written + index] = LETTERS[text[first + index]]
                written += stop - first
        state[READ] = at
    return written
