"""A stream of bytes as a series of blocks, whose start can be looked at before it is read."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO

from motifscan.errors import InputError
from motifscan.structs import struct

Buffer = bytes | memoryview
Warn = Callable[[str], None]

BLOCK_SIZE = 1 << 20


@struct
class Reading:
    """What a format's reader is told beside the bytes, and where it reports."""

    warn: Warn
    name: str = ""  # of the input
    reference: str | None = None  # the FASTA file that a CRAM file needs
    with_supplementary: bool = False  # whether such records of aligned reads are wanted too
    has_supplementary: bool = False  # set by the reader, if it lets such records through
    says_circular: bool = False  # set by the reader, if a record does


class Blocks:
    def __init__(self, blocks: Iterable[bytes], file: BinaryIO | None = None) -> None:
        self._rest = iter(blocks)
        self._head = b""
        self.file = file  # the regular file whose very bytes these are, if there is one
        self.skipped = 0

    def peek(self, size: int) -> bytes:
        """At least `size` bytes, unless the stream ends first."""
        parts, held = [self._head], len(self._head)
        while held < size and (block := next(self._rest, None)) is not None:
            parts.append(block)
            held += len(block)
        if len(parts) > 1:
            self._head = b"".join(filter(None, parts))
        return self._head

    def skip(self, size: int) -> None:
        """Drop bytes that have been peeked at."""
        self._head = self._head[size:]
        self.skipped += size

    def whole(self, limit: int, what: str) -> bytes:
        """All the bytes, for a format that cannot be read in parts."""
        if len(self.peek(limit + 1)) > limit:
            raise InputError(f"{what} is read whole, up to the limit of {limit >> 20} MiB")
        return self._head

    def __iter__(self) -> Iterator[bytes]:
        head, self._head = self._head, b""
        if head:
            yield head
        yield from filter(None, self._rest)


def to_utf8(blocks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for block in blocks:
            yield decoder.decode(block).encode()
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        raise InputError(f"its {encoding.upper()} text is cut short or damaged") from None
