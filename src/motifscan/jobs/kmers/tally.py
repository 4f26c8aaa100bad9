"""Counts the k-mers of one part in a hash table, whose size goes by the distinct ones."""

import os
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.jobs.kmers import counts
from motifscan.jobs.kmers.counts import Counts
from motifscan.jobs.kmers.parts import mapped
from motifscan.native import Kernel

_add = Kernel("tally.add")
_take_words = Kernel("tally.take_words")
_take_unordered = Kernel("tally.take_unordered")
_list_suffixes = Kernel("tally.list_suffixes")
_take_counts = Kernel("tally.take_counts")

FEWEST_SLOTS = 1 << 12
_SLOT_BYTES = 28  # the slot, and its share of the lists that are made of a full table

Pieces = Callable[[], Iterable[Array]]  # the words of a part; it may be asked more than once


def hashed(words: Array) -> Array:
    """Alike for the words of one k-mer, whose weights are shifted out. Its top bits are random."""
    return words.astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15 << 10 & (1 << 64) - 1)


class Tally:
    """For one thread. If a part's k-mers outgrow the room, their upper half is left to a later
    pass. Take all that a method yields, as that is what empties the table."""

    def __init__(self, room: int, suffix_type: np.dtype) -> None:
        fitting = 1 << max(room // _SLOT_BYTES, 1).bit_length() - 1
        self._most_slots = max(fitting, FEWEST_SLOTS)
        self._suffix_type, self._state = suffix_type, np.zeros(2, np.int64)
        self._table = self._memory = np.zeros(0, np.int64)

    def words(self, pieces: Pieces, expected: int) -> Iterator[Array]:
        """The part as counted words (see kernels/tally.py), in no order."""
        for _ in self._passes(pieces, expected):
            yield from self._emptied()

    def counts(self, pieces: Pieces, expected: int, base: int, in_order: bool) -> Iterator[Counts]:
        """The k-mers, as base + suffix."""
        signed_base = counts.as_signed(base)
        for _ in self._passes(pieces, expected):
            yield from self._in_order(signed_base) if in_order else self._unordered(signed_base)
            self._state[:] = 0

    def _in_order(self, base: int) -> Iterator[Counts]:
        suffixes = self._suffixes()
        suffixes.sort()
        for first in range(0, len(suffixes), counts.BLOCK):
            some = suffixes[first : first + counts.BLOCK]
            block = Counts.room_for(len(some))
            _take_counts(some, base, self._salt, self._table, block.keys, block.counts)
            yield block

    def _unordered(self, base: int) -> Iterator[Counts]:
        left = int(self._state[0])
        while left:
            block = Counts.room_for(min(left, 4 * counts.BLOCK))
            left -= _take_unordered(self._table, base, block.keys, block.counts, self._state)
            yield block

    def _passes(self, pieces: Pieces, expected: int) -> Iterator[None]:
        """Fills the table with one range of suffixes after another."""
        self._resize(1 << (5 * expected // 2).bit_length())
        # Words come in an earlier table's order. With its hash, they would pile up in this one.
        self._salt = int.from_bytes(os.urandom(7))
        low, top = 0, (1 << 54) - 1
        while low <= top:
            high = top
            for words in pieces():
                while len(words := words[self._add(words, low, high) :]):
                    high = self._make_room(low, high)
            yield
            low = high + 1

    def _add(self, words: Array, low: int, high: int) -> int:
        return _add(words, low, high, self._salt, self._table, self._state)

    def _make_room(self, low: int, high: int) -> int:
        """Returns the highest suffix that this pass goes on with."""
        slots = len(self._table) // 2
        if slots == self._most_slots:
            high = int(np.sort(self._suffixes())[slots // 4 - 1])
        held = list(self._emptied())
        self._resize(2 * slots)
        for words in held:
            self._add(words, low, high)
        return high

    def _resize(self, slots: int) -> None:
        slots = min(max(slots, FEWEST_SLOTS), self._most_slots)
        if len(self._memory) < 2 * slots:
            self._memory = mapped(2 * slots, np.dtype(np.int64))
        self._table = self._memory[: 2 * slots]

    def _suffixes(self) -> Array:
        suffixes = np.empty(self._state[0], self._suffix_type)
        _list_suffixes(self._table, suffixes)
        return suffixes

    def _emptied(self) -> Iterator[Array]:
        filled = int(self._state[0])
        while filled and self._state[1] < len(self._table):
            words = np.empty(filled + filled // 64 + 256, np.uint64)
            yield words[: _take_words(self._table, words, self._state)]
        self._state[:] = 0
