"""Hits of weight matrices, with their scores, p-values and q-values."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from motifscan.alphabet import Array
from motifscan.choices import STRANDS
from motifscan.chunker.chunk import Chunk
from motifscan.engines.matrix import MatrixSearch
from motifscan.engines.search import Hits
from motifscan.jobs.hit_counts import HitCounts
from motifscan.jobs.hits import HitList
from motifscan.jobs.job import ChunkResults, RowTask, later
from motifscan.native import Kernel
from motifscan.patterns.significance import qvalues
from motifscan.requests.pwm import PwmRequest
from motifscan.rows.columns import Column, Labels, Rows
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings

_count_windows = Kernel("composition.count_windows")


class MatrixHits(HitList):
    pattern_column = "motif"
    feature = "TF_binding_site"

    def __init__(
        self, search: MatrixSearch, ids: PackedStrings, factors: PackedStrings, request: PwmRequest
    ) -> None:
        super().__init__(search, np.zeros(len(ids), bool), request.circular)
        self._matrices, self._ids, self.factors = search, ids, factors
        self._strands = len(STRANDS[request.strand])
        self._tally: _Tally | None = None
        self.columns = ("seqid", "start", "end", "strand", "motif", "score", "pvalue", "match")
        self.columns += ("name",) * bool(request.names) + ("qvalue",) * bool(request.qvalue)

    def start_qvalues(self) -> Callable[[Rows], Rows]:
        """Returns what adds the column, once the scan has ended."""
        self._tally = _Tally(self._matrices.widths, self._strands)
        return self._tally.add_qvalues

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Any]:
        yield from super().scan(chunk, scratch)
        if self._tally:
            widest = np.zeros(self._search.span + 1, np.int64)
            _count_windows(chunk.codes, chunk.starts, chunk.layout.lengths, widest)
            yield widest

    def measure(self, chunk: Chunk, hits: Hits) -> dict[str, Column]:
        scores, pvalues = self._matrices.rate(chunk, hits)
        return {"score": scores, "pvalue": pvalues}

    def describe(self, hits: Hits) -> dict[str, Column]:
        motifs = hits.ranks >> 1
        return {"motif": Labels(self._ids, motifs), "name": Labels(self.factors, motifs)}

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        for layout, results in chunks:
            for found in results:
                if self._tally and isinstance(found, np.ndarray):
                    self._tally.widest += found
                    continue
                if self._tally:
                    self._tally.add(found.hits.ranks >> 1, found.details["pvalue"])
                yield later(self._rows, layout, found)


class _Tally:
    """Of all hits, before any stage drops one. A key is the complex number motif + i * p-value."""

    def __init__(self, widths: Array, strands: int) -> None:
        self._widths, self._strands = widths, strands
        self.widest = np.zeros(widths.max() + 1, np.int64)  # starts, by the widest window at each
        self._hits = Counter[complex]()

    def add(self, motifs: Array, pvalues: Array) -> None:
        keys, counts = np.unique(motifs + 1j * pvalues, return_counts=True)
        self._hits.update(dict(zip(keys.tolist(), counts.tolist(), strict=True)))

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        keys, counts = np.array(list(self._hits)), np.array(list(self._hits.values()))
        keys, counts = keys[order := keys.argsort()], counts[order]
        windows = self._strands * self.widest[::-1].cumsum()[::-1][self._widths]
        cuts = np.flatnonzero(np.diff(keys.real)) + 1
        return keys, np.concatenate(
            [
                qvalues(own.imag, windows[int(own[0].real)], hits)
                for own, hits in zip(np.split(keys, cuts), np.split(counts, cuts), strict=True)
            ]
        )

    def add_qvalues(self, rows: Rows) -> Rows:
        keys, values = self._table
        places = keys.searchsorted(rows.numbers("motif") + 1j * rows.numbers("pvalue"))
        rows.columns["qvalue"] = values[places]
        return rows


class NamedCounts(HitCounts):
    def __init__(self, factors: PackedStrings, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.factors = factors
        self.columns += ("name",)

    def values(self, kinds: Array, numbers: Array) -> dict[str, Column]:
        return super().values(kinds, numbers) | {"name": Labels(self.factors, kinds)}
