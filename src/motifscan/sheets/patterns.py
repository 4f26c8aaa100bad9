"""Lists of named patterns: given one by one, in a file, or as a preset."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice, repeat
from typing import NamedTuple

from motifscan.errors import InputError, UsageError, warn
from motifscan.paths import PathLike
from motifscan.patterns import syntax
from motifscan.requests.common import Patterns
from motifscan.sheets import table
from motifscan.sheets.table import Row
from motifscan.sheets.text import read_text

PRESETS = {
    # The nine of the Computer Language Benchmarks Game, which Memeti and Pllana count.
    "regex-dna": (
        "agggtaaa|tttaccct",
        "[cgt]gggtaaa|tttaccc[acg]",
        "a[act]ggtaaa|tttacc[agt]t",
        "ag[act]gtaaa|tttac[agt]ct",
        "agg[act]taaa|ttta[agt]cct",
        "aggg[acg]aaa|ttt[cgt]ccct",
        "agggt[cgt]aa|tt[acg]accct",
        "agggta[cgt]a|t[acg]taccct",
        "agggtaa[cgt]|[acg]ttaccct",
    )
}

_PATTERN_TITLES = (
    r"^(pattern|sequence|seq|k-?mer|consensus|regex|unit)s?$",
    r"pattern|sequence|k-?mer|(^|[^a-z])seq([^a-z]|$)|^(g|sg|cr|c)?[dr]na$",
    r"(^|[^a-z])(motif|site|primer|oligo|probe|guide|spacer|barcode|target|repeat|forward)s?$",
)
_NAME_TITLE = r"name|(^|[^a-z])id$|label|enzyme|gene"
_TITLE_ROWS = 6
_WITHOUT_BASES = str.maketrans("", "", "ACGTacgt\n")


class PatternList(NamedTuple):
    names: list[str]  # a pattern with no name goes by its text
    texts: list[str]

    def distinct(self) -> "PatternList":
        pairs = dict.fromkeys(zip(self.names, self.texts, strict=True))
        return PatternList([name for name, _ in pairs], [text for _, text in pairs])


def gather(
    patterns: Patterns | None, more: PathLike | Patterns | None, preset: str | None
) -> PatternList:
    """As `more`, a string is the path of a file."""
    gathered = PatternList([], [])
    if preset is not None and preset not in PRESETS:
        raise UsageError(f"there is no preset {preset!r}; there is {', '.join(PRESETS)}")
    for name, text in chain(
        _given(patterns),
        _read(more) if isinstance(more, str | os.PathLike) else _given(more),
        _given(PRESETS[preset] if preset else None),
    ):
        gathered.names.append(name or text)
        gathered.texts.append(text)
    return gathered


def _given(patterns: Patterns | None) -> Iterator[tuple[str, str]]:
    if isinstance(patterns, Mapping):
        return ((str(name), str(text)) for name, text in patterns.items())
    if isinstance(patterns, bytes):
        patterns = patterns.decode("latin-1")
    is_one = hasattr(patterns, "upper")  # a string, or Biopython's Seq
    texts: Iterable[object] = () if patterns is None else [patterns] if is_one else patterns
    return (("", str(text)) for text in texts)


def _read(path: PathLike) -> Iterator[tuple[str, str]]:
    text = read_text(path)
    if not text.translate(_WITHOUT_BASES) and (words := text.split()):  # as a million k-mers are
        yield from zip(repeat(""), words)
        return
    is_fasta = re.search(r"^[ \t]*>", text[: 1 << 16], re.M)
    count = 0
    for number, name, pattern in _fasta(text, path) if is_fasta else _table(text, path):
        if not pattern:
            raise InputError(f"{path}: line {number}: the pattern is missing")
        try:
            syntax.parse(pattern)
        except syntax.PatternError as error:
            raise InputError(f"{path}: line {number}: {str(error).splitlines()[0]}") from None
        count += 1
        yield name, pattern
    if not count:
        raise InputError(f"{path}: no patterns in it")


def _fasta(text: str, path: PathLike) -> Iterator[tuple[int, str, str]]:
    header = None
    lines: list[str] = []
    for number, line in enumerate([*text.split("\n"), ">"], 1):
        line = line.strip()
        if line.startswith(">"):
            if header:
                yield *header, "".join(lines)
            header, lines = (number, "".join(line[1:].split()[:1])), []
        elif header is None and syntax.is_valid(line):
            raise InputError(f"{path}: line {number}: a pattern above the first FASTA header")
        elif not line.startswith(("#", ";")):
            lines.append(line)


def _table(text: str, path: PathLike) -> Iterator[tuple[int, str, str]]:
    rows = table.rows(text)
    top = list(islice(rows, _TITLE_ROWS))
    columns = None
    for index, row in enumerate(top):
        if columns := _header(row, path):
            top = top[index + 1 :]
            break
        if _holds_pattern(row[1]):
            break
    has_header, is_warned = columns is not None, False
    for number, fields in chain(top, rows):
        if len(fields) > 2 and all(re.fullmatch("[ACGTUacgtu]{1,3}", field) for field in fields):
            fields = ["".join(fields)]  # written in codons
        if len(fields) == 1 and not has_header:
            yield number, "", fields[0]
            continue
        columns = columns or _guess_columns(*fields[:2])
        name, pattern = (fields[c] if c is not None and c < len(fields) else "" for c in columns)
        unused = [f for f in fields if f != pattern and re.fullmatch("[ACGTUN ]{6,}", f, re.I)]
        if unused and not is_warned:
            is_warned = True
            message = f"{unused[0][:40]} is not searched for; give each pattern a row of its own"
            warn(f"{path}: line {number}: {message}")
        yield number, name, pattern


def _guess_columns(first: str, second: str) -> tuple[int | None, int]:
    """Name, then pattern; unless only the other order makes sense, as in a table of k-mers."""
    if syntax.is_valid(second):  # as some names are, such as BRCA
        swapped = len(first) >= max(8, 2 * len(second)) and not first.upper().strip("ACGTU")
    else:
        swapped = syntax.is_valid(first) and not _could_be_typo(second)
    return (None if second.isdigit() else 1, 0) if swapped else (0, 1)


def _header(row: Row, path: PathLike) -> tuple[int | None, int] | None:
    """The columns of name and pattern, if the row is a header."""
    number, fields = row
    found = (table.find_column(fields, title) for title in _PATTERN_TITLES)
    pattern = next((column for column in found if column is not None), None)
    if pattern is None:
        return None
    others = fields[:pattern] + fields[pattern + 1 :]
    if _holds_pattern(others) and not syntax.is_valid(fields[pattern]):
        return None
    if any(map(_could_be_typo, fields[pattern + 1 :])):
        return None
    if syntax.is_valid(fields[pattern]):
        message = f"{path}: line {number}: {fields[pattern]!r} is taken for a column's title"
        warn(message)
    name = table.find_column(fields, _NAME_TITLE)
    if name is None or name == pattern:
        name = next((column for column in range(pattern) if fields[column]), None)
    return name, pattern


def _holds_pattern(fields: list[str]) -> bool:
    return any(syntax.is_valid(field) and _could_be_typo(field) for field in fields) or (
        len(fields) == 1 and syntax.is_valid(fields[0])
    )


def _could_be_typo(field: str) -> bool:
    """Whether it is mostly bases, and so meant as a pattern."""
    letters = re.sub("[^A-Z]", "", field.upper())
    return len(letters) > 2 and len(re.findall("[ACGTUNRYW]", letters)) > 0.7 * len(letters)
