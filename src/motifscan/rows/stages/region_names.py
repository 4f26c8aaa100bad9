"""--by region: say which region each row is of."""

from collections.abc import Iterator

import numpy as np

from motifscan.chunker.regions import Regions
from motifscan.rows.columns import Labels, Rows, Schema
from motifscan.rows.stages import Stage
from motifscan.strings import PackedStrings


class NameRegions(Stage):
    """Rows that sum up a region also get its start and end."""

    def __init__(self, regions: Regions, knows_ends: bool) -> None:
        """`knows_ends` is whether such a row comes with the last chunk of its region."""
        self._longest_kept = 0 if knows_ends else regions.open_end
        self._names = PackedStrings.of(regions.labels())
        self._starts, self._ends = map(regions.coordinates, (regions.starts, regions.ends))

    def extend(self, schema: Schema) -> Schema:
        if "start" in schema and "count" not in schema:
            return schema | {"region": "text"}
        place: Schema = {"seqid": "text", "start": "start", "end": "integer", "region": "text"}
        return place | schema

    def apply(self, batches: Iterator[Rows]) -> Iterator[Rows]:
        for rows in batches:
            layout, segments = rows.layout, rows.numbers("seqid")
            assert layout and layout.regions is not None
            regions = layout.regions[segments]
            rows.columns["region"] = Labels(self._names, regions)
            if "start" not in rows.columns:
                ends, read = self._ends[regions], (layout.offsets + layout.lengths)[segments]
                ends = np.where(ends < self._longest_kept, ends, np.minimum(ends, read))
                rows.columns["start"] = self._starts[regions]
                rows.columns["end"] = np.maximum(ends, self._starts[regions])
            yield rows
