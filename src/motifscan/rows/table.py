"""The table of results that the Python API returns."""

import functools
import keyword
from collections import namedtuple
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from motifscan.alphabet import Array
from motifscan.rows.columns import Schema, dtype_of

if TYPE_CHECKING:
    import pandas
    import polars

_ROWS_AT_ONCE = 1 << 14
_ROWS_SHOWN = 5
_ROWS_IN_HTML, _COLUMNS_IN_HTML, _LETTERS_IN_HTML = 20, 30, 60


class Table:
    """Named NumPy columns of one length. Coordinates are 0-based and half-open.

    `table["start"]` is a column and `table[0]` a row; a slice or a mask gives a smaller table.
    Rows are named tuples, in which the column `class` is called `class_`.
    """

    __module__ = "motifscan"  # pickles hold this name, so they do not depend on the layout

    def __init__(self, columns: Mapping[str, Array]) -> None:
        self._columns = dict(columns)

    @property
    def columns(self) -> tuple[str, ...]:
        """The names, as in the command's header line."""
        return tuple(self._columns)

    def __len__(self) -> int:
        return len(next(iter(self._columns.values()), ()))

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            if key not in self._columns:
                raise KeyError(f"no column {key!r}; there are {', '.join(self._columns)}")
            return self._columns[key]
        if isinstance(key, int | np.integer):
            return next(iter(self[[key]]))
        return Table({name: column[key] for name, column in self._columns.items()})

    def __iter__(self) -> Iterator[Any]:
        row_type = _row_type(self.columns)
        for first in range(0, len(self), _ROWS_AT_ONCE):
            lists = (c[first : first + _ROWS_AT_ONCE].tolist() for c in self._columns.values())
            yield from map(row_type, *lists)

    def __repr__(self) -> str:
        lines = [self.columns, *([str(value)[:40] for value in row] for row in self[:_ROWS_SHOWN])]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        shown = ("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
        return "\n".join([f"Table of {len(self):,} rows", *shown])

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        names = self.columns[:_COLUMNS_IN_HTML]
        rows = zip(*(self[name][:_ROWS_IN_HTML].tolist() for name in names), strict=True)
        head = "".join(f"<th>{_as_html(name)}</th>" for name in names)
        body = "".join(
            "<tr>" + "".join(f"<td>{_as_html(value)}</td>" for value in row) + "</tr>"
            for row in rows
        )
        size = f"{len(self):,} row{'s' * (len(self) != 1)} and {len(self.columns):,} columns"
        if len(self) > _ROWS_IN_HTML or len(self.columns) > len(names):
            size += f"; {min(len(self), _ROWS_IN_HTML)} rows and {len(names)} columns are shown"
        # The classes keep a notebook from taking a name with $ in it for a formula.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table><p>{size}</p></div>"
        )

    def to_pandas(self) -> "pandas.DataFrame":
        """A data frame of the same columns. It needs pandas."""
        import pandas

        return pandas.DataFrame(self._columns)

    def to_polars(self) -> "polars.DataFrame":
        """A data frame of the same columns. It needs Polars."""
        import polars

        return polars.DataFrame(
            [
                polars.Series(name, column.tolist(), polars.String)
                if column.dtype == object
                else polars.Series(name, column, nan_to_null=True)
                for name, column in self._columns.items()
            ]
        )


def _as_html(value: object) -> str:
    import html

    text = f"{value:.6g}" if isinstance(value, float) else str(value)
    return html.escape(text[:_LETTERS_IN_HTML] + "…" * (len(text) > _LETTERS_IN_HTML))


def concatenate(schema: Schema, tables: Iterable[Table]) -> Table:
    parts = list(tables)
    return Table(
        {
            name: np.concatenate([np.empty(0, dtype_of(kind)), *(part[name] for part in parts)])
            for name, kind in schema.items()
        }
    )


@functools.cache
def _row_type(names: tuple[str, ...]) -> Any:
    return namedtuple("Row", [name + "_" * keyword.iskeyword(name) for name in names], rename=True)
