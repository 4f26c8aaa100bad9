"""FASTA, which every other format is turned into: its kinds of line, and its faults in words."""

import re

from motifscan import limits
from motifscan.charsets import to_utf8
from motifscan.errors import InputError
from motifscan.kernels.protocol import (
    LINE_BLANK,
    LINE_IGNORED,
    LINE_LETTERS,
)

FILLER = b" \t\n\v\f\r\x1a\xef\xbb\xbf"  # white space, DOS's end mark, a byte-order mark
GAP_LINE = rb">\?(?:unk)?(\d{1,18})[ \t]*(?![^\r\n])"  # NCBI's, for so many unknown bases
ODD_LINE_BYTES = 64
_NOTE = rb"(?:Sequence unavailable|No UTR is annotated for this transcript)"  # BioMart's
_ODD_LINE = rb"(?<=[\r\n])(?:%s|%s)" % (GAP_LINE, _NOTE)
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


def with_odd_lines_mended(text: bytes, line: int) -> tuple[bytes, set[str]]:
    """Gap lines become N, and notes in place of a sequence go. Also tells which there were."""
    found: set[str] = set()
    bases = 0

    def mend(odd: re.Match[bytes]) -> bytes:
        nonlocal bases
        found.add("gap line" if odd[1] else "note")
        bases += int(odd[1] or 0)
        if bases > limits.GAP_BASES:
            raise InputError(
                f"gap lines stand for more than the limit of {limits.GAP_BASES:,} bases"
            )
        return b"N" * int(odd[1] or 0)

    lead = b"\n" if line == LINE_BLANK else b" "
    return re.sub(_ODD_LINE, mend, lead + text)[1:], found


def past_odd_line(before: bytes, after: bytes) -> int:
    """How far to move the border between these texts, so that it cuts no gap line or note."""
    start = max(before.rfind(b"\n"), before.rfind(b"\r"))
    if start < 0 or before[start + 1 : start + 2] not in (b">", b"S", b"N"):
        return 0
    if not (before[start + 1 :] + after[:2]).startswith((b">?", b"Se", b"No")):
        return 0
    found = re.compile(_ODD_LINE).match(before + after, start + 1)
    return found.end() - len(before) if found else 0


def masking_of(sample: bytes) -> str:
    """The word "masked" if nearly all its bases are in lower case."""
    lines = b"".join(line for line in sample.splitlines() if not line.startswith(b">"))
    upper, lower = (len(lines) - len(lines.translate(None, each)) for each in (b"ACGT", b"acgt"))
    return "unmasked" if upper > lower // 9 else "masked" if lower else "no bases"
