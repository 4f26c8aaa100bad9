"""How one input becomes chunks: by ranges of bytes, in order as it arrives, or by coordinates."""

import contextlib
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING

from motifscan.chunker.adders import Adders
from motifscan.chunker.byte_ranges import PlainFile
from motifscan.chunker.chunk import Chunk, PendingChunk
from motifscan.chunker.decoder import Decoding
from motifscan.chunker.scope import Scope
from motifscan.chunker.sequential import cut_stream
from motifscan.chunker.sizes import ChunkSizes, is_crowded
from motifscan.errors import InputError
from motifscan.formats import detection, sources
from motifscan.formats.bgzf import Spread
from motifscan.formats.blocks import Blocks, Buffer, Reading
from motifscan.formats.sources import Source
from motifscan.scratch import Scratch
from motifscan.structs import struct

if TYPE_CHECKING:
    from motifscan.chunker.record_bases import RecordBases

_LARGEST_DECODED = 1 << 22  # bytes at a time, where chunks are cut by coordinates


@struct
class InputChunker:
    """One input, and all that is needed to cut it. For a regular file, any worker can do that."""

    source: Source
    number: int
    sizes: ChunkSizes
    scope: Scope

    def is_read_by_ranges(self) -> bool:
        """Whether its chunks are byte ranges, which cost nothing to make or to send."""
        if self.scope.needs_coordinates or not self.source.path:
            return False
        with self._naming_errors(), self.source.open() as file:
            start = file.read(64).lstrip(b"\xef\xbb\xbf\r\n ")
        return start[:1] in b">;#" and not start.startswith(b"##gff")

    def chunks(
        self, spread: Spread = chain.from_iterable, bases: "deque[RecordBases] | None" = None
    ) -> Iterator[PendingChunk]:
        """`bases` gets the bases around each chunk, which stay in this process."""
        with self._naming_errors():
            if not self.scope.needs_coordinates:
                yield from self._as_they_come(spread, self.sizes, self.scope.overlap)
                return
            for pending, around in self._by_coordinates(spread):
                if bases is not None:
                    bases.append(around)
                yield pending

    def record_names(self) -> Iterator[str]:
        """From a pass of its own over the input."""
        with self._naming_errors():
            for chunk in self._decoded(chain.from_iterable, ChunkSizes.all(_LARGEST_DECODED)):
                yield from chunk.layout.names.strings()[1:]

    def _as_they_come(
        self, spread: Spread, sizes: ChunkSizes, overlap: int
    ) -> Iterator[PendingChunk]:
        scope = self.scope
        decoding = Decoding(overlap, scope.skip_masked, degap=scope.degap)
        if self.source.records is not None:
            decoding.whole_names = True
            yield from cut_stream(
                sources.records_as_fasta(self.source.records), self.number, sizes, decoding
            )
            return
        warnings: list[str] = []
        progress = [0]
        reading = Reading(
            warnings.append, self.source.name, scope.reference, scope.with_supplementary
        )
        with self.source.open() as file:
            stream = Blocks(sources.read_blocks(file, progress), file if self.source.path else None)
            text: Iterable[Buffer]
            if self.source.wanted is not None:
                from motifscan.formats import cram

                found = detection.FASTA._replace(title="aligned reads, through their index")
                stream = Blocks([])
                text = cram.fetch(str(self.source.path), self.source.wanted, reading)
            else:
                found, stream = detection.recognise(stream, spread, reading.warn)
                text = found.to_fasta(stream, reading)
            decoding.skip_masked &= found.masks
            decoding.has_odd_lines = found is detection.FASTA
            pending: Iterator[PendingChunk]
            if found is detection.FASTA and stream.file and self.source.path and self.source.size:
                plain = PlainFile(
                    self.source.name, self.source.path, stream.skipped, self.source.size, decoding
                )
                pending = plain.cut(
                    self.number, sizes.crowded if is_crowded(stream.peek(0)) else sizes.of_range
                )
            else:
                pending = cut_stream(text, self.number, sizes, decoding)
            for chunk in pending:
                provenance = chunk.provenance
                provenance.format = found.title * provenance.is_first
                provenance.warnings += warnings
                provenance.progress = provenance.progress or progress[0]
                if reading.has_supplementary:
                    provenance.remarks.add("supplementary")
                if reading.says_circular:
                    provenance.remarks.add("circular")
                warnings.clear()
                progress[0] = 0
                yield chunk

    def _by_coordinates(self, spread: Spread) -> Iterator[tuple[PendingChunk, "RecordBases"]]:
        from motifscan.chunker.regions_and_circles import CoordinateChunker, Decoded

        sizes = ChunkSizes(*(min(size, _LARGEST_DECODED) for size in self.sizes))
        chunker = CoordinateChunker(self.scope, self.number, sizes.of_range)
        regions, warnings = self.scope.regions, list[str]()
        if self.source.path and regions and not self.scope.degap:
            from motifscan.chunker import indexed

            with indexed.open_parts(self.source.path, self.scope, warnings.append) as parts:
                if parts is not None:
                    yield from chunker.cut(parts)
                    return

        def decoded() -> Iterator[Decoded]:
            for chunk in self._decoded(spread, sizes):
                chunk.layout.provenance.warnings += warnings
                warnings.clear()
                names = regions.names.match(chunk.layout.names.strings()[1:]) if regions else None
                yield Decoded(chunk, names)

        yield from chunker.cut(decoded())

    def _decoded(self, spread: Spread, sizes: ChunkSizes) -> Iterator[Chunk]:
        """The workers decode them. Each chunk's codes last until the next is taken."""
        idle: list[Scratch] = []

        def decode(pending: PendingChunk, scratch: Scratch) -> Iterator[tuple[Chunk, Scratch]]:
            yield pending.decode(scratch), scratch

        adders, pending = Adders(), self._as_they_come(spread, sizes, 0)
        for chunk, used in spread(decode(p, idle.pop() if idle else Scratch()) for p in pending):
            adders.place(chunk.layout)
            yield chunk
            idle.append(used)

    @contextlib.contextmanager
    def _naming_errors(self) -> Iterator[None]:
        name = self.source.name
        try:
            yield
        except InputError as error:
            message = str(error).removeprefix(f"{name}: ")
            raise InputError(f"{name}: {message}") from None
        except (OSError, EOFError) as error:
            raise InputError(f"{name}: {getattr(error, 'strerror', None) or error}") from error
