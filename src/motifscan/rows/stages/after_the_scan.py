"""Columns that are known only when the scan has ended. The rows wait in a temporary file."""

import pickle
import tempfile
from collections.abc import Callable, Iterator

from motifscan.rows.columns import Rows
from motifscan.rows.stages import Stage


class AfterTheScan(Stage):
    needs_order = holds_rows = True

    def __init__(self, complete: Callable[[Rows], Rows]) -> None:
        self._complete = complete

    def apply(self, batches: Iterator[Rows]) -> Iterator[Rows]:
        with tempfile.TemporaryFile() as file:
            count = 0
            for rows in batches:
                pickle.dump(rows.without_bases(), file, pickle.HIGHEST_PROTOCOL)
                count += 1
            file.seek(0)
            for _ in range(count):
                yield self._complete(pickle.load(file))
