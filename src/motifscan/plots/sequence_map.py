"""The map of one sequence, as a circle or a line, with the name and position of each hit."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from motifscan.alphabet import Array
from motifscan.plots.picture import unit_for
from motifscan.plots.tracks import Track, make_panels

_NAMED = 50
_SIDES = ((0, 1), (-1, 0), (-1, 1))  # how far a tick reaches, by its strand: +, - and both


class Mark(NamedTuple):
    start: int  # from the track's first base
    length: int
    strand: int
    name: str
    score: str
    colour: str


def suits(track: Track, hits: int) -> bool:
    return 0 < hits <= (1000 if track.length <= 250_000 else _NAMED)


def draw(figure: Any, track: Track, marks: list[Mark], is_circle: bool) -> str:
    """Returns the words for the title. The rarest patterns are named first, and all or none."""
    counts, named = Counter(mark.name for mark in marks), set[str]()
    for name, count in reversed(counts.most_common()):
        if count + sum(counts[each] for each in named) <= _NAMED:
            named.add(name)
    labelled = [mark for mark in marks if mark.name in named]
    (_draw_circle if is_circle else _draw_line)(figure, track, marks, labelled)
    unnamed = len(marks) - len(labelled)
    sides = "outside" if is_circle else "above"
    return f"; the plus strand is {sides}" * any(mark.strand < 2 for mark in marks) + (
        f"; {unnamed:,} hits of frequent patterns have no label" * bool(unnamed)
    )


def _text(track: Track, mark: Mark) -> str:
    return f"{mark.name} at {track.origin + mark.start + 1:,}{mark.score}".lstrip()


def _draw_line(figure: Any, track: Track, marks: list[Mark], labelled: list[Mark]) -> None:
    (axes,) = make_panels(figure, [track], 0)
    axes.patches[0].remove()
    axes.plot([track.origin, track.origin + track.length], [0, 0], color="0.6", lw=2)
    for mark in marks:
        start, (low, high) = track.origin + mark.start, _SIDES[mark.strand]
        axes.fill_between([start, start + mark.length], low, high, color=mark.colour, alpha=0.3)
        axes.plot([start, start], [low, high], color=mark.colour, lw=1.5)
    places = np.array([mark.start for mark in labelled]) / track.length
    for mark, place in zip(labelled, _spread(places, 1 / _NAMED, 0, 1), strict=True):
        x = track.origin + np.array([mark.start, place * track.length])
        axes.plot(x, [_SIDES[mark.strand][1], 2.5], color="0.6", lw=0.5)
        axes.text(x[1], 2.6, _text(track, mark), rotation=90, ha="center", va="bottom", size=8)
    letters = max((len(_text(track, mark)) for mark in labelled), default=0)
    figure.set_figheight(2.8 + 0.07 * letters)
    axes.set(ylim=(-1.6, 3 + 0.24 * letters), yticks=[])
    axes.spines["left"].set_visible(False)


def _draw_circle(figure: Any, track: Track, marks: list[Mark], labelled: list[Mark]) -> None:
    from matplotlib.ticker import MaxNLocator

    def at(bases: Any, radius: Any) -> Array:
        angle = 2 * np.pi * np.asarray(bases) / track.length
        return np.array([radius * np.sin(angle), radius * np.cos(angle)])

    figure.set_figheight(6.8)
    axes = figure.subplots()
    axes.set(aspect="equal", xlim=(-2.3, 2.3), ylim=(-1.75, 1.75))
    axes.set_axis_off()
    axes.plot(*at(np.linspace(0, track.length, 400), 1), color="0.6", lw=2)
    axes.text(0, 0, f"{track.name}\n{track.length:,} bp", ha="center", va="center", weight="bold")
    unit, size = unit_for(track.length)
    for place in MaxNLocator(8, integer=True).tick_values(0, track.length):
        if place < 0.96 * track.length:
            axes.plot(*at(place, np.array([0.85, 0.88])), color="0.4", lw=0.8)
            text = f"{place / size:g} {unit}"
            axes.text(*at(place, 0.72), text, ha="center", va="center", color="0.3", size=8)
    for mark in marks:
        radii = 1 + 0.08 * np.array(_SIDES[mark.strand])
        bases = np.linspace(mark.start, mark.start + mark.length, 2 + mark.length // 20)
        band = np.hstack([at(bases, radii[0]), at(bases[::-1], radii[1])])
        axes.fill(*band, color=mark.colour, alpha=0.3)
        axes.plot(*at(mark.start, radii), color=mark.colour, lw=1.5)
    for side in (1, -1):
        own = [mark for mark in labelled if (2 * mark.start < track.length) == (side > 0)][::-side]
        tips = np.array([at(mark.start, 1.09) for mark in own]).reshape(-1, 2)
        heights = _spread(1.2 * tips[:, 1], min(0.1, 3.4 / _NAMED), -1.7, 1.7)
        for mark, tip, y in zip(own, tips, heights, strict=True):
            x = side * max(np.sqrt(max(1.35**2 - y**2, 0)), abs(tip[0]) + 0.25)
            axes.plot([tip[0], x], [tip[1], y], color="0.6", lw=0.5)
            align = "left" if side > 0 else "right"
            axes.text(x + side * 0.02, y, _text(track, mark), ha=align, va="center", size=7.5)


def _spread(places: Array, gap: float, low: float, high: float) -> Array:
    """Ascending places, moved so that they are at least `gap` apart and within the bounds."""
    steps = gap * np.arange(len(places))
    upward = np.maximum.accumulate(places - steps)
    downward = np.minimum.accumulate((places - steps)[::-1])[::-1]
    return np.clip((upward + downward) / 2, low, high - gap * (len(places) - 1)) + steps
