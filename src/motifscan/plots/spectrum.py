"""The k-mer spectrum: how many distinct k-mers have each count."""

from collections import Counter
from typing import Any

import numpy as np

from motifscan.plots.picture import BLUE, Picture, count_axis, say_empty, tally
from motifscan.plots.subject import counted
from motifscan.rows.columns import Rows


class Drawing(Picture):
    def start(self) -> None:
        self._kmers: Counter[int] = Counter()

    def add(self, rows: Rows) -> None:
        counts = rows.numbers("count")
        if "kmers" in rows.columns:
            tally(self._kmers, counts, rows.numbers("kmers"))
        else:
            self._kmers[1] += int(np.count_nonzero(counts == 1))
            tally(self._kmers, counts[counts > 1])

    def draw(self, figure: Any) -> str:
        axes = figure.subplots()
        points = {count: kmers for count, kmers in self._kmers.items() if count and kmers}
        axes.plot(list(points), list(points.values()), "o", color=BLUE, markersize=3)
        count_axis(axes.xaxis, logarithmic=max(points, default=0) > 200)
        count_axis(axes.yaxis, logarithmic=max(points.values(), default=0) > 100)
        axes.set(xlabel="times that a k-mer occurs", ylabel="distinct k-mers")
        if not points:
            say_empty(axes, "no k-mers")
        return f"The spectrum of {counted(sum(points.values()), 'distinct k-mer')}"
