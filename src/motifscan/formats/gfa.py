"""The segments of an assembly graph in GFA 1 or 2. Links and paths are left out."""

import re
from collections.abc import Iterator
from itertools import chain

from motifscan import limits
from motifscan.errors import InputError
from motifscan.formats.blocks import Blocks, Buffer, Reading
from motifscan.formats.fasta import LONG_HEADER

_SEGMENT = re.compile(rb"\nS\t([^\t\n]*)\t(?:\d+\t)?([^\t\r\n]*)")
_FIELD_END = re.compile(rb"[\t\r\n]")
_SHORT_LINE = 1 << 12


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    """A line may be a chromosome long, so a sequence is passed on before its line has ended."""
    held, is_in_sequence = b"\n", False  # held: the start of the line that a block ended in
    found = missing = 0
    for block in chain(blocks, [b"\n"]):
        if is_in_sequence:
            end = _FIELD_END.search(block)
            yield block[: end.start() if end else None]
            if not end:
                continue
            block, is_in_sequence = block[end.start() :], False
        text = held + block
        last = text.rfind(b"\n")
        held = text[last:] if last >= 0 else b""
        if len(held) > _SHORT_LINE:
            opened = _SEGMENT.match(held)
            if (opened and opened[2].strip(b"0123456789")) or not held.startswith(b"\nS\t"):
                is_in_sequence = opened is not None and opened.end() == len(held)
                last, held = len(text), b""
            elif len(held) > limits.HEADER_BYTES:
                raise InputError(LONG_HEADER)
        segments = _SEGMENT.findall(text, 0, max(last, 0))
        present = [b"\n> %s\n0%s" % segment for segment in segments if segment[1] != b"*"]
        found, missing = found + len(present), missing + len(segments) - len(present)
        yield b"".join(present)
    if not found:
        raise InputError("no segment of this GFA file has sequence; use the file that has it")
    if missing:
        reading.warn(f"{missing:,} of its segments have no sequence, and are left out")
