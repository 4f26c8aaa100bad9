"""Interrupted repeats: runs joined over short gaps into tracts.

With a short unit and a long gap, one tract can cover a chromosome. Its runs would take fifty times
the memory of its text. So a long tract that must wait is folded: the runs that it has so far are
put into words, and one stand-in run that spans them all takes their place.
"""

from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import PADDING, Array
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.jobs.intervals import in_order, interval_rows
from motifscan.jobs.job import RowTask, strand_labels
from motifscan.jobs.repeats import perfect
from motifscan.jobs.repeats.stitching import PartialRuns, StitchingJob, count_final
from motifscan.jobs.repeats.unit_runs import UnitRuns
from motifscan.kernels.protocol import (
    COPIES,
    KIND,
    LONGEST,
    NOTE,
    SEGMENT,
    START,
    STOP,
    TRACT_COLUMNS,
)
from motifscan.native import Kernel
from motifscan.rows.columns import Column, Labels, Rows
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings
from motifscan.structs import struct

_excerpt = Kernel("tracts.excerpt")
_link = Kernel("tracts.link")
_describe = Kernel("tracts.describe")

_NUMBER_BYTES = 22  # two brackets and a count
_WORTH_FOLDING = 256  # runs


@struct
class _Folded:
    """The first runs of a tract. A minus strand's text grows at the front, so it is reversed."""

    text: bytearray
    copies: int = 0
    longest: int = 0


