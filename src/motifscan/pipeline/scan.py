"""A request that has been checked and set up, and runs as its results are taken."""

import contextlib
import weakref
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import Any

from motifscan.chunker.chunk import Layout
from motifscan.errors import UsageError
from motifscan.formats.sources import Source
from motifscan.jobs.job import Job, Result, RowTask, Setting
from motifscan.parallel.runner import Runner, Work, Workers
from motifscan.pipeline.read_ahead import ReadAhead, regions_of
from motifscan.pipeline.remarks import Remarks
from motifscan.pipeline.stages import stages_for
from motifscan.pipeline.workers import Pipeline, ScanWork
from motifscan.requests import checks
from motifscan.requests.common import Request
from motifscan.rows.columns import Rows, Schema
from motifscan.rows.stages import Stage


class Scan:
    """All that a Stream holds. Under MPI, a rank other than 0 works here and has no job or rows."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.schema: Schema = {}
        self.job: Job | None = None
        self.sources: list[Source] = []
        self.stages: list[Stage] = []
        self.watchers: list[Callable[[Layout], None]] = []
        self.before_writing: Callable[[], None] = lambda: None
        self.has_rows = self._has_found = False
        self.is_explained = False  # whether a note has told why nothing was found
        self._exit = contextlib.ExitStack()
        self._start_ranks: Callable[[Work], Runner] | None = None
        self._is_used = False
        self.close = weakref.finalize(self, self._exit.close)
        try:
            self._set_up(request)
        except BaseException:
            self.close()
            raise

    def _set_up(self, request: Request) -> None:
        workers = None
        if request.mpi:
            from motifscan.parallel.mpi import World

            world = World()
            if world.rank:
                served = world.serve()
                self.schema = served.schema if served else {}
                return
            self._exit.callback(world.close)
            self._start_ranks = world.start if world.workers else None
            workers = Workers("mpi", max(world.workers, 1))
        request.check()
        workers = workers or Workers.asked_for(request.threads, request.cores)
        ahead = ReadAhead(request, self._exit)
        self.setting = Setting(workers, regions_of(request), ahead.run)
        job = import_module(f"motifscan.jobs.{request.command}").make_job(request, self.setting)
        self.job, self.schema = job, job.schema()
        self.sources = ahead.sources
        job.see_sources(self.sources)
        self.stages = stages_for(request, self.setting, job, self.sources)
        for stage in self.stages:
            self.schema = stage.extend(self.schema)

    def files_read(self) -> list[Any]:
        files = [source.path or source.stream for source in self.sources]
        return files + list(filter(checks.is_path, self.request.side_files()))

    def results(self, convert: Callable[[Rows], Iterable[Result]]) -> Iterator[Result]:
        """What the worker threads make of each batch of rows, in order."""
        if self._is_used or not self.close.alive:
            raise UsageError("a stream can be read only once")
        self._is_used = True
        if self.job is None:
            return

        def finish(task: RowTask) -> Iterator[Result]:
            for rows in filter(len, task):
                self.has_rows = True
                if not self._has_found:
                    self._has_found = "count" not in rows.columns or bool(
                        rows.numbers("count").any()
                    )
                yield from convert(rows)

        work = ScanWork(self.job, self.schema)
        pipeline = Pipeline(self.request, self.setting, work, self.sources)
        remarks = Remarks(self.request, self.sources)
        pipeline.watchers = [remarks.see, *self.watchers]
        running: Any = pipeline.run(self.stages, finish, self._start_ranks)
        # Another thread may close the scan while this one is inside the generator.
        self._exit.callback(lambda: running.gi_running or running.close())
        try:
            for result in running:
                yield result
                if not self.close.alive:
                    raise UsageError("the stream was closed before its end")
            if not self._has_found:
                is_circular = getattr(self.request, "circular", None)
                self.is_explained = remarks.explain_empty_answer(is_circular)
        finally:
            running.close()
            self.close()
