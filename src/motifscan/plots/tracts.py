"""Tandem repeats along each sequence, at the height and in the colour of their period."""

from typing import Any

import numpy as np

from motifscan.plots import density
from motifscan.plots.picture import COLOURS, in_bases, say_empty
from motifscan.rows.columns import Rows

_KEPT = 30_000  # the longest tracts
_CLASSES = {"1": 1, "2 to 6": 6, "7 to 30": 30, "31 to 100": 100, "over 100": 1 << 30}


class Drawing(density.Drawing):
    def __init__(self, job: Any, format: str) -> None:
        super().__init__(job, format)
        self._tracts, self._count = np.empty((0, 3), np.int64), 0  # place, length, period

    def add(self, rows: Rows) -> None:
        lengths = rows.numbers("end") - rows.numbers("start")
        new = np.column_stack(
            [self._among_all(rows, rows.numbers("start")), lengths, rows.numbers("period")]
        )
        tracts, self._count = np.concatenate([self._tracts, new]), self._count + len(new)
        self._tracts = tracts[np.argsort(-tracts[:, 1], kind="stable")[:_KEPT]]

    def draw(self, figure: Any) -> None:
        shown = f" (the longest {_KEPT:,} shown)" * (self._count > _KEPT)
        tracks, title = self._shown(f"{self._count:,} tracts{shown} in {self._bases:,} bases")
        figure.set_figheight(max(3.5, 1.3 + len(tracks)))
        aligned = not any(track.origin for track in tracks)
        panels = figure.subplots(len(tracks), sharex=aligned, sharey=True, squeeze=False)[:, 0]
        places, lengths, periods = self._tracts.T
        classes = np.searchsorted(list(_CLASSES.values()), periods)
        for axes, track in zip(panels, tracks, strict=True):
            axes.axvspan(track.origin, track.origin + track.length, color="0.96", linewidth=0)
            for number, name in enumerate(_CLASSES):
                own = (
                    (classes == number)
                    & (track.first <= places)
                    & (places < track.first + track.length)
                )
                starts = places[own] - track.first + track.origin
                style = {"capstyle": "projecting", "linewidth": 2, "rasterized": own.sum() > 2000}
                axes.hlines(
                    periods[own],
                    starts,
                    starts + lengths[own],
                    COLOURS[number],
                    label=name,
                    **style,
                )
                # Most tracts are far narrower than a pixel.
                axes.scatter(
                    starts, periods[own], 4, COLOURS[number], "s", lw=0, rasterized=own.sum() > 2000
                )
            axes.set(yscale="log", ylim=(0.6, 1.6 * periods.max(initial=100)))
            axes.set_ylabel(track.name, rotation=0, ha="right", va="center", weight="bold")
            axes.yaxis.set_major_formatter("{x:,.0f}")
            axes.xaxis.set_major_formatter(in_bases)
            axes.margins(x=0)
        if not self._count:
            say_empty(panels[0], "no tracts")
        figure.suptitle(title)
        figure.supylabel("period (bases)", size="medium")
        handles = panels[0].get_legend_handles_labels()
        figure.legend(*handles, title="period", loc="outside right center", frameon=False)
        panels[-1].set_xlabel("position")
