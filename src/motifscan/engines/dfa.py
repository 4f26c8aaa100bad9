"""The automaton walked over many stretches at once, each of which overlaps the one before."""

from motifscan.alphabet import Array
from motifscan.engines.aho_corasick import Automaton, lane_buffers
from motifscan.native import Kernel
from motifscan.scratch import Scratch

_dfa = Kernel("dfa.find")


class Dfa(Automaton):
    def find(self, codes: Array, begin: int, stop: int, out: Array, scratch: Scratch) -> int:
        return _dfa(
            *self._range(codes, begin, stop),
            *self._automaton,
            self._depth,
            *lane_buffers(scratch),
            out,
        )
