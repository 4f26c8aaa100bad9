"""How many bytes of input go into one chunk."""

from typing import NamedTuple

SAMPLE_BYTES = 1 << 12


class ChunkSizes(NamedTuple):
    of_range: int
    of_stream: int
    crowded: int  # for either, where records are short: each record takes memory in the layout

    @classmethod
    def all(cls, size: int) -> "ChunkSizes":
        return cls(size, size, size)


def is_crowded(text: bytes) -> bool:
    return text.count(b">", 0, SAMPLE_BYTES) > 4
