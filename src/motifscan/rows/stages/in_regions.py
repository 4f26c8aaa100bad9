"""Keep the rows that lie wholly inside a region."""

from collections.abc import Iterator

import numpy as np

from motifscan.chunker.regions import Regions
from motifscan.rows.columns import Rows
from motifscan.rows.stages import Stage


class KeepInRegions(Stage):
    """For jobs that read a margin around the regions, to see whether a repeat goes on outside."""

    def __init__(self, regions: Regions) -> None:
        self._regions = regions

    def apply(self, batches: Iterator[Rows]) -> Iterator[Rows]:
        for rows in batches:
            assert rows.layout
            places = map(rows.numbers, ("seqid", "start", "end"))
            yield rows[np.flatnonzero(self._regions.contain(rows.layout, *places))]
