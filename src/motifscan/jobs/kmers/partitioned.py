"""For large k: k-mers are dealt into parts, and each part is sorted and counted on its own."""

import threading
from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.jobs.kmers import counts, store
from motifscan.jobs.kmers.counts import Counts, KmerRanges
from motifscan.jobs.kmers.store import PARTS, Batch, Store
from motifscan.scratch import Scratch

WORTH_DEALING = 1 << 17  # fewer k-mers than this wait for more
SMALL_TASK = 1 << 15  # parts are sorted together up to so many k-mers
_MERGE_BYTES = 128  # what a k-mer of a slice may take up while slices are merged


class PartitionedCounter:
    def __init__(self, k: int, budget: int, folder: str | None) -> None:
        self._settings = self._k, self._budget, self._folder = k, budget, folder
        self._lock = threading.Lock()
        self._store = Store(budget, folder)
        self._loose: list[Array] = []
        self._loose_count = 0

    def __reduce__(self) -> tuple[type, tuple[int, int, str | None]]:
        return PartitionedCounter, self._settings

    def count(self, ranges: KmerRanges, scratch: Scratch) -> None:
        self.absorb(self.pack(ranges, scratch))

    def pack(self, ranges: KmerRanges, scratch: Scratch) -> Batch | Array:
        """These ranges' k-mers in a form that another process's counter can absorb."""
        kmers, _ = ranges.extract(scratch.array("kmers", ranges.size, np.uint64))
        return Batch.of(kmers, self._k) if len(kmers) >= WORTH_DEALING else kmers.copy()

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
        """Generators that yield all counts in order. The counter starts anew."""
        kept, loose = self._store, np.concatenate([np.empty(0, np.uint64), *self._loose])
        self._store, self._loose, self._loose_count = Store(self._budget, self._folder), [], 0
        if not kept.sources():
            yield counts.count_sorting(loose)
            return
        kept.add(Batch.of(loose, self._k))
        yield from _Parts(kept, self._k, self._budget, at_once).tasks()


class _Parts:
    def __init__(self, kept: Store, k: int, budget: int, at_once: int) -> None:
        self._store = kept  # which owns the file
        self._bits, self._type = store.suffix_bits(k), store.suffix_type(k)
        self._ends = np.sum([source.starts for source in kept.sources()], axis=0)
        largest = int(np.diff(self._ends).max()) * self._type.itemsize
        if largest * at_once > budget - kept.held and 2 * kept.held > budget:
            kept.spill(kept.held)
        self._room = (budget - kept.held) // at_once  # bytes for one task
        self._sources = kept.sources()
        self._starts = np.array([source.starts for source in self._sources]).T.copy()

    def tasks(self) -> Iterator[Iterator[Counts]]:
        first = 0
        while first < PARTS:
            stop = int(self._ends.searchsorted(self._ends[first] + SMALL_TASK, "right")) - 1
            if stop > first + 1:
                yield self._count_together(first, stop)
            elif (self._ends[first + 1] - self._ends[first]) * self._type.itemsize <= self._room:
                yield self._count_whole(first)
            else:
                yield self._count_in_slices(first)
            first = max(stop, first + 1)

    def _gather(self, first: int, stop: int) -> Array:
        """The suffixes of these parts, source by source."""
        size = int(self._ends[stop] - self._ends[first])
        large = size * self._type.itemsize > 4 << 20
        out = store.mapped(size, self._type) if large else np.empty(size, self._type)
        at = 0
        bounds = zip(self._starts[first].tolist(), self._starts[stop].tolist(), strict=True)
        for source, (start, end) in zip(self._sources, bounds, strict=True):
            source.read(start, out[at : at + end - start])
            at += end - start
        return out

    def _count_together(self, first: int, stop: int) -> Iterator[Counts]:
        sizes = np.diff(self._starts[first : stop + 1], axis=0).T
        prefixes = np.tile(np.arange(first, stop, dtype=np.uint64) << self._bits, len(sizes))
        yield from counts.count_sorting(prefixes.repeat(sizes.ravel()) | self._gather(first, stop))

    def _count_whole(self, part: int) -> Iterator[Counts]:
        yield from counts.count_sorting(self._gather(part, part + 1), part << self._bits)

    def _count_in_slices(self, part: int) -> Iterator[Counts]:
        """Deep or repetitive input has few distinct k-mers, and one pass will do. If the counts
        outgrow the room, their upper half is left to a later pass."""
        size = max(min(self._room // _MERGE_BYTES, 1 << 20), SMALL_TASK)
        base, low, top = part << self._bits, 0, (1 << self._bits) - 1
        while low <= top:
            total, high = Counts.room_for(0), top
            for suffixes in self._slices(part, size):
                if low or high < top:
                    suffixes = suffixes[(suffixes >= low) & (suffixes <= high)]
                counted = counts.concatenate(list(counts.count_sorting(suffixes, base)))
                total = counts.merge([total, counted])
                if len(total) > 2 * size:
                    total = total[:size]
                    high = int(total.keys[-1]) - base
            yield from total.blocks()
            low = high + 1

    def _slices(self, part: int, size: int) -> Iterator[Array]:
        buffer, held = np.empty(size, self._type), 0
        for source, start, end in zip(
            self._sources, *self._starts[part : part + 2].tolist(), strict=True
        ):
            while taken := min(end - start, size - held):
                source.read(start, buffer[held : held + taken])
                start, held = start + taken, held + taken
                if held == size:
                    yield buffer
                    held = 0
        yield buffer[:held]
