"""How many runs there are of each length: by unit, or for microsatellites by period."""

from collections import Counter, defaultdict
from typing import Any

import numpy as np

from motifscan.plots.picture import COLOURS, Picture, count_axis, say_empty, tally
from motifscan.plots.subject import counted, label
from motifscan.rows.columns import Rows


class Drawing(Picture):
    def start(self) -> None:
        self._is_summary = "longest_copies" in self.job.columns
        self._series: dict[str, Counter[int]] = defaultdict(Counter)

    def add(self, rows: Rows) -> None:
        copies = rows.numbers("longest_copies" if self._is_summary else "copies")
        units: Any = rows.columns["unit"]
        by_period = "family" in rows.columns
        groups = units.texts.lengths()[units.indices] if by_period else units.indices
        for group in np.unique(groups).tolist():
            name = f"period {group}" if by_period else units.texts[group].decode()
            tally(self._series[name], copies[groups == group])

    def draw(self, figure: Any) -> str:
        axes = figure.subplots()
        series = sorted(self._series.items(), key=lambda item: -item[1].total())
        if len(series) > len(COLOURS):
            rest = sum((counter for _, counter in series[len(COLOURS) - 1 :]), Counter[int]())
            series[len(COLOURS) - 1 :] = [("others", rest)]
        series.sort(key=lambda item: (item[0] == "others", item[0]))
        lines = []
        for (_, counter), colour, mark in zip(series, COLOURS, "o+x^svD*", strict=False):
            lines += axes.plot([*counter], [*counter.values()], mark, c=colour, fillstyle="none")
        what = "records and strands" if self._is_summary else "runs"
        every = sum((counter for _, counter in series), Counter[int]())
        count_axis(axes.xaxis, logarithmic=bool(every) and 0 < 100 * min(every) < max(every))
        count_axis(axes.yaxis, logarithmic=max(every.values(), default=0) > 100)
        axes.set_ylim(bottom=0.7 if axes.get_yscale() == "log" else 0)
        axes.set(xlabel="copies" + " in the longest run" * self._is_summary, ylabel=what)
        if series:
            axes.legend(
                lines, [label(name) for name, _ in series], loc="upper left", bbox_to_anchor=(1, 1)
            )
        else:
            say_empty(axes, "no runs")
        return f"{every.total():,} {what}" if self._is_summary else counted(every.total(), "run")
