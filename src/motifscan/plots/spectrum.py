"""The k-mer spectrum: how many distinct k-mers have each count."""

from collections import Counter
from typing import Any

import numpy as np

from motifscan.plots.picture import BLUE, Picture, count_axis, say_empty, tally
from motifscan.rows.columns import Rows


class Drawing(Picture):
    def __init__(self, job: Any, format: str) -> None:
        super().__init__(job, format)
        self._kmers: Counter[int] = Counter()

    def add(self, rows: Rows) -> None:
        counts = rows.numbers("count")
        if "kmers" in rows.columns:
            tally(self._kmers, counts, rows.numbers("kmers"))
        else:
            self._kmers[1] += int(np.count_nonzero(counts == 1))
            tally(self._kmers, counts[counts > 1])

    def draw(self, figure: Any) -> None:
        axes = figure.subplots()
        points = {count: kmers for count, kmers in self._kmers.items() if count and kmers}
        axes.plot(list(points), list(points.values()), "o", color=BLUE, markersize=3)
        count_axis(axes.xaxis, logarithmic=max(points, default=0) > 200)
        count_axis(axes.yaxis, logarithmic=max(points.values(), default=0) > 100)
        title = f"Spectrum of {sum(points.values()):,} distinct {self.job.overlap + 1}-mers"
        axes.set(xlabel="count", ylabel="distinct k-mers", title=title)
        if not points:
            say_empty(axes, "no k-mers")
