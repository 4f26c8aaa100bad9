"""A chunk's hits in the order of the output, in batches of bounded size."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator

import numpy as np

from motifscan import engines
from motifscan.alphabet import PADDING, Array
from motifscan.chunker.chunk import Chunk, Prefilter
from motifscan.errors import UsageError
from motifscan.kernels.protocol import FULL, PROBE_BITS
from motifscan.native import Kernel
from motifscan.patterns.probes import Probes, compile_probes, strict
from motifscan.patterns.syntax import Parsed, parse_all
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings
from motifscan.structs import struct

_verify = Kernel("verify.verify")
_unpack = Kernel("hits.unpack")
_spell = Kernel("hits.spell")

BATCH_HITS = 1 << 16
_CALL_NS = 1e8  # a kernel cannot be interrupted, so it gets no more work than this
_NONE = np.empty(0, np.int64)

Thinner = Callable[[Array, Array, Array, Array, Array], Array]
"""Takes the records, ranks, starts, ends and mismatches of all hits in order. Says which stay."""


@struct
class Hits:
    """Those that start at codes `begin` to `stop`. Positions count from a segment's first code."""

    segments: Array
    starts: Array
    ends: Array
    ranks: Array
    mismatches: Array
    begin: int
    stop: int

    def __len__(self) -> int:
        return len(self.ranks)

    def __getitem__(self, rows: slice | Array) -> "Hits":
        columns = self.segments, self.starts, self.ends, self.ranks, self.mismatches
        segments, starts, ends, ranks, mismatches = (column[rows] for column in columns)
        return Hits(segments, starts, ends, ranks, mismatches, self.begin, self.stop)

    def longest_at_each_start(self) -> "Hits":
        """Of the hits that have one start and rank, the last in their order."""
        order = np.lexsort((self.ranks, self.starts, self.segments))
        columns = np.array([self.segments, self.starts, self.ranks])[:, order]
        is_last = np.append((columns[:, 1:] != columns[:, :-1]).any(axis=0), True)
        return self[np.sort(order[is_last[: len(order)]])]

    def spell(self, chunk: Chunk) -> PackedStrings:
        ends = np.empty(len(self) + 1, np.int64)
        text = np.empty(self.ends.sum() - self.starts.sum() + PADDING, np.uint8)
        places = self.segments, self.starts, self.ends
        _spell(chunk.codes, chunk.starts, *places, self.ranks, ends, text)
        return PackedStrings(text, ends)


