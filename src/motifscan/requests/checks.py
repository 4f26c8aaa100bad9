"""Checks that options of several commands need. Their messages name the flag."""

import operator
import os
import re
from collections.abc import Iterable
from typing import Any

from motifscan.errors import UsageError

_UNITS = {"": 0, "K": 1, "M": 2, "G": 3, "T": 4}
_LARGEST = 1 << 60


def flag(name: str) -> str:
    return "-k" if name == "k" else "--" + name.replace("_", "-")


def is_given(value: Any) -> bool:
    return value is not None and value is not False


def is_path(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


def listed(value: str | Iterable[str] | None) -> list[str]:
    values = [] if value is None else [value] if isinstance(value, str) else list(value)
    if value is not None and not values:
        raise UsageError("an empty list of names; give None for no choice")
    return values


def at_most_one(**options: Any) -> str | None:
    """The name of the one that is given."""
    given = [name for name, value in options.items() if is_given(value)]
    if len(given) > 1:
        raise UsageError(f"{flag(given[0])} and {flag(given[1])} do not go together; choose one")
    return given[0] if given else None


def refuse(reason: str, **options: Any) -> None:
    for name, value in options.items():
        if is_given(value):
            raise UsageError(f"{flag(name)} {reason}")


def whole(name: str, value: Any, lowest: int, limit: int = _LARGEST) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise UsageError(f"{flag(name)} takes a whole number, not {value!r}") from None
    if number < lowest:
        raise UsageError(f"{flag(name)} must be at least {lowest}, not {number}")
    if number > limit:
        raise UsageError(f"{flag(name)} {number} is past the limit of {limit:,}")
    return number


def size(name: str, value: int | str, step: int = 1024) -> int:
    """A number from 1, perhaps with K, M, G or T for powers of `step`."""
    if isinstance(value, str):
        text = re.sub(r"_|,(?=\d{3}(?!\d))", "", value.strip().upper())
        if not (found := re.fullmatch(r"(\d{1,18})(\.\d{1,9})? ?([KMGT]?)(I?B|BP)?", text)):
            raise UsageError(f"{flag(name)} takes a size such as 5000, 64K or 2M, not {value!r}")
        unit = step ** _UNITS[found[3]]
        value = int(found[1]) * unit + round(float(found[2] or 0) * unit)
    return whole(name, value, 1)


def one_of(name: str, value: Any, choices: Iterable[str]) -> None:
    *others, last = choices
    if value not in (*others, last):
        raise UsageError(f"{flag(name)} takes {', '.join(others)} or {last}, not {value!r}")
