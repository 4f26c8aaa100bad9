"""Write BGZF (SAM specification, 4.1), the gzip that tabix can index."""

import struct
from typing import BinaryIO

_BLOCK_TEXT = 0xFF00  # so that even text which does not shrink fits a block of 64 KiB
_HEADER = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0"


class BgzfWriter:
    """Biopython has one too, but zlib would make it slower than the scan."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._held = file, bytearray()

    def write(self, data: bytes) -> None:
        self._held += data
        self._write_blocks(len(self._held) - len(self._held) % _BLOCK_TEXT)

    def flush(self) -> None:
        self._write_blocks(len(self._held))
        self._file.flush()

    def finish(self) -> None:
        self.flush()
        self._write_block(b"\x03\0", 0, 0)  # an empty block marks the end

    def _write_blocks(self, size: int) -> None:
        from isal import isal_zlib

        for first in range(0, size, _BLOCK_TEXT):
            text = bytes(self._held[first : min(first + _BLOCK_TEXT, size)])
            packed = isal_zlib.compress(text, 1, wbits=-15)
            self._write_block(packed, isal_zlib.crc32(text), len(text))
        del self._held[:size]

    def _write_block(self, packed: bytes, checksum: int, size: int) -> None:
        head = _HEADER + struct.pack("<H", len(packed) + 25)
        self._file.write(head + packed + struct.pack("<II", checksum, size))
