"""The jobs of kmers: counts of all k-mers of one length, or of selected ones.

Selected k-mers are searched for as patterns. All k-mers go into a counter: a table for small k
(dense.py), or partitions that are counted one by one (partitioned.py).
"""

import os

from motifscan.errors import UsageError, warn
from motifscan.jobs.job import Job, Setting
from motifscan.parallel.runner import Workers
from motifscan.parallel.threads import in_flight
from motifscan.requests.kmers import KmersRequest

_LARGEST_PACKED_K = 8  # up to here a chunk's table is smaller than its k-mers


def make_job(request: KmersRequest, setting: Setting) -> Job:
    job = _selected(request) if request.is_selecting else _all(request, setting.workers)
    if request.with_filename and not request.by and not request.positions:
        job.columns = job.columns[1:]  # the flag puts `file` last, and not first as --by does
    return job


def _all(request: KmersRequest, workers: Workers) -> Job:
    from motifscan.jobs.kmers import dense, memory, partitioned, views
    from motifscan.jobs.kmers.spectrum import Counter, Spectrum, SpectrumBy

    k, grouping, lowest = request.length, request.grouping, request.lowest_count
    if request.wide and grouping:
        from motifscan.jobs.kmers.wide import WideSpectrum

        return WideSpectrum(k, request.canonical, grouping)
    view = views.Histogram(lowest) if request.histogram else views.Listing(lowest)
    if request.top is not None:
        view = views.Top(lowest, int(request.top))
    shared = workers.kind == "threads" or grouping is not None
    budget = memory.share_out(request, workers, shared)
    threads = workers.count if shared else 1
    fits = k <= dense.LARGEST_K and dense.bytes_needed(k, threads) <= budget
    folder = None if request.temp_dir is None else os.path.abspath(request.temp_dir)
    in_order = not (request.histogram and shared and lowest)
    counter: Counter = partitioned.PartitionedCounter(k, budget, threads, folder, in_order)
    if k <= _LARGEST_PACKED_K or (fits and not grouping):
        counter = dense.DenseCounter(k)
    if grouping:
        return SpectrumBy(grouping, k, request.canonical, view, counter, in_flight(threads))
    return Spectrum(k, request.canonical, view, counter, in_flight(threads), shared)


def _selected(request: KmersRequest) -> Job:
    from motifscan.engines.search import pattern_search
    from motifscan.jobs.find import PatternHits
    from motifscan.jobs.hit_counts import HitCounts, TotalCounts
    from motifscan.sheets import patterns
    from motifscan.strings import PackedStrings

    wanted = patterns.gather(request.pattern, request.patterns, request.preset)
    if not wanted.texts:
        raise UsageError("nothing to count; the list of patterns is empty")
    wanted = wanted.distinct() if request.positions or request.wide else wanted
    strand = "both" if request.canonical else "forward"
    if wanted.mismatches:
        warn("kmers counts exact matches, so the file's <mismatch=N> is not used; find uses it")
    search = pattern_search(wanted.texts, strand, 0, request.engine_name, request.canonical)
    names = PackedStrings.of(wanted.names)
    if request.positions:
        return PatternHits(search, names, circular=False)
    if request.grouping and request.wide:
        from motifscan.jobs.kmers.wide import WideSelected

        return WideSelected(search, names, request.grouping)
    if request.grouping:
        return HitCounts(search, names, "kmer", request.grouping, circular=False)
    return TotalCounts(search, names)
