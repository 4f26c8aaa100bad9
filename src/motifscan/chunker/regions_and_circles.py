"""Chunks made of regions of records, or of records whose start is repeated after their end."""

from collections.abc import Iterable, Iterator

import numpy as np

from motifscan.alphabet import PADDING, Array
from motifscan.chunker.chunk import Chunk, Layout, Prefilter, Provenance
from motifscan.chunker.records import Record
from motifscan.chunker.regions import OPEN_END, Regions, Stretch
from motifscan.formats.blocks import Warn
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings
from motifscan.structs import struct

_SEPARATOR = np.zeros(1, np.uint8)
_NAMES_KEPT = 200  # for suggesting one, should a region's name be unknown


@struct
class Scope:
    """What a job wants to see of each record."""

    overlap: int
    circular: bool = False
    regions: Regions | None = None
    margin: int | None = None  # see Regions.stretches


@struct
class Decoded:
    chunk: Chunk

    @property
    def provenance(self) -> Provenance:
        return self.chunk.layout.provenance

    def decode(self, scratch: Scratch, prefilter: Prefilter | None = None) -> Chunk:
        return self.chunk


@struct
class _Segment:
    """`first` and `own` count the codes of all chunks so far."""

    name: bytes
    record: int
    offset: int
    first: int
    own: int = OPEN_END
    longest: int = OPEN_END


class RegionChunker:
    def __init__(self, scope: Scope, source: int, chunk_size: int, warn: Warn) -> None:
        self._scope = scope
        self._source = source
        self._size = chunk_size
        self._warn = warn
        self._segments = [_Segment(b"", 0, 0, 0, 0)]
        self._parts: list[Array] = []
        self._first = self._end = 0
        self._other_names: list[str] = []

    def cut(self, records: Iterable[Record]) -> Iterator[Decoded]:
        regions = self._scope.regions
        for number, record in enumerate(records, 1):
            if regions is None:
                yield from self._add(record, number, Stretch(0, OPEN_END, OPEN_END))
            elif record.name in regions.intervals:
                beyond = None
                for stretch in regions.stretches(
                    record.name, self._scope.overlap, self._scope.margin
                ):
                    yield from self._add(record, number, stretch)
                    if self._end == self._segments[-1].first and stretch.end > stretch.start > 0:
                        beyond = beyond or f"a region starts past the end of record {record.name}"
                if beyond:
                    self._warn(beyond)
            elif len(self._other_names) < 2 * _NAMES_KEPT and (
                number <= _NAMES_KEPT or regions.resembles(record.name)
            ):
                self._other_names.append(record.name)
        while self._end - self._first > self._size:
            yield self._chunk(is_last=False)
        yield self._chunk(is_last=True)

    def _add(self, record: Record, number: int, stretch: Stretch) -> Iterator[Decoded]:
        segment = _Segment(record.name.encode(), number, stretch.start, self._end + 1)
        segment.own = min(segment.first + stretch.own - stretch.start, OPEN_END)
        self._segments.append(segment)
        yield from self._append(_SEPARATOR)
        wraps = self._scope.circular and stretch.start == 0 and stretch.own >= OPEN_END
        head = _SEPARATOR[:0]
        for codes in record.read(stretch.start, stretch.end):
            if wraps and len(head) < self._scope.overlap:
                head = np.concatenate([head, codes[: self._scope.overlap - len(head)]])
            yield from self._append(codes)
        segment.own = min(segment.own, self._end)
        if wraps:
            segment.longest = self._end - segment.first
            yield from self._append(head)

    def _append(self, codes: Array) -> Iterator[Decoded]:
        self._parts.append(codes)
        self._end += len(codes)
        while self._end - self._first > self._size + self._scope.overlap:
            yield self._chunk(is_last=False)

    def _chunk(self, is_last: bool) -> Decoded:
        held = (
            self._parts[0]
            if len(self._parts) == 1
            else np.concatenate([_SEPARATOR[:0], *self._parts])
        )
        first, own = self._first, min(self._size, len(held))
        codes = np.concatenate([held[: own + self._scope.overlap], np.zeros(PADDING, np.uint8)])
        segments = [segment for segment in self._segments if segment.first <= first + own]
        records, offsets, firsts, owns, longest = np.array(
            [(s.record, s.offset, s.first, s.own, s.longest) for s in segments], np.int64
        ).T.copy()
        starts = np.maximum(firsts - first, 0)
        lengths = np.maximum(np.minimum(owns - first, own) - starts, 0)
        ordinals = np.concatenate([[0], np.cumsum(records[1:] != records[:-1])])
        names = PackedStrings.of_bytes([b"", *(segment.name for segment in segments[1:])])
        provenance = Provenance(self._source, first == 0, is_last)
        if is_last:
            provenance.other_names = self._other_names
        self._segments = self._segments[len(segments) - 1 :]
        self._parts, self._first = [held[own:]], first + own
        layout = Layout(provenance, names, offsets, lengths, ordinals)
        return Decoded(Chunk(codes, own, starts, layout, longest))
