"""The search for tandem repeats that have errors: see kernels/tandem.py."""

from itertools import product

import numpy as np

from motifscan.alphabet import PADDING, A, Array, C, G, T
from motifscan.kernels.protocol import BAND, FULL, NOTE, PERIOD, STOP, TANDEM_COLUMNS, TANDEM_SEED
from motifscan.native import Kernel
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings

_discover = Kernel("tandem.discover")
_find_named = Kernel("tandem.find_named")
_go_on = Kernel("tandem.go_on")
_mark_redundant = Kernel("tandem.mark_redundant")

_WORDS, _SLOT = 4**TANDEM_SEED, 2048


class TandemSearch:
    def __init__(self, longest: int, min_score: int, units: list[bytes]) -> None:
        """With no units, any of up to `longest` bases."""
        self.longest, self._min_score = longest, min_score
        self._units = PackedStrings.of_bytes(units)
        self._phases = np.array([_phases(unit) for unit in units], np.int64)

    def find(self, codes: Array, windows: Array, scratch: Scratch) -> tuple[Array, list[bytes]]:
        """Rows of TANDEM_COLUMNS, whose SEGMENT is their window, and their units."""
        work = self._work(int((windows[:, 1] - windows[:, 0]).max()), scratch)
        count, room = FULL, 1 << 12
        while count == FULL:
            rows = scratch.array("tandems", room * TANDEM_COLUMNS)
            letters = scratch.array("tandem_letters", 64 * room, np.uint8)
            if len(self._units):
                named = self._phases, self._units.blob, self._units.ends
                count = _find_named(codes, windows, self._min_score, *named, *work, rows, letters)
            else:
                memory = np.full(_WORDS + _SLOT, -_SLOT), np.full(_SLOT, -1)
                units = np.zeros(4 * _SLOT, np.uint8)
                limits = self.longest, self._min_score
                count = _discover(codes, windows, *limits, *memory, units, *work, rows, letters)
            room *= 4
        table = rows.reshape(-1, TANDEM_COLUMNS)[:count].copy()
        places = table[:, [NOTE, PERIOD]].tolist()
        return table, [letters[at : at + size].tobytes() for at, size in places]

    def go_on(
        self, codes: Array, shift: int, stop: int, row: Array, unit: bytes, scratch: Scratch
    ) -> None:
        work = self._work(stop - shift - int(row[STOP]), scratch)
        _go_on(
            codes,
            shift,
            stop,
            len(self._units),
            row,
            np.frombuffer(unit + bytes(PADDING), np.uint8),
            *work,
        )

    def _work(self, rows: int, scratch: Scratch) -> tuple[Array, ...]:
        return (
            scratch.array("ring", _SLOT + 2 * PADDING, np.uint8),
            scratch.array("waves", BAND * (rows // 2 + 500)),
            scratch.array("wave_origins", rows + 500),
            scratch.array("votes", 10 * _SLOT),
        )


def are_redundant(table: Array) -> Array:
    marks = np.zeros(len(table), np.uint8)
    _mark_redundant(table, marks)
    return marks > 0


def _phases(unit: bytes) -> Array:
    phases, circle = np.full(_WORDS, -1), unit * (TANDEM_SEED + 1)
    ranks = [[rank for rank, base in enumerate((A, C, G, T)) if code & base] for code in range(16)]
    for start in reversed(range(len(unit))):
        words = np.array([*product(*(ranks[code] for code in circle[start:][:TANDEM_SEED]))])
        phases[words @ 4 ** np.arange(TANDEM_SEED)[::-1]] = (start + TANDEM_SEED - 3) % len(unit)
    return phases
