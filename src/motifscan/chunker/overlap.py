"""The overlap: the bases that a chunk sees past its own end, so that no hit is cut in two.

A pattern that spans n bases needs n - 1 of them. The chunk in which a hit starts reports it.
Chunks are cut by bytes, and line ends and comments take up bytes too. So the chunker reads a
lookahead of bytes that nearly always holds the overlap, and reads further where it does not.
"""

import re

from motifscan import limits
from motifscan.alphabet import PADDING
from motifscan.errors import InputError
from motifscan.formats.fasta import FILLER
from motifscan.kernels.protocol import LINE_IGNORED


def first_lookahead(overlap: int) -> int:
    return 2 * overlap + 512


def longer_lookahead(lookahead: int, place: str = "") -> int:
    if lookahead > limits.BYTES_WITHOUT_BASES:
        raise InputError(
            f"{place}a record has next to no bases for more than the limit of "
            f"{limits.BYTES_WITHOUT_BASES:,} bytes"
        )
    return 4 * lookahead


def holds_overlap(ahead: bytes, line: int, overlap: int, degap: bool) -> bool:
    """Whether `ahead` finishes the header that a chunk may end in, and shows the overlap."""
    if line == LINE_IGNORED:
        ahead = b";" + ahead
    if len(ahead) > 2 * limits.HEADER_BYTES and b"\n" not in ahead and b"\r" not in ahead:
        return True
    if b";" in ahead or b"#" in ahead:
        ahead = re.sub(rb"[;#][^\r\n]*", b"", ahead)
    if b">?" in ahead:  # perhaps a gap line, which ends no record
        ahead = re.sub(rb">\?[^\r\n]*", b"", ahead)
    letters = ahead.translate(None, FILLER + b"0123456789" + b"-." * degap)
    return b">" in ahead[:-1] or len(letters) > overlap + PADDING
