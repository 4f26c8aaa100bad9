"""Which column of a table holds the patterns, and which their names.

Many names are valid IUPAC, as KRAS is. So a column is judged by all its cells, and by its title.
"""

import functools
import re
from collections.abc import Iterator
from statistics import fmean

from motifscan import messages
from motifscan.errors import InputError, warn
from motifscan.paths import PathLike
from motifscan.patterns import syntax
from motifscan.sheets import table
from motifscan.sheets.table import Row, Table, cell
from motifscan.structs import struct

_PATTERN_TITLES = (
    r"^(pattern|sequence|seq|k-?mer|consensus|regex|unit)s?$",
    r"pattern|sequence|k-?mer|(^|[^a-z])seq([^a-z]|$)|^(g|sg|cr|c)?[dr]na$",
    r"(^|[^a-z])(motif|site|primer|oligo|probe|guide|spacer|barcode|target|repeat|forward)s?$",
)
_NAME_TITLE = r"name|(^|[^a-z])id$|label|enzyme|gene"
_LETTER_EVIDENCE = dict.fromkeys("ACGTU", 1.0) | dict.fromkeys("RYSWKM", 0.3) | {"N": 0.7, "X": 0.3}
_NO_PATTERN, _CONVINCING, _SURE = -3.0, 4.0, 12.0
_CLEAR_LEAD = 1.8  # of one column's evidence over another's
_SAMPLE_ROWS = 2000
_TRIPLET = r"(?:[35]['\u2019\u2032]-?)?[ACGTURYSWKMBDHVNI]{1,3}(?:-?[35]['\u2019\u2032])?"


