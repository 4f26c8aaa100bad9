"""SAM (SAM specification, 1.4), with or without a header, as the reads that were sequenced."""

from collections.abc import Iterator

import numpy as np

from motifscan import limits
from motifscan.errors import InputError
from motifscan.formats.bam import unwanted_flags
from motifscan.formats.blocks import Blocks, Buffer, Reading
from motifscan.kernels.protocol import READ, READS
from motifscan.native import Kernel

_from_sam = Kernel("reads.from_sam")


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    state = np.zeros(2, np.int64)
    for lines in _whole_lines(blocks):
        out, state[READ] = np.empty(len(lines) + 8, np.uint8), 0
        written = _from_sam(np.frombuffer(lines, np.uint8), unwanted_flags(reading), out, state)
        if written < 0:
            raise InputError(
                f"SAM record {state[READS] + 1:,} is cut short or damaged: expected 11 fields, "
                "and a quality as long as the sequence; regions go with --regions"
            )
        yield out[:written].data


def _whole_lines(blocks: Blocks) -> Iterator[bytes]:
    held = bytearray()
    for block in blocks:
        end = block.rfind(b"\n") + 1
        if end:
            yield b"".join([held, memoryview(block)[:end]])
            held.clear()
        held += block[end:]
        if len(held) > limits.READ_BYTES:
            raise InputError(
                f"a SAM record is larger than the limit of {limits.READ_BYTES >> 20} MiB"
            )
    yield bytes(held) + b"\n"
