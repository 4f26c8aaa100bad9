"""Tandem repeats with substitutions, insertions and deletions.

What an alignment finds depends on where it starts. So the rows must not depend on the chunks: the
reducer gathers their bases, and has the threads search blocks at fixed places of each record. A
tract that outgrows its block's window is open, and is extended step by step.
"""

from collections.abc import Iterator

import numpy as np

from motifscan import limits
from motifscan.alphabet import DECODE, PADDING, Array, reverse_complement
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.engines.tandem import TandemSearch, are_redundant
from motifscan.errors import UsageError
from motifscan.jobs.intervals import interval_rows
from motifscan.jobs.job import STRAND_SIGNS, ChunkResults, Job, RowTask, later
from motifscan.jobs.repeats.stitching import count_apart
from motifscan.kernels.protocol import (
    BARRIER,
    ERROR_COST,
    IS_OPEN,
    KIND,
    MATCH_GAIN,
    MATCHES,
    PERIOD,
    SCORE,
    SEGMENT,
    START,
    STOP,
    TANDEM_COLUMNS,
    UNIT_BASES,
)
from motifscan.patterns.units import is_rotation
from motifscan.rows.columns import Column, Labels, Rows, Schema, schema_of
from motifscan.scratch import Scratch, ScratchPool
from motifscan.strings import PackedStrings

BLOCK = 1 << 17
_LEAD = 64  # codes before the first base, as a vector is read around each seed


class ImperfectRepeats(Job):
    columns = ("seqid", "start", "end", "strand", "unit", "copies", "period", "identity", "score")
    overlap, engine, picture, feature = 0, "bitplane", "tracts", "tandem_repeat"
    largest_chunk = 4 << 20

    def __init__(
        self, longest: int, min_score: int, named: list[tuple[str, bytes]], strands: tuple[int, ...]
    ) -> None:
        kinds = [
            (number, reverse_complement(unit) if minus else unit, 2 if is_own else minus)
            for number, (_, unit) in enumerate(named)
            for is_own in [is_rotation(unit, reverse_complement(unit))]
            for minus in (strands[:1] if is_own else strands)
        ]
        if named:
            longest, self.pattern_column = max(len(unit) for _, unit in named), "unit"
            if longest > limits.TANDEM_PERIOD:
                raise UsageError(
                    f"a unit is longer than the limit of {limits.TANDEM_PERIOD:,} bases"
                )
        self._names = PackedStrings.of(name for name, _ in named)
        self._kinds = np.array([(number, strand) for number, _, strand in kinds], np.int64)
        self._search = TandemSearch(longest, min_score, [unit for _, unit, _ in kinds])
        self.margin = self._reach = max(3 * longest, 1000)

    def schema(self) -> Schema:
        return schema_of(self.columns) | {
            "copies": "tenths",
            "identity": "tenths",
            "score": "integer",
        }

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[PackedStrings]:
        codes = PackedStrings.of_ranges(chunk.codes, chunk.starts, chunk.layout.lengths)
        codes.blob[codes.blob & codes.blob - 1 != 0] = BARRIER
        yield codes

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        blocks, previous = _Blocks(self._search, self._reach), None
        for layout, results in chunks:
            if layout.bases and previous and not layout.provenance.is_first:
                layout.bases.reach_back(previous, blocks.first_needed())
            previous = layout.bases
            for segments in results:
                yield later(self._rows, layout, *blocks.add(layout, segments, chunks))

    def _rows(self, layout: Layout, tracts: Array, units: list[bytes]) -> Rows:
        matches, scores = tracts[:, MATCHES], tracts[:, SCORE]
        errors = (MATCH_GAIN * matches - scores) // ERROR_COST
        if len(self._names):
            numbers, strands = self._kinds[tracts[:, KIND]].T
            unit: Column = Labels(self._names, numbers)
        else:
            texts = PackedStrings.of_bytes([codes.translate(DECODE) for codes in units])
            unit, strands = Labels(texts, np.arange(len(units))), 0 * scores
        columns: dict[str, Column] = {
            "strand": Labels(STRAND_SIGNS, strands),
            "unit": unit,
            "copies": np.round(tracts[:, UNIT_BASES] / tracts[:, PERIOD], 1),
            "period": tracts[:, PERIOD],
            "identity": np.round(100 * matches / (matches + errors), 1),
            "score": scores,
        }
        return interval_rows(layout, tracts, columns)


