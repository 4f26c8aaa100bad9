"""What each worker is given: the size of the chunks, and who opens each input."""

import os
from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from motifscan.chunker.chunk import PendingChunk
from motifscan.chunker.inputs import InputChunker
from motifscan.chunker.scope import Scope
from motifscan.chunker.sizes import ChunkSizes
from motifscan.formats.bgzf import Spread
from motifscan.formats.sources import Source
from motifscan.jobs.job import Job, Setting
from motifscan.requests.common import Request
from motifscan.structs import struct

if TYPE_CHECKING:
    from motifscan.chunker.record_bases import RecordBases
    from motifscan.chunker.small_files import SmallFiles

_SMALLEST_DEFAULT_CHUNK = 1 << 18
_DEFAULT_SIZES = ChunkSizes(of_range=1 << 23, of_stream=1 << 22, crowded=1 << 20)
_PREFILTER_SIZES = _DEFAULT_SIZES._replace(of_range=24 << 20)  # which need not fit any cache
_HITS_PER_CHUNK = 25_000  # they should fit a batch, as only the foremost task goes on past one
_LOOKED_THROUGH = 1 << 28  # bytes of input, up to which all its names are read ahead if need be
_LARGEST_STREAMED = 16 << 20  # bytes of a file that one worker reads and scans alone


@struct
class Ranges:
    """Chunks that make one task, so that the parent is woken less often."""

    pending: list[PendingChunk]

    def chunks(self) -> list[PendingChunk]:
        return self.pending


class ChunkPlan:
    def __init__(
        self, request: Request, job: Job, setting: Setting, sources: list[Source], flank: int | None
    ) -> None:
        """`flank` is how many bases on each side the row stages need, if they need any."""
        self._request, self._job = request, job
        self._workers, self._sources = setting.workers, sources
        self._total = sum(source.size or 0 for source in sources)
        self._is_plain = flank is None and not setting.regions  # whether the parent holds no bases
        self._scope = Scope(
            job.overlap,
            bool(job.circular),
            setting.regions,
            job.margin,
            flank,
            bool(request.skip_masked),
            bool(request.degap),
            request.reference_path,
            # Their rows come last, when the bases and regions around them have gone.
            job.wants_supplementary and self._is_plain,
        )
        if setting.regions:
            setting.regions.names.all_in_input = self._record_names

    def items(
        self, spread: Spread, bases: "deque[RecordBases] | None"
    ) -> "Iterator[PendingChunk | InputChunker | SmallFiles | Ranges]":
        number = 0
        while number < len(self._sources):
            source = self._sources[number]
            sizes = self._chunk_sizes(source)
            if (stop := self._end_of_small_files(number, sizes)) > number + 1:
                from motifscan.chunker.small_files import SmallFiles

                yield SmallFiles(self._sources[number:stop], number, sizes, self._scope)
            elif self._is_for_one_worker(
                chunker := InputChunker(source, number, sizes, self._scope)
            ):
                yield chunker
            elif (together := self._ranges_in_a_task(chunker)) > 1:
                chunks = chunker.chunks(spread, bases)
                while some := list(islice(chunks, together)):
                    yield Ranges(some)
            else:
                yield from chunker.chunks(spread, bases)
            number = max(stop, number + 1)

    def _ranges_in_a_task(self, chunker: InputChunker) -> int:
        """Several, where hits are rare and each worker still gets many tasks."""
        most = min(self._total // (8 * self._workers.count * chunker.sizes.of_range), 8)
        is_sparse = self._job.chance < 1e-4 and self._job.prefilter and self._is_plain
        return most if most > 1 and is_sparse and chunker.is_read_by_ranges() else 1

    def _end_of_small_files(self, first: int, sizes: ChunkSizes) -> int:
        stop, room = first, sizes.of_stream
        if self._is_plain and self._job.joins_files and not self._request.batches:
            while stop < len(self._sources) and (source := self._sources[stop]).path:
                if (size := source.size or 0) > min(room, sizes.crowded):
                    break
                stop, room = stop + 1, room - size
        return stop

    def _record_names(self) -> Iterator[str]:
        """The names of the records to come, where that costs little and spoils no stream."""
        is_small = self._total <= _LOOKED_THROUGH
        for source in self._sources:
            yield from source.names or ()
            if source.path and is_small and not os.path.exists(source.path + ".fai"):
                yield from InputChunker(source, 0, _DEFAULT_SIZES, self._scope).record_names()

    def _chunk_sizes(self, source: Source) -> ChunkSizes:
        job, request = self._job, self._request
        most = job.largest_chunk
        if request.batches and source.size:
            sizes = ChunkSizes.all(-(-source.size // request.batches))
        elif request.chunk_bytes:
            sizes = ChunkSizes.all(request.chunk_bytes)
        else:
            sizes = _PREFILTER_SIZES if job.prefilter else _DEFAULT_SIZES
            two_for_each = self._total // (2 * self._workers.count) if source.size else most
            fitting = int(_HITS_PER_CHUNK / job.chance) if job.chance > 1e-6 else most
            least = max(_SMALLEST_DEFAULT_CHUNK, 8 * job.overlap)
            most = min(most, max(min(two_for_each, fitting), least))
        return ChunkSizes(*(min(size, most) for size in sizes))

    def _is_for_one_worker(self, chunker: InputChunker) -> bool:
        """A worker opens a file for itself if it is small, or one of many that must be streamed."""
        size = chunker.source.size or 0
        if not chunker.source.path or not self._is_plain:
            return False
        if len(self._sources) > 1 and size <= min(chunker.sizes.crowded, _SMALLEST_DEFAULT_CHUNK):
            return True
        is_one_of_many = 2 * size <= self._total and size <= _LARGEST_STREAMED
        return (self._workers.kind == "mpi" or is_one_of_many) and not chunker.is_read_by_ranges()
