"""Tables of runs, a row each: see kernels/runs.py."""

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker.chunk import Layout
from motifscan.kernels.protocol import KIND, RUN_COLUMNS, SEGMENT, START, STOP
from motifscan.rows.columns import Column, Labels, Rows


def table_of(segments: Array, *columns: Array | int) -> Array:
    """Rows of (SEGMENT, KIND, START, STOP, NOTE)."""
    table = np.empty((len(segments), RUN_COLUMNS), np.int64)
    for index, column in enumerate([segments, *columns]):
        table[:, index] = column
    return table


def add_offsets(table: Array, layout: Layout) -> None:
    """From positions in a segment to coordinates in its record."""
    adder = layout.adders(table[:, SEGMENT])
    table[:, START] += adder
    table[:, STOP] += adder


def in_order(table: Array) -> Array:
    return table[np.lexsort(table[:, [KIND, STOP, START, SEGMENT]].T)]


def interval_rows(layout: Layout, table: Array, columns: dict[str, Column]) -> Rows:
    seqids = Labels(layout.names, table[:, SEGMENT])
    return Rows(
        {"seqid": seqids, "start": table[:, START], "end": table[:, STOP], **columns}, layout
    )
