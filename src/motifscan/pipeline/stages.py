"""Which row stages a request needs, in the order in which they run."""

from motifscan.formats.sources import Source
from motifscan.jobs.job import Job, Setting
from motifscan.requests.common import Request
from motifscan.rows.stages import Stage


def stages_for(request: Request, setting: Setting, job: Job, sources: list[Source]) -> list[Stage]:
    stages: list[Stage] = []
    if setting.regions and job.margin is not None:
        from motifscan.rows.stages.in_regions import KeepInRegions

        stages.append(KeepInRegions(setting.regions))
    if request.with_filename or "file" in job.columns:
        from motifscan.rows.stages.file_name import AddFileName

        stages.append(AddFileName([source.name for source in sources]))
    return stages
