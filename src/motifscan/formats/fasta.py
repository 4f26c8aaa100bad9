"""FASTA, which every other format is turned into: its kinds of line, and its faults in words."""

import re

from motifscan import limits
from motifscan.charsets import to_utf8
from motifscan.kernels.protocol import (
    LINE_BLANK,
    LINE_IGNORED,
    LINE_LETTERS,
)

FILLER = b" \t\n\v\f\r\x1a\xef\xbb\xbf"  # white space, DOS's end mark, a byte-order mark
LONG_HEADER = f"a header is longer than the limit of {limits.HEADER_BYTES:,} bytes"


def line_after(line: int, text: bytes) -> int:
    """What the current line has held, after `text` follows one that has held `line`."""
    start = max(text.rfind(b"\n"), text.rfind(b"\r")) + 1
    if not start and line != LINE_BLANK:
        return line
    first = text[start:].lstrip(FILLER)[:1]
    if not first:
        return LINE_BLANK
    return LINE_IGNORED if first in b">;#" else LINE_LETTERS


def describe_bad_byte(text: bytes) -> str:
    """Say what is wrong with the first byte of `text`, which stands where a base should."""
    if text[0] == ord(">"):
        return "a '>' inside a line; if files were joined, end each with a line break first"
    if text[0] == 0:
        return "a zero byte; the file is damaged, or is not text"
    shown = repr(to_utf8(text.split(b"\n")[0]).decode()[0])
    line = text.split(b">")[0].upper()
    letters = len(re.findall(rb"[A-Z]", line))
    if text[:1].isalpha() and len(re.findall(rb"[EFILPQ]", line)) > max(1, letters // 8):
        return f"{shown} is not a DNA letter; this looks like protein, and motifscan reads DNA"
    return f"{shown} is not a DNA letter; expected IUPAC codes, '-', '.', '*' or X"
