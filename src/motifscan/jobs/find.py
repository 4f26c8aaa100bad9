"""The hits of patterns."""

from motifscan.engines.search import Hits, ProbeSearch
from motifscan.errors import UsageError
from motifscan.jobs.hits import HitList, counting_job
from motifscan.jobs.job import Job, Setting
from motifscan.patterns.probes import compile_probes
from motifscan.patterns.syntax import parse_all
from motifscan.requests.find import FindRequest
from motifscan.rows.columns import Column, Labels
from motifscan.sheets import patterns
from motifscan.strings import PackedStrings


def make_job(request: FindRequest, setting: Setting) -> Job:
    wanted = patterns.gather(request.pattern, request.patterns, request.preset).distinct()
    if not wanted.texts:
        raise UsageError("nothing to look for; give --pattern, --patterns or --preset")
    probes = compile_probes(
        *parse_all(wanted.texts), strand=request.strand, mismatches=int(request.mismatches)
    )
    search, names = ProbeSearch(probes, request.engine_name), PackedStrings.of(wanted.names)
    return counting_job(request, search, names) or PatternHits(search, names, request.circular)


class PatternHits(HitList):
    columns = ("seqid", "start", "end", "strand", "pattern", "mismatches", "match")

    def __init__(self, search: ProbeSearch, names: PackedStrings, circular: bool) -> None:
        super().__init__(search, search.probes.symmetric, circular)
        self._names = names

    def describe(self, hits: Hits) -> dict[str, Column]:
        return {"pattern": Labels(self._names, hits.ranks >> 1), "mismatches": hits.mismatches}
