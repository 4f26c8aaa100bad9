"""The sequence of each row, and that on either side of it."""

from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import PADDING, Array
from motifscan.native import Kernel
from motifscan.rows.columns import Rows, Schema
from motifscan.rows.stages import Stage
from motifscan.strings import PackedStrings

_spell = Kernel("strings.spell")

_BATCH_LETTERS = 4 << 20


class AddBases(Stage):
    """Adds `upstream` and `downstream`, or else `bases`: those two around the row's own."""

    def __init__(self, flank: int, circular: bool, with_own: bool = False) -> None:
        self.flank: int = flank
        self.with_own = with_own
        self.circular = circular

    def extend(self, schema: Schema) -> Schema:
        return schema | {"upstream": "text", "downstream": "text"}

    def apply(self, batches: Iterator[Rows]) -> Iterator[Rows]:
        for whole in batches:
            letters = (whole.numbers("end") - whole.numbers("start")) * self.with_own
            parts = np.cumsum(letters + 2 * self.flank) // _BATCH_LETTERS
            cuts = np.flatnonzero(np.diff(parts)) + 1
            for indices in np.split(np.arange(len(whole)), cuts):
                yield self._add(whole[indices] if len(cuts) else whole)

    def _add(self, rows: Rows) -> Rows:
        assert rows.layout and rows.layout.bases
        bases, segments = rows.layout.bases, rows.numbers("seqid")
        starts, ends = rows.numbers("start"), rows.numbers("end")
        origins, lengths = bases.origins[segments], bases.record_lengths[segments]
        is_minus = rows.numbers("strand") == 1
        if self.circular:
            flank = np.minimum(self.flank, lengths)
            firsts, lasts = starts - flank, ends + flank
        else:
            firsts, lasts = (
                np.maximum(starts - self.flank, 0),
                np.minimum(ends + self.flank, lengths),
            )

        def spell(first: Array, stop: Array) -> PackedStrings:
            bounds = np.append(0, np.cumsum(stop - first))
            text = np.empty(bounds[-1] + PADDING, np.uint8)
            _spell(
                bases.codes,
                origins,
                lengths,
                first % lengths,
                is_minus.view(np.uint8),
                bounds,
                text,
            )
            return PackedStrings(text, bounds)

        if self.with_own:
            rows.columns["bases"] = spell(firsts, lasts)
        else:
            rows.columns["upstream"] = spell(*np.where(is_minus, [ends, lasts], [firsts, starts]))
            rows.columns["downstream"] = spell(*np.where(is_minus, [firsts, starts], [ends, lasts]))
        return rows
