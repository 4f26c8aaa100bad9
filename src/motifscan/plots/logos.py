"""The most enriched motifs, each with its logo."""

from typing import Any

import numpy as np

from motifscan.alphabet import Array
from motifscan.plots.picture import BLUE, Picture, say_empty
from motifscan.plots.subject import counted, label
from motifscan.rows.columns import Rows

_SHOWN = 10
_WIDEST = 40
_COLOURS = dict(zip("ACGT", ("#009e73", BLUE, "#e69f00", "#d55e00"), strict=True))


class Drawing(Picture):
    _rows: Rows | None = None

    def add(self, rows: Rows) -> None:
        self._rows = rows[np.arange(min(len(rows), _SHOWN))]

    def draw(self, figure: Any) -> str:
        if (rows := self._rows) is None:
            say_empty(figure.subplots(), "no sequences")
            return "No rows"
        figure.set_figheight(1.6 + 0.5 * len(rows))
        logos, bars = figure.subplots(1, 2, sharey=True)
        matrices = [self.job.matrices[number] for number in rows.numbers("motif")]
        for place, matrix in enumerate(matrices):
            counts = 2**matrix.counts if matrix.is_log_odds else matrix.counts + 1e-9
            _draw_logo(logos, counts[:_WIDEST], place)
        places = np.arange(len(rows))
        names = [f"{label(m.factor)}\n{label(m.name)}".strip() for m in matrices]
        logos.set_yticks(places, names)
        width = min(max(len(matrix.counts) for matrix in matrices), _WIDEST)
        logos.set(xlim=(0, max(width, 12)), ylim=(len(rows) - 0.5, -0.5), xticks=[])
        logos.spines[:].set_visible(False)
        own = 100 * rows.numbers("with_site") / rows.numbers("sequences")
        other = 100 * rows.numbers("control_with_site") / rows.numbers("controls")
        drawn = bars.barh(places - 0.17, own, 0.34, color=BLUE, label="sequences")
        bars.barh(places + 0.17, other, 0.34, color="#999999", label="controls")
        texts = [f"q = {q:.2g}" if q > 1e-300 else "q < 1e-300" for q in rows.numbers("qvalue")]
        bars.bar_label(drawn, texts, padding=3)
        bars.set(xlabel="share with a site (%)", xlim=(0, 1.35 * max(own.max(), other.max(), 1)))
        figure.legend(loc="outside lower right", ncols=2, frameon=False)
        return f"The {len(rows)} most enriched of {counted(len(self.job.matrices), 'motif')}"


def _draw_logo(axes: Any, counts: Array, place: int) -> None:
    """A column is as high as its information, up to two bits."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.patches import PathPatch
    from matplotlib.textpath import TextPath
    from matplotlib.transforms import Affine2D

    shares = counts / counts.sum(axis=1, keepdims=True) + 1e-12
    heights = 0.42 * shares * (2 + (shares * np.log2(shares)).sum(axis=1, keepdims=True))
    glyphs = [TextPath((0, 0), base, prop=FontProperties(weight="bold")) for base in _COLOURS]
    boxes = [glyph.get_extents() for glyph in glyphs]
    for column, own in enumerate(heights):
        floor = place + 0.42
        for base in own.argsort():
            box, colour = boxes[base], _COLOURS["ACGT"[base]]
            fitted = Affine2D().translate(-box.x0, -box.y0)
            fitted.scale(0.95 / box.width, -own[base] / box.height).translate(column, floor)
            axes.add_artist(PathPatch(fitted.transform_path(glyphs[base]), color=colour, lw=0))
            floor -= own[base]
