"""Chunks that are cut by coordinates: regions of records, and circles.

The input is first decoded as it comes. The bases that are still needed are held in a window, and a
table lists the stretches of them to scan. A worker copies its stretches out of the window. A circle
is a stretch whose first bases are repeated after its last.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from motifscan.alphabet import PADDING, Array
from motifscan.chunker.chunk import Chunk, Layout, Prefilter, Provenance
from motifscan.chunker.record_bases import RecordBases
from motifscan.chunker.region_text import OPEN_END
from motifscan.chunker.scope import Scope
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings
from motifscan.structs import struct

# The columns of the table of stretches. The first six are places, which count all decoded codes:
# base 0 of the record; the record's end, once it is known; the stretch, of which the part before
# OWN is where hits may start; and where the first bases of a circle are held.
ORIGIN, RECORD_END, START, OWN, END, HEAD, IS_CIRCLE, RECORD, REGION, SEGMENT, COLUMNS = range(11)
_MOST_STRETCHES = 1 << 15  # in one chunk


@struct
class Decoded:
    """A chunk of the input as it came, whose layout the adders have completed."""

    chunk: Chunk
    names: Array | None  # for each segment but the first, the number of its name in the regions
    reaches: Array | None = None  # if they are parts of records: where each one's regions end


@struct
class Gathered:
    """A pending chunk: ranges of the window, which the worker copies."""

    window: Array
    firsts: Array
    lengths: Array
    chunk: Chunk  # with no codes yet

    @property
    def provenance(self) -> Provenance:
        return self.chunk.layout.provenance

    def decode(self, scratch: Scratch, prefilter: Prefilter | None = None) -> Chunk:
        codes = PackedStrings.of_ranges(self.window, self.firsts, self.lengths).blob
        codes[-PADDING:] = 0
        chunk = self.chunk
        return Chunk(codes, chunk.own, chunk.starts, chunk.layout, chunk.longest)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Another process gets the ranges, and not the whole window."""
        codes = self.decode(Scratch()).codes[:-PADDING]
        return Gathered, (codes, np.zeros(1, np.int64), np.array([len(codes)]), self.chunk)


