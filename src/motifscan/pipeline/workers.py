"""The way of every scan: input -> chunker -> workers -> reducer -> row stages."""

import contextlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from motifscan.chunker.adders import Adders
from motifscan.chunker.chunk import Layout
from motifscan.chunker.decoder import Decoding
from motifscan.chunker.record_bases import RecordBases
from motifscan.chunker.sequential import cut_stream
from motifscan.chunker.sizes import ChunkSizes
from motifscan.errors import InputError, warn
from motifscan.formats.sources import Source
from motifscan.jobs.job import Job, Result, RowTask, Setting
from motifscan.parallel import machine
from motifscan.parallel.runner import Runner
from motifscan.parallel.threads import ThreadPool, ThreadRunner
from motifscan.pipeline.chunk_plan import ChunkPlan
from motifscan.requests.common import Request
from motifscan.rows.columns import Schema
from motifscan.rows.stages import Stage
from motifscan.scratch import ScratchPool

_PARENT_THREADS = 8  # to format and inflate, beside worker processes


class ScanWork:
    """For each chunk it yields the layout, the job's results, and None."""

    def __init__(self, job: Job, schema: Schema) -> None:
        self.job = job
        self.schema = schema  # so that the empty tables of other MPI ranks have their columns
        self._scratches = ScratchPool()

    def __reduce__(self) -> tuple[type, tuple[Job, Schema]]:
        return ScanWork, (self.job, self.schema)

    def run(self, item: Any) -> Iterator[Any]:
        for pending in item.chunks() if hasattr(item, "chunks") else [item]:
            yield from self._scan(pending)

    def _scan(self, pending: Any) -> Iterator[Any]:
        with self._scratches.lease() as scratch:
            if chunk := pending.decode(scratch, self.job.prefilter):
                yield chunk.layout
                if not chunk.layout.fault:
                    yield from self.job.scan(chunk, scratch)
        if chunk:
            yield None
        else:  # small files that could not be joined
            for each in pending.files.apart():
                yield from self._scan(each)

    def drain(self) -> Iterable[Iterator[Any]]:
        self._scratches.clear()
        return self.job.drain()

    def warm_up(self) -> None:
        """Load the first kernels once, before there are many processes to do it."""
        for pending in cut_stream([b">\n"], 0, ChunkSizes.all(2), Decoding()):
            list(self.run(pending))


class Pipeline:
    """Runs the work on every chunk. To the job's reducer, it is the ChunkResults."""

    def __init__(
        self, request: Request, setting: Setting, work: ScanWork, sources: list[Source]
    ) -> None:
        self._request, self._work, self._job, self._sources = request, work, work.job, sources
        self._setting, self._workers, self._regions = setting, setting.workers, setting.regions
        threads = self._workers.count
        if self._workers.kind != "threads":
            threads = min(threads, machine.usable_cpus(), _PARENT_THREADS)
        self._pool = ThreadPool(threads)
        self._runner: Runner
        self._has_aligned_reads = False
        self._bases: deque[RecordBases] | None = None  # of the chunks that are under way
        self.watchers: list[Callable[[Layout], None]] = []
        if request.batches and any(source.size is None for source in sources):
            message = "--batches needs the size of the input, so it has no effect on a stream"
            warn(message)

    def run(
        self,
        stages: list[Stage],
        finish: Callable[[RowTask], Iterator[Result]],
        start: Callable[[ScanWork], Runner] | None,
    ) -> Iterator[Result]:
        """All that `finish` makes of the rows, on the threads. `start` brings MPI's workers."""
        work = self._work
        self._flank = max((s.flank for s in stages if s.flank is not None), default=None)
        self._bases = None if self._flank is None else deque()
        with contextlib.ExitStack() as stack:
            stack.callback(self._pool.close)
            if start:
                self._runner = start(work)
            elif self._workers.kind == "cores":
                from motifscan.parallel import processes

                work.warm_up()
                self._runner = stack.enter_context(processes.start(work, self._workers.count))
            else:
                self._runner = ThreadRunner(work, self._pool)
            tasks = self._job.reduce(self)
            for stage in stages:
                tasks = self._through(stage, tasks)
            yield from self.ordered(map(finish, tasks))

    def _through(self, stage: Stage, tasks: Iterator[RowTask]) -> Iterator[RowTask]:
        if stage.needs_order:
            return (iter([rows]) for rows in stage.apply(filter(len, self.ordered(tasks))))
        return (stage.apply(filter(len, task)) for task in tasks)

    def ordered(self, tasks: Iterable[Iterator[Result]]) -> Iterator[Result]:
        return self._pool.ordered(tasks)

    def drain(self) -> list[Iterator[Any]]:
        return self._runner.drain()

    def __iter__(self) -> Iterator[tuple[Layout, Iterator[Any]]]:
        adders = Adders()
        results = self._runner.map(self._items())
        for layout in results:
            self._receive(layout, adders)
            parts = _until_none(results)
            yield layout, parts
            for _ in parts:
                pass
        if self._regions:
            where = self._sources[0].name if len(self._sources) == 1 else "the inputs"
            self._regions.check_found(where, self._has_aligned_reads)

    def _receive(self, layout: Layout, adders: Adders) -> None:
        name = self._sources[layout.provenance.source].name
        self._has_aligned_reads |= layout.provenance.format.endswith(("SAM", "BAM", "CRAM"))
        for message in layout.provenance.warnings:
            warn(f"{name}: {message}")
        try:
            adders.place(layout)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        if layout.provenance.is_last and adders.has_only_headers and not self._regions:
            warn(f"{name}: its records have no bases")
        if self._bases is not None:
            layout.bases = self._bases.popleft()
        for watcher in self.watchers:
            watcher(layout)

    def _items(self) -> Iterator[Any]:
        plan = ChunkPlan(self._request, self._job, self._setting, self._sources, self._flank)
        return plan.items(self.ordered, self._bases)


def _until_none(results: Iterator[Any]) -> Iterator[Any]:
    while (result := next(results)) is not None:
        yield result
