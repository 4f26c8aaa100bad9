"""The column `file`: the input that each row comes from."""

from collections.abc import Iterator

import numpy as np

from motifscan.rows.columns import Labels, Rows, Schema
from motifscan.rows.stages import Stage
from motifscan.strings import PackedStrings


class AddFileName(Stage):
    def __init__(self, names: list[str]) -> None:
        self._names = PackedStrings.of(names)

    def extend(self, schema: Schema) -> Schema:
        return schema | {"file": "text"}

    def apply(self, batches: Iterator[Rows]) -> Iterator[Rows]:
        for rows in batches:
            assert rows.layout
            numbers = np.full(len(rows), rows.layout.provenance.source)
            rows.columns["file"] = Labels(self._names, numbers)
            yield rows
