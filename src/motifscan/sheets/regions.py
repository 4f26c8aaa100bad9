"""Regions from BED files, and from tables with a header row."""

import re
from collections.abc import Iterator

from motifscan.errors import InputError, warn
from motifscan.paths import PathLike
from motifscan.sheets import table
from motifscan.sheets.text import read_text

# 1.000 is left out, as it may be one or a thousand; and 1.2E+07, which spreadsheets have rounded.
_WHOLE = r"\d{1,18}(?:\.00?)?|\d{1,3}(?:[, '\u202f]\d{3}){1,5}"
_FROM_R = r"\d(?:\.\d{1,4})?e\+(?:0[4-9]|1[0-4])"
_NUMBER = f"{_WHOLE}|{_FROM_R}"
_COUNTING_FROM_ONE = ("seqid", "seqnames")  # as motifscan, seqkit and Bioconductor write them


def read(path: PathLike) -> Iterator[tuple[str, int, int]]:
    columns, first_base = (0, 1, 2), 0
    titles: list[int] = []
    count = others = 0
    for number, fields in table.rows(_plainer(read_text(path))):
        if re.match(r"(track|browser)(\s|$)", fields[0]):
            continue
        if len(fields) > max(columns):
            name, *texts = (fields[column] for column in columns)
            if all(re.fullmatch(_NUMBER, text) for text in texts):
                start, end = map(_number, texts)
                if end < start:
                    raise InputError(f"{path}: line {number}: the end comes before the start")
                if titles:
                    raise _bad_line(path, titles[0])
                if start < first_base:
                    raise InputError(
                        f"{path}: line {number}: under this header, starts count from 1"
                    )
                count += 1
                yield name, start - first_base, end
                continue
        if count:
            raise _bad_line(path, number)
        if header := _header(fields):
            columns, titles, others = header, [], 0
            if first_base := fields[header[0]].lower() in _COUNTING_FROM_ONE:
                warn(f"{path}: by its header this is not BED, so starts are taken to count from 1")
        elif re.search(r"\d", "".join(fields[1:3])) or ":" in fields[0]:
            titles.append(number)  # a title only if a header row follows; else a faulty region
        else:
            others = others or number
    if not count and (titles or others):
        raise _bad_line(path, titles[0] if titles else others)
    if not count:
        warn(f"{path}: no regions in it, so nothing is found")


def _plainer(text: str) -> str:
    """Free UCSC's header of its #, and BED split by spaces of further fields, which hold commas."""
    text = re.sub(r"^#(?=.*chromStart)", "", text, count=1, flags=re.M)
    return re.sub(r'^([^\s,;"]+ +\d+ +\d+) [^\t\n]*[,;][^\t\n]*$', r"\1", text, flags=re.M)


def _number(text: str) -> int:
    return round(float(text)) if "e" in text else int(re.sub(r"\.0+$|\D", "", text))


def _header(fields: list[str]) -> tuple[int, int, int] | None:
    start = table.find_column(fields, "start|begin|^from$")
    end = table.find_column(fields, "end$|stop|^end|^to$")
    if start is None or end is None:
        return None
    return table.find_column(fields, "^(chr|chrom|chromosome|seq.*|contig)$") or 0, start, end


def _bad_line(path: PathLike, number: int) -> InputError:
    return InputError(f"{path}: line {number}: expected a name and two whole numbers, as in BED")
