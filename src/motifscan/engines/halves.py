"""The engine for thousands of patterns with mismatches: see kernels/halves.py."""

import numpy as np

from motifscan.alphabet import STRICT, Array, N
from motifscan.engines import Unfit
from motifscan.native import Kernel
from motifscan.patterns.probes import Probes
from motifscan.patterns.syntax import is_fixed
from motifscan.scratch import Scratch

_enter = Kernel("halves.enter")
_find = Kernel("halves.find")

_SHORTEST_WORD, _LONGEST_WORD = 3, 11
_MOST_ENTRIES = 30_000_000
_BASE_NS, _ENTRY_NS = 1.5, 15
_CHOICES = np.array([code.bit_count() for code in range(16)])


class Halves:
    def __init__(self, probes: Probes) -> None:
        self._probes, self._span = probes, probes.span
        self._size = min(int(probes.positions.lengths().min()) // 2, _LONGEST_WORD)
        if not probes.mismatches:
            raise Unfit("is for patterns with mismatches")
        if not is_fixed(probes.positions.joined()):
            raise Unfit("takes no gaps of several lengths")
        if self._size < _SHORTEST_WORD:
            raise Unfit(f"needs patterns of at least {2 * _SHORTEST_WORD} letters")
        ends, most = probes.positions.ends, probes.mismatches
        words = self._words(ends[:-1], most // 2) + self._words(
            ends[1:] - self._size, (most - 1) // 2
        )
        if words > _MOST_ENTRIES:
            raise Unfit("cannot hold so many patterns with so many mismatches")
        self.cost = _BASE_NS + _ENTRY_NS * words / 4**self._size

    def _words(self, firsts: Array, spare: int) -> float:
        """How many are within `spare` mismatches of the letters from these places."""
        by_mismatches = np.zeros((min(spare, self._size) + 1, len(firsts)))
        by_mismatches[0] = 1
        for offset in range(self._size):
            positions = self._probes.positions.blob[firsts + offset]
            fitting = _CHOICES[positions & N]
            spent = by_mismatches[:-1] * (4 - fitting) * (positions & STRICT == 0)
            by_mismatches *= fitting
            by_mismatches[1:] += spent
        return float(by_mismatches.sum())

    def prepare(self) -> None:
        positions, slots = self._probes.positions, np.zeros(4**self._size + 1, np.int32)
        plan = positions.blob, positions.ends, self._size, self._probes.mismatches
        stack = np.empty(4 * _LONGEST_WORD + 4, np.int64)
        _enter(*plan, stack, slots, stack[:0])
        is_used = np.packbits(slots > 0, bitorder="little")
        slots.cumsum(out=slots)
        entries = np.empty(slots[-1], np.int64)
        _enter(*plan, stack, slots, entries)
        self._plan = *plan[:2], self._span, *plan[2:], is_used, slots, entries

    def find(self, codes: Array, begin: int, stop: int, out: Array, scratch: Scratch) -> int:
        return _find(codes, begin, stop, *self._plan, scratch.array("hopeful_words", 257), out)
