"""What all pictures share."""

import textwrap
import warnings
from abc import ABC, abstractmethod
from collections import Counter
from typing import Any, BinaryIO

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Layout
from motifscan.rows.columns import Rows, to_array

BLUE = "#0072b2"
COLOURS = (BLUE, "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999")
"""Okabe and Ito's, which stay apart for the colour-blind."""

_PLACES = {"region": "region", "seqid": "sequence", "file": "file"}  # the narrowest first
_STYLE = {
    "text.parse_math": False,  # a name with $ in it is not a formula
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "font.size": 9,
}


class Picture(ABC):
    def __init__(self, job: Any, subject: str, format: str) -> None:
        self.job, self._subject, self._format = job, subject, format
        self.start()

    def start(self) -> None:  # noqa: B027
        """Set up what `see` and `add` sum up."""

    def see(self, layout: Layout) -> None:  # noqa: B027
        """Each chunk's layout, in order."""

    @abstractmethod
    def add(self, rows: Rows) -> None: ...

    @abstractmethod
    def draw(self, figure: Any) -> str:
        """Returns the title's second line: what is shown, and what is left out."""

    def save(self, file: BinaryIO) -> None:
        from matplotlib import style
        from matplotlib.figure import Figure

        with style.context(["default", _STYLE]), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure = Figure((8, 4), layout="constrained")
            lines = self._subject, self.draw(figure)
            width = int(12.5 * figure.get_figwidth())
            figure.suptitle("\n".join(textwrap.fill(line, width) for line in lines), size=10)
            figure.savefig(file, format=self._format, dpi=130)


def tally(counter: Counter[int], keys: Array, weights: Array | None = None) -> None:
    distinct, places = np.unique(keys, return_inverse=True)
    sums = np.zeros(len(distinct), np.int64)
    np.add.at(sums, places, 1 if weights is None else weights)
    counter.update(dict(zip(distinct.tolist(), sums.tolist(), strict=True)))


def place_noun(rows: Rows) -> str:
    """What a row of counts, or a best hit, is of."""
    return _PLACES[_place_column(rows)]


def place_names(rows: Rows) -> list[str]:
    return to_array(rows.columns[_place_column(rows)]).tolist()


def _place_column(rows: Rows) -> str:
    return next(column for column in _PLACES if column in rows.columns)


def unit_for(bases: float) -> tuple[str, int]:
    return ("Mb", 10**6) if bases >= 1e6 else ("kb", 1000) if bases >= 1000 else ("bp", 1)


def in_bases(count: float) -> str:
    unit, size = unit_for(count)
    return f"{count / size:,.{1 if count < 100 * size else 0}f}".removesuffix(".0") + f" {unit}"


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
