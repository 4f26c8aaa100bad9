"""Which row stages a request needs, in the order in which they run."""

from collections.abc import Iterator
from typing import Any

from motifscan.errors import UsageError
from motifscan.formats.sources import Source
from motifscan.jobs.job import Job, Setting
from motifscan.requests import checks
from motifscan.requests.common import Request
from motifscan.rows.columns import Schema
from motifscan.rows.stages import Stage


def stages_for(request: Request, setting: Setting, job: Job, sources: list[Source]) -> list[Stage]:
    stages: list[Stage] = []
    if setting.regions and job.margin is not None and "seqid" in job.columns:
        from motifscan.rows.stages.in_regions import KeepInRegions

        stages.append(KeepInRegions(setting.regions))
    if request.no_overlap and job.search and job.margin is None:
        job.search.longest_only = True  # the others would be dropped, so they need not be spelled
    if request.no_overlap and "strand" in job.columns and "start" in job.columns:
        from motifscan.rows.stages.no_overlap import DropOverlaps

        stages.append(DropOverlaps(job.pattern_column))
    elif request.no_overlap and not getattr(request, "is_counting", False):
        raise UsageError("--no-overlap chooses among hits or runs, and these rows are neither")
    columns = job.schema()
    if getattr(request, "sums_up_families", False):
        from motifscan.rows.stages.families import SumUpFamilies

        stages.append(SumUpFamilies(job.pattern_column is not None))
        columns, job.picture = stages[-1].extend(columns), "totals"
    stages += _describing_stages(request, setting, job, columns)
    if request.best and job.picture == "density":
        job.picture = "best_hits"
    if request.with_filename or "file" in job.columns:
        from motifscan.rows.stages.file_name import AddFileName

        stages.append(AddFileName([source.name for source in sources]))
    if "qvalue" in job.columns and "match" in job.columns:
        ask_for_qvalues(stages, job)
    return stages


def _describing_stages(
    request: Request, setting: Setting, job: Job, columns: Schema
) -> Iterator[Stage]:
    if "start" not in columns or "strand" not in columns:
        checks.refuse(
            "needs a row for each hit, and these rows are counts or summaries; leave it out",
            flanks=request.flanks,
            best=request.best,
        )
    if request.by == "region" and setting.regions:
        from motifscan.rows.stages.region_names import NameRegions

        if "seqid" in columns:
            yield NameRegions(setting.regions, knows_ends="family" not in columns)
        elif "file" in columns:
            raise UsageError("--by region does not go with rows that sum up a whole file")
    if request.genes is not None:
        from motifscan.rows.stages.genes import AddGenes
        from motifscan.sheets import genes

        if "start" not in columns and not (request.by == "region" and "seqid" in columns):
            raise UsageError("--genes is for rows that have a start and an end; these have none")
        yield AddGenes(genes.read(request.genes), str(request.genes))
    if request.flanks is not None:
        from motifscan.rows.stages.bases import AddBases

        yield AddBases(int(request.flanks), job.circular)
    if request.best:
        from motifscan.rows.stages.best import KeepBest

        yield KeepBest(job.pattern_column)


def ask_for_qvalues(stages: list[Stage], job: Any) -> None:
    from motifscan.rows.stages.after_the_scan import AfterTheScan

    stages.append(AfterTheScan(job.start_qvalues()))


def ask_for_bases(stages: list[Stage], job: Job) -> None:
    """Have each row carry its own bases, with any flanks, for a writer of sequence."""
    from motifscan.rows.stages.bases import AddBases

    for stage in stages:
        if isinstance(stage, AddBases):
            stage.with_own = True
            return
    add_stage(stages, AddBases(0, job.circular, with_own=True))


def add_stage(stages: list[Stage], new: Stage) -> None:
    """One that reads bases must come before any that holds rows back, which lets go of them."""
    holding = (n for n, stage in enumerate(stages) if stage.holds_rows and new.flank is not None)
    stages.insert(next(holding, len(stages)), new)
