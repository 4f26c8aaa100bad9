"""Which motifs have a site in more of the sequences than of the controls."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from motifscan import limits
from motifscan.alphabet import DECODE, Array
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.engines.matrix import MatrixSearch
from motifscan.errors import InputError, warn
from motifscan.formats.sources import Source
from motifscan.jobs.job import ChunkResults, Job, RowTask, Setting, later
from motifscan.native import Kernel
from motifscan.patterns.significance import log_fisher, qvalues
from motifscan.requests.pwm import PwmRequest
from motifscan.rows.columns import Column, Labels, Rows
from motifscan.scratch import Scratch
from motifscan.sheets.matrices import Matrix
from motifscan.strings import PackedStrings

_shuffle = Kernel("composition.shuffle")

_FEWEST_SEQUENCES = 10
_UNLIKE_LENGTHS = 1.2


def shuffle(sequences: PackedStrings, seed: int = 1) -> None:
    """In place. Each keeps its dinucleotides."""
    followers = np.empty(sequences.lengths().max(initial=0), np.uint8)
    _shuffle(sequences.blob, sequences.ends, followers, np.append(np.zeros(64, np.int64), seed))


class _WithSites(Job):
    """Counts the sequences, and for each motif those that have a site."""

    def __init__(self, search: MatrixSearch, circular: bool, keeps_bases: bool = False) -> None:
        self._search, self.circular, self._keeps_bases = search, circular, keeps_bases
        self.use(search)
        self.with_site = np.zeros(len(search.widths), np.int64)
        self.sequences = self.bases = 0
        self._kept, self._starts = bytearray(), list[Array]()

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Array | PackedStrings]:
        layout, motifs = chunk.layout, len(self.with_site)
        for hits in filter(len, self._search.batches(chunk, scratch)):
            yield np.unique(layout.records[hits.segments] * motifs + (hits.ranks >> 1))
        if self._keeps_bases:
            yield PackedStrings.of_ranges(chunk.codes, chunk.starts, layout.lengths)

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        latest = np.full(len(self.with_site), -1)  # the last sequence in which each had a site
        for layout, results in chunks:
            for result in results:
                if isinstance(result, PackedStrings):
                    self._keep(layout, result)
                    continue
                records, motifs = np.divmod(result, len(latest))
                records += layout.records_before
                self.with_site += np.bincount(motifs[records > latest[motifs]], None, len(latest))
                np.maximum.at(latest, motifs, records)
            self.sequences += int(layout.records[-1])
            self.bases += int(layout.lengths.sum())
        yield from ()

    def _keep(self, layout: Layout, segments: PackedStrings) -> None:
        self._starts.append(len(self._kept) + segments.ends[1:-1][np.diff(layout.records) > 0])
        self._kept += segments.joined()
        if len(self._kept) > limits.SHUFFLED_BASES:
            raise InputError(
                f"--enrichment shuffles at most {limits.SHUFFLED_BASES:,} bases for its control; "
                "give --control FILE, or name the peaks with --regions"
            )

    def shuffled(self) -> Iterator[tuple[str, str]]:
        ends = np.concatenate([*self._starts, [len(self._kept)]])
        sequences = PackedStrings(np.frombuffer(self._kept, np.uint8), ends)
        shuffle(sequences)
        return (
            ("shuffled", sequences[n].translate(DECODE).decode()) for n in range(len(sequences))
        )


class Enrichment(_WithSites):
    columns = (
        *("motif", "name", "with_site", "sequences", "control_with_site", "controls"),
        *("ratio", "pvalue", "qvalue"),
    )
    picture = "logos"

    def __init__(
        self,
        search: MatrixSearch,
        matrices: list[Matrix],
        ids: PackedStrings,
        factors: PackedStrings,
        request: PwmRequest,
        setting: Setting,
    ) -> None:
        super().__init__(search, request.circular, keeps_bases=request.control is None)
        self.matrices, self._ids, self._factors = matrices, ids, factors
        self._control, self._read_ahead = _WithSites(search, request.circular), setting.read_ahead
        if request.control is not None:
            setting.read_ahead(self._control, request.control)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_read_ahead": None}  # only the parent needs it

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        yield from super().reduce(chunks)
        if self._keeps_bases:
            self._read_ahead(self._control, [Source("<shuffled>", records=self.shuffled())])
        control = self._control
        if self.sequences and not control.sequences:
            raise InputError("the control has no sequences")
        if 0 < self.sequences < _FEWEST_SEQUENCES:
            warn(
                f"--enrichment counts sequences that have a site, and with {self.sequences} it can "
                "tell little; for a genome, name the peaks with --regions"
            )
        if self.sequences:
            own, other = self.bases / self.sequences, control.bases / control.sequences
            if max(own, other) > _UNLIKE_LENGTHS * min(own, other):
                warn(
                    f"the sequences have {own:,.0f} bases on average and the controls "
                    f"{other:,.0f}; longer ones have more sites of every motif"
                )
            yield later(self._rows)

    def _rows(self) -> Rows:
        hits, size = self.with_site, self.sequences
        others, controls = self._control.with_site, self._control.sequences
        pairs = zip(hits.tolist(), others.tolist(), strict=True)
        logs = np.array([log_fisher(own, size, other, controls) for own, other in pairs])
        order = logs.argsort(kind="stable")
        pvalues = np.exp(logs[order])
        columns: dict[str, Column] = {
            "motif": Labels(self._ids, order),
            "name": Labels(self._factors, order),
            "with_site": hits[order],
            "sequences": np.full(len(order), size),
            "control_with_site": others[order],
            "controls": np.full(len(order), controls),
            "ratio": (hits / size / (np.maximum(others, 1) / controls))[order],
            "pvalue": pvalues,
            "qvalue": qvalues(pvalues, len(order)),
        }
        return Rows(columns)
