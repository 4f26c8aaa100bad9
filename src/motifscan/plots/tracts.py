"""Tandem repeats along each sequence, at the height and in the colour of their period."""

from typing import Any

import numpy as np

from motifscan.plots.picture import COLOURS, say_empty
from motifscan.plots.subject import counted
from motifscan.plots.tracks import TrackPicture, make_panels
from motifscan.rows.columns import Rows

_KEPT = 5000  # the longest tracts; more would hide each other
_CLASSES = {"1": 1, "2 to 6": 6, "7 to 30": 30, "31 to 100": 100, "over 100": 1 << 30}


class Drawing(TrackPicture):
    def start(self) -> None:
        super().start()
        self._tracts, self._count = np.empty((0, 3), np.int64), 0  # place, length, period

    def add(self, rows: Rows) -> None:
        lengths = rows.numbers("end") - rows.numbers("start")
        new = np.column_stack(
            [self.among_all(rows, rows.numbers("start")), lengths, rows.numbers("period")]
        )
        tracts, self._count = np.concatenate([self._tracts, new]), self._count + len(new)
        self._tracts = tracts[np.argsort(-tracts[:, 1], kind="stable")[:_KEPT]]

    def draw(self, figure: Any) -> str:
        from matplotlib.patches import Patch

        tracks, where = self.tracks()
        panels = make_panels(figure, tracks, 0.9 if len(tracks) < 8 else 0.5)
        places, lengths, periods = self._tracts.T
        colours = np.array(COLOURS)[np.searchsorted(list(_CLASSES.values()), periods)]
        # Most tracts are far narrower than a pixel, so the size of a dot tells their length.
        sizes = np.clip(np.sqrt(lengths) / 2, 3, 60)
        for axes, track in zip(panels, tracks, strict=True):
            own = (track.first <= places) & (places < track.first + track.length)
            starts = places[own] - track.first + track.origin
            axes.hlines(periods[own], starts, starts + lengths[own], colours[own], lw=2)
            axes.scatter(starts + lengths[own] / 2, periods[own], sizes[own], colours[own], lw=0)
            axes.set(yscale="log", ylim=(0.6, 1.6 * periods.max(initial=100)))
            axes.yaxis.set_major_formatter("{x:,.0f}")
            axes.minorticks_off()
        if not self._count:
            say_empty(panels[0], "no tracts")
        figure.supylabel("period (bp)", size="medium")
        patches = [Patch(color=c, label=name) for name, c in zip(_CLASSES, COLOURS, strict=False)]
        title = "period (a larger dot is a longer tract)"
        figure.legend(
            handles=patches, title=title, loc="outside lower center", ncols=5, frameon=False
        )
        left_out = f"; only the {_KEPT:,} longest tracts are drawn" * (self._count > _KEPT)
        return f"{counted(self._count, 'tract')} {where}{left_out}"
