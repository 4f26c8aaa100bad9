"""Scans that a job needs beside its own: of its inputs beforehand, or of a control."""

import contextlib
import dataclasses
import warnings
from functools import cached_property
from typing import TYPE_CHECKING, Any

from motifscan.errors import InputWarning
from motifscan.formats import sources
from motifscan.formats.sources import Source
from motifscan.jobs.job import Job, Setting
from motifscan.parallel.runner import Workers
from motifscan.pipeline.workers import Pipeline, ScanWork
from motifscan.requests.common import Request

if TYPE_CHECKING:
    from motifscan.chunker.regions import Regions


class ReadAhead:
    def __init__(self, request: Request, exit: contextlib.ExitStack) -> None:
        self._request, self._exit = request, exit

    @cached_property
    def sources(self) -> list[Source]:
        return sources.resolve(self._request.inputs)

    def run(self, job: Job, others: Any = None) -> None:
        """Run a job that makes no rows, on the scan's own inputs and regions or else on others."""
        request = self._request
        with contextlib.ExitStack() as stack:
            if others is None:
                self.sources[:] = map(self._for_reading_twice, self.sources)
                read, regions = self.sources, regions_of(request)
                stack.enter_context(warnings.catch_warnings())  # the scan itself will give them
                warnings.simplefilter("ignore", InputWarning)
            else:
                is_resolved = isinstance(others, list) and others and isinstance(others[0], Source)
                read, regions = others if is_resolved else sources.resolve(others), None
            setting = Setting(Workers.asked_for(request.threads or request.cores, None), regions)
            for _ in Pipeline(request, setting, ScanWork(job, {}), read).run([], iter, None):
                pass

    def _for_reading_twice(self, source: Source) -> Source:
        if source.records is not None:
            return dataclasses.replace(source, records=list(source.records))
        if source.path:
            return source
        import shutil
        import tempfile

        copy = self._exit.enter_context(tempfile.NamedTemporaryFile(prefix="motifscan-"))  # noqa: SIM115
        with source.open() as file:
            shutil.copyfileobj(file, copy)
        copy.flush()
        return Source(source.name, copy.name, copy.tell())


def regions_of(request: Request) -> "Regions | None":
    if not request.has_regions:
        return None
    from motifscan.chunker.regions import Regions

    listed = None
    if request.regions is not None:
        from motifscan.sheets import regions

        listed = regions.read(request.regions, request.feature_types)
    return Regions(request.region_texts, listed, request.has_regions_apart)