class _Blocks:
    """It holds what is still needed of the segment that goes on, in its record's coordinates."""

    def __init__(self, search: TandemSearch, reach: int) -> None:
        self._search, self._reach, self._scratches = search, reach, ScratchPool()
        self._held, self._held_from = np.empty(0, np.uint8), 0
        self._next = 0  # where the first block starts that has not been searched
        self._tracts, self._units = np.empty((0, TANDEM_COLUMNS), np.int64), list[bytes]()

    def first_needed(self) -> int:
        return int(self._tracts[:, START].min(initial=self._held_from))

    def add(
        self, layout: Layout, segments: PackedStrings, chunks: ChunkResults
    ) -> tuple[Array, list[bytes]]:
        """Returns the tracts that are final, in order, and their units."""
        if layout.provenance.is_first:
            self._held_from = self._next = int(layout.offsets[0])
        parts = np.zeros(_LEAD, np.uint8), self._held, segments.blob
        codes, lead = np.concatenate(parts), _LEAD + len(self._held)
        codes[-PADDING:] = 0
        shifts = lead + segments.ends[:-1] - layout.offsets  # from coordinates to places in codes
        firsts, begins = layout.offsets.copy(), layout.offsets.copy()
        ends = layout.offsets + layout.lengths
        firsts[0], begins[0] = self._held_from, self._next
        counts = -((begins - ends) // BLOCK)
        if not layout.provenance.is_last:
            counts[-1] = max((ends[-1] - self._reach - _LEAD - begins[-1]) // BLOCK, 0)
        owners = np.arange(len(counts)).repeat(counts)
        starts = begins[owners] + BLOCK * (
            np.arange(len(owners)) - (counts.cumsum() - counts)[owners]
        )
        windows = np.column_stack(
            [starts - self._reach, starts + BLOCK + self._reach, starts, starts + BLOCK]
        )
        windows = windows.clip(firsts[owners, None], ends[owners, None]) + shifts[owners, None]
        cuts = np.flatnonzero(np.diff(windows[:, 2] // BLOCK)) + 1
        groups = [each for each in np.split(np.arange(len(owners)), cuts) if len(each)]
        tasks = (later(self._find, codes, windows[each], owners[each], shifts) for each in groups)
        found = [(self._tracts, self._units), *chunks.ordered(tasks)]
        tracts = np.concatenate([table for table, _ in found])
        units = [unit for _, some in found for unit in some]

        self._next = int(begins[-1] + BLOCK * counts[-1])
        growing = -1 if layout.provenance.is_last else len(counts) - 1
        is_kept = self._extend_open(codes, tracts, units, shifts, ends, growing)
        self._held_from = max(self._next - self._reach - _LEAD, int(firsts[-1]))
        frontier = self._held_from
        if (is_open := is_kept & (tracts[:, IS_OPEN] > 0)).any():
            self._held_from = min(self._held_from, int(tracts[is_open, STOP].min()))
            frontier = min(frontier, int(tracts[is_open, START].min()))
        self._held = codes[self._held_from + shifts[-1] : ends[-1] + shifts[-1]].copy()
        if layout.provenance.is_last:
            self._held, frontier = self._held[:0], 1 << 62

        kept = np.flatnonzero(is_kept)
        order = kept[np.lexsort(tracts[kept].T[[PERIOD, KIND, STOP, START, SEGMENT]])]
        final = order[: count_apart(tracts[order], len(counts) - 1, frontier)]
        waiting = np.sort(order[len(final) :])  # as they were found, for _extend_open
        self._tracts, self._units = tracts[waiting], [units[index] for index in waiting]
        self._tracts[:, SEGMENT] = 0
        final = final[~are_redundant(tracts[final])]
        return tracts[final], [units[index] for index in final]

    def _find(
        self, codes: Array, windows: Array, owners: Array, shifts: Array
    ) -> tuple[Array, list[bytes]]:
        with self._scratches.lease() as scratch:
            tracts, units = self._search.find(codes, windows, scratch)
        tracts[:, SEGMENT] = owners[tracts[:, SEGMENT]]
        tracts[:, [START, STOP]] -= shifts[tracts[:, SEGMENT], None]
        return tracts, units

    def _extend_open(
        self,
        codes: Array,
        tracts: Array,
        units: list[bytes],
        shifts: Array,
        ends: Array,
        growing: int,
    ) -> Array:
        """Which tracts stay. An open one is dropped if an earlier one of its kind gets as far."""
        is_kept = np.ones(len(tracts), bool)
        can_grow = (tracts[:, STOP] < ends[tracts[:, SEGMENT]]) | (tracts[:, SEGMENT] == growing)
        is_open = (tracts[:, IS_OPEN] > 0) & can_grow
        tracts[~is_open, IS_OPEN] = 0
        stalled: set[int] = set()
        for index in np.flatnonzero(is_open).tolist():
            row = tracts[index]
            segment, kind = int(row[SEGMENT]), int(row[KIND])
            earlier = tracts[tracts[:index, SEGMENT].searchsorted(segment) : index]
            if (
                (earlier[:, KIND] == kind)
                & (earlier[:, STOP] >= row[STOP])
                & (earlier[:, START] <= row[START])
            ).any():
                is_kept[index], row[STOP] = False, row[START]
                continue
            while row[IS_OPEN] and kind not in stalled:
                stop = int(min(row[STOP] + BLOCK // 2, ends[segment]))
                if segment == growing and stop == ends[segment]:
                    stalled.add(kind)
                    break
                with self._scratches.lease() as scratch:
                    shift = int(shifts[segment])
                    self._search.go_on(codes, shift, stop + shift, row, units[index], scratch)
        return is_kept
