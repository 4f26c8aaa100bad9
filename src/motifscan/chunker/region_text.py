"""A region as samtools writes it: chr1:1,001-2,000."""

import re

from motifscan.errors import UsageError

OPEN_END = 1 << 60
_POSITION = r"\d[\d,]*|\d{1,9}(?:\.\d{1,3})?[kKmMgG]"
_RANGE = rf"(?s)(.+):(?=[\d-])({_POSITION})?(?:-({_POSITION})?)?"


def readings(text: str) -> dict[str, tuple[int, int]]:
    """Intervals by the record's name. A name may hold a colon, so "a:1-9" has two readings."""
    if not isinstance(text, str) or not text:
        raise UsageError(f"a region is written as chr1:1,001-2,000, not {text!r}")
    whole = {text: (0, OPEN_END)}
    braced = re.fullmatch(r"\{(.+)\}(:.*)?", text)
    if braced and not braced[2]:
        return {braced[1]: (0, OPEN_END)}
    if not (found := re.fullmatch(_RANGE, text)) or (braced and not found[1].endswith("}")):
        return whole
    start, end = (_position(word) if word else None for word in found.groups()[1:])
    if start == 0 or end == 0 or (start and end and end < start):
        raise UsageError(f"region {text}: positions count from 1, and the start comes first")
    interval = min(start or 1, OPEN_END) - 1, min(end or OPEN_END, OPEN_END)
    return {braced[1]: interval} if braced else whole | {found[1]: interval}


def _position(text: str) -> int:
    if text[-1].isalpha():
        return round(float(text[:-1]) * 1000 ** "_KMG".index(text[-1].upper()))
    return int(text.replace(",", "")[:19])
