"""--wide: a row for each record, region or file, and a column for each k-mer."""

from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.engines.search import Search
from motifscan.errors import UsageError
from motifscan.jobs.bins import BinnedJob, FileBins, RecordBins
from motifscan.jobs.hit_counts import HitCounts
from motifscan.jobs.kmers.views import reverse_complement
from motifscan.kernels.protocol import RUN_COLUMNS, SEGMENT
from motifscan.native import Kernel
from motifscan.rows.columns import KNOWN_COLUMNS, Column, Kmers, Labels, Rows, to_array
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings

_count = Kernel("kmers.count_apart")

TABLE_WORDS = 1 << 18
_TILE = 1 << 11


class _WideRows(BinnedJob):
    kmer_names: list[str]

    def name_columns(self, by: str, names: list[str]) -> None:
        self.columns, self.kmer_names = ("seqid" if by == "record" else "file", *names), names
        self.picture = "heat_map"
        self.block_scale = min(1 + len(names) // 256, 8)  # each batch costs a step for each column

    def rows_of(self, layout: Layout, bins: FileBins, first: int, block: Array) -> Rows:
        real, places = bins.describe(first + np.arange(len(block)))
        columns: dict[str, Column] = {
            name: Labels(layout.names, values) if name == "seqid" else values
            for name, values in places.items()
        }
        counts = np.ascontiguousarray(block[real - first].T)
        return Rows(columns | dict(zip(self.kmer_names, counts, strict=True)), layout)


class WideSelected(_WideRows, HitCounts):
    def __init__(self, search: Search, names: PackedStrings, by: str) -> None:
        super().__init__(search, names, "kmer", by, circular=False)
        taken = set(KNOWN_COLUMNS)
        for name in names.strings():
            if name in taken:
                raise UsageError(
                    f"--wide cannot have another column named {name!r}; rename that k-mer"
                )
            taken.add(name)
        self.name_columns(by, names.strings())


class WideSpectrum(_WideRows):
    """Its tables have a segment in each row, and its counts after the columns of a run."""

    engine = "counting"
    largest_chunk = 1 << 22

    def __init__(self, k: int, canonical: bool, by: str) -> None:
        self._k, self._canonical, self._by, self.overlap = k, canonical, by, k - 1
        kmers = np.arange(4**k, dtype=np.uint64)
        if canonical:
            kmers = kmers[kmers <= reverse_complement(kmers, k)]
        self._places = np.zeros(4**k, np.int64)  # of each k-mer in a row of a table
        self._places[kmers] = RUN_COLUMNS + np.arange(len(kmers))
        self.shape = (len(kmers),)
        self.name_columns(by, to_array(Kmers(kmers, k)).tolist())

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Array]:
        segments, width = np.flatnonzero(chunk.layout.lengths), RUN_COLUMNS + self.shape[0]
        step, tile = max(TABLE_WORDS // width, 1), scratch.array("tile", _TILE)
        for first in range(0, len(segments), step):
            some = segments[first : first + step]
            table, begins = np.zeros((len(some), width), np.int64), chunk.starts[some]
            table[:, SEGMENT], stops = some, begins + chunk.layout.lengths[some]
            kind = self._k, self._canonical
            _count(chunk.codes, begins, stops, *kind, tile, self._places, width, table)
            yield table

    def bins(self, layout: Layout) -> FileBins:
        return RecordBins(layout) if self._by == "record" else FileBins(layout)

    def add(self, table: Array, first: int, block: Array) -> None:
        bins, counts = table[:, SEGMENT] - first, table[:, RUN_COLUMNS:]
        leaders = np.flatnonzero(np.diff(bins, prepend=-1))
        if len(leaders) < len(bins):
            counts = np.add.reduceat(counts, leaders)
        block[bins[leaders]] += counts
