"""Match the names in a file of regions or genes to the names of the records.

UCSC calls a chromosome chr20 and Ensembl calls it 20. Each finds the other, unless the input has a
record of the very name.
"""

from collections.abc import Callable, Iterable
from itertools import repeat

import numpy as np

from motifscan import messages
from motifscan.alphabet import Array
from motifscan.errors import warn

_NAMES_KEPT = 200  # for suggesting one


class RecordNames:
    def __init__(self, wanted: Iterable[str], what: str) -> None:
        self.numbers = {name: number for number, name in enumerate(wanted)}
        self.found = np.zeros(len(self.numbers), bool)
        self.all_in_input: Callable[[], Iterable[str]] = tuple  # as far as can be known ahead
        self._what, self._names = what, list(self.numbers)
        self._by_alias = {_alias(name): number for name, number in self.numbers.items()}
        self._exact: set[int] | None = None
        self._stand_ins: dict[int, str] = {}
        self._others: list[str] = []

    def match(self, records: list[str]) -> Array:
        """For each record the number of its wanted name, or -1."""
        numbers = np.fromiter(map(self.numbers.get, records, repeat(-1)), np.int64, len(records))
        exact = numbers[numbers >= 0].tolist()
        for number in self._stand_ins.keys() & exact:
            warn(
                f"the {self._what} of {self._names[number]!r} were also used for "
                f"{self._stand_ins.pop(number)!r}, which came first; remove one of the two records"
            )
        self.found[exact] = True
        for index in np.flatnonzero(numbers < 0).tolist():
            number = self._by_alias.get(_alias(records[index]), -1)
            if number >= 0 and self._may_stand_in(records[index], number):
                numbers[index] = number
            elif len(self._others) < _NAMES_KEPT:
                self._others.append(records[index])
        return numbers

    def could_match(self, record: str) -> bool:
        return _alias(record) in self._by_alias

    def suggestion(self, name: str) -> str:
        """What to add to the message that no record has this name."""
        import difflib

        if name.lower().endswith((".bed", ".bed.gz")):
            return "; a file of regions goes with --regions"
        known = self._others + [self._names[n] for n in np.flatnonzero(self.found)[:_NAMES_KEPT]]
        near = [other for other in known if _stem(other) == _stem(name)]
        if near := near or difflib.get_close_matches(name, known, 1):
            return f"; did you mean {near[0]!r}?"
        return f"; its names start with {', '.join(known[:3])}" if known else ""

    def _may_stand_in(self, record: str, number: int) -> bool:
        if self._exact is None:
            self._exact = {self.numbers[n] for n in self.all_in_input() if n in self.numbers}
        if number in self._exact or (self.found[number] and number not in self._stand_ins):
            return False
        if not self._stand_ins:
            messages.note(
                f"{self._names[number]!r} in the {self._what} is taken for the record {record!r}, "
                "and other names likewise"
            )
        self._stand_ins[number], self.found[number] = record, True
        return True


def _alias(name: str) -> str:
    bare = name[3:] if name[:3].lower() == "chr" else name
    return "M" if bare == "MT" else bare


def _stem(name: str) -> str:
    return _alias(name).lower().split(".")[0]
