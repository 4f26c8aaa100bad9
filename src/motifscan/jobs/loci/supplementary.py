"""Use a supplementary record of an aligned read only where its primary record lacks the locus.

Either may come first in the file. So the tracts of supplementary records wait until its end.
"""

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Layout
from motifscan.kernels.protocol import (
    KIND,
    NOTE,
    OPEN_SIDE,
    SEGMENT,
    START,
    STOP,
    SUPPLEMENTARY_MARK,
)
from motifscan.strings import PackedStrings

_MARK = bytes([SUPPLEMENTARY_MARK])


class Supplementary:
    def __init__(self) -> None:
        self._primary: list[Array] = []  # hashes of the read and locus of each tract
        self._held: dict[int, tuple[bytes, Array, Array]] = {}  # by the same: name, row, letters

    def hold_back(self, layout: Layout, tracts: Array, letters: Array) -> Array:
        """Returns the tracts of primary records."""
        if "supplementary" not in layout.provenance.remarks or not len(tracts):
            return tracts
        names = layout.names.take(tracts[:, SEGMENT]).split()
        loci = (tracts[:, KIND] >> 1).tolist()
        keys = np.array(
            [hash((n.removesuffix(_MARK), each)) for n, each in zip(names, loci, strict=True)]
        )
        is_primary = np.array([not name.endswith(_MARK) for name in names])
        self._primary.append(keys[is_primary])
        for index in np.flatnonzero(~is_primary).tolist():
            row, rival = tracts[index].copy(), self._held.get(int(keys[index]))
            if rival is None or (rival[1][OPEN_SIDE] and not row[OPEN_SIDE]):
                own = letters[row[NOTE] : row[NOTE] + row[STOP] - row[START]].copy()
                self._held[int(keys[index])] = names[index][:-1], row, own
        return tracts[is_primary]

    def release(self, last: Layout) -> tuple[Layout, Array, Array] | None:
        """When an input ends: the tracts that no primary record had, with their own layout."""
        is_new = ~np.isin(list(self._held), np.concatenate([np.empty(0, np.int64), *self._primary]))
        held = [each for each, kept in zip(self._held.values(), is_new, strict=True) if kept]
        self._primary, self._held = [], {}
        if not held:
            return None
        names, rows, letters = zip(*held, strict=True)
        tracts, numbers = np.array(rows), np.arange(len(held))
        tracts[:, SEGMENT], tracts[:, NOTE] = numbers, np.cumsum([0, *map(len, letters[:-1])])
        layout = Layout(
            last.provenance, PackedStrings.of_bytes(list(names)), 0 * numbers, 0 * numbers, numbers
        )
        layout.records_before = -((last.provenance.source + 1) << 32)  # unlike any other record's
        return layout, tracts, np.concatenate(letters)
