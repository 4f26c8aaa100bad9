"""Knuth-Morris-Pratt, as in Riza et al.

The prefix table holds for plain letters only, so it seeks each probe's longest plain stretch.
"""

from motifscan.alphabet import Array
from motifscan.engines import seeds
from motifscan.native import Kernel
from motifscan.patterns.probes import Probes
from motifscan.scratch import Scratch

_find = Kernel("kmp.find")

_LONGEST = 256


class Kmp:
    def __init__(self, probes: Probes) -> None:
        self._positions = probes.positions.blob
        self._seeds = seeds.choose_for_passes(probes, _LONGEST, 1)
        self.cost = len(probes) + seeds.verifying_cost(self._seeds)

    def prepare(self) -> None:
        """The kernel makes the prefix table as it goes."""

    def find(self, codes: Array, begin: int, stop: int, out: Array, scratch: Scratch) -> int:
        prefix = scratch.array("prefix", _LONGEST)
        return _find(codes, begin, stop, self._seeds, self._positions, prefix, out)
