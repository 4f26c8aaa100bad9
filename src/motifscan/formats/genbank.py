"""GenBank flat files (NCBI's gbrel.txt, 3.4), and the looser ones that plasmid editors write."""

import re
from collections.abc import Iterator

from motifscan.formats import flatfile
from motifscan.formats.blocks import Blocks, Buffer, Reading

# The columns of a LOCUS line vary by writer, and some leave out the name.
_LENGTH = re.compile(rb"(?:^|\s)(\d{1,18})\s*(bp|aa|rc)(?!\S)", re.I)
_VERSION = re.compile(rb"[\w.-]+\.\d+(?!\S)")


def _read_line(entry: flatfile.Entry, keyword: bytes, rest: bytes) -> None:
    if keyword == b"LOCUS":
        entry.circular = b" circular" in rest.lower()
        if length := _LENGTH.search(rest):
            entry.declared = int(length[1])
            entry.protein = length[2].lower() == b"aa"
            rest = rest[: length.start()]
        entry.name = rest.split()[0] if rest.strip(b". \t") else b""
        entry.name_holds_length = not length and bool(re.match(rb"\S+\d bp", rest))
    elif keyword == b"VERSION" and _VERSION.match(rest):  # and not a placeholder
        entry.name, entry.name_holds_length = rest.split()[0], False
    elif entry.name_holds_length and (whole := re.fullmatch(rb"1\.\.(\d+)", rest)):
        # Prokka leaves no space after a long name. The feature `source` tells where it ends.
        entry.name, entry.name_holds_length = entry.name.removesuffix(whole[1]), False


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    dialect = flatfile.Dialect(b"LOCUS", b"ORIGIN", (b"VERSION", b"     source"), _read_line)
    return flatfile.to_fasta(blocks, reading, dialect)
