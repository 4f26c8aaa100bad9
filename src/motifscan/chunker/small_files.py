"""Chunks that hold many small files, as a chunk for each would cost more than its scan.

The files' texts are joined, with a header that has no name before each. Those headers tell where
the files meet, and are then dropped. If a file needs a word of its own, such as a warning or an
error, the files of its chunk are read one by one instead.
"""

import os
from collections.abc import Iterator
from itertools import chain

import numpy as np

from motifscan.alphabet import PADDING
from motifscan.chunker.chunk import Chunk, Layout, PendingChunk, Prefilter, Provenance
from motifscan.chunker.decoder import Decoder, Decoding
from motifscan.chunker.inputs import InputChunker
from motifscan.chunker.scope import Scope
from motifscan.chunker.sizes import ChunkSizes, is_crowded
from motifscan.errors import InputError
from motifscan.formats import detection
from motifscan.formats.blocks import Blocks, Buffer, Reading
from motifscan.formats.sources import Source
from motifscan.kernels.protocol import LINE_BLANK
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings
from motifscan.structs import struct

_BEFORE_FILE = b"\n>\n"
_Kind = tuple[detection.Format, bool]  # and whether the file says that it is circular


@struct
class SmallFiles:
    """Regular files that follow each other among the inputs. One worker reads them all."""

    sources: list[Source]
    first: int  # the number of the first among the inputs
    sizes: ChunkSizes
    scope: Scope

    def apart(self) -> Iterator[PendingChunk]:
        for number, source in enumerate(self.sources, self.first):
            yield from InputChunker(source, number, self.sizes, self.scope).chunks()

    def chunks(self) -> Iterator["PendingChunk | JoinedFiles"]:
        texts: list[Buffer] = []
        first, room, kind = 0, 0, (detection.FASTA, False)
        for index, source in enumerate(self.sources):
            text, own = _as_fasta(source, self.sizes.crowded)
            if texts and (own != kind or len(text) > room):
                yield JoinedFiles(self._some(first, index), texts, kind)
                texts = []
            if own is None:
                yield from self._some(index, index + 1).apart()
                continue
            if not texts:
                sample = bytes(text[: 1 << 12])
                room = self.sizes.crowded if is_crowded(sample) else self.sizes.of_stream
                first, kind = index, own
            texts += _BEFORE_FILE, text
            room -= len(text)
        if texts:
            yield JoinedFiles(self._some(first, len(self.sources)), texts, kind)

    def _some(self, first: int, stop: int) -> "SmallFiles":
        return SmallFiles(self.sources[first:stop], self.first + first, self.sizes, self.scope)


@struct
class JoinedFiles:
    files: SmallFiles
    texts: list[Buffer]
    kind: _Kind

    def decode(self, scratch: Scratch, prefilter: Prefilter | None = None) -> Chunk | None:
        """None if the files must be read apart."""
        (found, says_circular), scope, sources = self.kind, self.files.scope, self.files.sources
        decoding = Decoding(0, scope.skip_masked and found.masks, degap=scope.degap)
        decoding.has_odd_lines = found is detection.FASTA
        size, at = sum(map(len, self.texts)), 0
        decoder = Decoder(size, size, LINE_BLANK, decoding, scratch)
        joined = decoder.text.data
        for text in self.texts:
            joined[at : at + len(text)] = text
            at += len(text)
        progress = sum(source.size or 0 for source in sources)
        provenance = Provenance(self.files.first, True, True, progress, found.title)
        provenance.inputs = len(sources)
        chunk, _ = decoder.finish(provenance)
        layout = chunk.layout
        is_kept = layout.names.lengths() > 0
        marks = np.flatnonzero(~is_kept)[1:]  # segment 0 has no name either
        if layout.fault or decoder.needs_mending or "gaps" in provenance.remarks:
            return None
        if len(marks) != len(sources) or layout.lengths[marks].any():
            return None  # a record has no name, or bases have no header
        if not np.add.reduceat(layout.lengths, marks).all():
            return None
        if says_circular:
            provenance.remarks.add("circular")
        is_kept[0], files = True, np.maximum(np.cumsum(~is_kept) - 2, 0)
        kept = np.flatnonzero(is_kept)
        names, lengths = layout.names.take(kept), layout.lengths[kept]
        layout = Layout(provenance, names, layout.offsets[kept], lengths, np.arange(len(kept)))
        layout.files = files[kept]
        chunk = Chunk(chunk.codes, chunk.own, chunk.starts[kept], layout)
        return _as_circles(chunk, scope.overlap) if scope.circular else chunk


def _as_fasta(source: Source, most: int) -> tuple[Buffer, _Kind | None]:
    """A file's text, if that is short and can be had without a warning or an error."""
    warnings: list[str] = []
    try:
        descriptor = os.open(str(source.path), os.O_RDONLY)
        try:
            content = os.read(descriptor, (source.size or 0) + 1)
        finally:
            os.close(descriptor)
        if len(content) != source.size:
            return b"", None
        if detection.is_usual_fasta(content):
            return content, (detection.FASTA, False)
        reading, text = Reading(warnings.append, source.name), bytearray()
        found, stream = detection.recognise(Blocks([content]), chain.from_iterable, reading.warn)
        if found.kind != "records":
            return b"", None
        for block in found.to_fasta(stream, reading):
            text += block
            if len(text) > most:
                return b"", None
    except (InputError, OSError, EOFError):
        return b"", None
    return (b"", None) if warnings else (memoryview(text), (found, reading.says_circular))


def _as_circles(chunk: Chunk, overlap: int) -> Chunk:
    """Each record becomes three ranges: a separator, its bases, and its first bases again."""
    lengths = chunk.layout.lengths
    heads = np.minimum(lengths, overlap)
    firsts = np.column_stack([np.zeros_like(heads), chunk.starts, chunk.starts])
    sizes = np.column_stack([np.arange(len(heads)) > 0, lengths, heads])
    codes = PackedStrings.of_ranges(chunk.codes, firsts.ravel(), sizes.ravel()).blob
    codes[-PADDING:] = 0
    starts = sizes.sum(axis=1).cumsum() - lengths - heads
    return Chunk(codes, int(starts[-1] + lengths[-1]), starts, chunk.layout, lengths)
