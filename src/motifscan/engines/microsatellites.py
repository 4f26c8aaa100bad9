"""The search for stretches that equal themselves one to six bases on."""

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Chunk
from motifscan.engines.search import Search
from motifscan.native import Kernel
from motifscan.scratch import Scratch

_find = Kernel("microsatellites.find")

_WIDEST = 1 << 28
_COST_NS = 0.5


class PeriodSearch(Search):
    """A hit is a tract less its last unit, cut at the batch's ends; its rank is the period - 1."""

    def __init__(self, min_copies: Array) -> None:
        self._fewest = (min_copies - 1) * np.arange(1, len(min_copies) + 1)
        super().__init__(_WIDEST, len(min_copies) - 1, 0, _COST_NS)

    def find(
        self, chunk: Chunk, begin: int, stop: int, keys: Array, scratch: Scratch
    ) -> tuple[int, int]:
        open_runs = scratch.array("open_runs", len(self._fewest))
        count = _find(chunk.codes, begin, stop, self._fewest, self.shifts, open_runs, keys)
        return count, count