class CoordinateChunker:
    """Cuts one input."""

    def __init__(self, scope: Scope, source: int, chunk_size: int) -> None:
        self._scope, self._size = scope, chunk_size
        self._flank = scope.flank or 0
        self._holds_whole_circles = scope.flank is not None  # a flank may go round the origin
        self._window = np.zeros(1, np.uint8)  # its first code is the separator of segments
        self._base, self._top = -1, 0  # the places of window[0], and of the next code to come
        self._waiting = np.empty((0, COLUMNS), np.int64)
        self._last = np.zeros(COLUMNS, np.int64)  # the stretch that the last chunk ended with
        self._resume: int | None = None  # the place at which that goes on, if it does
        self._records = 0
        self._provenance = Provenance(source, True, False)

    def cut(self, input: Iterable[Decoded]) -> Iterator[tuple[Gathered, RecordBases]]:
        for decoded in input:
            layout = decoded.chunk.layout
            self._take_over(layout.provenance)
            self._add_stretches(decoded)
            self._hold(decoded.chunk.codes[: decoded.chunk.own])
            is_more = True
            while is_more:
                rows, firsts, stops, is_more = self._next_stretches()
                self._provenance.is_last = layout.provenance.is_last and not is_more
                # An empty chunk shows progress, but an input's first must open its first record.
                if len(rows) or self._provenance.is_last or not self._provenance.is_first:
                    yield self._chunk(rows, firsts, stops, layout.names)
            if len(layout.lengths) > 1:  # what still waits is in the next chunk's segment 0
                self._waiting[:, SEGMENT] = 0

    def _take_over(self, given: Provenance) -> None:
        self._provenance.progress += given.progress
        self._provenance.format += given.format
        self._provenance.warnings += given.warnings
        self._provenance.remarks |= given.remarks

    def _add_stretches(self, decoded: Decoded) -> None:
        chunk, layout = decoded.chunk, decoded.chunk.layout
        if len(chunk.starts) == 1 and not layout.provenance.is_last:
            return
        origins = self._top + chunk.starts - layout.offsets
        ends = self._top + chunk.starts + layout.lengths
        if not layout.provenance.is_last:
            ends[-1] = OPEN_END
        rows = self._stretches_of(decoded)
        rows[:, [ORIGIN, START, OWN, END, HEAD]] += origins[rows[:, SEGMENT], None]
        rows[:, RECORD] = self._records + layout.records[rows[:, SEGMENT]]
        self._records += int(layout.records[-1])
        rows = self._waiting = np.concatenate([self._waiting, rows])
        rows[:, RECORD_END] = ends[rows[:, SEGMENT]]
        is_beyond = rows[:, START] >= np.maximum(rows[:, RECORD_END], rows[:, ORIGIN] + 1)
        for segment in np.unique(rows[is_beyond & (rows[:, END] > rows[:, START]), SEGMENT])[:1]:
            name = layout.names[segment].decode()
            self._provenance.warnings.append(f"a region starts past the end of record {name}")
        rows[:, START : END + 1] = np.minimum(rows[:, START : END + 1], rows[:, RECORD_END, None])

    def _stretches_of(self, decoded: Decoded) -> Array:
        """Those of the records that start in the chunk, in the records' coordinates."""
        layout, regions, wanted = decoded.chunk.layout, self._scope.regions, self._scope.stretches
        if regions is None or wanted is None or decoded.names is None:
            rows = np.zeros((len(layout.lengths) - 1, COLUMNS), np.int64)
            rows[:, [OWN, END]], rows[:, IS_CIRCLE] = OPEN_END, self._scope.circular
            rows[:, SEGMENT] = np.arange(1, len(layout.lengths))
            return rows
        axis = decoded.names << regions.shift  # negative for a record that has no regions
        reaches = 1 << regions.shift if decoded.reaches is None else decoded.reaches
        firsts = wanted.starts.searchsorted(axis + layout.offsets[1:])
        counts = wanted.starts.searchsorted(axis + reaches) - firsts
        picked = np.arange(counts.sum()) + (firsts - counts.cumsum() + counts).repeat(counts)
        rows = np.zeros((len(picked), COLUMNS), np.int64)
        for column, places in ((START, wanted.starts), (OWN, wanted.owns), (END, wanted.ends)):
            rows[:, column] = regions.coordinates(places[picked])
        is_whole = (rows[:, START] == 0) & (rows[:, OWN] >= regions.open_end)
        rows[:, IS_CIRCLE] = is_whole & self._scope.circular
        rows[:, REGION] = wanted.regions[picked]
        rows[:, SEGMENT] = np.arange(1, len(counts) + 1).repeat(counts)
        return rows

    def _hold(self, codes: Array) -> None:
        """Add the codes to the window. Chunks under way still read it, so none is overwritten."""
        top = self._top + len(codes)
        needed = self._waiting[:2, START].tolist()
        if self._resume is not None:
            needed[0] = self._resume
        keep = min(max(min(needed, default=top) - self._flank, self._base + 1), top)
        if top - self._base <= len(self._window):
            self._window[self._top - self._base : top - self._base] = codes
        else:
            head = self._window[:0]
            if self._resume is not None and self._waiting[0, IS_CIRCLE]:
                head = self._window[self._waiting[0, HEAD] - self._base :][: self._scope.overlap]
                self._waiting[0, HEAD] = keep - len(head)
            old = self._window[keep - self._base : self._top - self._base]
            parts = [self._window[:1], head, old, codes[max(keep - self._top, 0) :]]
            size = sum(map(len, parts))
            self._window = np.empty(size + len(old), np.uint8)  # growing by as much keeps it linear
            np.concatenate(parts, out=self._window[:size])
            self._base = top - size
        self._top = top

    def _next_stretches(self) -> tuple[Array, Array, Array, bool]:
        """Those of one chunk, with the part of each that it owns; and whether more are ready."""
        overlap, rows = self._scope.overlap, self._waiting[:_MOST_STRETCHES]
        firsts, stops = rows[:, START].copy(), rows[:, OWN].copy()
        if self._resume is not None:
            firsts[0] = self._resume
        is_read = np.minimum(rows[:, END] + self._flank, rows[:, RECORD_END]) <= self._top
        count = len(rows) if is_read.all() else int(is_read.argmin())
        is_more = count == len(rows) < len(self._waiting)
        if count < len(rows) and not (rows[count, IS_CIRCLE] and self._holds_whole_circles):
            stops[count] = min(stops[count], self._top - overlap - self._flank)
            count += bool(stops[count] > firsts[count])
        filled = np.cumsum(stops[:count] - firsts[:count] + 1)
        if (last := int(filled.searchsorted(self._size + 1, "right"))) < count:
            stop = max(stops[last] - (filled[last] - self._size - 1), firsts[last] + 1)
            # The overlap of a part must not reach the end of a circle, where its head would follow.
            if stop < stops[last] and not (
                rows[last, IS_CIRCLE] and stop + overlap > rows[last, END]
            ):
                stops[last], is_more = stop, True
            count, is_more = last + 1, is_more or last + 1 < count
        return rows[:count], firsts[:count], stops[:count], is_more

    def _chunk(
        self, rows: Array, firsts: Array, stops: Array, names: PackedStrings
    ) -> tuple[Gathered, RecordBases]:
        is_cut = len(rows) > 0 and stops[-1] < rows[-1, OWN]
        self._waiting = self._waiting[len(rows) - int(is_cut) :]
        ends = np.minimum(rows[:, END], stops + self._scope.overlap)
        circles = np.where(rows[:, IS_CIRCLE], rows[:, END] - rows[:, START], OPEN_END)
        heads = np.minimum(circles, self._scope.overlap) * (
            rows[:, IS_CIRCLE] & (stops == rows[:, OWN])
        )
        table = np.column_stack([rows, firsts, stops - firsts, ends - firsts, heads, circles])
        if self._resume is None or not len(rows):  # segment 0 is empty
            table = np.vstack([np.append(self._last, [self._last[OWN], 0, 0, 0, OPEN_END]), table])
            table[0, SEGMENT] = 0
        if len(rows):
            self._last, self._resume = rows[-1].copy(), int(stops[-1]) if is_cut else None
        firsts, owned, bodies, heads, circles = table[:, COLUMNS:].T

        # Each segment is three ranges of the window: a separator, its bases, and a circle's head.
        sources = np.column_stack(
            [np.zeros_like(firsts), firsts - self._base, table[:, HEAD] - self._base]
        )
        lengths = np.column_stack([np.arange(len(table)) > 0, bodies, heads])
        starts = lengths.sum(axis=1).cumsum() - bodies - heads
        regions, records = self._scope.regions, table[:, RECORD]
        is_new = (
            np.diff(records) != 0
            if not (regions and regions.apart)
            else np.ones(len(table) - 1, bool)
        )
        named = names.ends[table[:, SEGMENT]], names.lengths()[table[:, SEGMENT]]
        named[1][0] = 0  # the adders know the name of the segment that goes on
        layout = Layout(
            self._provenance,
            PackedStrings.of_ranges(names.blob, *named),
            firsts - table[:, ORIGIN],
            owned.copy(),
            np.append(0, is_new.cumsum()),
            regions=table[:, REGION].copy() if regions else None,
        )
        self._provenance = Provenance(self._provenance.source, False, False)
        chunk = Chunk(self._window[:0], int(starts[-1] + owned[-1]), starts, layout, circles.copy())
        bases = RecordBases(
            self._window[: self._top - self._base],
            table[:, ORIGIN] - self._base,
            table[:, RECORD_END] - table[:, ORIGIN],
            self._flank,
        )
        return Gathered(self._window, sources.ravel(), lengths.ravel(), chunk), bases