class Search(ABC):
    """A subclass writes the keys (see kernels/hits.py) of the hits in a range."""

    engine = "bitplane"
    merge_strands = False  # whether a hit on both strands counts once
    chance = 0.0  # of a hit at a place, roughly
    prefilter: Prefilter | None = None
    in_order = False  # whether its keys need no sorting
    longest_only = False  # whether only the longest hit of each start and rank is wanted
    allowed: Array | None = None  # the mismatches of each pattern, if some allow fewer than others

    def __init__(self, span: int, ranks: int, mismatches: int, cost: float) -> None:
        self._size_keys(span, ranks, mismatches, cost)

    def _size_keys(self, span: int, ranks: int, mismatches: int, cost: float) -> None:
        """For hits of up to this length, rank and mismatches, at `cost` nanoseconds a base."""
        self.span = span
        self.shifts = np.cumsum([mismatches.bit_length(), ranks.bit_length(), span.bit_length()])
        self._widest = max(1, min(1 << 63 - int(self.shifts[2]), int(_CALL_NS / cost)))
        self._width = self._widest  # follows the density of hits; threads may race for it

    @abstractmethod
    def find(
        self, chunk: Chunk, begin: int, stop: int, keys: Array, scratch: Scratch
    ) -> tuple[int, int]:
        """The number of keys, or FULL; and the most that any buffer as long as `keys` held."""

    def thinner(self) -> Thinner | None:
        """For a search whose hits depend on those before them, which only the reducer has."""
        return None

    def batches(self, chunk: Chunk, scratch: Scratch) -> Iterator[Hits]:
        """At least one batch, and together they cover the chunk."""
        begin, room = 0, BATCH_HITS
        while True:
            stop = min(begin + self._width, chunk.own)
            keys = scratch.array("keys", room)
            count, load = self.find(chunk, begin, stop, keys, scratch)
            if count == FULL:
                self._width = max(1, (stop - begin) // 4)
                room *= 4 if stop - begin == 1 else 1
                continue
            if stop < chunk.own or 4 * load > room:
                fitting = (stop - begin) * 3 * room // (4 * load + 1)
                self._width = max(1, min(fitting, 2 * self._width, self._widest))
            yield self._unpack(chunk, begin, stop, keys[:count])
            if stop == chunk.own:
                return
            begin = stop

    def _unpack(self, chunk: Chunk, begin: int, stop: int, keys: Array) -> Hits:
        columns = np.empty((5, len(keys)), np.int64)
        if len(keys):
            if not self.in_order:
                keys.sort()
            segment = chunk.starts.searchsorted(begin, "right") - 1
            longest = _NONE if chunk.longest is None else chunk.longest
            owned = chunk.starts, chunk.layout.lengths, longest, segment
            count = _unpack(keys, begin, self.shifts, self.merge_strands, *owned, columns)
            columns = columns[:, :count]
        segments, starts, ends, ranks, mismatches = columns
        hits = Hits(segments, starts, ends, ranks, mismatches, begin, stop)
        if self.allowed is not None:
            hits = hits[mismatches <= self.allowed[ranks >> 1]]
        return hits.longest_at_each_start() if self.longest_only else hits


class ProbeSearch(Search):
    def __init__(self, probes: Probes, engine: str, merge_strands: bool = False) -> None:
        self.probes, self.chance = probes, probes.chance()
        self.engine, self._engine = engines.choose(engine, probes)
        _unpack.expect("l=l=lll=l")
        self.merge_strands = merge_strands
        self.prefilter = getattr(self._engine, "prefilter", None)
        self.in_order = len(probes) == 1 and self.engine == "bitplane"
        ranks = 2 * len(probes.symmetric) - 1
        super().__init__(probes.span, ranks, probes.mismatches, self._engine.cost)

    def find(
        self, chunk: Chunk, begin: int, stop: int, keys: Array, scratch: Scratch
    ) -> tuple[int, int]:
        candidates = scratch.array("candidates", len(keys))
        found = self._propose(chunk, begin, stop, candidates, scratch)
        if found <= 0:
            return found, found
        count = self.verify(chunk, begin, candidates[:found], keys, scratch)
        return count, max(found, count)

    def verify(
        self, chunk: Chunk, begin: int, candidates: Array, keys: Array, scratch: Scratch
    ) -> int:
        probes = self.probes
        pattern = probes.positions.blob, probes.positions.ends, probes.ranks, probes.mismatches
        work = scratch.array("costs", self.span + 1), scratch.array("queue", 2 * self.span + 2)
        return _verify(chunk.codes, begin, candidates, *pattern, self.shifts, *work, keys)

    def _propose(self, chunk: Chunk, begin: int, stop: int, out: Array, scratch: Scratch) -> int:
        known = 0
        if (prefiltered := chunk.prefiltered) and begin < prefiltered.stop:
            first, last = prefiltered.candidates.searchsorted(
                (begin << PROBE_BITS, stop << PROBE_BITS)
            )
            if (known := int(last - first)) > len(out):
                return FULL
            out[:known], begin = prefiltered.candidates[first:last], min(prefiltered.stop, stop)
        found = self._engine.find(chunk.codes, begin, stop, out[known:], scratch)
        return FULL if found == FULL else known + found


def pattern_search(
    texts: list[str],
    strand: str,
    mismatches: int,
    engine: str,
    merge_strands: bool = False,
    pams: tuple[bytes, bytes] = (b"", b""),
) -> ProbeSearch:
    """The search for patterns as a user writes them. `pams` must stand before and after each."""
    parsed = parse_with_pams(texts, pams)
    if parsed.trees:
        from motifscan.engines.expressions import ExpressionSearch

        return ExpressionSearch(parsed, strand, mismatches, engine, merge_strands)
    probes = compile_probes(parsed.forms, parsed.owners, strand=strand, mismatches=mismatches)
    return ProbeSearch(probes, engine, merge_strands)


def parse_with_pams(texts: list[str], pams: tuple[bytes, bytes]) -> Parsed:
    parsed = parse_all(texts)
    if any(pams):
        if parsed.trees:
            raise UsageError("--pam and --pam5 do not go with an open count or with nested groups")
        before, after = map(strict, pams)
        parsed.forms = [before + form + after for form in parsed.forms]
    return parsed
