"""Hits of weight matrices, with their scores and p-values."""

import numpy as np

from motifscan.choices import STRANDS
from motifscan.chunker.chunk import Chunk
from motifscan.engines.matrix import MatrixSearch
from motifscan.engines.search import Hits
from motifscan.errors import warn
from motifscan.jobs.hits import HitList, counting_job
from motifscan.jobs.job import Job, Setting
from motifscan.patterns import scoring
from motifscan.requests.pwm import PwmRequest
from motifscan.rows.columns import Column, Labels
from motifscan.sheets import matrices
from motifscan.strings import PackedStrings


def make_job(request: PwmRequest, setting: Setting) -> Job:
    given, background = matrices.gather(request.matrix), request.base_frequencies
    weights = [
        matrix.counts if matrix.is_log_odds else scoring.log_odds(matrix.counts, background)
        for matrix in given
    ]
    tails = [
        scoring.upper_tail(matrix, background, request.largest_pvalue, request.min_score)
        for matrix in weights
    ]
    unreachable = [
        name
        for (name, _), matrix, tail in zip(given, weights, tails, strict=True)
        if matrix.max(axis=1).sum() < tail.threshold
    ]
    if unreachable:
        shown = ", ".join(unreachable[:3])
        shown += f" and {len(unreachable) - 3} more" * (len(unreachable) > 3)
        warn(f"no sequence can pass the threshold for {shown}; a short matrix needs a looser one")
    search = MatrixSearch(weights, tails, STRANDS[request.strand])
    names = PackedStrings.of(matrix.name for matrix in given)
    return counting_job(request, search, names) or MatrixHits(search, names, request.circular)


class MatrixHits(HitList):
    columns = ("seqid", "start", "end", "strand", "motif", "score", "pvalue", "match")
    pattern_column = "motif"
    feature = "TF_binding_site"

    def __init__(self, search: MatrixSearch, names: PackedStrings, circular: bool) -> None:
        super().__init__(search, np.zeros(len(names), bool), circular)
        self._rate = search.rate
        self._names = names

    def measure(self, chunk: Chunk, hits: Hits) -> dict[str, Column]:
        scores, pvalues = self._rate(chunk, hits)
        return {"score": scores, "pvalue": pvalues}

    def describe(self, hits: Hits) -> dict[str, Column]:
        return {"motif": Labels(self._names, hits.ranks >> 1)}
