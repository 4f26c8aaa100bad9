"""Tell compression, encoding and format from the content, and turn any format into FASTA text."""

import codecs
import re
from collections.abc import Iterable
from importlib import import_module
from itertools import chain
from typing import NamedTuple

from motifscan import limits
from motifscan.charsets import wide_encoding
from motifscan.errors import InputError
from motifscan.formats import bgzf, blocks, compression, foreign
from motifscan.formats.blocks import Blocks, Buffer, Warn


class Format(NamedTuple):
    module: str  # in formats/; it has to_fasta(blocks, warn)
    opening: bytes  # a regular expression for the start of the first record
    binary: bool = False  # if not, title lines may come before the first record
    masks: bool = True  # whether lower case means masked

    def to_fasta(self, stream: Blocks, warn: Warn) -> Iterable[Buffer]:
        if self is FASTA:
            return stream
        return import_module(f"motifscan.formats.{self.module}").to_fasta(stream, warn)


FASTA = Format("fasta", rb"[ \t]*>")
FORMATS = (
    FASTA,
    Format("fastq", rb"@"),
    Format("genbank", rb"LOCUS\s", masks=False),
    Format("embl", rb"ID   \S", masks=False),
    Format("twobit", rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43", binary=True),
)

_HEAD = 4096
_MOST_LAYERS = 4
_COMMENT = rb"(?:^|(?<=[\r\n]))[ \t]*[;#][^\r\n]*"


def recognise(stream: Blocks, spread: bgzf.Spread, warn: Warn) -> tuple[Format, Blocks]:
    """The format, and the stream uncompressed, in UTF-8, and standing on the first record."""
    stream = _uncompressed(stream, spread, warn)
    head = stream.peek(_HEAD)
    if head.startswith(b">") and b"\0" not in head[:4]:
        return FASTA, stream
    for known in FORMATS:
        if known.binary and re.match(known.opening, head):
            return known, stream
    if encoding := wide_encoding(head):
        stream = Blocks(blocks.to_utf8(stream, encoding))
    while stream.peek(_HEAD).startswith(codecs.BOM_UTF8):
        stream.skip(len(codecs.BOM_UTF8))
    if kind := foreign.identify(stream.peek(_HEAD)):
        raise InputError(f"this is not sequence but {kind}")
    return _skip_titles(stream, warn)


def _uncompressed(stream: Blocks, spread: bgzf.Spread, warn: Warn) -> Blocks:
    for _ in range(_MOST_LAYERS):
        head = stream.peek(_HEAD)
        if head.startswith(b">"):
            break
        if bgzf.member_size(head):
            stream = Blocks(bgzf.inflate(stream, spread, warn))
        elif codec := next((c for c in compression.CODECS if re.match(c.magic, head)), None):
            stream = Blocks(compression.inflate(stream, codec))
        else:
            break
    return stream


def _skip_titles(stream: Blocks, warn: Warn) -> tuple[Format, Blocks]:
    texts = [known for known in FORMATS if not known.binary]
    openings = re.compile(rb"[\r\n](?:%s)" % b"|".join(b"(%s)" % t.opening for t in texts))
    for size in (_HEAD, limits.HEADER_BYTES):
        head = stream.peek(size)[:size]
        found = openings.search(b"\n" + head)
        titles = head[: found.start()] if found else head
        if re.search(rb"[\x00-\x08\x0e-\x19]", titles):
            raise InputError("this is not sequence but binary data of an unknown kind")
        if found:
            lines = re.sub(_COMMENT, b"", titles).splitlines()
            if any(_is_sequence(line) for line in lines):
                warn("text above the first record looks like sequence, but is skipped")
            stream.skip(len(titles))
            return texts[(found.lastindex or 1) - 1], stream
    return FASTA, _bare(stream, re.sub(_COMMENT, b"", head), warn)


def _bare(stream: Blocks, head: bytes, warn: Warn) -> Blocks:
    """Sequence with no header becomes one record with no name."""
    if (
        not head.strip(b" \t\r\n\x1a")
        and len(stream.peek(limits.HEADER_BYTES)) < limits.HEADER_BYTES
    ):
        return Blocks([])
    first = head.strip()[:_HEAD]
    is_word = re.fullmatch(rb"[A-Za-z*]+", (first.splitlines() or [b""])[0].strip())
    if first and not is_word and not _is_sequence(first):
        shown = first.splitlines()[0][:40].decode(errors="replace")
        raise InputError(
            f"this is not FASTA, FASTQ, GenBank, EMBL, 2bit or bare sequence: it starts {shown!r}"
        )
    word, *rest = first.split(None, 1) or [b""]
    if rest and len(word) < 20 and word.upper().translate(None, b"ACGTUN0123456789-.*"):
        shown = word.decode(errors="replace")
        warn(f"{shown!r} is read as bases; if it is a name, give it a line of its own after a >")
    return Blocks(chain([b">\n"], stream))


def _is_sequence(text: bytes) -> bool:
    letters = text.translate(None, b" \t\r\n0123456789-.*").upper()
    foreign_letters = letters.translate(None, b"ACGTUNRYSWKMBDHVX")
    return bool(letters) and len(foreign_letters) <= len(letters) // 20
