"""Chunks of a plain FASTA file. Each is a range of bytes, which its worker reads for itself."""

import os
from collections.abc import Iterator

from motifscan import limits
from motifscan.chunker import overlap
from motifscan.chunker import prefilter as tiles
from motifscan.chunker.chunk import Chunk, Prefilter, Provenance
from motifscan.chunker.decoder import Decoder, Decoding, decode_mended
from motifscan.errors import InputError
from motifscan.formats import fasta
from motifscan.kernels.protocol import LINE_BLANK, LINE_LETTERS
from motifscan.scratch import Scratch
from motifscan.structs import struct


@struct
class PlainFile:
    """Plain FASTA in bytes `first` to `size` of a regular file."""

    name: str
    path: str
    first: int
    size: int
    decoding: Decoding

    def cut(self, source: int, chunk_size: int) -> Iterator["FileRange"]:
        for start in range(self.first, self.size, chunk_size):
            stop = min(start + chunk_size, self.size)
            provenance = Provenance(source, start == self.first, stop == self.size, stop - start)
            yield FileRange(self, start, stop, provenance)


@struct
class FileRange:
    """A chunk that the worker reads for itself."""

    file: PlainFile
    start: int
    stop: int
    provenance: Provenance

    def decode(self, scratch: Scratch, prefilter: Prefilter | None = None) -> Chunk:
        try:
            descriptor = os.open(self.file.path, os.O_RDONLY)
            try:
                return self._decode(descriptor, scratch, prefilter)
            finally:
                os.close(descriptor)
        except OSError as error:
            raise InputError(f"{self.file.name}: {error.strerror}") from None

    def _decode(self, descriptor: int, scratch: Scratch, prefilter: Prefilter | None) -> Chunk:
        decoding = self.file.decoding
        self.start, self.stop = (self._border(descriptor, at) for at in (self.start, self.stop))
        line = self._line_before(descriptor)
        lookahead = overlap.first_lookahead(decoding.overlap)
        while True:
            size = min(self.stop + lookahead, self.file.size) - self.start
            decoder = Decoder(size, self.stop - self.start, line, decoding, scratch)
            prefiltered = None
            if prefilter and tiles.is_worth_it(decoder.stop, decoding.overlap):
                prefiltered = tiles.search_tiles(
                    decoder, descriptor, self.start, prefilter, scratch
                )
            left = decoder.text.data
            while len(left):
                if not (got := os.preadv(descriptor, [left], self.start + size - len(left))):
                    raise InputError(f"{self.file.name}: the file shrank while it was being read")
                left = left[got:]
            chunk, ran_out = decoder.finish(self.provenance)
            chunk.prefiltered = prefiltered
            if decoder.needs_mending:
                text, stop = os.pread(descriptor, size, self.start), self.stop - self.start
                chunk, ran_out = decode_mended(text, stop, line, decoding, self.provenance, scratch)
            if not ran_out or chunk.layout.fault or self.start + size == self.file.size:
                return chunk
            lookahead = overlap.longer_lookahead(lookahead, f"{self.file.name}: ")

    def _border(self, descriptor: int, at: int) -> int:
        if not self.file.first < at < self.file.size:
            return at
        first = max(at - fasta.ODD_LINE_BYTES, self.file.first)
        text = os.pread(descriptor, at - first + fasta.ODD_LINE_BYTES, first)
        return at + fasta.past_odd_line(text[: at - first], text[at - first :])

    def _line_before(self, descriptor: int) -> int:
        """Look back for the line's start. Further off than a header's length, it is sequence."""
        if self.provenance.is_first:
            return LINE_BLANK
        for reach in (1 << 10, 1 << 15, limits.HEADER_BYTES + (1 << 12)):
            first = max(self.start - reach, self.file.first)
            before = os.pread(descriptor, self.start - first, first)
            if first == self.file.first or b"\n" in before or b"\r" in before:
                return fasta.line_after(LINE_BLANK, before)
        return LINE_LETTERS if before.strip() else LINE_BLANK
