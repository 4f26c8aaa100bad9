"""PCR products: a primer on the plus strand, and its partner further along on the minus strand."""

import numpy as np

from motifscan.alphabet import PADDING, Array
from motifscan.chunker.chunk import Chunk
from motifscan.engines.search import ProbeSearch, Search
from motifscan.kernels.protocol import FULL
from motifscan.scratch import Scratch

MISMATCH_BITS = 8  # a product's mismatches are the forward primer's << this | the reverse one's


class ProductSearch(Search):
    """The pattern 2 * pair is a forward primer, and the next is its partner.

    A product's rank is 2 * its name's number, + 1 if the reverse primer is on the plus strand.
    """

    def __init__(self, primers: ProbeSearch, numbers: Array, max_size: int) -> None:
        self._primers, self._numbers, self._max_size = primers, numbers, max_size
        self.engine, self.chance = primers.engine, primers.chance
        ranks = 2 * int(numbers.max()) + 1
        super().__init__(max(max_size, primers.span), ranks, (1 << 2 * MISMATCH_BITS) - 1, 10.0)

    def bindings(self, scratch: Scratch) -> Array:
        """For each primer, the hits that `find` has seen since the caller set this to 0."""
        return scratch.array("bindings", 2 * len(self._numbers))

    def find(
        self, chunk: Chunk, begin: int, stop: int, keys: Array, scratch: Scratch
    ) -> tuple[int, int]:
        last = min(stop + self._max_size, len(chunk.codes) - PADDING)
        count, load = self._primers.find(chunk, begin, last, keys, scratch)
        if count <= 0:
            return count, load
        hits, shifts = np.unique(keys[:count]), self._primers.shifts
        wrong, ranks, lengths = (
            (hits & (1 << high) - 1) >> low for low, high in zip([0, *shifts], shifts, strict=False)
        )
        starts = hits >> shifts[2]
        segments = chunk.starts.searchsorted(begin + starts, "right") - 1
        places = ranks << 40 | starts
        order = places.argsort()
        lefts = np.flatnonzero((ranks & 1 == 0) & (starts < stop - begin))
        wanted = (ranks[lefts] ^ 3) << 40 | starts[lefts]
        firsts, stops = places[order].searchsorted([wanted, wanted + self._max_size])
        if (total := int((counts := stops - firsts).sum())) > len(keys):
            return FULL, FULL
        left = lefts.repeat(counts)
        right = order[np.arange(total) + (stops - counts.cumsum()).repeat(counts)]
        sizes = starts[right] + lengths[right] - starts[left]
        is_minus = ranks[left] >> 1 & 1
        forward, reverse = np.where(
            is_minus, [wrong[right], wrong[left]], [wrong[left], wrong[right]]
        )
        products = starts[left] << self.shifts[2] | sizes << self.shifts[1]
        products |= (2 * self._numbers[ranks[left] >> 2] + is_minus) << self.shifts[0]
        products |= forward << MISMATCH_BITS | reverse
        fits = (
            (segments[left] == segments[right])
            & (lengths[left] <= sizes)
            & (sizes <= self._max_size)
        )
        keys[: fits.sum()] = products[fits]
        is_own = begin + starts < np.minimum((chunk.starts + chunk.layout.lengths)[segments], stop)
        np.add.at(self.bindings(scratch), ranks[is_own] >> 1, 1)
        return int(fits.sum()), max(load, total)
