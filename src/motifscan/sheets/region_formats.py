"""The formats that hold regions: how each is told from its first rows, and what its columns mean.

They differ in whether the first base is 0 or 1, so taking one for another is off by one.
"""

import re
from typing import NamedTuple

from motifscan.sheets.table import cell, find_column

# 1.000 is left out, as it may be one or a thousand; and 1.2E+07, which spreadsheets have rounded.
_WHOLE = r"\d{1,18}(?:\.00?)?|\d{1,3}(?:[, '\u202f]\d{3}){1,5}"
_FROM_R = r"\d(?:\.\d{1,14})?e\+(?:0\d|1[0-4])"
NUMBER = f"(?a:{_WHOLE}|{_FROM_R})"
ROUNDED = r"[\d.,]+E\+\d+"
_STRANDS = ("+", "-", ".", "?")


class RegionFormat(NamedTuple):
    title: str
    first_base: int
    seqid: int
    start: int
    end: int
    name: int | None = None
    strand: int | None = None


BED = RegionFormat("BED", 0, 0, 1, 2, 3, 5)
GFF = RegionFormat("GFF3 or GTF", 1, 0, 3, 4, 8, 6)
VCF = RegionFormat("VCF", 1, 0, 1, 1, 2)  # the end comes from REF, or from END in INFO
INTERVAL_LIST = RegionFormat("a Picard interval list", 1, 0, 1, 2, 4, 3)
SAF = RegionFormat("SAF or HOMER peaks", 1, 1, 2, 3, 0, 4)
UNKNOWN_TABLE, SEQID_TABLE = "a table with a header", "a table like ours or Bioconductor's"

# Known by words that their headers hold, in lower case and joined by tabs.
_HEADED = (
    ("MACS peaks", 1, r"\tlength\t(abs_summit|summit|pileup)"),
    ("FIMO's table", 1, r"sequence[_ ]name\tstart\tstop"),
    ("SAF", 1, r"^geneid\tchr\tstart\tend"),
    ("HOMER peaks", 1, r"^peakid[^\t]*\tchr\tstart\tend"),
    ("a BioMart export", 1, r"\(bp\)|chromosome/scaffold|\tstart_position|^start_position"),
    ("a UCSC table", 0, r"(chrom|tx|geno)start"),
    (SEQID_TABLE, 1, r"(^|\t)(seqid|seqnames)(\t|$)"),
)
_SEQID_TITLES = (
    r"^(chr|chrom|chromosome|seq_?id|seq_?names?|contig|genoname|sequence[_ ]name)$",
    r"^chromosome|^chr[_. ]|^seq(?!.*(start|end))|^scaffold",
)


def of_header(fields: list[str]) -> RegionFormat | None:
    start = find_column(fields, "start|begin|^from$")
    end = find_column(fields, r"end$|stop|^end|^to$|end \(bp\)")
    if start is None or end is None or start == end or re.fullmatch(NUMBER, cell(fields, 2)):
        return None
    seqids = (find_column(fields, title) for title in _SEQID_TITLES)
    seqid = next((column for column in seqids if column is not None), 0)
    others = ["" if column in (seqid, start, end) else text for column, text in enumerate(fields)]
    names = (r"^(name|region|peak_?id.*|gene ?(id|name)|symbol)$", r"name$|(^|[_ ])id$|^gene$")
    name = next((c for title in names if (c := find_column(others, title)) is not None), None)
    joined = "\t".join(fields).lower()
    known = (each for each in _HEADED if re.search(each[2], joined))
    title, first_base, _ = next(known, (UNKNOWN_TABLE, 0, ""))
    return RegionFormat(title, first_base, seqid, start, end, name, find_column(fields, "^strand$"))


def of_row(fields: list[str], is_interval_list: bool) -> RegionFormat | None:
    """The format of a file that has no header, by its first region."""
    numbers = [
        bool(re.fullmatch(f"{NUMBER}|{ROUNDED}", cell(fields, column))) for column in range(5)
    ]
    if len(fields) >= 8 and numbers[3] and numbers[4] and not numbers[2] and fields[6] in _STRANDS:
        return GFF
    if (
        len(fields) >= 8
        and numbers[1]
        and re.fullmatch("[ACGTNacgtn]+", fields[3])
        and (re.fullmatch(r"[ACGTNacgtn,*]+|<.*>", fields[4]))
    ):
        return VCF
    if numbers[2] and numbers[3] and (cell(fields, 4) in ("+", "-") or not numbers[1]):
        return SAF if cell(fields, 4) in (*_STRANDS, "0", "1") else None
    if numbers[1] and numbers[2]:
        return INTERVAL_LIST if is_interval_list else BED
    return None
