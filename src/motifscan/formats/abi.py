"""The called bases of a Sanger trace (.ab1), untrimmed."""

from collections.abc import Iterator

from motifscan import limits
from motifscan.formats import biopython
from motifscan.formats.blocks import Blocks, Buffer, Reading


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    data = blocks.whole(limits.SMALL_FORMAT_BYTES, "an ABI trace")
    return biopython.to_fasta(data, ["abi"], "ABI", reading)
