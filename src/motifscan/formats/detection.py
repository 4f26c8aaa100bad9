"""Tell compression, encoding and format from the content, and turn any format into FASTA text."""

import codecs
import re
from collections.abc import Iterable
from importlib import import_module
from itertools import chain, pairwise
from typing import BinaryIO, Literal, NamedTuple

from motifscan import limits
from motifscan.charsets import wide_encoding
from motifscan.errors import InputError
from motifscan.formats import bgzf, blocks, compression, fasta, foreign
from motifscan.formats.blocks import Blocks, Buffer, Reading, Warn


class Format(NamedTuple):
    title: str
    module: str  # in formats/; it has to_fasta(blocks, reading)
    opening: bytes  # a regular expression for how the file, or its first record, starts
    # A binary file is known before any encoding is looked for. Title lines may stand above the
    # first record of a file of records, and not above the signature of any other text.
    kind: Literal["binary", "records", "text"]
    masks: bool = True  # whether lower case means masked

    def to_fasta(self, stream: Blocks, reading: Reading) -> Iterable[Buffer]:
        if self is FASTA:
            return stream
        return import_module(f"motifscan.formats.{self.module}").to_fasta(stream, reading)


FASTA = Format("FASTA", "fasta", rb"[ \t]*>", "records")
INPUT_FORMATS = (
    FASTA,
    Format("FASTQ", "fastq", rb"@", "records"),
    Format("GenBank", "genbank", rb"LOCUS\s", "records", masks=False),
    Format("EMBL", "embl", rb"ID   \S", "records", masks=False),
    Format("2bit", "twobit", rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43", "binary"),
    Format("BAM", "bam", rb"BAM\x01", "binary"),
    Format("CRAM", "cram", rb"CRAM[\x01-\x04]", "binary"),
    Format("SnapGene", "snapgene", rb"\x09\x00\x00\x00\x0eSnapGene", "binary", masks=False),
    Format("an ABI trace", "abi", rb"ABIF\x00", "binary"),
    Format(
        "SAM",
        "sam",
        rb"@(?:HD|SQ|RG|PG)\t[A-Z]{2}:|@CO\t|[!-?A-~]+\t\d+\t\S+\t\d+\t\d+\t[*\d]\S*(?:\t|\Z)",
        "text",
    ),
    Format("GFF3", "gff", rb"##gff-version", "text"),
    Format(
        "GFA",
        "gfa",
        rb"(?:#[^\n]*\n)*(?:H(?:\t\w\w:|\s*\n[SL]\t)|S\t\S+\t(?:\d+\t)?[A-Za-z*]|L\t\S+\t[+-]\t)",
        "text",
    ),
    Format(
        "an alignment",
        "alignments",
        rb"\s*(?:CLUSTAL\b|MUSCLE \(|# STOCKHOLM|(?i:#NEXUS)|\d+[ \t]+\d+(?:[ \t]+[IS])?[ "
        rb"\t]*[\r\n])",
        "text",
        masks=False,
    ),
)

_HEAD = 4096
_MOST_LAYERS = 4
_COMMENT = rb"(?:^|(?<=[\r\n]))[ \t]*[;#][^\r\n]*"


def recognise(stream: Blocks, spread: bgzf.Spread, warn: Warn) -> tuple[Format, Blocks]:
    """The format, and the stream uncompressed, in UTF-8, and standing on the first record."""
    stream = _uncompressed(stream, spread, warn)
    head = stream.peek(_HEAD)
    if is_usual_fasta(head):
        return FASTA, stream
    if known := _by_signature(head, "binary"):
        return known, stream
    if encoding := wide_encoding(head):
        stream = Blocks(blocks.to_utf8(stream, encoding))
    while stream.peek(_HEAD).startswith(codecs.BOM_UTF8):
        stream.skip(len(codecs.BOM_UTF8))
    head = stream.peek(_HEAD)[:_HEAD]
    if not head.startswith(b">") and (known := _by_signature(head, "text")):
        return known, stream
    if kind := foreign.identify(head):
        raise InputError(f"this is not sequence but {kind}")
    return _skip_titles(stream, warn)


def start_of_sequence(file: BinaryIO) -> bytes | None:
    """The first bytes of a file of sequence, uncompressed. None for any other kind of file."""
    try:
        stream = Blocks(iter(lambda: file.read(_HEAD), b""))
        found, stream = recognise(stream, chain.from_iterable, lambda _: None)
        head = stream.peek(_HEAD)[:_HEAD]
        if found.module == "gff":
            return (
                head
                if any(b"\n>" in a[-1:] + b for a, b in pairwise(chain([b""], stream)))
                else None
            )
    except InputError:
        return None
    if found.kind == "records" and found.masks:  # a name in a table may start with > or @ too
        second = b"".join(head.splitlines()[1:2])
        if not head or b"\t" in second or (head.startswith(b">\n") and not _is_sequence(second)):
            return None
    return head


def is_usual_fasta(head: bytes) -> bool:
    """Most input is, and is spared the compiling of the expressions that tell other formats."""
    end = head.find(b"\n")
    is_colour_space = head[end + 2 : end + 3] in b"0123." and head[end + 3 : end + 4] in b"0123."
    return (
        head.startswith(b">")
        and b"\0" not in head[:4]
        and not is_colour_space
        and head[1:2] != b"?"
    )


def _by_signature(head: bytes, kind: str) -> Format | None:
    return next((f for f in INPUT_FORMATS if f.kind == kind and re.match(f.opening, head)), None)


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
    texts = [known for known in INPUT_FORMATS if known.kind == "records"]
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
            if re.match(fasta.GAP_LINE, stream.peek(_HEAD)):  # it needs a record to be part of
                stream = Blocks(chain([b">\n"], stream))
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
            f"this is not FASTA, FASTQ or another format of sequence: it starts {shown!r}"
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
