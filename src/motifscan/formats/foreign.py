"""Files that are not sequence, so that the refusal can say what they are."""

import re

_KINDS = (
    (rb"(#[^\n]*\n)*[@>][^\n]*\n[ACGT][0-3.]{9,}(\s|$)", "SOLiD reads in colour space"),
    (rb"BCF\x02|##fileformat=VCF", "a VCF or BCF file of variants"),
    (rb"PK\x03\x04.*(xl/|opendocument\.spreadsheet)", "a spreadsheet; save the sequence as text"),
    (rb"PK\x03\x04.*word/|\{\\rtf", "a word processor's document; save it as plain text"),
    (rb"PK\x03\x04", "a zip archive (or a spreadsheet); unpack it first"),
    (rb"\xd0\xcf\x11\xe0", "an Excel spreadsheet or a Word document; save it as plain text"),
    (rb".{257}ustar(\x0000|  \x00)", "a tar archive; unpack it first"),
    (rb"7z\xbc\xaf|Rar!\x1a", "a 7z or RAR archive; unpack it first"),
    (rb"%PDF-", "a PDF document"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture"),
    (rb"\x89HDF", "an HDF5 (FAST5) file; call the bases first"),
    (rb"NCBI\.sra", "an SRA archive; convert it with `fasterq-dump`"),
    (rb"(?i:\s*<(!doctype html|html|head|body))", "an HTML page, perhaps from a failed download"),
    (rb"\s*<\?xml", "an XML document, perhaps from a failed download"),
    (rb'\s*[\[{]\s*["{]', "a JSON document, perhaps from a failed download"),
    (rb"version https://git-lfs", "a Git LFS pointer; run `git lfs pull`"),
    (
        rb"(?!>)\S*[A-Za-z]\S*(\t\d+){2}\s",
        "a table, such as BED or an index; regions go with --regions",
    ),
)


def identify(head: bytes) -> str | None:
    """What a file with these first bytes is, if it is known to be something else than sequence."""
    return next((kind for magic, kind in _KINDS if re.match(magic, head[:4096], re.S)), None)
