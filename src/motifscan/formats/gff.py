"""GFF3 with its sequence after a line ##FASTA, as Prokka and Bakta write it."""

import re
from collections.abc import Iterator

from motifscan.errors import InputError
from motifscan.formats.blocks import Blocks, Buffer, Reading


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    rest, tail = iter(blocks), b""
    for block in rest:
        text = tail + block
        # The specification lets the first header stand for the line ##FASTA.
        found = re.search(rb"[\r\n]>", text)
        reading.says_circular |= b"Is_circular=true" in text
        if found:
            yield text[found.start() :]
            yield from rest
            return
        tail = text[-16:]
    raise InputError(
        "this is not sequence but a GFF annotation with no ##FASTA part; give it to --regions"
    )
