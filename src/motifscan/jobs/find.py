"""The hits of patterns."""

import re

import numpy as np

from motifscan.engines.search import Hits, ProbeSearch, pattern_search
from motifscan.errors import UsageError, warn
from motifscan.jobs.hits import HitList, counting_job
from motifscan.jobs.job import Job, Setting
from motifscan.requests.find import FindRequest
from motifscan.rows.columns import Column, Labels
from motifscan.sheets import patterns
from motifscan.strings import PackedStrings

_ENZYME_NAME = r"[A-Z][a-z]{2}[A-Za-z]?\d{0,4}(I{1,3}|IV|VI{0,3})"


def make_job(request: FindRequest, setting: Setting) -> Job:
    for text in request.pattern if isinstance(request.pattern, tuple | list) else [request.pattern]:
        if isinstance(text, str) and re.fullmatch(_ENZYME_NAME, text):
            # Some of these, such as BamHI, are valid patterns too.
            warn(f"{text} is taken for IUPAC letters; for the enzyme, give --enzyme {text}")
    wanted = patterns.gather(request.pattern, request.patterns, request.preset)
    if request.enzyme_names:
        from motifscan.patterns import enzymes

        for name, site in map(enzymes.look_up, request.enzyme_names):
            wanted.names.append(name)
            wanted.texts.append(site)
    wanted = wanted.distinct()
    if not wanted.texts:
        raise UsageError("nothing to look for; give --pattern, --patterns, --enzyme or --preset")
    names = PackedStrings.of(wanted.names)
    if request.edits is not None:
        from motifscan.jobs import edits

        return edits.make_job(request, wanted, names)
    mismatches, allowed = int(request.mismatches), None
    if wanted.mismatches:
        pairs = zip(wanted.names, wanted.texts, strict=True)
        allowed = np.array([wanted.mismatches.get(pair, mismatches) for pair in pairs])
        mismatches = int(allowed.max())
    search = pattern_search(
        wanted.texts, request.strand, mismatches, request.engine_name, pams=request.pams
    )
    search.allowed = allowed
    return counting_job(request, search, names) or PatternHits(search, names, request.circular)


class PatternHits(HitList):
    columns = ("seqid", "start", "end", "strand", "pattern", "mismatches", "match")
    pattern_column = "pattern"

    def __init__(self, search: ProbeSearch, names: PackedStrings, circular: bool) -> None:
        super().__init__(search, search.probes.symmetric, circular)
        self._names = names

    def describe(self, hits: Hits) -> dict[str, Column]:
        return {"pattern": Labels(self._names, hits.ranks >> 1), "mismatches": hits.mismatches}
