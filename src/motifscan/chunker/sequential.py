"""Chunks of FASTA text that arrives in order: from a pipe, a decompressor or another format."""

from collections import deque
from collections.abc import Iterable, Iterator

import numpy as np

from motifscan.chunker import overlap
from motifscan.chunker.chunk import Chunk, Prefilter, Provenance
from motifscan.chunker.decoder import Decoder, Decoding, decode_mended
from motifscan.chunker.sizes import SAMPLE_BYTES, ChunkSizes, is_crowded
from motifscan.formats import fasta
from motifscan.formats.blocks import Buffer
from motifscan.kernels.protocol import LINE_BLANK
from motifscan.scratch import Scratch
from motifscan.structs import struct


@struct
class StreamText:
    """A chunk that carries its text. The worker joins the parts, which spares the reader a copy."""

    parts: list[Buffer]  # the last is the lookahead
    line: int
    decoding: Decoding
    provenance: Provenance

    def decode(self, scratch: Scratch, prefilter: Prefilter | None = None) -> Chunk:
        size = sum(map(len, self.parts))
        decoder = Decoder(size, size - len(self.parts[-1]), self.line, self.decoding, scratch)
        np.concatenate([np.frombuffer(part, np.uint8) for part in self.parts], out=decoder.text)
        stop, (chunk, _) = decoder.stop, decoder.finish(self.provenance)
        if decoder.needs_mending:
            text = b"".join(self.parts)
            chunk, _ = decode_mended(text, stop, self.line, self.decoding, self.provenance, scratch)
        return chunk

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        parts = [b"".join(self.parts[:-1]), bytes(self.parts[-1])]
        return StreamText, (parts, self.line, self.decoding, self.provenance)


def cut_stream(
    blocks: Iterable[Buffer], source: int, sizes: ChunkSizes, decoding: Decoding
) -> Iterator[StreamText]:
    """At least one chunk, even of no text."""
    queue = _Queue(blocks)
    line, is_first, tail = LINE_BLANK, True, b""
    while True:
        parts = queue.take(
            sizes.crowded if is_crowded(queue.peek(SAMPLE_BYTES)) else sizes.of_stream
        )
        if decoding.has_odd_lines:
            reach = fasta.ODD_LINE_BYTES
            tail = b"".join([tail, *(part[-reach:] for part in parts[-reach:])])[-reach:]
            parts += (rest := queue.take(fasta.past_odd_line(tail, queue.peek(reach))))
            tail += b"".join(rest)
        next_line = _line_after(line, parts)
        lookahead = overlap.first_lookahead(decoding.overlap)
        while len(ahead := queue.peek(lookahead)) == lookahead:
            if overlap.holds_overlap(ahead, next_line, decoding.overlap, decoding.degap):
                break
            lookahead = overlap.longer_lookahead(lookahead)
        yield StreamText([*parts, ahead], line, decoding, Provenance(source, is_first, not ahead))
        if not ahead:
            return
        line, is_first = next_line, False


def _line_after(line: int, parts: list[Buffer]) -> int:
    if parts and b"\n" in (tail := bytes(parts[-1][-1024:])):
        return fasta.line_after(line, tail)
    for part in parts:
        line = fasta.line_after(line, bytes(part))
    return line


class _Queue:
    def __init__(self, blocks: Iterable[Buffer]) -> None:
        self._blocks = iter(blocks)
        self._held: deque[memoryview] = deque()
        self._size = 0

    def take(self, size: int) -> list[Buffer]:
        self._fill(size)
        parts: list[Buffer] = []
        while size and self._held:
            block = self._held.popleft()
            if len(block) > size:
                self._held.appendleft(block[size:])
            parts.append(block[:size])
            size -= len(parts[-1])
            self._size -= len(parts[-1])
        return parts

    def peek(self, size: int) -> bytes:
        self._fill(size)
        parts = []
        for block in self._held:
            if not size:
                break
            parts.append(block[:size])
            size -= len(parts[-1])
        return b"".join(parts)

    def _fill(self, size: int) -> None:
        while self._size < size and (block := next(self._blocks, None)) is not None:
            if len(block):
                self._held.append(memoryview(block))
                self._size += len(block)
