"""EMBL flat files (ENA's user manual, 3.4), with the ID line of before and after 2006."""

import re
from collections.abc import Iterator

from motifscan.formats import flatfile
from motifscan.formats.blocks import Blocks, Buffer, Reading


def _read_line(entry: flatfile.Entry, keyword: bytes, rest: bytes) -> None:
    if keyword == b"AC":  # a submission has no accession yet, but its own name
        if entry.name.startswith(b"XXX") and (own := re.match(rb"\*\s*_?(\S+)", rest)):
            entry.name = own[1]
        return
    if keyword != b"SQ" and (name := re.match(rb"([^\s;]+)(?:; *SV (\d+);)?", rest)):
        entry.name = b".".join(filter(None, name.groups()))
    if length := re.search(rb"(?<!\S)(\d{1,18}) (BP|AA)\b", rest):
        entry.declared = int(length[1])
        entry.protein = length[2] == b"AA"
    entry.circular |= keyword == b"ID" and b" circular" in rest
    entry.protein |= keyword == b"ID" and b" PRT;" in rest


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    return flatfile.to_fasta(
        blocks, reading, flatfile.Dialect(b"ID", b"SQ", (b"SV", b"AC"), _read_line)
    )
