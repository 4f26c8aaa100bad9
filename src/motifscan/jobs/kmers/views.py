"""What is shown of the counts: all of them, the most frequent, or their histogram."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.jobs.kmers.counts import BLOCK, Counts, concatenate, sum_alike
from motifscan.native import Kernel

_bin_low = Kernel("kmers.bin_low")

_LOW_COUNTS = 1 << 8


class Listing:
    """`digest` takes any one block, on any worker; `finish` takes the digests in order."""

    columns = ("kmer", "count")

    def __init__(self, min_count: int) -> None:
        self.min_count = min_count

    def digest(self, block: Counts) -> Counts:
        return block[block.counts >= self.min_count] if self.min_count > 1 else block

    def finish(self, digests: Iterable[Counts]) -> Iterator[Counts]:
        yield from digests


class Top(Listing):
    """By count, and among equals in alphabetical order."""

    def __init__(self, min_count: int, size: int) -> None:
        super().__init__(min_count)
        self._size = size

    def digest(self, block: Counts) -> Counts:
        block = super().digest(block)
        if len(block) <= self._size:
            return block
        if block.groups is None:
            lowest = np.sort(block.counts)[-self._size]
            chosen = block.counts > lowest
            chosen[np.flatnonzero(block.counts == lowest)[: self._size - chosen.sum()]] = True
            return block[chosen]
        places = np.arange(len(block)) - block.groups.searchsorted(block.groups)
        return block[np.sort(_by_count(block)[places < self._size])]

    def finish(self, digests: Iterable[Counts]) -> Iterator[Counts]:
        best = _fold(digests, self.digest)
        return best[_by_count(best)].blocks()


class Histogram(Listing):
    """A digest's keys are counts, and its counts the numbers of k-mers that have them."""

    columns = ("count", "kmers")

    def digest(self, block: Counts) -> Counts:
        block = super().digest(block)
        if block.groups is not None:
            return _add_up(
                Counts(block.counts.view(np.uint64), np.ones_like(block.groups), block.groups)
            )
        # Nearly all counts are low, and need no sorting.
        bins, high = np.zeros((_LOW_COUNTS, 4), np.int64), np.empty(len(block), np.int64)
        high, sums = high[: _bin_low(block.counts, bins, high)], bins.sum(axis=1)
        keys = np.flatnonzero(sums)
        counts = np.concatenate([sums[keys], np.ones_like(high)])
        return Counts(np.concatenate([keys, high]).view(np.uint64), counts)

    def finish(self, digests: Iterable[Counts]) -> Iterator[Counts]:
        bins = _fold(digests, _add_up)
        return bins[bins.counts > 0].blocks()


def with_absent(
    blocks: Iterable[Counts], groups: Array | None, k: int, canonical: bool
) -> Iterator[Counts]:
    """Every k-mer of each of the groups, or of the only one: those not counted get 0."""
    done, stop = 0, 4**k * (1 if groups is None else len(groups))

    def fill(places: Array, counts: Array, end: int) -> Iterator[Counts]:
        for first in range(done, end, BLOCK):
            every = np.arange(first, min(first + BLOCK, end))
            inside = slice(*places.searchsorted([first, first + BLOCK]))
            block = Counts((every & 4**k - 1).view(np.uint64), np.zeros_like(every))
            block.counts[places[inside] - first] = counts[inside]
            block.groups = None if groups is None else groups[every >> 2 * k]
            yield block[block.keys <= reverse_complement(block.keys, k)] if canonical else block

    for block in filter(len, blocks):
        places = block.keys.view(np.int64)
        if groups is not None and block.groups is not None:
            places = places + (groups.searchsorted(block.groups) << 2 * k)
        yield from fill(places, block.counts, int(places[-1]) + 1)
        done = int(places[-1]) + 1
    yield from fill(np.empty(0, np.int64), np.empty(0, np.int64), stop)


def reverse_complement(kmers: Array, k: int) -> Array:
    backward = np.zeros_like(kmers)
    for place in range(k):
        backward = backward << 2 | ~kmers >> 2 * place & 3
    return backward


def _by_count(block: Counts) -> Array:
    return np.lexsort([-block.counts, *([] if block.groups is None else [block.groups])])


def _add_up(block: Counts) -> Counts:
    return sum_alike(
        block[np.lexsort([block.keys, *([] if block.groups is None else [block.groups])])]
    )


def _fold(blocks: Iterable[Counts], shrink: Callable[[Counts], Counts]) -> Counts:
    held, size, limit = [], 0, BLOCK
    for block in filter(len, blocks):
        held.append(block)
        size += len(block)
        if size > limit:
            held = [shrink(concatenate(held))]
            size, limit = len(held[0]), max(2 * len(held[0]), BLOCK)
    return shrink(concatenate(held))
