"""BAM (SAM specification, 4.2), read as the reads that were sequenced.

Its BGZF has been inflated already, in parallel. A kernel walks the records, which is several times
as fast as a Python object for each.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from motifscan import limits
from motifscan.errors import InputError
from motifscan.formats.blocks import Blocks, Buffer, Reading
from motifscan.kernels.protocol import READ, READS
from motifscan.native import Kernel

_from_bam = Kernel("reads.from_bam")

SECONDARY, SUPPLEMENTARY = 0x100, 0x800


def unwanted_flags(reading: Reading) -> int:
    reading.has_supplementary = reading.with_supplementary
    return SECONDARY if reading.with_supplementary else SECONDARY | SUPPLEMENTARY


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    state, rest = np.zeros(2, np.int64), b""
    for block in _past_header(blocks):
        data, state[READ] = rest + block, 0
        out = np.empty(2 * len(data) + 8, np.uint8)
        written = _from_bam(np.frombuffer(data, np.uint8), unwanted_flags(reading), out, state)
        rest = data[state[READ] :]
        if written < 0 or int.from_bytes(rest[:4], "little") > limits.READ_BYTES:
            raise InputError(
                f"BAM record {state[READS] + 1:,} is damaged, or larger than the limit of "
                f"{limits.READ_BYTES >> 20} MiB"
            )
        yield out[:written].data
    if rest:
        raise InputError(f"the BAM file is cut short in record {state[READS] + 1:,}")


def _past_header(blocks: Iterable[bytes]) -> Iterator[bytes]:
    rest, data, at = iter(blocks), b"", 0

    def number_after(skipped: int) -> int:
        nonlocal data, at
        at += skipped
        while at + 4 > len(data):
            if (block := next(rest, None)) is None:
                raise InputError("the BAM file is cut short in its header")
            passed = min(at, len(data))
            data, at = data[passed:] + block, at - passed
        at += 4
        return int.from_bytes(data[at - 4 : at], "little")

    for _ in range(number_after(number_after(4))):  # the magic, the text, then each reference
        number_after(number_after(0))
    yield data[at:]
    yield from rest
