"""p53 response elements, with their spacers and scores."""

import numpy as np

from motifscan.alphabet import A, Array, C, G, T
from motifscan.chunker.chunk import Chunk
from motifscan.engines.search import Hits, ProbeSearch
from motifscan.jobs.hits import HitList, counting_job
from motifscan.jobs.job import Job, Setting
from motifscan.patterns import p53
from motifscan.patterns.probes import compile_probes
from motifscan.requests.p53 import P53Request
from motifscan.rows.columns import NO_VALUE, Column
from motifscan.strings import PackedStrings

_HALF = len(p53.HALF_SITE)


def make_job(request: P53Request, setting: Setting) -> Job:
    if request.predict:
        from motifscan.jobs import predicted_p53

        return predicted_p53.make_job(request)
    element = p53.element(None if request.half_sites else request.spacer_range, request.strict_core)
    probes = compile_probes([element], mismatches=int(request.mismatches))
    search = ProbeSearch(probes, request.engine_name)
    counting = counting_job(request, search, PackedStrings.of(["p53"]))
    return counting or P53Sites(search, bool(request.score), request.circular)


class P53Sites(HitList):
    feature = "TF_binding_site"

    def __init__(self, search: ProbeSearch, score: bool, circular: bool) -> None:
        super().__init__(search, search.probes.symmetric, circular)
        self.columns = ("seqid", "start", "end", "strand", "spacer", "mismatches", "match")
        self.columns += ("score",) * score

    def describe(self, hits: Hits) -> dict[str, Column]:
        spacers = np.maximum(hits.ends - hits.starts - 2 * _HALF, NO_VALUE)
        return {"spacer": spacers, "mismatches": hits.mismatches}

    def measure(self, chunk: Chunk, hits: Hits) -> dict[str, Column]:
        if "score" not in self.columns:
            return {}
        from motifscan.patterns import scoring

        origins = chunk.starts[hits.segments]
        halves = origins + hits.starts + 1, origins + hits.ends - _HALF
        codes = np.hstack([chunk.codes[half[:, None] + np.arange(_HALF - 1)] for half in halves])
        weights = scoring.log_odds(p53.COUNTS, np.full(4, 0.25))
        return {"score": np.maximum(_score(weights, codes), _score(weights[::-1, ::-1], codes))}


def _score(weights: Array, codes: Array) -> Array:
    by_code = weights.min(axis=1, keepdims=True).repeat(16, axis=1)
    by_code[:, [A, C, G, T]] = weights
    return by_code[np.arange(len(weights)), codes].sum(axis=1)
