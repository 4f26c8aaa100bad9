"""The sizes found at each locus, over its normal, intermediate and pathogenic ranges."""

from collections import Counter, defaultdict
from typing import Any

import numpy as np

from motifscan.plots.picture import Picture, count_axis, label, say_empty, tally
from motifscan.rows.columns import Rows

_SHADES = {"normal": "#cfe8f5", "intermediate": "#fbf0c4", "pathogenic": "#f6cdb8"}
_PANELS = 24


class Drawing(Picture):
    def __init__(self, job: Any, format: str) -> None:
        super().__init__(job, format)
        self._sizes: dict[int, Counter[int]] = defaultdict(Counter)
        self._tracts: dict[int, Counter[int]] = defaultdict(Counter)  # where the pure run counts

    def add(self, rows: Rows) -> None:
        loci = rows.numbers("locus")
        for number in np.unique(loci).tolist():
            sizes = rows.numbers("copies")[loci == number]
            if self.job.loci[number].counts_pure:
                tally(self._tracts[number], sizes)
                sizes = rows.numbers("longest_pure")[loci == number]
            tally(self._sizes[number], sizes)

    def draw(self, figure: Any) -> None:
        from matplotlib.patches import Patch

        shown = sorted(self._sizes)[:_PANELS] or range(min(len(self.job.loci), _PANELS))
        columns = min(len(shown), 3)
        lines = -(-len(shown) // columns)
        figure.set_figheight(max(3.2, 0.8 + 1.7 * lines))
        for place, number in enumerate(shown, 1):
            _draw_locus(
                figure.add_subplot(lines, columns, place),
                self.job.loci[number],
                self._sizes[number],
                self._tracts[number],
                self.job.unsized[number],
            )
        patches = [Patch(color=shade, label=name) for name, shade in _SHADES.items()]
        figure.legend(handles=patches, loc="outside lower center", ncols=3, frameon=False)
        more = f" (the first {_PANELS} of {len(self._sizes):,} loci)" * (len(self._sizes) > _PANELS)
        figure.suptitle(f"Repeat sizes{more}: for research, not diagnosis")


def _draw_locus(
    axes: Any, locus: Any, sizes: Counter[int], tracts: Counter[int], unsized: int
) -> None:
    end = 1.2 * max([10, *sizes, *tracts, *(fewest for fewest, _ in locus.ranges.values())])
    classes = locus.classify(np.arange(int(end) + 2))
    for number, shade in enumerate(_SHADES.values()):
        if len(copies := np.flatnonzero(classes == number)):
            axes.axvspan(copies[0] - 0.5, copies[-1] + 0.5, color=shade, linewidth=0)
    for counts, shade in ((tracts, "0.6"), (sizes, "0.15")):
        axes.bar(list(counts), list(counts.values()), max(0.8, end / 150), color=shade)
    counted = "longest pure run (grey: whole tract)" if locus.counts_pure else "copies in the tract"
    title = label(locus.name) + f" ({unsized:,} or more not sized)" * bool(unsized)
    axes.set(xlim=(0, end), xlabel=counted, ylabel="sequences", title=title)
    count_axis(axes.yaxis)
    if not sizes:
        say_empty(axes, "not found")
