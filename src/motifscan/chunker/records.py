"""Records read one after another, for what must know coordinates before it can cut the chunks."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Protocol

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.adders import Adders
from motifscan.chunker.chunk import PendingChunk
from motifscan.scratch import Scratch


class Record(Protocol):
    name: str

    def read(self, start: int, end: int) -> Iterator[Array]:
        """The codes from start to end, or to the record's end, in parts."""


class StreamedRecord:
    """Reads go forward, but each may start up to `rewind` bases before the last one's end."""

    def __init__(self, name: str, parts: Iterator[Array], rewind: int) -> None:
        self.name = name
        self._parts = parts
        self._rewind = rewind
        self._held = np.empty(0, np.uint8)
        self._held_end = 0

    def read(self, start: int, end: int) -> Iterator[Array]:
        while start < end:
            first = self._held_end - len(self._held)
            if start < self._held_end:
                codes = self._held[start - first : end - first]
                start += len(codes)
                yield codes
            elif (part := next(self._parts, None)) is None:
                return
            else:
                kept = self._held[max(len(self._held) - self._rewind, 0) :]
                self._held = np.concatenate([kept, part])
                self._held_end += len(part)


def stream_records(chunks: Iterable[PendingChunk], rewind: int) -> Iterator[Record]:
    for (_, name), parts in groupby(_fragments(chunks), lambda fragment: fragment[0]):
        yield StreamedRecord(name, (codes for _, codes in parts), rewind)


def _fragments(chunks: Iterable[PendingChunk]) -> Iterator[tuple[tuple[int, str], Array]]:
    adders, scratch = Adders(), Scratch()
    number = 0
    for pending in chunks:
        chunk = pending.decode(scratch)
        adders.place(chunk.layout)
        segments = zip(
            chunk.layout.names.strings(),
            chunk.starts.tolist(),
            chunk.layout.lengths.tolist(),
            strict=True,
        )
        for index, (name, start, length) in enumerate(segments):
            number += index > 0
            if number:
                yield (number, name), chunk.codes[start : start + length]
