"""BGZF (SAM specification, 4.1): gzip members that state their size, and so inflate in parallel."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

from motifscan.formats import compression
from motifscan.formats.blocks import Warn

Spread = Callable[[Iterable[Iterator[Any]]], Iterator[Any]]
"""Runs generators, perhaps several at once, and yields what they yield in order."""

_HEADER_BYTES = 18
_LARGEST_TEXT = 1 << 16
_MEMBERS_PER_TASK = 16


def member_size(data: bytes, at: int = 0) -> int:
    """The size of the BGZF member that starts here, or 0 if none does."""
    if data[at : at + 4] != b"\x1f\x8b\x08\x04" or data[at + 12 : at + 16] != b"BC\x02\x00":
        return 0
    return int.from_bytes(data[at + 16 : at + 18], "little") + 1


def inflate(blocks: Iterable[bytes], spread: Spread, warn: Warn) -> Iterator[bytes]:
    rest = iter(blocks)
    data = b""
    marked = False

    def tasks() -> Iterator[Iterator[bytes | Exception]]:
        nonlocal data, marked
        for block in rest:
            data += block
            members, at = [], 0
            while len(data) - at >= _HEADER_BYTES and (size := member_size(data, at)) > 0:
                if at + size > len(data):
                    break
                members.append(memoryview(data)[at : at + size])
                at += size
            for first in range(0, len(members), _MEMBERS_PER_TASK):
                yield _inflate_members(members[first : first + _MEMBERS_PER_TASK])
            marked = members[-1][-4:] == bytes(4) if members else marked
            data = data[at:]
            if len(data) >= _HEADER_BYTES and not member_size(data):
                return

    inflated, is_bam = 0, False
    for text in spread(tasks()):
        if isinstance(text, Exception):
            raise compression.broken("BGZF", f"damaged ({text})", inflated)
        is_bam |= not inflated and text.startswith(b"BAM\x01")
        inflated += len(text)
        yield text
    if member_size(data):
        raise compression.broken("BGZF", "cut short", inflated)
    if data:  # ordinary gzip was joined on
        yield from compression.inflate(chain([data], rest), compression.GZIP)
    elif not marked:
        if is_bam:  # every writer of BAM marks the end, and each block ends with a whole read
            raise compression.broken("BAM", "cut short", inflated)
        warn("the BGZF end marker is missing, so the file may be cut short")


def _inflate_members(members: list[memoryview]) -> Iterator[bytes | Exception]:
    new_decompressor, damage = compression.GZIP.load()
    texts = []
    for member in members:
        decompressor = new_decompressor()
        try:
            texts.append(decompressor.decompress(member, _LARGEST_TEXT + 1))
            if not decompressor.eof or decompressor.unused_data:
                raise damage("a block is not of its stated size")
        except damage as error:
            yield error
            return
    yield b"".join(texts)
