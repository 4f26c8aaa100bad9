"""The jobs of pwm: the hits of weight matrices (sites.py), their counts, or their enrichment."""

import contextlib
from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.choices import STRANDS
from motifscan.engines.matrix import MatrixSearch
from motifscan.engines.tails import upper_tail
from motifscan.errors import warn
from motifscan.jobs.hits import counting_job
from motifscan.jobs.job import Job, Setting
from motifscan.jobs.pwm.sites import MatrixHits, NamedCounts
from motifscan.parallel.threads import ThreadPool
from motifscan.patterns import scoring
from motifscan.patterns.scoring import Tail
from motifscan.requests.pwm import PwmRequest
from motifscan.scratch import ScratchPool
from motifscan.sheets import matrices
from motifscan.sheets.matrices import Matrix
from motifscan.strings import PackedStrings


def make_job(request: PwmRequest, setting: Setting) -> Job:
    given, background = matrices.gather(request.matrix), request.base_frequencies
    if request.motif_names:
        given = matrices.select(given, request.motif_names)
    if background is None:
        from motifscan.jobs.pwm.background import base_frequencies

        background = base_frequencies(setting)
    pseudocount = request.pseudocount or scoring.PSEUDOCOUNT
    weights = [
        each.counts if each.is_log_odds else scoring.log_odds(each.counts, background, pseudocount)
        for each in given
    ]
    tails = _tails(weights, background, request, setting)
    _warn_of_unreachable(given, weights, tails, background, request)
    search = MatrixSearch(weights, tails, STRANDS[request.strand])
    ids = PackedStrings.of(matrix.name for matrix in given)
    factors = PackedStrings.of(matrix.factor or matrix.name for matrix in given)
    if request.enrichment:
        from motifscan.jobs.pwm.enrichment import Enrichment

        return Enrichment(search, given, ids, factors, request, setting)
    if request.is_counting and request.names:
        by = request.window_bases or "record"
        return NamedCounts(
            factors, search, ids, "pattern", by, request.circular, request.no_overlap
        )
    return counting_job(request, search, ids) or MatrixHits(search, ids, factors, request)


def _tails(
    weights: list[Array], background: Array, request: PwmRequest, setting: Setting
) -> list[Tail]:
    """For a database on a short input, these take longer than the scan."""

    def work_out(some: list[Array]) -> Iterator[list[Tail]]:
        with scratches.lease() as scratch:
            limits = request.largest_pvalue, request.min_score, scratch
            tails = [upper_tail(matrix, background, *limits) for matrix in some]
        yield tails

    batches = [weights[first : first + 16] for first in range(0, len(weights), 16)]
    scratches, pool = ScratchPool(), ThreadPool(min(setting.workers.count, len(batches), 4))
    with contextlib.closing(pool):
        return [tail for tails in pool.ordered(map(work_out, batches)) for tail in tails]


def _warn_of_unreachable(
    given: list[Matrix],
    weights: list[Array],
    tails: list[Tail],
    background: Array,
    request: PwmRequest,
) -> None:
    short = [n for n, tail in enumerate(tails) if tail.threshold == np.inf]
    if request.min_score is not None:
        short = [n for n, each in enumerate(weights) if each.max(axis=1).sum() < tails[n].threshold]
    if not short:
        return
    shown = ", ".join(given[n].name for n in short[:3])
    shown += f" and {len(short) - 3} more" * (len(short) > 3)
    if request.min_score is None:
        are_best = (weights[n] == weights[n].max(axis=1, keepdims=True) for n in short)
        chance = max((is_best @ background).prod() for is_best in are_best)
        digit = 10 ** (np.floor(np.log10(chance)) - 1)
        remedy = f"--pvalue {min(np.ceil(chance / digit) * digit, 1):.2g}"
    else:
        lowest = min(weights[n].max(axis=1).sum() for n in short)
        remedy = f"--min-score {np.floor(10 * lowest) / 10:g}"
    warn(
        f"no sequence can pass the threshold for {shown}; a short matrix needs a looser one, and "
        f"{remedy} would do"
        + ", but would hide the enrichment of longer ones; try it with --motif"
        * request.enrichment
    )
