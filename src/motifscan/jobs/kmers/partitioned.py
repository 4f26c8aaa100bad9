"""For large k: k-mers are dealt into parts, and each part is counted on its own.

Where most k-mers differ, as in a genome, a part is sorted. Where they repeat, as in reads, it goes
through a hash table, and only the distinct ones are sorted.
"""

import functools
import threading
from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.jobs.kmers import counts, parts
from motifscan.jobs.kmers.counts import Counts, KmerRanges
from motifscan.jobs.kmers.parts import PARTS, Batch
from motifscan.jobs.kmers.store import Store
from motifscan.jobs.kmers.tally import Tally
from motifscan.scratch import Scratch

WORTH_DEALING = 1 << 17  # fewer k-mers than this wait for more
SMALL_TASK = 1 << 15  # parts are sorted together up to so many k-mers
_MOSTLY_DISTINCT = 0.5


class PartitionedCounter:
    def __init__(
        self, k: int, budget: int, threads: int, folder: str | None, in_order: bool
    ) -> None:
        """Without `in_order`, the counts of a part may come in any order."""
        self._k, self._budget, self._in_order = k, budget, in_order
        self._settings = k, budget, threads, folder
        self._lock = threading.Lock()
        self._store = Store(*self._settings)
        self._loose: list[Array] = []
        self._loose_count = 0

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return PartitionedCounter, (*self._settings, self._in_order)

    def count(self, ranges: KmerRanges, scratch: Scratch) -> None:
        self.absorb(self.pack(ranges, scratch))

    def pack(self, ranges: KmerRanges, scratch: Scratch) -> Batch | Array:
        """These ranges' k-mers in a form that another process's counter can absorb."""
        kmers, _ = ranges.extract(scratch.array("kmers", ranges.size, np.uint64))
        if len(kmers) < WORTH_DEALING:
            return kmers.copy()
        return Batch.of(kmers, self._k, self._store.take_spare())

    def absorb(self, packed: Batch | Array) -> None:
        if not isinstance(packed, Batch):
            with self._lock:
                self._loose.append(packed)
                self._loose_count += len(packed) + 16  # an array weighs something even if empty
                if self._loose_count < WORTH_DEALING:
                    return
                loose, self._loose, self._loose_count = self._loose, [], 0
            packed = Batch.of(np.concatenate(loose), self._k)
        self._store.add(packed)

    def tasks(self, at_once: int) -> Iterator[Iterator[Counts]]:
        """Generators that yield all counts. The counter starts anew."""
        kept, loose = self._store, np.concatenate([np.empty(0, np.uint64), *self._loose])
        self._store, self._loose, self._loose_count = Store(*self._settings), [], 0
        if not kept.batches and not any(kept.shelves):
            yield counts.count_sorting(loose)
            return
        kept.add(Batch.of(loose, self._k))
        kept.drop_spare()
        yield from _Parts(kept, self._k, self._budget, at_once, self._in_order).tasks()


class _Parts:
    def __init__(self, kept: Store, k: int, budget: int, at_once: int, in_order: bool) -> None:
        self._store, self._in_order = kept, in_order
        self._bits, self._type = parts.suffix_bits(k), parts.suffix_type(k)
        largest = int(kept.reader().sizes.max())
        if largest * at_once > budget - kept.held and 4 * kept.held > 3 * budget:
            kept.spill()
        self._room = (budget - kept.held) // at_once  # bytes for one task
        self._reader = kept.reader()
        self._idle: list[Tally] = []

    def tasks(self) -> Iterator[Iterator[Counts]]:
        store, reader = self._store, self._reader
        ends, first = np.append(0, reader.lengths.cumsum()), 0
        share = store.sample(reader)[1] if ends[-1] > PARTS * SMALL_TASK // 8 else 1.0
        while first < PARTS:
            stop = int(ends.searchsorted(ends[first] + SMALL_TASK, "right")) - 1
            if stop > first + 1 and not any(store.shelves):
                yield self._sort_together(first, stop)
                first = stop
                continue
            is_sorted = share > _MOSTLY_DISTINCT and reader.sizes[first] <= self._room
            if is_sorted and not store.has_merged:
                yield self._sort(first)
            else:
                yield self._tally(first, int(share * reader.lengths[first]))
            first += 1

    def _sort_together(self, first: int, stop: int) -> Iterator[Counts]:
        batches = self._store.batches
        starts = np.array([batch.starts[first : stop + 1] for batch in batches])
        suffixes = [b.read(own[0], own[-1]) for b, own in zip(batches, starts, strict=True)]
        prefixes = np.tile(np.arange(first, stop, dtype=np.uint64) << self._bits, len(batches))
        kmers = prefixes.repeat(np.diff(starts).ravel()) | np.concatenate(suffixes)
        yield from counts.count_sorting(kmers)

    def _sort(self, part: int) -> Iterator[Counts]:
        suffixes = self._reader.whole(part, self._type)
        yield from counts.count_sorting(suffixes, part << self._bits)

    def _tally(self, part: int, expected: int) -> Iterator[Counts]:
        try:
            tally = self._idle.pop()
        except IndexError:
            tally = Tally(self._room, self._type)
        pieces = functools.partial(self._reader.pieces, part)
        yield from tally.counts(pieces, expected, part << self._bits, self._in_order)
        self._idle.append(tally)
