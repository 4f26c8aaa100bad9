"""Files of primer pairs: a pair in each row, or a primer in each row with names that pair up."""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from motifscan import messages
from motifscan.errors import InputError, warn
from motifscan.paths import PathLike
from motifscan.sheets import patterns, table
from motifscan.sheets.pattern_table import Sheet
from motifscan.sheets.table import cell
from motifscan.sheets.text import read_text

_LIKE_PRIMERS = 6.0  # the evidence of a column: see pattern_table.py
_SIDES = "forward|fwd?|for|left|f", "reverse|rev?|rv|right|r"
_SIDED_NAME = re.compile(rf"(?i)(.*?)[-_. ]?(?:({_SIDES[0]})|{_SIDES[1]})(?:[-_.](?:alt)?\d*)?")


class Pair(NamedTuple):
    name: str
    forward: str
    reverse: str


def read(path: PathLike) -> list[Pair]:
    text = read_text(path)
    if not re.search(r"^[ \t]*>", text, re.M):
        sheet = Sheet.of(text, path)
        columns = [n for n, evidence in enumerate(sheet.evidence()) if evidence >= _LIKE_PRIMERS]
        if len(columns) > 1 and not sheet.is_primer_bed():
            return list(_pair_in_each_row(sheet, columns))
    listed = patterns.gather(None, path, None)
    return _by_names(list(zip(listed.names, listed.texts, strict=True)), path)


def _pair_in_each_row(sheet: Sheet, columns: list[int]) -> Iterator[Pair]:
    titles = [cell(sheet.header, n) * (n in columns) for n in range(max(columns) + 1)]
    forward, reverse = (
        table.find_column(titles, f"(^|[^a-z])({side})($|[^a-z]|primer)") for side in _SIDES
    )
    if forward is None or reverse is None or forward == reverse:
        if len(columns) > 2:
            raise InputError(
                f"{sheet.path}: {len(columns)} columns hold sequences; title two of them forward "
                "and reverse"
            )
        forward, reverse = columns
    messages.detail(
        f"{sheet.path}: read with forward primers in {sheet.title(forward)}, and reverse ones in "
        f"{sheet.title(reverse)}"
    )
    name = sheet.name_column(columns)
    for number, row in sheet.rows:
        entries = [(number, "", cell(row, column)) for column in (forward, reverse)]
        first, second = (text for _, text in patterns.checked(entries, sheet.path))
        yield Pair(cell(row, name) or f"{first}/{second}", first, second)


def _by_names(primers: list[tuple[str, str]], path: PathLike) -> list[Pair]:
    """Alternatives, such as x_LEFT_alt1, pair with each primer of the other side."""
    sides: dict[str, tuple[list[str], list[str]]] = {}
    alone = []
    for name, text in primers:
        if name != text and (found := _SIDED_NAME.fullmatch(name)):
            sides.setdefault(found[1] or "pair", ([], []))[not found[2]].append(text)
        else:
            alone.append(name)
    pairs = [Pair(name, *each) for name, both in sides.items() for each in product(*both)]
    if not pairs:
        raise InputError(
            f"{path}: no pairs in it; put two primers in each row, or name them as x_F and x_R"
        )
    if alone := alone + [name for name, both in sides.items() if not all(both)]:
        warn(f"{path}: {len(alone):,} primers have no partner and are left out, such as {alone[0]}")
    messages.detail(f"{path}: primers paired by their names; pairs: {len(pairs):,}")
    return pairs
