"""A panel for each of the longest sequences, or one for all of them end to end."""

import heapq
from typing import Any, NamedTuple

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Layout
from motifscan.plots.picture import Picture, in_bases, unit_for
from motifscan.plots.subject import counted, label
from motifscan.rows.columns import Rows

_PANELS = 25
_ENOUGH_SHOWN = 0.8  # of all bases, for the longest sequences to stand for the rest


class Track(NamedTuple):
    length: int
    first: int  # counting the bases of all sequences
    origin: int  # the coordinate of that base
    name: str  # empty for all sequences end to end


class TrackPicture(Picture):
    def start(self) -> None:
        self._longest: list[Track] = []
        self.sequences = self.bases = 0
        self._kind = "sequence"

    def see(self, layout: Layout) -> None:
        if layout.regions is not None:
            self._kind = "region"
        firsts = _firsts(layout)
        lengths, origins = layout.lengths.copy(), layout.offsets.copy()
        before = origins[0] - layout.origin
        firsts[0], lengths[0], origins[0] = firsts[0] - before, lengths[0] + before, layout.origin
        tracks = [track for track in self._longest if not (lengths[0] and track.first == firsts[0])]
        for i in np.argsort(-lengths, kind="stable")[:_PANELS]:
            if lengths[i]:
                name = label(layout.names[i].decode())
                tracks.append(Track(int(lengths[i]), int(firsts[i]), int(origins[i]), name))
        self._longest = heapq.nlargest(_PANELS, tracks, key=lambda track: track.length)
        self.sequences += int(np.count_nonzero(layout.lengths[1:]))
        if layout.lengths[0] and not before:  # its header ended the chunk before
            self.sequences += 1
        self.bases = layout.bases_before + int(layout.lengths.sum())

    def among_all(self, rows: Rows, coordinates: Array) -> Array:
        assert rows.layout
        return coordinates + (_firsts(rows.layout) - rows.layout.offsets)[rows.numbers("seqid")]

    def tracks(self) -> tuple[list[Track], str]:
        """Those to show, and the words for them that follow a number of rows."""
        tracks = sorted(self._longest, key=lambda track: track.first)
        words = f"in {in_bases(self.bases)}"
        if not tracks or sum(track.length for track in tracks) < _ENOUGH_SHOWN * self.bases:
            words += f"; {counted(self.sequences, self._kind)}, laid end to end"
            return [Track(max(self.bases, 1), 0, 0, "")], words
        if len(tracks) < self.sequences:
            words += (
                f"; only the longest {len(tracks)} of {self.sequences:,} {self._kind}s are shown"
            )
        return tracks, words


def make_panels(figure: Any, tracks: list[Track], height: float) -> list[Any]:
    """`height` is that of one of many, in inches."""
    is_aligned = not any(track.origin for track in tracks)
    figure.set_figheight(max(3.6, 1.5 + len(tracks) * (height + 0.3 * (not is_aligned))))
    figure.get_layout_engine().set(h_pad=0.02, hspace=0)
    panels = figure.subplots(len(tracks), sharex=is_aligned, sharey=True, squeeze=False)[:, 0]
    unit, size = unit_for(max(track.origin + track.length for track in tracks))
    for axes, track in zip(panels, tracks, strict=True):
        axes.axvspan(track.origin, track.origin + track.length, color="0.93", lw=0, zorder=0)
        if len(tracks) > 1:
            axes.set_ylabel(track.name, rotation=0, ha="right", va="center", weight="bold")
        axes.xaxis.set_major_formatter(lambda place, _: f"{place / size:,.9g}")
        axes.margins(x=0.012)  # or the frame would hide a telomere
    name = "sequence " * tracks[0].name.isdigit() + (tracks[0].name or "all sequences")
    panels[-1].set_xlabel("position" + f" in {name}" * (len(tracks) == 1) + f" ({unit})")
    return list(panels)


def _firsts(layout: Layout) -> Array:
    return layout.bases_before + np.cumsum(layout.lengths) - layout.lengths
