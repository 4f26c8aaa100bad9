"""UCSC 2bit: either byte order, version 0 (32-bit offsets) or 1 (64-bit)."""

import os
import struct
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from motifscan.alphabet import Array
from motifscan.charsets import to_utf8
from motifscan.errors import InputError
from motifscan.formats.blocks import BLOCK_SIZE, Blocks, Buffer, Reading
from motifscan.native import Kernel

_paint = Kernel("twobit.paint")
_LETTERS = np.frombuffer(b"TCAG", np.uint8)[np.arange(256)[:, None] >> np.array([6, 4, 2, 0]) & 3]
_QUARTETS = np.ascontiguousarray(_LETTERS).view(np.uint32).ravel()


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    if blocks.file:
        yield from _File(blocks.file).records()
        return
    import tempfile

    # The index may point anywhere, so a pipe is copied to a nameless file first.
    with tempfile.TemporaryFile() as copy:
        copy.writelines(blocks)
        copy.flush()
        yield from _File(copy).records()


class _File:
    def __init__(self, file: BinaryIO) -> None:
        self._descriptor = file.fileno()
        self._size = os.fstat(self._descriptor).st_size
        self._place = "its index"
        self._at = 0
        self._order = "<" if self._read(4) == b"\x43\x27\x41\x1a" else ">"

    def records(self) -> Iterator[Buffer]:
        version, count, _ = self._unpack("III")
        if version > 1:
            raise InputError(f"2bit version {version} is unknown; motifscan reads 0 and 1")
        for number in range(1, count + 1):
            name = self._read(self._read(1)[0])
            (offset,) = self._unpack("Q" if version else "I")
            if min(name, default=32) < 32 or offset < self._at:
                raise InputError(f"entry {number:,} of the 2bit index is damaged")
            next_entry, self._at = self._at, offset
            self._place = f"record {to_utf8(name).decode()}"
            yield b"\n>" + name + b"\n"
            yield from self._sequence()
            self._at, self._place = next_entry, "its index"

    def _sequence(self) -> Iterator[Buffer]:
        (length,) = self._unpack("I")
        unknown, masked = self._blocks(length), self._blocks(length)
        self._read(4)
        for offset in range(0, length, BLOCK_SIZE):
            size = min(BLOCK_SIZE, length - offset)
            packed = np.frombuffer(self._read((size + 3) // 4), np.uint8)
            letters = _QUARTETS.take(packed).view(np.uint8)[:size]
            for (starts, ends), keep, add in ((unknown, 0, ord("N")), (masked, 0xFF, 0x20)):
                near = slice(ends.searchsorted(offset), starts.searchsorted(offset + size))
                _paint(letters, offset, starts[near], ends[near], keep, add)
            yield letters.data

    def _blocks(self, length: int) -> tuple[Array, Array]:
        """Starts and ends, both ascending."""
        (count,) = self._unpack("I")
        table = np.frombuffer(self._read(8 * count), self._order + "u4").astype(np.int64)
        order = table[:count].argsort()
        starts = table[order]
        ends = np.maximum.accumulate(starts + table[count:][order])
        if count and ends[-1] > length:
            raise InputError(f"{self._place} is damaged: a 2bit block lies outside the sequence")
        return starts, ends

    def _unpack(self, fields: str) -> tuple[int, ...]:
        layout = struct.Struct(self._order + fields)
        return layout.unpack(self._read(layout.size))

    def _read(self, size: int) -> bytes:
        fits = self._at + size <= self._size
        data = os.pread(self._descriptor, size, self._at) if fits else b""
        if len(data) < size or not fits:
            raise InputError(f"the 2bit file is cut short in {self._place}; download it again")
        self._at += size
        return data
