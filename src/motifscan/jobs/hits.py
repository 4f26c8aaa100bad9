"""A row for every hit."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.engines.search import Hits, Search
from motifscan.jobs.job import ChunkResults, Job, RowTask, later, strand_labels
from motifscan.requests.common import HitRequest
from motifscan.rows.columns import Column, Labels, Rows
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings
from motifscan.structs import struct

_MATCH_BYTES = 2 << 20


@struct
class _Found:
    hits: Hits
    details: dict[str, Column]

    @property
    def nbytes(self) -> int:
        return 40 * len(self.hits) + Rows(self.details).nbytes


class HitList(Job):
    """A subclass gives the columns that are its own."""

    picture = "density"

    def __init__(self, search: Search, symmetric: Array, circular: bool) -> None:
        self._search = search
        self._symmetric = symmetric
        self.use(search)
        self.circular = circular

    def measure(self, chunk: Chunk, hits: Hits) -> dict[str, Column]:
        """Columns that need the sequence."""
        return {}

    def describe(self, hits: Hits) -> dict[str, Column]:
        """Columns that do not, and so need not travel."""
        return {}

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[_Found]:
        for batch in filter(len, self._search.batches(chunk, scratch)):
            is_small = len(batch) * self._search.span <= _MATCH_BYTES
            for hits in [batch] if is_small else _by_letters(batch):
                yield _Found(hits, {"match": hits.spell(chunk), **self.measure(chunk, hits)})

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        thin = self._search.thinner()
        for layout, results in chunks:
            for found in results:
                if not thin:
                    yield later(self._rows, layout, found)
                    continue
                hits, rows = found.hits, self._rows(layout, found)
                places = rows.numbers("start"), rows.numbers("end")
                is_kept = thin(rows.records(), hits.ranks, *places, hits.mismatches)
                yield later(Rows.__getitem__, rows, np.flatnonzero(is_kept))

    def _rows(self, layout: Layout, found: _Found) -> Rows:
        hits = found.hits
        adder = layout.adders(hits.segments)
        place: dict[str, Column] = {
            "seqid": Labels(layout.names, hits.segments),
            "start": hits.starts + adder,
            "end": hits.ends + adder,
            "strand": strand_labels(hits.ranks, self._symmetric),
        }
        return Rows(place | self.describe(hits) | found.details, layout)


def _by_letters(batch: Hits) -> Iterator[Hits]:
    parts = np.cumsum(batch.ends - batch.starts) // _MATCH_BYTES
    cuts = [0, *np.flatnonzero(np.diff(parts)) + 1, len(batch)]
    return (batch[first:stop] for first, stop in pairwise(cuts))


def counting_job(request: HitRequest, search: Search, names: PackedStrings) -> Job | None:
    """The job that counts the search's hits, if the request wants that instead of their list."""
    if not request.is_counting:
        return None
    from motifscan.jobs.hit_counts import HitCounts

    by = request.window_bases or "record"
    return HitCounts(search, names, "pattern", by, request.circular, bool(request.no_overlap))
