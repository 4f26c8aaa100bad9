"""Hits along each sequence, or along all of them end to end if they are many."""

import heapq
import math
from typing import Any, NamedTuple

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Layout
from motifscan.plots.picture import BLUE, Picture, count_axis, in_bases, label, say_empty
from motifscan.rows.columns import Rows

_FINE_BINS = 1 << 20
_SHOWN_BINS = 300
_SHOWN_WINDOWS = 50_000
_PANELS = 25
_ENOUGH_SHOWN = 0.8  # of all bases, for the longest sequences to stand for the rest


class _Track(NamedTuple):
    length: int
    first: int  # counting the bases of all sequences
    origin: int
    name: str


class Drawing(Picture):
    def __init__(self, job: Any, format: str) -> None:
        super().__init__(job, format)
        self._bins, self._width, self._window = np.zeros(_FINE_BINS, np.int64), 1, 1
        self._longest: list[_Track] = []
        self._sequences = self._bases = 0

    def see(self, layout: Layout) -> None:
        firsts = _firsts(layout)
        lengths, origins = layout.lengths.copy(), layout.offsets.copy()
        before = origins[0] - layout.origin
        firsts[0], lengths[0], origins[0] = firsts[0] - before, lengths[0] + before, layout.origin
        tracks = [track for track in self._longest if not (lengths[0] and track.first == firsts[0])]
        for i in np.argsort(-lengths, kind="stable")[:_PANELS]:
            if lengths[i]:
                name = label(layout.names[i].decode())
                tracks.append(_Track(int(lengths[i]), int(firsts[i]), int(origins[i]), name))
        self._longest = heapq.nlargest(_PANELS, tracks, key=lambda track: track.length)
        self._sequences += len(lengths) - 1
        self._bases = layout.bases_before + int(layout.lengths.sum())

    def add(self, rows: Rows) -> None:
        places = rows.numbers("start")
        weights = np.ones_like(places)
        if "count" in rows.columns:
            sizes = rows.numbers("end") - places
            self._window = max(self._window, int(sizes.max()))
            places, weights = places + sizes // 2, rows.numbers("count")
        places = self._among_all(rows, places)
        while places.max() >= self._width * _FINE_BINS:
            halved = self._bins.reshape(-1, 2).sum(axis=1)
            self._bins, self._width = (
                np.concatenate([halved, np.zeros_like(halved)]),
                2 * self._width,
            )
        np.add.at(self._bins, places // self._width, weights)

    def _among_all(self, rows: Rows, coordinates: Array) -> Array:
        assert rows.layout
        return coordinates + (_firsts(rows.layout) - rows.layout.offsets)[rows.numbers("seqid")]

    def _shown(self, title: str) -> tuple[list[_Track], str]:
        tracks = sorted(self._longest, key=lambda track: track.first)
        if not tracks or sum(track.length for track in tracks) < _ENOUGH_SHOWN * self._bases:
            tracks = [_Track(max(self._bases, 1), 0, 0, "")]
            title += f": {self._sequences:,} sequences, end to end"
        elif len(tracks) < self._sequences:
            title += f": the longest {len(tracks)} of {self._sequences:,} sequences"
        return tracks, title

    def draw(self, figure: Any) -> None:
        tracks, title = self._shown(f"{self._bins.sum():,} hits in {self._bases:,} bases")
        longest = max(track.length for track in tracks)
        bars = (
            _SHOWN_BINS
            if self._window == 1
            else min(_SHOWN_WINDOWS, longest // (2 * self._width) + 1)
        )
        size = _round_up(longest / bars / self._window) * self._window
        aligned = not any(track.origin for track in tracks)
        figure.set_figheight(max(3, 1 + len(tracks) * (0.4 if aligned else 0.7)))
        panels = figure.subplots(len(tracks), sharex=aligned, sharey=True, squeeze=False)[:, 0]
        peak = 1
        for axes, track in zip(panels, tracks, strict=True):
            edges = np.append(np.arange(0, track.length, size), track.length)
            counts = self._counts(track.first + edges)
            peak = max(peak, counts.max())
            axes.axvspan(track.origin, track.origin + track.length, color="0.94", linewidth=0)
            steps = track.origin + edges, np.append(counts, 0)
            axes.fill_between(
                *steps, step="post", color=BLUE, linewidth=0, rasterized=len(counts) > 2000
            )
            if len(counts) > _SHOWN_BINS:  # or a lone peak would be thinner than a pixel
                axes.step(*steps, where="post", color=BLUE, linewidth=0.6)
            axes.set_ylabel(track.name, rotation=0, ha="right", va="center", weight="bold")
            axes.xaxis.set_major_formatter(in_bases)
            axes.margins(x=0)
        panels[0].set_ylim(0, peak * 1.05)
        count_axis(panels[0].yaxis)
        if len(panels) > 2:
            panels[0].set_yticks([0, peak])
        if not self._bins.any():
            say_empty(panels[0], "no hits")
        figure.suptitle(title)
        panels[-1].set_xlabel(f"position; bars count the hits in {size:,} base{'s' * (size > 1)}")

    def _counts(self, edges: Array) -> Array:
        running = np.concatenate([[0], np.cumsum(self._bins)])
        return np.diff(running[np.minimum(-(-edges // self._width), _FINE_BINS)])


def _firsts(layout: Layout) -> Array:
    return layout.bases_before + np.cumsum(layout.lengths) - layout.lengths


def _round_up(size: float) -> int:
    """To 1, 2 or 5 times a power of ten."""
    power = 10 ** max(math.floor(math.log10(size)), 0)
    return next(step * power for step in (1, 2, 5, 10) if step * power >= size)
