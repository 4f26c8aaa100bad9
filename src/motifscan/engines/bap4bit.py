"""Özcan's BAP4Bit: the packed word of each pattern, and its table of skips."""

import numpy as np

from motifscan.alphabet import Array, N
from motifscan.engines import seeds
from motifscan.kernels.protocol import COUNTER_BITS, MAY_END, SEED_FIRST, SEED_LENGTH
from motifscan.native import Kernel
from motifscan.patterns.probes import Probes
from motifscan.scratch import Scratch

_find = Kernel("bap4bit.find")

_WORD_LETTERS = 14
_LANES = 8
_TRIPLES = np.arange(4096)[:, None] >> np.array([0, 4, 8]) & N


class Bap4Bit:
    def __init__(self, probes: Probes) -> None:
        self._positions = probes.positions.blob
        self._seeds = seeds.choose_for_passes(probes, _WORD_LETTERS, 4**_WORD_LETTERS)
        self.cost = len(probes) + seeds.verifying_cost(self._seeds)

    def prepare(self) -> None:
        patterns = [
            (self._positions[first : first + length] & N).tolist() + [N] * (3 - length)
            for first, length in self._seeds[:, [SEED_FIRST, SEED_LENGTH]].tolist()
        ]
        self._words = np.array(
            [sum(code << COUNTER_BITS + 4 * i for i, code in enumerate(p)) for p in patterns]
        )
        self._skips = np.concatenate([_skip_table(pattern) for pattern in patterns])

    def find(self, codes: Array, begin: int, stop: int, out: Array, scratch: Scratch) -> int:
        lanes = scratch.array("lanes", _LANES)
        return _find(codes, begin, stop, self._seeds, self._words, self._skips, lanes, out)


def _skip_table(pattern: list[int]) -> Array:
    """For each three letters at a frame's end, the least shift at which they fit the pattern."""
    padded = np.array([N, N, N, *pattern])
    table = np.zeros(len(_TRIPLES), np.uint8)
    for shift in range(len(pattern), -1, -1):
        letters = padded[len(pattern) - shift :][:3]
        fits = (_TRIPLES | letters == letters).all(axis=1)
        table[fits] = shift if shift else table[fits] | MAY_END
    return table
