"""A large table in which every line has the same number of tabs, and no other separator.

Only the columns that are asked for become Python objects.
"""

import numpy as np

from motifscan.alphabet import Array
from motifscan.strings import PackedStrings

_FEWEST_BYTES = 1 << 16  # a smaller one is read line by line before a kernel would have loaded


class EvenTable:
    def __init__(self, data: Array, ends: Array, width: int) -> None:
        """Cell i, with the tab or line end after it, is data[ends[i]:ends[i + 1]]."""
        self._cells, self._width = PackedStrings(data, ends), width
        self.rows = len(self._cells) // width

    @classmethod
    def of(cls, text: str) -> "EvenTable | None":
        if len(text) < _FEWEST_BYTES or '"' in text or "#" in text:
            return None
        if " " in text and any(mark in text for mark in (" \t", "\t ", " \n", "\n ")):
            return None
        data = np.frombuffer(f"\n{text}\n".encode(errors="surrogateescape"), np.uint8)
        ends = np.flatnonzero(data <= ord("\n"))
        marks, width = data[ends[1:]], text.partition("\n")[0].count("\t") + 1
        if width < 3 or len(marks) % width:
            return None
        if (marks.reshape(-1, width) != [*b"\t" * (width - 1), *b"\n"]).any():
            return None
        has_names = (ends[1::width] - ends[:-1:width] > 1).all()
        return cls(data[1:], ends, width) if has_names else None

    def column(self, column: int | None) -> list[str]:
        if column is None or column >= self._width:
            return [""] * self.rows
        text = self._take(column).joined().decode(errors="surrogateescape")
        return text[:-1].split(text[-1])

    def integers(self, column: int) -> Array | None:
        if column >= self._width:
            return None
        cells = self._take(column)
        text, lengths = cells.joined(), cells.lengths()
        if text.translate(None, b"0123456789\t\n") or lengths.min() < 2 or lengths.max() > 19:
            return None
        return np.fromstring(text, np.int64, sep=" ")

    def _take(self, column: int) -> PackedStrings:
        return self._cells.take(np.arange(column, len(self._cells), self._width))
