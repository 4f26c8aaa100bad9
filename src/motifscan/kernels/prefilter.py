"""Read, decode and search plain FASTA a tile at a time, so that no base leaves the near caches.

Of the codes it keeps only those that follow a candidate, each at its true place in the chunk.
It stops before any tile that is not plain sailing, and leaves the rest to the ordinary decoder.
"""

from motifscan.alphabet import PADDING
from motifscan.kernels.fasta import opens_line
from motifscan.kernels.protocol import (
    DONE,
    FULL,
    LINE_BLANK,
    LINE_LETTERS,
    NAME_BYTES,
    PROBE_BITS,
    READ,
    RECORDS,
    WRITTEN,
)
from motifscan.kernels.toolkit.calls import call, read_into
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import load, store
from motifscan.kernels.toolkit.words import least, most

# The words of the bound calls that change from tile to tile.
DECODE_TEXT, DECODE_LINE = 1, 5  # fasta.decode(text, stop, size, line, …)
FIND_STOP = 4  # bitplane.find(codes, begin, stop, …)


@kernel
def copy(source: Span, first: int, size: int, target: Span, to: int) -> int:
    for at in range(0, size, 64):
        store(target, to + at, load(source, first + at))
    return 0


@kernel
def search_tiles(
    descriptor: int,
    offset: int,
    mapped: Span,
    address: int,
    size: int,
    overlap: int,
    decode: Span,
    text: Span,
    tile: Span,
    starts: Span,
    state: Span,
    find: Span,
    found: Span,
    codes: Span,
    candidates: Span,
    outcome: Span,
) -> int:
    """`decode` is bound to turn `text` into `tile`, and `find` to turn that into `found`.

    If the bytes are `mapped`, at `address`, they are decoded from there and `text` stays unused.
    `outcome` gets the bytes read, the line they end in, and the code up to which all candidates are
    known. From there to state[WRITTEN], `codes` is whole. Returns the number of candidates.
    """
    read = searched = carried = count = 0
    first_line = decode[DECODE_LINE]
    while read + len(text) + PADDING <= size:
        if len(mapped):
            decode[DECODE_TEXT] = address + read
        elif read_into(text, descriptor, offset + read) != len(text):
            break
        records, name_bytes = state[RECORDS], state[NAME_BYTES]
        state[READ], state[WRITTEN] = 0, carried
        result, more = call(decode), FULL
        stop = find[FIND_STOP] = most(state[WRITTEN] - overlap, 0)
        if result == DONE and state[READ] < len(text):
            more = call(find)
        if least(result, more) < FULL:  # out of bounds, when they are checked
            return least(result, more)
        if more == FULL or count + more > len(candidates):
            state[RECORDS], state[NAME_BYTES] = records, name_bytes
            break

        for record in range(records, state[RECORDS]):
            starts[record] += searched
        for index in range(more):
            start = found[index] >> PROBE_BITS
            copy(tile, start, overlap + 1, codes, searched + start)
            candidates[count + index] = found[index] + (searched << PROBE_BITS)
        if len(mapped):
            is_blank = opens_line(mapped, read + state[READ], first_line)
        else:
            is_blank = opens_line(text, state[READ], decode[DECODE_LINE])
        decode[DECODE_LINE] = LINE_BLANK if is_blank else LINE_LETTERS
        read, searched, count = read + state[READ], searched + stop, count + more
        carried = state[WRITTEN] - stop
        copy(tile, stop, carried, tile, 0)

    copy(tile, 0, carried, codes, searched)
    state[READ], state[WRITTEN] = 0, searched + carried
    outcome[0], outcome[1], outcome[2] = read, decode[DECODE_LINE], searched
    return count
