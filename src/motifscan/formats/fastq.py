"""FASTQ (Cock et al. 2010), wrapped or not."""

from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import PADDING
from motifscan.errors import InputError
from motifscan.formats.blocks import Blocks, Buffer, Reading
from motifscan.kernels import protocol
from motifscan.kernels.protocol import PLACE, READS, UNSCORED
from motifscan.native import Kernel

_to_fasta = Kernel("fastq.to_fasta")
_FAULTS = {
    protocol.NO_TITLE: "the next line should start with '@'; the quality is of the wrong length, "
    "or a line is missing",
    protocol.NO_PLUS: "a title follows the sequence; the '+' line and the quality are missing",
    protocol.LONG_QUALITY: "the quality and the sequence differ in length",
    protocol.NOT_TEXT: "it holds a byte that is not printable text; the file is damaged",
}


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    state = np.zeros(4, np.int64)
    for block in blocks:
        out = np.empty(2 * len(block) + PADDING, np.uint8)
        written = _to_fasta(np.frombuffer(block, np.uint8), out, state)
        if written < 0:
            raise InputError(f"FASTQ record {state[READS]:,}: {_FAULTS[written]}")
        yield out[:written].data
    if state[UNSCORED] or state[PLACE] in (protocol.TITLE, protocol.SEQUENCE):
        raise InputError(
            f"FASTQ record {state[READS]:,} is cut short: the file ends before its quality does"
        )
