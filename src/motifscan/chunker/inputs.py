"""How an input becomes chunks: by byte ranges, as a stream, or through an index."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from motifscan.chunker.byte_ranges import PlainFile
from motifscan.chunker.chunk import PendingChunk
from motifscan.chunker.decoder import Decoding
from motifscan.chunker.regions_and_circles import RegionChunker, Scope
from motifscan.chunker.sequential import cut_stream
from motifscan.chunker.sizes import ChunkSizes, is_crowded
from motifscan.errors import InputError
from motifscan.formats import detection, sources
from motifscan.formats.bgzf import Spread
from motifscan.formats.blocks import Blocks
from motifscan.formats.sources import Source
from motifscan.structs import struct

_SEQUENTIAL_CHUNK = 1 << 20


@struct
class InputChunker:
    """One input, and all that is needed to cut it. For a regular file, any worker can do that."""

    source: Source
    number: int
    sizes: ChunkSizes
    scope: Scope
    skip_masked: bool

    @property
    def needs_coordinates(self) -> bool:
        return self.scope.circular or self.scope.regions is not None

    def is_read_by_ranges(self) -> bool:
        """Whether its chunks are byte ranges, which cost nothing to make or to send."""
        if self.needs_coordinates or not self.source.path:
            return False
        with self._naming_errors(), self.source.open() as file:
            return file.read(64).lstrip(b"\xef\xbb\xbf\r\n ")[:1] in b">;#"

    def chunks(self, spread: Spread = chain.from_iterable) -> Iterator[PendingChunk]:
        warnings: list[str] = []
        progress = [0]
        with self._naming_errors():
            cut = self._by_coordinates if self.needs_coordinates else self._as_they_come
            for pending in cut(spread, warnings, progress):
                pending.provenance.warnings += warnings
                pending.provenance.progress = pending.provenance.progress or progress[0]
                warnings.clear()
                progress[0] = 0
                yield pending

    def _as_they_come(
        self, spread: Spread, warnings: list[str], progress: list[int]
    ) -> Iterator[PendingChunk]:
        sizes = ChunkSizes.all(_SEQUENTIAL_CHUNK) if self.needs_coordinates else self.sizes
        decoding = Decoding(0 if self.needs_coordinates else self.scope.overlap, self.skip_masked)
        if self.source.records is not None:
            text = sources.records_as_fasta(self.source.records)
            yield from cut_stream(text, self.number, sizes, replace(decoding, whole_names=True))
            return
        with self.source.open() as file:
            stream = Blocks(sources.read_blocks(file, progress), file if self.source.path else None)
            found, stream = detection.recognise(stream, spread, warnings.append)
            decoding = replace(decoding, skip_masked=self.skip_masked and found.masks)
            if found is detection.FASTA and stream.file and self.source.path and self.source.size:
                plain = PlainFile(
                    self.source.name, self.source.path, stream.skipped, self.source.size, decoding
                )
                size = sizes.crowded if is_crowded(stream.peek(0)) else sizes.of_range
                for pending in plain.cut(self.number, size):
                    progress[0] += pending.provenance.progress
                    yield pending
            else:
                fasta = found.to_fasta(stream, warnings.append)
                yield from cut_stream(fasta, self.number, sizes, decoding)

    def _by_coordinates(
        self, spread: Spread, warnings: list[str], progress: list[int]
    ) -> Iterator[PendingChunk]:
        from motifscan.chunker import indexed, records

        chunker = RegionChunker(self.scope, self.number, self.sizes.crowded, warnings.append)
        if self.source.path and self.scope.regions:
            wanted = set(self.scope.regions.intervals)
            with indexed.open_records(
                self.source.path, wanted, self.skip_masked, warnings.append
            ) as listed:
                if listed is not None:
                    yield from chunker.cut(listed)
                    return
        chunks = self._as_they_come(spread, warnings, progress)
        yield from chunker.cut(records.stream_records(chunks, self.scope.overlap))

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
