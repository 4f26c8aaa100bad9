"""The steps between the reducer and the writer. Each takes batches of rows and gives batches.

A stage is a file here with a subclass of Stage, and a line in pipeline/stages.py, which says when
it is used. Where it can, it works on whole columns, with no Python for each row.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from motifscan.rows.columns import Rows, Schema


class Stage(ABC):
    needs_order = False
    """Whether it remembers one batch for the next.

    If so, `apply` is called once, with all batches in order. If not, the worker threads call it
    at the same time, each with a few batches.
    """

    holds_rows = False
    """Whether rows leave it later than their chunk, and so without `layout.bases`."""

    flank: int | None = None
    """If it reads the rows' bases, from `rows.layout.bases`: how many more on each side."""

    def extend(self, schema: Schema) -> Schema:
        """The columns of the rows that come out."""
        return schema

    @abstractmethod
    def apply(self, batches: Iterator[Rows]) -> Iterator[Rows]:
        """No batch that comes in is empty."""
