"""Plans for the bit-plane kernel: which positions of each probe to test, and where its gaps are."""

import math

import numpy as np

from motifscan.alphabet import OPTIONAL, STRICT, Array, N
from motifscan.kernels.protocol import SMEAR
from motifscan.native import Kernel
from motifscan.patterns.probes import Probes
from motifscan.scratch import Scratch

_find = Kernel("bitplane.find")
_find_with_edit = Kernel("one_edit.find")

_STRIP = 4032  # bytes of a plane, so that a tile's planes about fill the first-level cache
_SLACK = 320  # the kernel works on up to 256 bytes at a time
# A costlier or denser search gains nothing by the prefilter.
_PREFILTER_NS, _PREFILTER_CHANCE = 1, 1 / 500
_EXACT_STEP_NS, _LEVEL_STEP_NS, _EDIT_STEP_NS = 0.0012, 0.0011, 0.005


class Bitplane:
    def __init__(self, probes: Probes) -> None:
        self._probes = probes
        # Testing more positions than make a chance match this rare costs more than it saves.
        self._bits = 17 + 7 * probes.mismatches
        tested = np.minimum(probes.positions.lengths(), self._bits // 2).sum() + 3 * len(probes)
        levels = probes.mismatches + 1
        self.cost = tested * (_LEVEL_STEP_NS * levels if probes.mismatches else _EXACT_STEP_NS)

    def prepare(self) -> None:
        _find.expect("B==lll===BBll")
        span = self._probes.span
        self._strip = max(_STRIP, span // 16 * 64)
        self._stride = (self._strip + 2 * span + _SLACK) // 64 * 64
        classes: dict[int, int] = {}
        steps: list[int] = []
        heads: list[int] = []
        for positions in self._probes.positions.split():
            heads += len(steps), sum(bool(position & OPTIONAL) for position in positions)
            steps += self._plan(positions, classes)
        lacking = [[bit for bit in range(4) if not code >> bit & 1] for code in classes]
        self._classes = np.array([(bits * 3)[:3] for bits in lacking], np.int64) * self._stride
        self._steps = np.array(steps, np.int64)
        self._heads = np.array([*heads, len(steps), span], np.int64)
        is_sparse = self.cost < _PREFILTER_NS and self._probes.chance() < _PREFILTER_CHANCE
        self.prefilter = self._bind if is_sparse else None

    def find(self, codes: Array, begin: int, stop: int, out: Array, scratch: Scratch) -> int:
        return _find(codes, begin, stop, *self._arguments(scratch), out)

    def _bind(self, codes: Array, out: Array, scratch: Scratch) -> Array:
        return _find.bind(codes, 0, 0, *self._arguments(scratch), out)

    def _arguments(self, scratch: Scratch) -> tuple:
        mismatches = self._probes.mismatches
        planes = scratch.array("planes", (4 + len(self._classes)) * self._stride, np.uint8)
        levels = scratch.array("levels", max(mismatches + 1, 4) * self._stride, np.uint8)
        plan = self._classes, self._steps, self._heads, mismatches, self._strip, self._stride
        groups = scratch.array("groups", self._strip // 64)
        return *plan, planes, levels, groups

    def _plan(self, positions: bytes, classes: dict[int, int]) -> list[int]:
        """A probe's steps, last position first. Offsets are those with every gap at its least."""
        tested = self._most_telling(positions)
        offset = sum(not position & OPTIONAL for position in positions)
        steps: list[int] = []
        gap = 0
        for index in reversed(range(len(positions))):
            if positions[index] & OPTIONAL:
                gap += bool(steps)
                continue
            offset -= 1
            if index in tested:
                steps += _smear(gap)
                gap = 0
                plane = 4 + classes.setdefault(positions[index] & N, len(classes))
                steps += plane * self._stride + offset, 0 if positions[index] & STRICT else -1
        return steps + _smear(gap)

    def _most_telling(self, positions: bytes) -> set[int]:
        choices = [(position & N).bit_count() for position in positions]
        required = [i for i, p in enumerate(positions) if not p & OPTIONAL and p & N != N]
        # A gap gives as many more chances to match as it has lengths.
        bits = -math.log2(1 + sum(bool(position & OPTIONAL) for position in positions))
        tested = set()
        for index in sorted(required, key=choices.__getitem__):
            if bits < self._bits:
                tested.add(index)
                bits += math.log2(4 / choices[index])
        return tested


class OneEdit(Bitplane):
    """Proposes the starts that are within one insertion, deletion or substitution of a probe."""

    def __init__(self, probes: Probes) -> None:
        super().__init__(probes)
        self._bits = 26
        lengths = probes.positions.lengths()
        self.cost = _EDIT_STEP_NS * (np.minimum(lengths, self._bits // 2) + 1).sum()
        self.chance = probes.chance() * 6 * lengths.mean()  # each has about so many neighbours

    def find(self, codes: Array, begin: int, stop: int, out: Array, scratch: Scratch) -> int:
        return _find_with_edit(codes, begin, stop, *self._arguments(scratch), out)


def _smear(gap: int) -> list[int]:
    steps: list[int] = []
    covered = 1
    while covered <= gap:
        moved = min(covered, gap + 1 - covered)
        steps += SMEAR, moved
        covered += moved
    return steps
