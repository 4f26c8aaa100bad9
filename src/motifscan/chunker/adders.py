"""The adders of Riza et al.: the number of a record's bases that lie before a chunk.

A worker knows only positions in its own chunk. Adding the adder makes coordinates of them.
"""

import numpy as np

from motifscan.chunker.chunk import NO_NAME, Layout
from motifscan.errors import InputError
from motifscan.strings import PackedStrings


class Adders:
    """Takes every layout in order, and completes it."""

    def __init__(self) -> None:
        self._name = NO_NAME  # of the record that is open
        self._origin = self._position = self._records = self._bases = self._earlier_bases = 0
        self._all_records = 0

    @property
    def has_only_headers(self) -> bool:
        """Of the current input, so far."""
        return self._records > 0 and self._bases == self._earlier_bases

    def place(self, layout: Layout) -> None:
        """Raises the layout's fault, if it has one, with the record and the base."""
        if layout.provenance.is_first:
            self._name, self._earlier_bases = NO_NAME, self._bases
            self._origin = self._position = self._records = 0
        layout.offsets[0] = self._position
        layout.origin = self._origin
        layout.bases_before, layout.records_before = self._bases, self._all_records
        self._all_records += int(layout.records[-1])
        if last := len(layout.lengths) - 1:
            layout.names = self._complete(layout.names)
            self._name = PackedStrings.of_bytes([layout.names[last]])
            self._origin = int(layout.offsets[last])
            self._position = self._origin + int(layout.lengths[last])
            self._records += last
            self._bases += int(layout.lengths.sum())
        else:
            layout.names, length = self._name, layout.lengths.item()
            self._position += length
            self._bases += length
        if layout.fault:
            name = self._name[0].decode()[:200]
            place = f"record {name}, base {self._position + 1}" if name else "first record"
            raise InputError(f"{place}: {layout.fault}")

    def _complete(self, names: PackedStrings) -> PackedStrings:
        if not names.lengths()[1:].all():
            names = PackedStrings.of_bytes(
                [b""]
                + [
                    name or b"unnamed_%d" % number
                    for number, name in enumerate(names.split()[1:], self._records + 1)
                ]
            )
        ends = names.ends + self._name.ends[1]
        ends[0] = 0
        return PackedStrings(np.concatenate([self._name.blob[: ends[1]], names.blob]), ends)
