"""The hits of patterns with insertions and deletions."""

import numpy as np

from motifscan.chunker.chunk import Chunk
from motifscan.engines.edits import EditSearch
from motifscan.engines.search import Hits, parse_with_pams
from motifscan.errors import UsageError
from motifscan.jobs.hits import HitList, counting_job
from motifscan.jobs.job import Job
from motifscan.patterns.probes import compile_probes
from motifscan.patterns.syntax import is_fixed
from motifscan.requests.find import FindRequest
from motifscan.rows.columns import Column, Labels
from motifscan.sheets.patterns import PatternList
from motifscan.strings import PackedStrings


def make_job(request: FindRequest, wanted: PatternList, names: PackedStrings) -> Job:
    parsed = parse_with_pams(wanted.texts, request.pams)
    if parsed.trees or len(parsed.forms) != parsed.count or not is_fixed(b"".join(parsed.forms)):
        raise UsageError(
            "--edits takes no alternatives with |, and no counts such as N(0,13) that have several "
            "lengths; give each form as a pattern of its own"
        )
    if wanted.mismatches:
        raise UsageError("--edits does not go with a file that has <mismatch=N>")
    search = EditSearch(
        compile_probes(parsed.forms, strand=request.strand), int(request.edits or 0)
    )
    return counting_job(request, search, names) or EditHits(search, names, request.circular)


class EditHits(HitList):
    columns = ("seqid", "start", "end", "strand", "pattern", "mismatches", "match", "cigar")
    pattern_column = "pattern"

    def __init__(self, search: EditSearch, names: PackedStrings, circular: bool) -> None:
        super().__init__(search, search.probes.symmetric, circular)
        self._cigars, self._names = search.cigars, names

    def measure(self, chunk: Chunk, hits: Hits) -> dict[str, Column]:
        # As labels, since GFF3 must escape the = in them.
        return {"cigar": Labels(self._cigars(chunk, hits), np.arange(len(hits)))}

    def describe(self, hits: Hits) -> dict[str, Column]:
        return {"pattern": Labels(self._names, hits.ranks >> 1), "mismatches": hits.mismatches}
