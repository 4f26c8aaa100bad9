"""SnapGene's .dna files."""

from collections.abc import Iterator

from motifscan import limits
from motifscan.errors import InputError
from motifscan.formats import biopython
from motifscan.formats.blocks import Blocks, Buffer, Reading


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    data = blocks.whole(limits.SMALL_FORMAT_BYTES, "a SnapGene file")
    if b"<!ENTITY" in data:  # its notes and features are XML, in which these can expand without end
        raise InputError("it defines XML entities, which are refused")
    return biopython.to_fasta(data, ["snapgene"], "SnapGene", reading)