class InterruptedRuns(StitchingJob):
    columns = (*perfect.COLUMNS, "longest_pure", "structure")
    pattern_column = "unit"

    def __init__(
        self,
        finder: UnitRuns,
        names: PackedStrings,
        units: PackedStrings,
        min_copies: int,
        gap: int,
    ) -> None:
        self._finder, self._kinds, self._names, self._units = finder, finder.kinds, names, units
        self._min_copies, self._gap = min_copies, gap
        self._folded: dict[tuple[int, int], _Folded] = {}  # by kind and start, in the open record
        self.use(finder.search, gap)
        self.margin = gap + 2 * finder.search.span

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[PartialRuns]:
        for runs, hits in self._finder.batches(chunk, scratch):
            if len(runs):
                # Most runs are lone copies, which need not travel.
                clusters = self._kinds.clusters(runs, self._gap)
                copies = (runs[:, STOP] - runs[:, START]) / self._kinds.lengths[runs[:, KIND]]
                promising = np.bincount(clusters, copies) >= self._min_copies
                promising[clusters[self._finder.near_border(runs, chunk, hits, self._gap)]] = True
                runs = runs[promising[clusters]]
            pieces = PartialRuns.up_to(hits.stop, chunk, runs)
            letters = scratch.array("letters", len(chunk.codes), np.uint8)
            size = _excerpt(chunk.codes, chunk.starts, runs, self._gap, letters)
            pieces.letters = letters[:size].copy()
            yield pieces

    def settle(self, layout: Layout, waiting: PartialRuns) -> tuple[RowTask, PartialRuns]:
        runs, letters = self._kinds.join(waiting.table, later_note=True), waiting.letters
        tracts, links = self._link(runs)
        final = count_final(tracts, waiting.frontier, self._gap)
        owners = links[:, 0]
        finished = self._take_folded(tracts[:final])
        for number, folded in finished.items():
            self._fold(folded, runs[owners == number], letters)
            tracts[number, [COPIES, LONGEST]] = folded.copies, folded.longest
        texts = {tuple(tracts[n, [SEGMENT, KIND, START]]): f.text for n, f in finished.items()}
        task = self._rows(layout, tracts[:final], runs, links, letters, texts)
        rest = self._fold_long_tracts(runs[owners >= final], owners[owners >= final], letters)
        return task, PartialRuns(rest, waiting.frontier, self._keep_needed(rest, letters))

    def _link(self, runs: Array) -> tuple[Array, Array]:
        """The tracts; and for each run its tract, and the runs before and after it there."""
        tracts = np.empty((len(runs), TRACT_COLUMNS), np.int64)
        heads, earlier = np.full(len(self._kinds), -1), np.empty(len(runs), np.int64)
        links = np.empty((len(runs), 3), np.int64)
        count = _link(runs, self._kinds.table, self._gap, heads, earlier, links, tracts)
        return tracts[:count], links

    def _structures(
        self, tracts: Array, runs: Array, links: Array, letters: Array
    ) -> PackedStrings:
        room = len(runs) * (self._units.lengths().max() + _NUMBER_BYTES) + PADDING
        room += (tracts[:, STOP] - tracts[:, START]).sum()
        room -= tracts[:, COPIES] @ self._kinds.lengths[tracts[:, KIND]]
        text, ends = np.empty(room, np.uint8), np.empty(len(tracts) + 1, np.int64)
        units = self._units.blob, self._units.ends
        _describe(tracts, runs, links, self._kinds.table, letters, *units, text, ends)
        return PackedStrings(text, ends)

    def _take_folded(self, tracts: Array) -> dict[int, _Folded]:
        """Those of these tracts that have been folded, by their numbers. All are in one segment."""
        if not self._folded or not len(tracts):
            return {}
        candidates = np.flatnonzero(
            (tracts[:, SEGMENT] == tracts[0, SEGMENT])
            & np.isin(tracts[:, START], [start for _, start in self._folded])
        )
        keys = {n: (int(tracts[n, KIND]), int(tracts[n, START])) for n in candidates.tolist()}
        return {n: self._folded.pop(key) for n, key in keys.items() if key in self._folded}

    def _fold_long_tracts(self, runs: Array, owners: Array, letters: Array) -> Array:
        order = owners.argsort(kind="stable")
        _, firsts, counts = np.unique(owners[order], return_index=True, return_counts=True)
        kept = np.ones(len(runs), bool)
        long = counts > _WORTH_FOLDING
        for first, count in zip(firsts[long], counts[long], strict=True):
            members = order[first : first + count - 1]  # the last run may still grow
            key = int(runs[members[0], KIND]), int(runs[members[0], START])
            self._fold(self._folded.setdefault(key, _Folded(bytearray())), runs[members], letters)
            runs[members[0], [STOP, NOTE]] = runs[members[-1], [STOP, NOTE]]
            kept[members[1:]] = False
        return runs[kept]

    def _fold(self, folded: _Folded, runs: Array, letters: Array) -> None:
        """Add the runs of one tract. If some were added before, the first is their stand-in."""
        kind = int(runs[0, KIND])
        tract, links = self._link(runs)
        text = self._structures(tract, runs, links, letters)[0]
        text = text[::-1] if kind & 1 else text
        copies = (runs[:, STOP] - runs[:, START]) // self._kinds.lengths[kind]
        if folded.text:
            stand_in = b"(%s)%d" % (self._units[kind >> 1], copies[0])
            text, copies = text[len(stand_in) :], copies[1:]
        folded.text += text
        folded.copies += int(copies.sum())
        folded.longest = int(copies.max(initial=folded.longest))

    def _keep_needed(self, runs: Array, letters: Array) -> Array:
        """The letters that may yet be the gap after one of the runs, whose NOTE is made to fit."""
        first = int(runs[:, NOTE].min(initial=len(letters)))
        if 16 * len(runs) * self._gap >= len(letters) - first:
            runs[:, NOTE] -= first
            return letters[first:]
        gaps = letters.take(runs[:, NOTE, None] + np.arange(self._gap), mode="clip")
        runs[:, NOTE] = self._gap * np.arange(len(runs))
        return gaps.ravel()

    def _rows(
        self,
        layout: Layout,
        tracts: Array,
        runs: Array,
        links: Array,
        letters: Array,
        folded: dict[tuple[int, ...], bytearray],
    ) -> RowTask:
        """A folded tract is a batch of its own, so that its text need not be copied."""
        tracts = in_order(tracts[tracts[:, COPIES] >= self._min_copies])
        done = 0
        for number in np.flatnonzero(np.isin(tracts[:, START], [key[2] for key in folded])):
            if text := folded.pop(tuple(tracts[number, [SEGMENT, KIND, START]]), None):
                plain = tracts[done:number]
                yield self._batch(layout, plain, self._structures(plain, runs, links, letters))
                if tracts[number, KIND] & 1:
                    text.reverse()
                ends = np.array([0, len(text)])
                text += bytes(PADDING)
                structure = PackedStrings(np.frombuffer(text, np.uint8), ends)
                yield self._batch(layout, tracts[number : number + 1], structure)
                done = int(number) + 1
        plain = tracts[done:]
        yield self._batch(layout, plain, self._structures(plain, runs, links, letters))

    def _batch(self, layout: Layout, tracts: Array, structures: PackedStrings) -> Rows:
        columns: dict[str, Column] = {
            "strand": strand_labels(tracts[:, KIND], self._finder.search.probes.symmetric),
            "unit": Labels(self._names, tracts[:, KIND] >> 1),
            "copies": tracts[:, COPIES],
            "longest_pure": tracts[:, LONGEST],
            "structure": structures,
        }
        return interval_rows(layout, tracts, columns)
