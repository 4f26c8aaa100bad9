"""The contract between a job and whatever runs it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, TypeVar

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Chunk, Layout, Prefilter
from motifscan.engines.search import Search
from motifscan.formats.sources import Source
from motifscan.parallel.runner import Workers
from motifscan.rows.columns import Labels, Rows, Schema, schema_of
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings
from motifscan.structs import struct

if TYPE_CHECKING:
    from motifscan.chunker.regions import Regions

Result = TypeVar("Result")
RowTask = Iterator[Rows]  # not yet started: a worker thread makes the rows, and their text

STRAND_SIGNS = PackedStrings.of("+-.")


class ChunkResults(Protocol):
    def __iter__(self) -> Iterator[tuple[Layout, Iterator[Any]]]:
        """For each chunk in order, its completed layout and all that `scan` yielded."""

    def drain(self) -> list[Iterator[Any]]:
        """After the last chunk: for each process's copy of the job, all that its `drain` yields."""

    def ordered(self, tasks: Iterable[Iterator[Result]]) -> Iterator[Result]:
        """Run generators on the worker threads."""


@struct
class Setting:
    """What a job is made for, beside its request. The job's maker may lower `workers.count`."""

    workers: Workers
    regions: "Regions | None"
    read_ahead: Any = None  # see pipeline/read_ahead.py


class Job(ABC):
    """Threads share one job. A worker process gets a copy of it, by pickle."""

    columns: tuple[str, ...]
    overlap: int  # bases to see past the last start that a chunk owns
    engine: str
    picture: str  # the module of plots/ that draws its rows
    feature = "sequence_motif"  # its rows' type in the Sequence Ontology
    prefilter: Prefilter | None = None  # if it looks no further than the overlap from candidates
    search: Search | None = None
    chance = 0.0  # of a hit at a place
    pattern_column: str | None = None  # the column that tells what a row is a hit of
    wants_supplementary = False  # whether such records of aligned reads are read too
    joins_files = True  # whether a chunk may hold several inputs
    # The endings of output files that choose a format for this job alone.
    endings: ClassVar[dict[str, str]] = {}
    circular = False
    margin: int | None = None  # see Regions.stretches
    largest_chunk = 64 << 20

    def see_sources(self, sources: list[Source]) -> None:  # noqa: B027
        """Before the scan. A job may narrow what is read of an input."""

    def schema(self) -> Schema:
        return schema_of(self.columns)

    def use(self, search: Search, further: int = 0) -> None:
        """Take over what a search needs of chunks, to see so many bases past its hits."""
        self.overlap, self.engine = search.span - 1 + further, search.engine
        self.prefilter, self.chance = search.prefilter, search.chance
        self.search = search

    @abstractmethod
    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Any]:
        """On a worker. Results have `nbytes`, and no view of the chunk or the scratch."""

    def drain(self) -> Iterable[Iterator[Any]]:
        """On a worker: tasks that hand over what `scan` has summed up there."""
        return ()

    @abstractmethod
    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        """On the parent, which should do little more than decide what the workers do next."""


def later(function: Callable[..., Result], *arguments: Any) -> Iterator[Result]:
    yield function(*arguments)


def strand_labels(ranks: Array, symmetric: Array) -> Labels:
    if not symmetric.any():
        return Labels(STRAND_SIGNS, ranks & 1)
    return Labels(STRAND_SIGNS, np.where(symmetric[ranks >> 1], 2, ranks & 1))
