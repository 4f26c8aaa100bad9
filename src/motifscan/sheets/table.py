"""Split the text of a table into rows and fields."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

Row = tuple[int, list[str]]  # line number, fields

# A field is quoted, or runs to the next separator outside brackets: N(0,13) holds a comma.
_FIELD = r"""\s*(?:"((?:[^"]|"")*)"\s*|((?:\([\d, ]*\)|\{[\d, ]*\}|[^%s])*))(?:%s|$)"""
_SPLITTERS = {mark: _FIELD.replace(r"\s", " ") % (mark, mark) for mark in "\t;,"}


def rows(text: str) -> Iterator[Row]:
    """The lines that hold data, split at tabs, else semicolons, else commas, else spaces."""
    lines = text.split("\n")
    # Columns that are empty throughout are a margin. An empty cell of another must keep its place.
    margin = min((_first_filled(fields) for _, fields in islice(_data(lines), 1000)), default=0)
    for number, fields in _data(lines):
        yield number, fields[min(margin, _first_filled(fields)) :] if margin else fields


def _data(lines: list[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        if line.isalpha():
            yield number, [line]
            continue
        fields = _split(line)
        while fields and not fields[-1]:
            fields.pop()
        if fields and not fields[_first_filled(fields)].startswith(("#", "sep=")):
            yield number, fields


def _first_filled(fields: list[str]) -> int:
    return next(index for index, field in enumerate(fields) if field)


def find_column(fields: Iterable[str], title: str) -> int | None:
    """The first field of a header row that the regular expression `title` finds something in."""
    return next((i for i, field in enumerate(fields) if re.search(title, field, re.I)), None)


def _split(line: str) -> list[str]:
    if "\t" in line and '"' not in line:
        return [field.strip() for field in line.split("\t")]
    for mark, splitter in _SPLITTERS.items():
        if mark in line:
            fields = [(a.replace('""', '"') or b).strip() for a, b in re.findall(splitter, line)]
            if len(fields) > 2 or line.endswith(mark):
                return fields
    line = line.partition(" # ")[0]
    return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|((?:\(.*?\)|\S)+)', line)]
