"""--wide: the first rows of the table, as colours."""

from typing import Any

import numpy as np

from motifscan.alphabet import Array
from motifscan.plots import bars
from motifscan.plots.picture import Picture, count_axis, place_names, place_noun
from motifscan.plots.subject import counted, label
from motifscan.rows.columns import Rows

_ROWS, _COLUMNS = 40, 64


class Drawing(Picture):
    def start(self) -> None:
        self._names: list[str] = []
        self._counts = np.empty((0, len(self.job.kmer_names)), np.int64)
        self._places, self._noun = 0, "sequence"

    def add(self, rows: Rows) -> None:
        self._places, self._noun = self._places + len(rows), place_noun(rows)
        if wanted := min(_ROWS - len(self._names), len(rows)):
            first = rows[np.arange(wanted)]
            self._names += place_names(first)
            counts = np.array([first.numbers(name) for name in self.job.kmer_names])
            self._counts = np.vstack([self._counts, counts.T])

    def draw(self, figure: Any) -> str:
        if not self._counts.any():
            bars.draw_named(figure, [], [], "count")
            return self._rows_shown()
        values, unit = self._counts, "count"
        if not self.job.search:  # as shares of all k-mers, long and short sequences compare
            values = 100 * values / np.maximum(values.sum(axis=1, keepdims=True), 1)
            unit = f"% of the {self._noun}'s k-mers"
        filled = values[values.any(axis=1)]
        # The k-mers that differ most between the rows are those that tell them apart.
        ranks = filled.std(axis=0) if len(filled) > 1 else filled[0]
        columns = np.sort(np.argsort(-ranks, kind="stable")[:_COLUMNS])
        self._draw_cells(figure, values, columns, unit)
        which = "differ most" if len(filled) > 1 else "are most frequent"
        left_out = f"; only the {len(columns)} of {len(ranks):,} k-mers that {which}"
        return self._rows_shown() + left_out * (len(columns) < len(ranks))

    def _draw_cells(self, figure: Any, values: Array, columns: Array, unit: str) -> None:
        kmers = [label(self.job.kmer_names[column]) for column in columns]
        figure.set_size_inches(10, max(3, 2 + 0.17 * len(values) + 0.07 * max(map(len, kmers))))
        axes = figure.subplots()
        cells = axes.pcolormesh(values[:, columns], vmin=0, cmap="viridis")
        axes.set_xticks(np.arange(len(kmers)) + 0.5, kmers, rotation=90, family="monospace", size=8)
        axes.set_yticks(np.arange(len(values)) + 0.5, [label(name) for name in self._names])
        axes.set(xlabel="k-mer", ylim=(len(values), 0))
        scale = figure.colorbar(cells, label=unit)
        if unit == "count":
            count_axis(scale.ax.yaxis)

    def _rows_shown(self) -> str:
        return f"The first {_ROWS} of " * (self._places > _ROWS) + counted(self._places, self._noun)
