"""Which row stages a request needs, in the order in which they run."""

from motifscan.errors import UsageError
from motifscan.formats.sources import Source
from motifscan.jobs.job import Job, Setting
from motifscan.requests.common import Request
from motifscan.rows.stages import Stage


def stages_for(request: Request, setting: Setting, job: Job, sources: list[Source]) -> list[Stage]:
    stages: list[Stage] = []
    if setting.regions and job.margin is not None:
        from motifscan.rows.stages.in_regions import KeepInRegions

        stages.append(KeepInRegions(setting.regions))
    if request.no_overlap and job.search and job.margin is None:
        job.search.longest_only = True  # the others would be dropped, so they need not be spelled
    if request.no_overlap and "strand" in job.columns and "start" in job.columns:
        from motifscan.rows.stages.no_overlap import DropOverlaps

        stages.append(DropOverlaps(job.pattern_column))
    elif request.no_overlap and not getattr(request, "is_counting", False):
        raise UsageError("--no-overlap chooses among hits or runs, and these rows are neither")
    if request.with_filename or "file" in job.columns:
        from motifscan.rows.stages.file_name import AddFileName

        stages.append(AddFileName([source.name for source in sources]))
    return stages


def ask_for_bases(stages: list[Stage], job: Job) -> None:
    """Have each row carry its own bases, with any flanks, for a writer of sequence."""
    from motifscan.rows.stages.bases import AddBases

    for stage in stages:
        if isinstance(stage, AddBases):
            stage.with_own = True
            return
    stages.append(AddBases(0, job.circular, with_own=True))
