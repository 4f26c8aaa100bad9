"""Memeti and Pllana's K-mers CoEx: the automaton walked from guessed start states."""

from motifscan.alphabet import Array
from motifscan.engines.aho_corasick import Automaton, lane_buffers
from motifscan.native import Kernel
from motifscan.scratch import Scratch

_coex = Kernel("coex.find")


class Coex(Automaton):
    def find(self, codes: Array, begin: int, stop: int, out: Array, scratch: Scratch) -> int:
        guessing = self._letters, scratch.array("path", self._depth + 1)
        return _coex(
            *self._range(codes, begin, stop),
            *self._automaton,
            *guessing,
            *lane_buffers(scratch),
            out,
        )
