"""What all pictures share."""

import warnings
from abc import ABC, abstractmethod
from collections import Counter
from typing import Any, BinaryIO

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Layout
from motifscan.rows.columns import Rows

BLUE = "#0072b2"
COLOURS = (BLUE, "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999")
"""Okabe and Ito's, which stay apart for the colour-blind."""

_STYLE = {
    "text.parse_math": False,  # a name with $ in it is not a formula
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "font.size": 9,
}
_LONGEST_LABEL = 32


class Picture(ABC):
    def __init__(self, job: Any, format: str) -> None:
        self.job = job
        self._format = format

    def see(self, layout: Layout) -> None:  # noqa: B027
        """Each chunk's layout, in order."""

    @abstractmethod
    def add(self, rows: Rows) -> None: ...

    @abstractmethod
    def draw(self, figure: Any) -> None: ...

    def save(self, file: BinaryIO) -> None:
        from matplotlib import style
        from matplotlib.figure import Figure

        with style.context(["default", _STYLE]), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure = Figure((8, 4), layout="constrained")
            self.draw(figure)
            figure.savefig(file, format=self._format, dpi=130)


def tally(counter: Counter[int], keys: Array, weights: Array | None = None) -> None:
    distinct, places = np.unique(keys, return_inverse=True)
    sums = np.zeros(len(distinct), np.int64)
    np.add.at(sums, places, 1 if weights is None else weights)
    counter.update(dict(zip(distinct.tolist(), sums.tolist(), strict=True)))


def label(text: str) -> str:
    shown = "".join(letter if letter.isprintable() else "?" for letter in text[:1000])
    half = _LONGEST_LABEL // 2
    return shown if len(shown) <= _LONGEST_LABEL else f"{shown[: half - 1]}…{shown[-half:]}"


def in_bases(count: float, _: Any = None) -> str:
    for unit, size in (("Gb", 1e9), ("Mb", 1e6), ("kb", 1e3)):
        if count >= size:
            return f"{count / size:.7g} {unit}"
    return f"{count:g}"


def count_axis(axis: Any, logarithmic: bool = False) -> None:
    """Whole numbers, written out: the usual labels of a log axis are formulas."""
    from matplotlib import ticker

    if logarithmic:
        axis.axes.set(**{f"{axis.axis_name}scale": "log"})
        axis.set_minor_formatter(ticker.NullFormatter())
    else:
        axis.set_major_locator(
            ticker.MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
        )
    axis.set_major_formatter("{x:,.0f}")


def say_empty(axes: Any, text: str) -> None:
    axes.text(0.5, 0.5, text, ha="center", va="center", transform=axes.transAxes, color="gray")
