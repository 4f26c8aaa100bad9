"""One pattern's hits in each record: a bar for each of a few records, or else a histogram."""

from collections import Counter
from typing import Any

import numpy as np

from motifscan.plots import bars
from motifscan.plots.picture import Picture, place_names, place_noun, tally
from motifscan.plots.subject import counted
from motifscan.rows.columns import Rows


class Drawing(Picture):
    def start(self) -> None:
        self._tallied: Counter[int] = Counter()
        self._names: list[str] = []
        self._counts: list[int] = []
        self._noun = "sequence"

    def add(self, rows: Rows) -> None:
        self._noun = place_noun(rows)
        tally(self._tallied, rows.numbers("count"))
        if self._tallied.total() <= bars.MOST_NAMED:
            self._names += place_names(rows)
            self._counts += rows.numbers("count").tolist()

    def draw(self, figure: Any) -> str:
        places, noun = self._tallied.total(), self._noun
        if places > bars.MOST_NAMED:
            bars.draw_histogram(figure, self._tallied, f"hits in a {noun}", f"{noun}s")
        else:
            bars.draw_named(figure, self._names, self._counts, "hits")
        hits = int(np.dot(list(self._tallied), list(self._tallied.values())))
        having = places - self._tallied[0]
        return f"{counted(hits, 'hit')} in {having:,} of {counted(places, noun)}"
