"""The dense Aho-Corasick automaton of all seeds, which dfa.py and coex.py walk in their ways."""

import math

import numpy as np

from motifscan.alphabet import PADDING, Array
from motifscan.engines import seeds
from motifscan.kernels.protocol import LANES, SEED_LENGTH, SEED_OFFSET, SEED_SLACK, SEED_WORDS
from motifscan.native import Kernel
from motifscan.patterns.probes import Probes
from motifscan.scratch import Scratch

_build = Kernel("aho_corasick.build")

_MOST_STATES = 1 << 23
_CACHED_STATES = 1 << 16
_CACHED_NS, _UNCACHED_NS = 0.65, 4.0


class Automaton:
    def __init__(self, probes: Probes) -> None:
        self._positions = probes.positions.blob
        count = len(probes) * (probes.mismatches + 1)
        most_words = max(1, min(max(16, (1 << 14) // count), 256, (1 << 22) // count))
        # Seeds long enough for false candidates to be rare, unless the states would be too many.
        longest = math.ceil(math.log(count, 4)) + 8
        while True:
            self._seeds = seeds.choose(probes, longest, most_words)
            by_length = np.bincount(self._seeds[:, SEED_LENGTH], self._seeds[:, SEED_WORDS])
            reaching = by_length[::-1].cumsum()[::-1]
            states = np.minimum(reaching, 4.0 ** np.arange(len(reaching))).cumsum()
            if states[-1] <= _MOST_STATES:
                break
            longest = int(states.searchsorted(_MOST_STATES, "right")) - 1
        self._room = int(states[-1])
        self._depth = len(reaching) - 1
        walking = _CACHED_NS if self._room <= _CACHED_STATES else _UNCACHED_NS
        self.cost = walking + seeds.verifying_cost(self._seeds)

    def prepare(self) -> None:
        table, heads = np.zeros(4 * self._room, np.int32), np.zeros(self._room, np.int32)
        outputs = np.zeros(2 + 2 * int(self._seeds[:, SEED_WORDS].sum()), np.int32)
        letters, work = np.zeros(self._room, np.uint8), np.zeros(2 * self._room, np.int32)
        states = _build(self._positions, self._seeds, table, heads, outputs, letters, work)
        self._automaton = table[: 4 * states], heads[:states], outputs, self._seeds
        self._letters = letters[:states]
        self._reach = int(self._seeds[:, [SEED_OFFSET, SEED_SLACK, SEED_LENGTH]].sum(axis=1).max())

    def _range(self, codes: Array, begin: int, stop: int) -> tuple[Array, int, int, int]:
        return codes, begin, stop, min(stop + self._reach - 1, len(codes) - PADDING)


def lane_buffers(scratch: Scratch) -> tuple[Array, Array]:
    return scratch.array("lanes", LANES), scratch.array("ranks", 64 * LANES, np.uint8)
