"""--genes: the gene whose start is nearest to each row, and the gene that the row lies in."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.record_names import RecordNames
from motifscan.errors import warn
from motifscan.rows.columns import Labels, Rows, Schema
from motifscan.rows.stages import Stage
from motifscan.strings import PackedStrings

_SHIFT = 38  # all records lie on one axis, each at its number shifted by this


class Annotation(Protocol):
    seqids: list[str]
    names: list[str]
    starts: Array
    ends: Array
    is_minus: Array
    has_start: Array  # false for the second part of a gene that crosses the origin


class AddGenes(Stage):
    needs_order = True  # which name stands in for which is decided as the records come

    def __init__(self, genes: Annotation, path: str) -> None:
        self._path, self._records = path, RecordNames(dict.fromkeys(genes.seqids), "genes")
        self._names = PackedStrings.of([*genes.names, "."])
        axis = np.array([self._records.numbers[name] for name in genes.seqids], np.int64) << _SHIFT
        firsts = axis + np.where(genes.is_minus, genes.ends - 1, genes.starts)
        begun = np.flatnonzero(genes.has_start)
        self._firsts, order = np.unique(firsts[begun], return_index=True)
        self._by_first = begun[order]
        self._is_minus = genes.is_minus[self._by_first]
        # Of the genes that start up to each place, the one that reaches furthest.
        order = np.argsort(axis + genes.starts, kind="stable")
        self._lefts, ends = (axis + genes.starts)[order], (axis + genes.ends)[order]
        self._reaches = np.maximum.accumulate(ends)
        self._furthest = order[self._reaches.searchsorted(self._reaches)]

    def extend(self, schema: Schema) -> Schema:
        return schema | {"gene": "text", "distance": "signed", "within": "text"}

    def apply(self, batches: Iterator[Rows]) -> Iterator[Rows]:
        example = None
        for rows in batches:
            assert rows.layout
            segments, places = np.unique(rows.numbers("seqid"), return_inverse=True)
            names = rows.layout.names.take(segments).strings()
            example = example or names[0]
            yield self._add(rows, self._records.match(names)[places])
        if example and not self._records.found.any():
            warn(
                f"{self._path}: no row got a gene; the rows are in records such as {example!r}, "
                f"and the genes in ones such as {next(iter(self._records.numbers))!r}"
            )

    def _add(self, rows: Rows, records: Array) -> Rows:
        starts, ends = ((records << _SHIFT) + rows.numbers(name) for name in ("start", "end"))
        after = self._firsts.searchsorted(starts)
        near = np.clip([after - 1, after], 0, len(self._firsts) - 1)
        firsts = self._firsts[near]
        offsets = np.clip(firsts, starts, ends - 1) - firsts
        is_here = firsts >> _SHIFT == records
        side = np.where(is_here, np.abs(offsets), 1 << 62).argmin(axis=0), np.arange(len(rows))
        nearest, none = near[side], len(self._names) - 1
        distances = np.where(self._is_minus[nearest], -offsets[side], offsets[side])
        last = self._lefts.searchsorted(starts, "right") - 1
        is_within = (last >= 0) & (self._reaches[last] >= ends)
        rows.columns |= {
            "gene": Labels(self._names, np.where(is_here[side], self._by_first[nearest], none)),
            "distance": np.where(is_here[side], distances, np.nan),
            "within": Labels(self._names, np.where(is_within, self._furthest[last], none)),
        }
        return rows
