"""Hits along each sequence, in the colour of their pattern. A few hits get a map instead."""

from typing import Any

import numpy as np

from motifscan.alphabet import Array
from motifscan.plots import sequence_map
from motifscan.plots.bars import round_up
from motifscan.plots.picture import COLOURS, count_axis, in_bases, say_empty
from motifscan.plots.subject import counted, label
from motifscan.plots.tracks import Track, TrackPicture, make_panels
from motifscan.rows.columns import Labels, Rows

_FINE_BINS = 1 << 20
_BARS = 200
_HELD = 100_000  # rows, by which the patterns that get a colour of their own are chosen
_PLACE, _WEIGHT, _PATTERN, _LENGTH, _STRAND, _TENTHS, _COLUMNS = range(7)


class Drawing(TrackPicture):
    def start(self) -> None:
        super().start()
        self._held = [np.empty((0, _COLUMNS), np.int64)]
        self._held_count, self._window, self._width = 0, 0, 1
        self._names: Any = None  # of the patterns
        self._coloured: list[int] = []  # the patterns that have a row of the bins
        self._bins: Array | None = None  # the last row is for all others

    def add(self, rows: Rows) -> None:
        new = np.zeros((len(rows), _COLUMNS), np.int64)
        new[:, _PLACE] = self.among_all(rows, rows.numbers("start"))
        new[:, _LENGTH] = rows.numbers("end") - rows.numbers("start")
        if "count" in rows.columns:
            self._window = max(self._window, int(new[:, _LENGTH].max()))
            new[:, _PLACE] += new[:, _LENGTH] // 2
            new[:, _WEIGHT] = rows.numbers("count")
        else:
            new[:, _WEIGHT], new[:, _STRAND] = 1, rows.numbers("strand")
        if "score" in rows.columns:
            new[:, _TENTHS] = np.rint(10 * rows.numbers("score"))
        if isinstance(column := rows.columns.get(self.job.pattern_column or "pattern"), Labels):
            self._names, new[:, _PATTERN] = column.texts, column.indices
        self._held.append(new[new[:, _WEIGHT] > 0])
        self._held_count += len(self._held[-1])
        if self._held_count > _HELD:
            self._bin_held()

    def draw(self, figure: Any) -> str:
        tracks, where = self.tracks()
        held = np.concatenate(self._held)
        is_whole = self._bins is None and not self._window
        bins = self._bin_held()
        found = f"{counted(int(bins.sum()), 'hit')} {where}"
        if is_whole and self.sequences == 1 and sequence_map.suits(tracks[0], len(held)):
            colours = dict(zip(self._coloured, COLOURS, strict=False))
            marks = []
            for place, _, n, length, strand, tenths in held.tolist():
                name, colour = self.name_of(n), colours.get(n, COLOURS[-1])
                score = f" ({tenths / 10} bits)" * ("score" in self.job.columns)
                score += f" ({length:,} bp)" * ("size" in self.job.columns)
                name *= len(self._coloured) > 1 or len(name) <= 16  # the legend has it too
                marks.append(sequence_map.Mark(place, length, strand, name, score, colour))
            found += sequence_map.draw(figure, tracks[0], marks, self.job.circular)
        else:
            found += self._draw_bars(figure, tracks, bins)
        self._add_legend(figure, bins.sum(axis=1).tolist())
        return found

    def pattern_count(self) -> int:
        return 1 if self._names is None else len(self._names)

    def name_of(self, pattern: int) -> str:
        if self._names is None:
            return "p53"
        factor = self.job.factors[pattern].decode() if hasattr(self.job, "factors") else ""
        return label(f"{factor} {self._names[pattern].decode()}".strip())

    def _bin_held(self) -> Array:
        held, self._held, self._held_count = np.concatenate(self._held), self._held[:1], 0
        if self._bins is None:
            count = self.pattern_count()
            totals = np.bincount(held[:, _PATTERN], held[:, _WEIGHT], count)
            most = len(COLOURS) - (count > len(COLOURS))
            self._coloured = sorted(np.argsort(-totals, kind="stable")[:most].tolist())
            self._row_of = np.full(count, len(self._coloured))
            self._row_of[self._coloured] = np.arange(len(self._coloured))
            self._bins = np.zeros((min(count, len(COLOURS)), _FINE_BINS), np.int64)
        bins = self._bins
        while held[:, _PLACE].max(initial=0) >= self._width * _FINE_BINS:
            for row in bins:
                row[: _FINE_BINS // 2], row[_FINE_BINS // 2 :] = row[::2] + row[1::2], 0
            self._width *= 2
        places = self._row_of[held[:, _PATTERN]], held[:, _PLACE] // self._width
        np.add.at(bins, places, held[:, _WEIGHT])
        return bins

    def _draw_bars(self, figure: Any, tracks: list[Track], bins: Array) -> str:
        longest, window = max(track.length for track in tracks), self._window or 1
        bar = round_up(longest / _BARS / window) * window
        # A sum over a wide bar would drown a peak, so its fullest window stands for it.
        step = window if self._window >= 2 * self._width and tracks[0].name else bar
        running = np.pad(bins.cumsum(axis=1), [(0, 0), (1, 0)])
        panels, peak = make_panels(figure, tracks, 0.36), 1
        for axes, track in zip(panels, tracks, strict=True):
            edges = np.minimum(np.arange(0, -(-track.length // bar) * bar + 1, step), track.length)
            places = np.minimum(-(-(track.first + edges) // self._width), _FINE_BINS)
            counts = np.diff(running[:, places]).reshape(len(bins), -1, bar // step)
            fullest = counts.sum(axis=0).argmax(axis=1)
            tops = counts[:, np.arange(len(fullest)), fullest].cumsum(axis=0)
            # The last bar is as wide as the others, or a peak at the very end could not be seen.
            sides = track.origin + bar * np.arange(len(fullest) + 1)
            for top, colour in reversed(list(zip(tops, COLOURS, strict=False))):
                axes.stairs(top, sides, fill=True, color=colour, lw=0)
            peak = max(peak, tops.max())
        panels[0].set_ylim(0, peak * 1.05)
        count_axis(panels[0].yaxis)
        if len(panels) > 3:
            panels[0].set_yticks([peak])
        if not bins.any():
            say_empty(panels[0], "no hits")
        figure.supylabel(f"hits in {in_bases(step)}", size="medium")
        return f"; each bar shows the fullest window in {in_bases(bar)}" * (step < bar)

    def _add_legend(self, figure: Any, totals: list[int]) -> None:
        from matplotlib.patches import Patch

        if self._names is None:
            return
        names = [*map(self.name_of, self._coloured)]
        names.append(counted(len(self._names) - len(names), "other"))
        patches = [
            Patch(color=colour, label=f"{name} ({total:,})")
            for name, total, colour in zip(names, totals, COLOURS, strict=False)
        ]
        columns = min(len(names), 4 if max(map(len, names)) < 16 else 2)
        texts = [patch.get_label() for patch in patches]
        figure.legend(patches, texts, loc="outside lower center", ncols=columns, frameon=False)
