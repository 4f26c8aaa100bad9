"""Alignments in Clustal, Stockholm, NEXUS and PHYLIP. Their gaps stay, unless --degap is given."""

import re
from collections.abc import Iterator

from motifscan import limits
from motifscan.errors import InputError
from motifscan.formats import biopython
from motifscan.formats.blocks import Blocks, Buffer, Reading


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    data = blocks.whole(limits.SMALL_FORMAT_BYTES, "an alignment").lstrip()
    if data[:1].isdigit():
        data = re.sub(rb"\A(\d+\s+\d+)[ \t]+[IS]", rb"\1", data)  # PAML's mark of interleaving
        dialects = ["phylip-relaxed", "phylip", "phylip-sequential"]
        return biopython.to_fasta(data, dialects, "PHYLIP", reading)
    title = {b"#N": "NEXUS", b"# ": "Stockholm"}.get(data[:2].upper(), "Clustal")
    if title == "Stockholm" and not data.rstrip().endswith(b"//"):
        raise InputError("this Stockholm file is cut short: it does not end with //")
    return biopython.to_fasta(data, [title.lower()], title, reading)
