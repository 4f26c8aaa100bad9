"""p53 sites by weight: a row for each that no stronger one overlaps."""

import numpy as np

from motifscan.chunker.chunk import Chunk
from motifscan.engines.p53 import WeightedSiteSearch
from motifscan.engines.search import Hits
from motifscan.jobs.hits import HitList, counting_job
from motifscan.jobs.job import Job
from motifscan.patterns import p53
from motifscan.requests.p53 import P53Request
from motifscan.rows.columns import Column
from motifscan.strings import PackedStrings

_HALF = np.frombuffer(p53.HALF_SITE, np.uint8)


def make_job(request: P53Request) -> Job:
    search = WeightedSiteSearch(request.lowest_score, request.spacer_range)
    counting = counting_job(request, search, PackedStrings.of(["p53"]))
    return counting or PredictedSites(search, request.circular)


class PredictedSites(HitList):
    columns = ("seqid", "start", "end", "strand", "spacer", "mismatches", "match", "score")
    feature = "TF_binding_site"

    def __init__(self, search: WeightedSiteSearch, circular: bool) -> None:
        super().__init__(search, np.ones(1, bool), circular)
        self._threshold = search.threshold

    def describe(self, hits: Hits) -> dict[str, Column]:
        scores = (hits.mismatches + self._threshold) / 100
        return {"spacer": hits.ends - hits.starts - 2 * len(_HALF), "score": scores}

    def measure(self, chunk: Chunk, hits: Hits) -> dict[str, Column]:
        halves = chunk.starts[hits.segments] + [hits.starts, hits.ends - len(_HALF)]
        codes = chunk.codes[halves[..., None] + np.arange(len(_HALF))]
        return {"mismatches": (codes & _HALF == 0).sum(axis=(0, 2))}