@struct
class Sheet:
    """A table of patterns, with its header taken off."""

    path: PathLike
    header: list[str]
    rows: list[Row]
    separator: str | None
    separated_by: str

    @classmethod
    def of(cls, text: str, path: PathLike) -> "Sheet":
        split = Table(text, _sense)
        rows = list(split)
        if split.separator in (table.SPACES, None):
            rows = [(number, _join_triplets(fields)) for number, fields in rows]
        header, rows = _take_header(rows, path)
        header = table.over_row_names(header, rows) if header else header
        return cls(path, header, rows, split.separator, split.separated_by)

    def evidence(self) -> list[float]:
        """For each column, how much its cells look like patterns."""
        sample = self.rows[:: len(self.rows) // _SAMPLE_ROWS + 1]
        width = min(max((len(fields) for _, fields in sample), default=0), 100)
        return [fmean(evidence(cell(row, c)) for _, row in sample) for c in range(width)]

    def is_primer_bed(self) -> bool:
        """ARTIC's: reference, start, end, name, pool, strand, sequence."""
        return (
            bool(self.rows)
            and all(
                len(row) >= 5 and row[1].isdecimal() and row[2].isdecimal() and cell(row, 5) in "+-"
                for _, row in self.rows
            )
            and any(cell(row, 5) or "_LEFT" in row[3] for _, row in self.rows)
        )

    def name_column(self, patterns: list[int]) -> int | None:
        if self.header:
            titles = ["" if column in patterns else t for column, t in enumerate(self.header)]
            if (titled := table.find_column(titles, _NAME_TITLE)) is not None:
                return titled
            return next((column for column in range(min(patterns)) if cell(titles, column)), None)
        if min(patterns) > 0:
            return 0
        after = max(patterns) + 1  # unless it holds counts, as in a table of k-mers
        return None if all(cell(row, after).isdecimal() for _, row in self.rows) else after

    def title(self, column: int) -> str:
        title = cell(self.header, column)
        return f"column {column + 1}" + f" ({title})" * bool(title)


def read(text: str, path: PathLike) -> Iterator[tuple[int, str, str]]:
    return entries(Sheet.of(text, path))


def entries(sheet: Sheet) -> Iterator[tuple[int, str, str]]:
    """The line number, name and pattern of each row."""
    if sheet.is_primer_bed():
        if len(sheet.rows[0][1]) < 7:
            raise InputError(
                f"{sheet.path}: this is BED with no sequence in column 7; "
                "give it to --regions, or use the primer.bed that has the sequences"
            )
        messages.detail(f"{sheet.path}: read as an ARTIC primer.bed")
        return ((number, row[3], cell(row, 6)) for number, row in sheet.rows)
    widths = {len(fields) for _, fields in sheet.rows}
    if len(widths) > 1 and not sheet.header and sheet.separator in (table.SPACES, None):
        messages.detail(f"{sheet.path}: read as patterns line by line, as no one layout fits")
        return _line_by_line(sheet)
    if not sheet.rows:
        return iter(())
    column = _pattern_column(sheet)
    name = sheet.name_column([column])
    _tell_of_rival(sheet, column, name)
    messages.detail(
        f"{sheet.path}: read as a table split by {sheet.separated_by}, "
        f"with patterns in {sheet.title(column)}"
    )
    return (
        (number, "", row[0])
        if len(row) == 1 and not sheet.header
        else (number, cell(row, name), cell(row, column))
        for number, row in sheet.rows
    )


@functools.lru_cache(maxsize=1 << 13)
def evidence(field: str) -> float:
    """How much a cell looks like a pattern, in about bases. A pattern with a slip still does."""
    if not field:
        return 0.0
    if not syntax.is_valid(field):
        is_slip = _could_be_typo(field) and not re.search("[,;\t]| .*[^ACGTUacgtu ]", field)
        return _CONVINCING * is_slip * min(len(field) / 6, 1) or _NO_PATTERN
    total = sum(
        _LETTER_EVIDENCE.get(letter, -0.5) for letter in re.findall("[A-Z]", field[:99].upper())
    )
    # Names end in numbers, as GATA3 does, and mix their cases, as BamHI does.
    total -= 2 * bool(re.search(r"[A-MO-Za-mo-z]-?\d+$", field))
    total -= 2 * (len(field) < 8 and not field.isupper() and not field.islower())
    return max(min(total, _SURE), 0.1)


def _sense(fields: list[str]) -> float:
    best = max(map(evidence, _join_triplets(fields)[:100]), default=_NO_PATTERN)
    return 1.0 if best <= 0 and _titled(fields) else min(best, 2 * _CONVINCING)


def _join_triplets(fields: list[str]) -> list[str]:
    """A primer written as GAT TAC AGA is one field."""
    if len(fields) < 3:
        return fields
    marks = "".join("t" if re.fullmatch(_TRIPLET, field, re.I) else " " for field in fields)
    if marks[0] == "t" and fields[0][0].isalpha() and fields[0].upper().strip("ACGTUN"):
        marks = " " + marks[1:]  # a name, such as MYC
    found = max(re.finditer("t{2,}", marks), key=lambda run: len(run[0]), default=None)
    first, stop = found.span() if found else (0, 0)
    if not found or (stop - first == 2 and (not first or len(fields[first]) < 3)):
        return fields
    return [*fields[:first], "".join(fields[first:stop]), *fields[stop:]]


def _take_header(rows: list[Row], path: PathLike) -> tuple[list[str], list[Row]]:
    for index, (number, fields) in enumerate(rows[: table.TITLE_ROWS]):
        titled = _titled(fields)
        below = rows[index + 1][1] if index + 1 < len(rows) else []
        if len(below) > len(fields) and (deeper := _titled(below)) and _is_header(below, deeper[0]):
            continue  # a title such as "Primers", above the header
        if titled and _is_header(fields, titled[0]):
            if fields[titled[0]].isalpha() and syntax.is_valid(fields[titled[0]]):
                warn(f"{path}: line {number}: {fields[titled[0]]!r} is taken for a column's title")
            return fields, rows[index + 1 :]
        if _holds_pattern(fields):
            if index and all(_is_title(row) for _, row in rows[:index]):
                warn(
                    f"{path}: line {rows[index - 1][0]}: no pattern here, so it is taken "
                    "for a title"
                )
                last = rows[index - 1][1]
                return last if len(last) == len(fields) else [], rows[index:]
            break
    return [], rows


def _is_title(fields: list[str]) -> bool:
    """Whether a row above the first pattern is surely words, and no row with a faulty pattern."""
    is_words = len(" ".join(fields).split()) > 1
    return is_words and not syntax.is_valid(fields[-1]) and all(evidence(f) < 2 for f in fields)


def _titled(fields: list[str]) -> list[int]:
    """The columns whose titles could stand over patterns, the likeliest first."""
    return [
        column
        for title in _PATTERN_TITLES
        for column, field in enumerate(fields[:100])
        if re.search(title, field, re.I)
    ]


def _is_header(fields: list[str], column: int) -> bool:
    others = fields[:column] + fields[column + 1 :]
    if _holds_pattern(others) and not syntax.is_valid(fields[column]):
        return False
    return not any(map(_could_be_typo, fields[column + 1 :]))


def _holds_pattern(fields: list[str]) -> bool:
    if len(fields) == 1 and re.fullmatch("[ACGTURYSWKMBDHVN]+", fields[0], re.I):
        return fields[0].isupper() or _could_be_typo(fields[0])
    return any(
        syntax.is_valid(field) and (_could_be_typo(field) or evidence(field) >= _CONVINCING)
        for field in fields
    )


def _could_be_typo(field: str) -> bool:
    """Whether it is mostly bases, and so meant as a pattern."""
    letters = re.sub("[^A-Z]", "", field.upper())
    is_word = field.lower() in ("data", "target", "strand", "start", "count", "tag")
    return not is_word and len(re.findall("[ACGTUNRYW]", letters)) > max(0.7 * len(letters), 2)


def _pattern_column(sheet: Sheet) -> int:
    """The column that the title or custom says, unless another is clearly more like patterns."""
    scores = sheet.evidence()
    best = scores.index(max(scores))
    titled = [column for column in _titled(sheet.header) if column < len(scores)]
    if titled:
        likely = (c for c in titled if scores[c] >= min(_CONVINCING, scores[best] - _CLEAR_LEAD))
        if (column := next(likely, None)) is not None:
            return column
        if scores[best] < _CONVINCING or scores[titled[0]] > 0:
            return titled[0]
        warn(
            f"{sheet.path}: {sheet.title(titled[0])} holds no patterns, so "
            f"{sheet.title(best)} is searched"
        )
        return best
    if sheet.header and _titled(sheet.header):
        return _titled(sheet.header)[0]  # its cells are all empty
    if len(scores) == 1:
        return 0
    cells = [(row[0], cell(row, 1)) for _, row in sheet.rows[:_SAMPLE_ROWS] if len(row) > 1]
    if all(re.fullmatch("[ACGTUN]{3,}", second, re.I) for _, second in cells):
        is_short = all(len(first) >= max(8, 2 * len(second)) for first, second in cells)
        is_outdone = best > 1 and scores[1] <= _CONVINCING and scores[best] >= 2 * _CONVINCING
        return best if is_outdone or (is_short and best == 0) else 1
    return best if scores[best] > scores[1] + _CLEAR_LEAD else 1


def _tell_of_rival(sheet: Sheet, column: int, name: int | None) -> None:
    scores = sheet.evidence()
    for other, score in enumerate(scores):
        if other == column or score <= 0 or (other == name and sheet.header):
            continue
        is_as_likely = not sheet.header and score >= scores[column] - 1
        for number, row in sheet.rows[:_SAMPLE_ROWS]:
            field = cell(row, other)
            is_passed_over = other == 1 and not sheet.header and score > 1
            is_sequence = re.fullmatch("[ACGTUN ]{6,}", field, re.I) or (
                len(field) > 7 and evidence(field) > 3
            )
            if (
                field != cell(row, column)
                and syntax.is_valid(field)
                and (is_sequence or is_as_likely or is_passed_over)
            ):
                warn(
                    f"{sheet.path}: line {number}: {field[:40]} is not searched for, as the "
                    f"patterns are taken from {sheet.title(column)} and not {sheet.title(other)}; "
                    "give each pattern a row of its own, under the title 'pattern'"
                )
                return


def _line_by_line(sheet: Sheet) -> Iterator[tuple[int, str, str]]:
    has_warned = False
    for number, row in sheet.rows:
        line = Sheet(sheet.path, [], [(number, row)], sheet.separator, sheet.separated_by)
        column = _pattern_column(line) if len(row) > 1 else 0
        if not has_warned and sum(evidence(field) > _CONVINCING for field in set(row)) > 1:
            has_warned = True
            _tell_of_rival(line, column, None)
        name = " ".join(row[:column]) if sheet.separator else ""
        yield number, name or cell(row, line.name_column([column])), row[column]
