"""Counted k-mers in ascending order, a bounded block at a time."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from motifscan.alphabet import Array
from motifscan.native import Kernel
from motifscan.structs import struct

_extract = Kernel("kmers.extract_ranges")
_collapse = Kernel("partitions.collapse")
_merge = Kernel("partitions.merge")

BLOCK = 1 << 15


class KmerRanges(NamedTuple):
    """The k-mers that start in some ranges of a chunk's codes."""

    codes: Array
    begins: Array
    stops: Array
    k: int
    canonical: bool

    @property
    def size(self) -> int:
        return int((self.stops - self.begins).sum())

    def extract(self, out: Array) -> tuple[Array, Array]:
        """The k-mers, and where those of each range end."""
        ends = np.empty(len(self.begins), np.int64)
        return out[: _extract(*self, out, ends)], ends


@struct
class Counts:
    keys: Array  # uint64
    counts: Array
    groups: Array | None = None  # ascending, if the counts are those of several records

    def __len__(self) -> int:
        return len(self.keys)

    def __getitem__(self, rows: slice | Array) -> "Counts":
        groups = None if self.groups is None else self.groups[rows]
        return Counts(self.keys[rows], self.counts[rows], groups)

    @property
    def nbytes(self) -> int:
        return 24 * len(self)

    @classmethod
    def room_for(cls, size: int) -> "Counts":
        return cls(np.empty(size, np.uint64), np.empty(size, np.int64))

    def blocks(self) -> Iterator["Counts"]:
        return (self[first : first + BLOCK] for first in range(0, len(self), BLOCK))


def concatenate(blocks: list[Counts]) -> Counts:
    if len(blocks) < 2:
        return blocks[0] if blocks else Counts.room_for(0)
    keys, counts = (
        np.concatenate([getattr(b, name) for b in blocks]) for name in ("keys", "counts")
    )
    groups = [block.groups for block in blocks if block.groups is not None]
    return Counts(keys, counts, np.concatenate(groups) if groups else None)


def as_signed(kmer: int) -> int:
    """The same 64 bits, as a kernel takes them."""
    return kmer - (kmer >> 63 << 64)


def count_sorting(values: Array, base: int = 0) -> Iterator[Counts]:
    """Sort the values in place, and count them as base + value."""
    values.sort()
    signed_base = as_signed(base)
    done = np.zeros(1, np.int64)
    while done[0] < len(values):
        block = Counts.room_for(min(BLOCK, len(values)))
        yield block[: _collapse(values, done[0], signed_base, block.keys, block.counts, done)]


def count_groups(kmers: Array, groups: Array, k: int) -> Counts:
    """Count the k-mers of many groups at once."""
    if not len(kmers):
        return Counts(kmers, groups, groups)
    if 2 * k + int(groups[-1]).bit_length() > 62:
        order = np.lexsort((kmers, groups))
        return sum_alike(Counts(kmers[order], np.ones_like(groups), groups))
    keys = groups << 2 * k | kmers.view(np.int64)
    if int(groups[-1]) + 1 << 2 * k <= len(keys):
        counts = np.bincount(keys)
        counted = Counts(np.flatnonzero(counts).view(np.uint64), counts[counts > 0])
    else:
        counted = concatenate(list(count_sorting(keys.view(np.uint64))))
    return Counts(counted.keys & 4**k - 1, counted.counts, (counted.keys >> 2 * k).view(np.int64))


def sum_alike(counts: Counts) -> Counts:
    """Add up the neighbours that have the same key and group."""
    differs = np.ones(len(counts), bool)
    differs[1:] = counts.keys[1:] != counts.keys[:-1]
    if counts.groups is not None:
        differs[1:] |= counts.groups[1:] != counts.groups[:-1]
    summed = counts[differs]
    summed.counts = np.add.reduceat(counts.counts, np.flatnonzero(differs))
    return summed


def merge(lists: list[Counts]) -> Counts:
    if len(lists) == 1:
        return lists[0]
    a, b = merge(lists[: len(lists) // 2]), merge(lists[len(lists) // 2 :])
    both = Counts.room_for(len(a) + len(b))
    return both[: _merge(a.keys, a.counts, b.keys, b.counts, both.keys, both.counts)]


def side_by_side(streams: Iterable[Iterator[Counts]]) -> Iterator[list[Counts]]:
    """Cut the streams at the same keys, so that the cuts can be merged apart."""
    heads = [(stream, Counts.room_for(0)) for stream in streams]
    while True:
        refilled = ((stream, head or next(filter(len, stream), None)) for stream, head in heads)
        heads = [(stream, head) for stream, head in refilled if head]
        if not heads:
            return
        bound = min(head.keys[-1] for _, head in heads)
        cuts = [head.keys.searchsorted(bound, "right") for _, head in heads]
        yield [head[:cut] for (_, head), cut in zip(heads, cuts, strict=True)]
        heads = [(stream, head[cut:]) for (stream, head), cut in zip(heads, cuts, strict=True)]
