"""The one reader of tables, which splits the text of a sheet into rows and fields.

The separator is chosen once for the whole file: a note in one row may hold a semicolon or a comma.
Only a file that no one separator fits is split line by line.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

Row = tuple[int, list[str]]  # line number, fields
Sense = Callable[[list[str]], float]
"""How well one line's fields fit what the caller expects. Above 0 for a header, and above 1 for
data.
"""

TITLE_ROWS = 6  # that may stand above the data
SPACES = " "

_MARKS = ("\t", ";", ",", SPACES)  # the first wins where they make equal sense
_NAMES = {
    "\t": "tabs",
    ";": "semicolons",
    ",": "commas",
    SPACES: "spaces",
    None: "mixed separators",
}
_SAMPLE_LINES = 200
# A field is quoted, or runs to the next separator outside brackets: N(0,13) holds a comma.
_FIELD = r""" *+(?:"((?:[^"]|"")*+)" *|((?:\([\d, ]*+\)|\{[\d, ]*+\}|[^%s])*+))(?:%s|$)"""
# A line in which a quoted cell has line breaks, as a spreadsheet saves a long note.
_BROKEN_CELL = (
    r'^(?!#)(?:[^"\n]|"[^"\n]*+")*+(?<![^\t;,\n])"(?=[^"]{1,2000}"[\t;,\n"])[^"]*+"[^\n]*+'
)
_WORD = r'"([^"]*)"|((?:\([^()]{0,99}\)|\{[\d, ]*+\}|\S)+)'


class Table:
    """Iterating gives the rows that hold data, without their empty last fields."""

    def __init__(self, text: str, sense: Sense) -> None:
        self._sense = sense
        if '"' in text:
            text = re.sub(_BROKEN_CELL, _on_one_line, text, flags=re.M)
        self._lines = [
            (number, line) for number, line in enumerate(text.split("\n"), 1) if _is_data(line)
        ]
        stated = re.match(r'\s*"?sep=([\t;,|])', text)  # as Excel takes it
        self.separator = stated[1] if stated else self._choose()
        # Columns that are empty throughout are a margin. Other empty cells must keep their place.
        top = islice(self._split_all(), 1000)
        self._margin = min((_first_filled(fields) for _, fields in top), default=0)

    def __iter__(self) -> Iterator[Row]:
        if not self._margin:
            return self._split_all()
        return ((n, row[min(self._margin, _first_filled(row)) :]) for n, row in self._split_all())

    @property
    def separated_by(self) -> str:
        return _NAMES.get(self.separator, "bars")

    def _split_all(self) -> Iterator[Row]:
        for number, line in self._lines:
            fields = split(line, self.separator) if self.separator else self._split_alone(line)
            while fields and not fields[-1]:
                fields.pop()
            if fields:
                yield number, fields

    def _choose(self) -> str | None:
        """The separator that every line has, but for titles, and that makes the most sense."""
        lines = [line for _, line in self._lines]
        bare = [line.strip() for line in lines]
        step = len(lines) // _SAMPLE_LINES + 1
        fitting: dict[str, list[float]] = {}
        for mark in _MARKS:
            first = next((n for n, line in enumerate(bare[:TITLE_ROWS]) if mark in line), None)
            if first is None or not all(mark in line for line in bare[first:]):
                continue
            if any(self._sense(self._split_alone(line)) > 1 for line in lines[:first]):
                continue  # those lines are data, and no titles
            if any(len(split(line, mark)) < 2 for line in lines[first::step]):
                continue  # it stands only inside brackets or quotes
            if mark == "\t":
                return mark  # no note or name holds a tab
            fitting[mark] = [self._sense(split(line, mark)) for line in lines[first::step]]
        if not fitting:
            return None if any(mark in line for line in bare for mark in _MARKS) else "\t"
        best = max(fitting, key=lambda mark: sum(fitting[mark]))
        alone = sum(self._sense(self._split_alone(line)) for line in lines[::step])
        is_whole = len(fitting[best]) > len(lines[::step]) // 2 and min(fitting[best]) > 0
        return best if (is_whole and best != SPACES) or sum(fitting[best]) >= alone else None

    def _split_alone(self, line: str) -> list[str]:
        if "\t" in line.strip():
            return split(line, "\t")
        readings = [split(line, mark) for mark in _MARKS if mark in line]
        readings = [fields for fields in readings if len(fields) > 1] or [split(line, SPACES)]
        return readings[0] if len(readings) == 1 else max(readings, key=self._sense)


def split(line: str, mark: str) -> list[str]:
    if mark == SPACES:
        return [quoted or bare for quoted, bare in re.findall(_WORD, line.partition(" # ")[0])]
    if '"' not in line and (mark != "," or ("(" not in line and "{" not in line)):
        return [field.strip() for field in line.split(mark)]
    found = re.findall(_FIELD % (re.escape(mark), re.escape(mark)), line)
    fields = [(quoted.replace('""', '"') or bare).strip() for quoted, bare in found]
    return fields if line.endswith(mark) else fields[:-1]


def find_column(fields: Iterable[str], title: str) -> int | None:
    """The first field of a header row that the regular expression `title` finds something in."""
    return next((i for i, field in enumerate(fields) if re.search(title, field, re.I)), None)


def over_row_names(header: list[str], rows: list[Row]) -> list[str]:
    """R's write.table gives its column of row numbers no title. Give it an empty one."""
    is_numbered = all(len(row) == len(header) + 1 and row[0].isdecimal() for _, row in rows)
    return ["", *header] if rows and is_numbered else header


def cell(fields: list[str], column: int | None) -> str:
    return fields[column] if column is not None and column < len(fields) else ""


def _on_one_line(found: re.Match[str]) -> str:
    """Empty lines follow it, so that later lines keep their numbers."""
    return found[0].replace("\n", " ") + "\n" * found[0].count("\n")


def _is_data(line: str) -> bool:
    start = line.lstrip(' \t,;"')
    return bool(start.strip()) and not start.startswith(("#", "sep="))


def _first_filled(fields: list[str]) -> int:
    return next(index for index, field in enumerate(fields) if field)
