"""The fast way through a large byte range, for patterns that seldom match.

One kernel reads, decodes and searches the range a small tile at a time, so that the bases never
leave the processor's cache. Only the bases around each candidate are kept for the job.
"""

import numpy as np

from motifscan.alphabet import PADDING
from motifscan.chunker import mapping
from motifscan.chunker.chunk import Prefilter, Prefiltered
from motifscan.chunker.decoder import Decoder
from motifscan.native import Kernel
from motifscan.scratch import Scratch

_search_tiles = Kernel("prefilter.search_tiles")

TILE_BYTES = 3 << 16
HEADER_SLACK = 1 << 10  # read past a tile, for a header that ends there
SMALLEST_RANGE = 1 << 21
_LONGEST_OVERLAP = 1 << 10
_MOST_CANDIDATES = 1 << 16


def is_worth_it(size: int, overlap: int) -> bool:
    return size >= SMALLEST_RANGE and overlap <= _LONGEST_OVERLAP


def search_tiles(
    decoder: Decoder, descriptor: int, offset: int, prefilter: Prefilter, scratch: Scratch
) -> Prefiltered:
    """Take the decoder as far into its range as the kernel can."""
    size, overlap = TILE_BYTES + HEADER_SLACK, decoder.decoding.overlap
    text = scratch.array("tile_text", size + PADDING, np.uint8)
    # The search reads past the codes, and whatever stands there must be a code too.
    tile = scratch.array("tile_codes", overlap + size + 2 * PADDING, np.uint8)
    tile[:] = 0
    found = scratch.array("tile_candidates", _MOST_CANDIDATES // 16)
    candidates, outcome = scratch.array("prefiltered", _MOST_CANDIDATES), np.empty(3, np.int64)
    decoding = decoder.bind(text, TILE_BYTES, size, tile), text[:size], tile
    _search_tiles.compile_now("==B===lBBllllBll")
    records, searching = (decoder.starts, decoder.state), (prefilter(tile, found, scratch), found)
    with mapping.mapped(descriptor, offset, decoder.stop) as mapped:
        reading = descriptor, offset, mapped, mapped.ctypes.data, decoder.stop, overlap
        count = _search_tiles(
            *reading, *decoding, *records, *searching, decoder.codes, candidates, outcome
        )
    read, line, searched = outcome.tolist()
    decoder.skip(read, line)
    candidates[:count].sort()
    return Prefiltered(candidates[:count], searched)
