"""The sizes found at each locus, over its normal, intermediate and pathogenic ranges."""

from collections import Counter, defaultdict
from itertools import pairwise
from typing import Any

import numpy as np

from motifscan.plots.picture import Picture, count_axis, say_empty, tally
from motifscan.plots.subject import counted, label
from motifscan.rows.columns import Rows

SHADES = {"normal": "#cfe8f5", "intermediate": "#fbf0c4", "pathogenic": "#f6cdb8"}
_PANELS = 24


class Drawing(Picture):
    def start(self) -> None:
        self._sizes: dict[int, Counter[int]] = defaultdict(Counter)
        self._tracts: dict[int, Counter[int]] = defaultdict(Counter)  # where the pure run counts

    def add(self, rows: Rows) -> None:
        loci = rows.numbers("locus")
        for number in np.unique(loci).tolist():
            sizes = rows.numbers("copies")[loci == number]
            if self.job.loci[number].counted == "pure":
                tally(self._tracts[number], sizes)
                sizes = rows.numbers("longest_pure")[loci == number]
            tally(self._sizes[number], sizes)

    def draw(self, figure: Any) -> str:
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
        patches = [Patch(color=shade, label=name) for name, shade in SHADES.items()]
        figure.legend(handles=patches, loc="outside lower center", ncols=3, frameon=False)
        more = f" at the first {_PANELS} of {len(self._sizes):,} loci" * (
            len(self._sizes) > _PANELS
        )
        absent = len(self.job.loci) - sum(map(bool, self._sizes.values()))
        more += f"; {counted(absent, 'locus', 'loci')} not found" * bool(absent)
        return f"The size in each sequence{more}; for research, not diagnosis"


def _draw_locus(
    axes: Any, locus: Any, sizes: Counter[int], tracts: Counter[int], unsized: int
) -> None:
    end = 1.2 * max([10, *sizes, *tracts, *(fewest for fewest, _, _ in locus.ranges)])
    shade_ranges(axes, locus, end)
    for counts, shade in ((tracts, "0.6"), (sizes, "0.15")):
        axes.bar(list(counts), list(counts.values()), max(0.8, end / 150), color=shade)
    measure = (
        "longest pure run (grey: whole tract)" if locus.counted == "pure" else "copies in the tract"
    )
    title = label(locus.name) + f" ({unsized:,} or more not sized)" * bool(unsized)
    axes.set(xlim=(0, end), xlabel=measure, ylabel="sequences", title=title)
    count_axis(axes.yaxis)
    if not sizes:
        say_empty(axes, "not found")


def shade_ranges(axes: Any, locus: Any, end: float) -> None:
    classes = locus.class_of_count(np.arange(int(end) + 2))
    edges = np.flatnonzero(np.diff(classes, prepend=-1, append=-1))
    for first, stop in pairwise(edges):
        if classes[first] < len(SHADES):
            shade = list(SHADES.values())[classes[first]]
            axes.axvspan(first - 0.5, stop - 0.5, color=shade, linewidth=0, zorder=0)
