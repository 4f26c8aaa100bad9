"""p53 sites by weight: a row for each that no stronger one overlaps."""

from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.engines.p53 import Strongest, WeightedSiteSearch
from motifscan.engines.search import Hits
from motifscan.jobs.hit_counts import HitCounts
from motifscan.jobs.hits import HitList
from motifscan.jobs.intervals import table_of
from motifscan.jobs.job import ChunkResults, Job, RowTask, later
from motifscan.kernels.protocol import KIND, NOTE, SEGMENT, START, STOP
from motifscan.patterns import p53
from motifscan.requests.p53 import P53Request
from motifscan.rows.columns import Column, Rows
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings

_HALF = np.frombuffer(p53.HALF_SITE, np.uint8)


def make_job(request: P53Request) -> Job:
    search = WeightedSiteSearch(request.lowest_score, request.spacer_range)
    if not request.is_counting:
        return PredictedSites(search, request.circular)
    by = request.window_bases or "record"
    return PredictedCounts(search, PackedStrings.of(["p53"]), "pattern", by, request.circular)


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

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        strongest = Strongest()
        for layout, results in chunks:
            for found in results:
                hits, rows = found.hits, self._rows(layout, found)
                places = rows.records(), rows.numbers("start"), rows.numbers("end")
                is_kept = strongest.choose(*places, hits.mismatches) & (hits.ranks == 0)
                yield later(Rows.__getitem__, rows, np.flatnonzero(is_kept))


class PredictedCounts(HitCounts):
    _strongest: Strongest | None = None

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Array]:
        for hits in filter(len, self._search.batches(chunk, scratch)):
            yield table_of(hits.segments, hits.ranks, hits.starts, hits.ends, hits.mismatches)

    def counted(self, table: Array, layout: Layout) -> Array:
        self._strongest = self._strongest or Strongest()
        records = layout.records_before + layout.records[table[:, SEGMENT]]
        is_kept = self._strongest.choose(records, *table.T[[START, STOP, NOTE]])
        table[:, NOTE] = 1
        return table[is_kept & (table[:, KIND] == 0)]
