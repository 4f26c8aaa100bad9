"""Small text files of patterns, regions, matrices or loci, as people and spreadsheets save them."""

from collections.abc import Callable, Iterator
from typing import Any

from motifscan import limits
from motifscan.charsets import decode_legacy, wide_encoding
from motifscan.errors import InputError, warn
from motifscan.paths import PathLike

_QUOTES = str.maketrans("\u201c\u201d\u00a0", '"" ', "\ufeff\u200b\x1a")


def read_text(path: PathLike) -> str:
    """A file's text, whatever its encoding, with \\n for line ends. It may be gzipped, or .xlsx."""
    try:
        with open(path, "rb") as file:
            raw = _read_bounded(file.read, path)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    if raw.startswith(b"\x1f\x8b"):
        raw = _gunzip(raw, path)
    if raw.startswith(b"PK\x03\x04"):
        from motifscan.sheets import workbook

        raw = workbook.to_text(raw, path).encode()
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is a spreadsheet of the old kind; save it as .xlsx or CSV")
    encoding = wide_encoding(raw)
    try:
        text = raw.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{path}: its {encoding.upper()} text is damaged") from None
        text = decode_legacy(raw)
        message = f"{path}: not UTF-8, so read as Windows-1252; names may come out wrong"
        warn(message)
    if "\0" in text:
        raise InputError(f"{path}: this is binary data, not text")
    text = text.translate(_QUOTES) if not text.isascii() else text.replace("\x1a", "")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def blocks_of(path: PathLike) -> Iterator[bytes]:
    """Whole lines of a file of any size, which may be gzipped."""
    from isal import igzip, isal_zlib

    faults: Any = OSError, EOFError, isal_zlib.error
    try:
        with open(path, "rb") as raw:
            file = igzip.IGzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
            while block := file.read(1 << 22):
                yield block + file.readline(1 << 22) + b"\n"
    except faults as error:
        raise InputError(f"{path}: it is cut short or cannot be read ({error})") from None


def _read_bounded(read: Callable[[int], bytes], path: PathLike) -> bytes:
    blocks: list[bytes] = []
    while block := read(1 << 20):
        blocks.append(block)
        if len(blocks) << 20 > limits.SHEET_BYTES:
            raise InputError(f"{path}: larger than the limit of 1 GiB for this kind of file")
    return b"".join(blocks)


def _gunzip(raw: bytes, path: PathLike) -> bytes:
    import gzip
    import io
    import zlib

    try:
        return _read_bounded(gzip.GzipFile(fileobj=io.BytesIO(raw)).read, path)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: the gzip data is cut short or damaged ({error})") from None
