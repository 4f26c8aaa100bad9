"""The most frequent patterns, k-mers or families of repeats, summed over all rows."""

from collections import Counter
from typing import Any

import numpy as np

from motifscan.plots import bars
from motifscan.plots.picture import Picture, tally
from motifscan.rows.columns import Kmers, Labels, Rows, to_array

_KEPT = 1 << 20  # past twice so many k-mers, the rarest are forgotten


class Drawing(Picture):
    def start(self) -> None:
        self._totals: Counter[int] = Counter()
        self._column: Any = None
        self._families: dict[str, int] = {}

    def add(self, rows: Rows) -> None:
        if "family" in rows.columns:  # each batch has labels of its own
            families = to_array(rows.columns["family"]).tolist()
            keys = np.array([self._families.setdefault(f, len(self._families)) for f in families])
            tally(self._totals, keys, rows.numbers("bases"))
            return
        self._column = column = rows.columns.get("kmer") or rows.columns["pattern"]
        assert isinstance(column, Kmers | Labels)
        keys = column.values if isinstance(column, Kmers) else column.indices
        tally(self._totals, keys, rows.numbers("count"))
        if len(self._totals) > 2 * _KEPT:
            self._totals = Counter(dict(self._totals.most_common(_KEPT)))

    def draw(self, figure: Any) -> str:
        top = self._totals.most_common(bars.MOST_NAMED)
        what = "bases in tracts" if self._families else "count"
        if not top:
            bars.draw_named(figure, [], [], what)
            return "No rows"
        keys, column = [key for key, _ in top], self._column
        if self._families:
            units = np.array(list(self._families), object)[keys]
            names = np.array([u if len(u) <= 20 else f"{u[:12]}… ({len(u)} bases)" for u in units])
        elif isinstance(column, Kmers):
            names = to_array(Kmers(np.array(keys, np.uint64), column.k))
        else:
            names = to_array(Labels(column.texts, np.array(keys)))
        bars.draw_named(figure, names, [count for _, count in top], what)
        if len(self._totals) == len(top):
            return "Summed over all sequences"
        kind = "largest families" if self._families else "most frequent"
        return f"Only the {len(top)} {kind} are shown, summed over all sequences"
