"""The bases in and around a chunk's segments, for the row stages that print sequence."""

import numpy as np

from motifscan.alphabet import Array
from motifscan.structs import struct


@struct
class RecordBases:
    """Base c of the record that segment s is from is codes[origins[s] + c]. codes[0] is no base."""

    codes: Array
    origins: Array
    record_lengths: Array  # far too large where a record's end has not been read, nor is needed
    flank: int  # bases that are held on each side of the segments

    def reach_back(self, previous: "RecordBases", coordinate: int) -> None:
        """Take over the previous chunk's bases from `coordinate` on, where a long row starts."""
        origin = int(previous.origins[-1])
        first = max(origin + coordinate - self.flank, 1)
        kept = previous.codes[first : max(origin + 1 - int(self.origins[0]), 0)]
        if len(kept):
            self.codes = np.concatenate([self.codes[:1], kept, self.codes[1:]])
            self.origins = self.origins + len(kept)
            self.origins[0] = origin + 1 - first
