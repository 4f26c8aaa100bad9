"""Rows of results as typed columns: what jobs give to writers and to the Python API.

Coordinates are 0-based and half-open. In a column of integers, -1 stands for no value.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from motifscan.alphabet import Array
from motifscan.strings import PackedStrings
from motifscan.structs import struct

if TYPE_CHECKING:
    from motifscan.chunker.chunk import Layout

NO_VALUE = -1

ColumnType = Literal[
    "text",
    "integer",
    "start",  # an integer, to which the formats that count from 1 add one
    "signed",  # a whole number that may be negative, held as a float with NaN for no value
    "tenths",  # a float, written with one decimal
    "hundredths",  # a float, written with two decimals
    "scientific",  # a float from 0 to 1, written as 1.23e-04
]
Schema = dict[str, ColumnType]  # the columns of a scan's rows, in order

_TEXTS = (
    "seqid strand pattern match unit family structure locus class kmer motif name pair cigar file"
)
_USUAL_TYPES: Schema = {
    **dict.fromkeys(_TEXTS.split(), "text"),
    "start": "start",
    "longest_start": "start",
    "score": "hundredths",
    "ratio": "hundredths",
    "pvalue": "scientific",
    "qvalue": "scientific",
}
KNOWN_COLUMNS = (*_USUAL_TYPES, "end", "count", "region", "gene", "distance", "within")
"""Names that stages and writers act on, and that a user's text therefore cannot give a column."""


@struct
class Labels:
    """Row i holds texts[indices[i]]."""

    texts: PackedStrings
    indices: Array

    def __len__(self) -> int:
        return len(self.indices)


@struct
class Kmers:
    values: Array  # see kernels/kmers.py
    k: int

    def __len__(self) -> int:
        return len(self.values)


# A column of PackedStrings holds bases, and so never needs escaping.
Column = Array | Labels | Kmers | PackedStrings


@struct
class Rows:
    columns: dict[str, Column]
    layout: "Layout | None" = None  # of the chunk whose segments `seqid` indexes

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def __getitem__(self, indices: Array) -> "Rows":
        """The rows with these numbers."""
        return Rows({name: take(c, indices) for name, c in self.columns.items()}, self.layout)

    def without_bases(self) -> "Rows":
        """For holding on to, as the bases around a chunk are far larger than its rows."""
        return Rows(self.columns, self.layout and replace(self.layout, bases=None))

    def numbers(self, name: str) -> Array:
        """A column of numbers, or the indices of a column of labels."""
        column: Any = self.columns[name]
        return column.indices if isinstance(column, Labels) else column

    def records(self) -> Array:
        """Each row's record, or its region if those are read apart, numbered through all inputs."""
        assert self.layout
        return self.layout.records_before + self.layout.records[self.numbers("seqid")]

    @property
    def nbytes(self) -> int:
        return sum(
            c.nbytes if isinstance(c, PackedStrings) else 8 * len(c) for c in self.columns.values()
        )


def schema_of(names: Iterable[str]) -> Schema:
    """Each name with the type that it usually has."""
    return {name: _USUAL_TYPES.get(name, "integer") for name in names}


def dtype_of(kind: ColumnType) -> type:
    return object if kind == "text" else np.int64 if kind in ("integer", "start") else np.float64


def take(column: Column, indices: Array) -> Column:
    if isinstance(column, Labels):
        return Labels(column.texts, column.indices[indices])
    if isinstance(column, Kmers):
        return Kmers(column.values[indices], column.k)
    return column.take(indices)


def to_array(column: Column) -> Array:
    """Text becomes an array of Python strings."""
    if isinstance(column, Labels):
        if len(column.texts) <= 4 * len(column):
            return to_array(column.texts)[column.indices]
        used, indices = np.unique(column.indices, return_inverse=True)
        return np.array([column.texts[index].decode() for index in used.tolist()], object)[indices]
    if isinstance(column, Kmers):
        letters = np.empty((len(column), column.k), np.uint8)
        for place in range(column.k):
            ranks = column.values >> 2 * (column.k - 1 - place) & 3
            letters[:, place] = np.frombuffer(b"ACGT", np.uint8)[ranks]
        column = PackedStrings(letters.ravel(), np.arange(len(column) + 1) * column.k)
    return np.array(column.strings(), object) if isinstance(column, PackedStrings) else column
