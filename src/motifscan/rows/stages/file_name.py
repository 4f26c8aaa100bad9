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
            if "file" in rows.columns:  # a job that sums up files numbers those of the chunk
                files = rows.numbers("file")
            elif "seqid" in rows.columns:
                files = rows.layout.files_of(rows.numbers("seqid"))
            else:
                files = np.zeros(len(rows), np.int64)
            numbers = rows.layout.provenance.source + files
            rows.columns["file"] = Labels(self._names, numbers)
            yield rows
