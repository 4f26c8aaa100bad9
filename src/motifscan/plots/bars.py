"""The two kinds of bar chart that several pictures use."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from motifscan.plots.picture import BLUE, count_axis, say_empty
from motifscan.plots.subject import label

MOST_NAMED = 30
_HISTOGRAM_BARS = 50


def draw_named(figure: Any, names: Iterable[str], counts: list[int], what: str) -> None:
    """A bar for each name, from the top down."""
    figure.set_figheight(max(2.5, 1 + 0.2 * len(counts)))
    axes = figure.subplots()
    count_axis(axes.xaxis)
    axes.set_xlabel(what)
    if counts:
        bars = axes.barh(range(len(counts)), counts, color=BLUE)
        axes.bar_label(bars, [f"{count:,}" for count in counts], padding=3)
        axes.set_yticks(range(len(counts)), [label(name) for name in names], family="monospace")
        axes.set(ylim=(len(counts) - 0.4, -0.6), xlim=(0, max(*counts, 1) * 1.15))
    else:
        say_empty(axes, "nothing counted")


def draw_histogram(figure: Any, tallied: Counter[int], value: str, what: str) -> None:
    """`tallied` tells how many of `what` have each whole `value`."""
    values = np.array(list(tallied))
    width = round_up((np.ptp(values) + 1) / _HISTOGRAM_BARS)
    bins, places = np.unique(values // width, return_inverse=True)
    heights = np.bincount(places, list(tallied.values()))
    axes = figure.subplots()
    middles = bins * width + (width - 1) / 2
    bars = axes.bar(middles, heights, 0.9 * width, color=BLUE)
    if np.ptp(bins) < 12:
        axes.bar_label(bars, [f"{height:,.0f}" for height in heights], padding=2)
    count_axis(axes.xaxis)
    count_axis(axes.yaxis, logarithmic=heights.max() > 300 * heights.min())
    axes.set(xlabel=value + f", in steps of {width:,}" * (width > 1), ylabel=what)
    axes.set_xlim(middles[0] - 0.99 * width, middles[-1] + 0.99 * width)
    if axes.get_yscale() == "log":
        axes.set_ylim(bottom=0.7)


def round_up(size: float) -> int:
    """To 1, 2 or 5 times a power of ten."""
    power = 10 ** max(math.floor(math.log10(size)), 0)
    return next(step * power for step in (1, 2, 5, 10) if step * power >= size)
