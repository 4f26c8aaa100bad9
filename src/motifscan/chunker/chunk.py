"""What the chunker hands to jobs: a chunk of codes, and a layout that says where they are from.

A chunk is a row of segments with a 0 between them. Segment 0 goes on from the chunk before, and is
empty in a file's first chunk. A segment is a stretch of a record: all of it, or a region.

    codes   ACGTTGCA 0 GGATCCATTA 0 TTGA|CAT 000…
    starts  ^          ^            ^   own  overlap, padding
"""

from collections.abc import Callable
from dataclasses import field
from typing import TYPE_CHECKING, Protocol

import numpy as np

from motifscan.alphabet import Array
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings
from motifscan.structs import struct

NO_NAME = PackedStrings.of_bytes([b""])
Prefilter = Callable[[Array, Array, Scratch], Array]
"""Binds a search of the first array for candidates, which go in the second."""


if TYPE_CHECKING:
    from motifscan.chunker.record_bases import RecordBases


@struct
class Provenance:
    """Which input a chunk is from, and what was noticed while it was read."""

    source: int  # which input
    is_first: bool  # the input's first chunk
    is_last: bool  # and its last
    progress: int = 0  # bytes of the input that it stands for
    format: str = ""  # what the input was taken for, on its first chunk
    warnings: list[str] = field(default_factory=list)
    remarks: set[str] = field(default_factory=set)  # what was met: see pipeline/remarks.py
    inputs: int = 1  # if more, it holds so many whole inputs from `source` on


@struct
class Layout:
    """A value for each segment. The adders fill in what a worker cannot know about segment 0."""

    provenance: Provenance
    names: PackedStrings
    offsets: Array  # where in its record the first base lies: the adder
    lengths: Array  # bases at which the chunk's hits may start
    records: Array  # which of the chunk's records; 0 is the one that goes on from before
    fault: str | None = None  # what is wrong, right after the last segment's bases
    origin: int = 0  # where in its record segment 0 began, in whichever chunk
    bases_before: int = 0  # in all earlier chunks of all inputs
    records_before: int = 0  # with `records`, this numbers the records of all inputs
    regions: Array | None = None  # which of the scan's regions each segment was cut for
    files: Array | None = None  # if it holds several inputs: which of those each segment is from
    bases: "RecordBases | None" = None  # if a row stage needs them

    @property
    def nbytes(self) -> int:
        return self.names.nbytes + 3 * self.lengths.nbytes

    def files_of(self, segments: Array) -> Array:
        """Which of the chunk's inputs these segments are from."""
        return np.zeros_like(segments) if self.files is None else self.files[segments]

    def adders(self, segments: Array) -> Array:
        """What turns positions in these ascending segments into coordinates."""
        return self.offsets[segments if segments[-1] else 0]


@struct
class Prefiltered:
    """All candidates that start before `stop`. Up to there, only the codes after them are real."""

    candidates: Array  # ascending
    stop: int


@struct
class Chunk:
    codes: Array
    own: int  # hits that start before this are the chunk's
    starts: Array
    layout: Layout
    longest: Array | None = None  # per segment, the longest hit: no base of a circle counts twice
    prefiltered: Prefiltered | None = None


class PendingChunk(Protocol):
    """A chunk to be, cheap to make and to send to a worker."""

    @property
    def provenance(self) -> Provenance: ...

    def decode(self, scratch: Scratch, prefilter: Prefilter | None = None) -> Chunk: ...
