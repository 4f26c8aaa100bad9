"""Text in the encodings that Windows, spreadsheets and old programs save."""

import codecs


def decode_legacy(raw: bytes) -> str:
    """Read bytes that are not UTF-8 as Windows-1252, which is Latin-1 and a little more."""
    try:
        return codecs.decode(raw, "cp1252")
    except UnicodeDecodeError:
        return raw.decode("latin-1")


def to_utf8(raw: bytes) -> bytes:
    if not raw.isascii():
        try:
            raw.decode()
        except UnicodeDecodeError:
            return decode_legacy(raw).encode()
    return raw


def wide_encoding(head: bytes) -> str | None:
    """The UTF-16 or UTF-32 codec that a file's first bytes call for, if any."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[:64:2], head[1:64:2]
    for encoding, zeros, letters in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if len(head) > 3 and zeros.count(0) > 0.7 * len(zeros) and 0 not in letters:
            return encoding
    return None
