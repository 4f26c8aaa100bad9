"""From a pattern's text to what is searched.

Most patterns become a few plain forms: strings with a byte for each position, which holds its
class and flags. A pattern with an open count, or with groups that would take many forms, stays a
tree, of which an automaton is made.
"""

import re
from collections.abc import Callable, Iterator
from itertools import groupby, product
from typing import TYPE_CHECKING

import numpy as np

from motifscan import limits, messages
from motifscan.alphabet import ENCODE, OPTIONAL, Array
from motifscan.errors import UsageError
from motifscan.patterns.faults import PatternError
from motifscan.structs import struct

if TYPE_CHECKING:
    from motifscan.patterns.expressions import Expression

_REQUIRED = bytes(position for position in range(256) if not position & OPTIONAL)
_MAYBE_PREFIXED = "[rmd][ACGTUN]"  # as a vendor writes RNA and modified bases


@struct
class Parsed:
    count: int  # of patterns
    forms: list[bytes]
    owners: Array | None  # the pattern of each form; None if each pattern is one form
    trees: "dict[int, Expression]"  # the patterns that have no forms, by their numbers


def parse_all(texts: list[str]) -> Parsed:
    """Also gives the notes on how they were read, each kind of note once."""
    joined = "\0".join(texts)
    plain = joined.encode(errors="replace").translate(ENCODE).split(b"\0")
    if (
        len(plain) == len(texts)
        and all(plain)
        and max(map(len, plain)) <= limits.PATTERN_SPAN
        and (joined.isupper() or not re.search(_MAYBE_PREFIXED, joined))
    ):
        return Parsed(len(texts), plain, None, {})
    notes: dict[str, str] = {}
    parsed, counts = Parsed(len(texts), [], None, {}), list[int]()

    def tell(kind: str, note: str) -> None:
        notes.setdefault(kind, f"pattern {texts[len(counts)][:60]}: {note}")

    for number, text in enumerate(texts):
        forms = parse(text, tell)
        if not isinstance(forms, list):
            parsed.trees[number], forms = forms, []
        parsed.forms += forms
        counts.append(len(forms))
        check_count(len(parsed.forms))
    for note in notes.values():
        messages.note(note)
    parsed.owners = np.arange(len(texts)).repeat(counts)
    return parsed


def parse(
    text: str, tell: Callable[[str, str], None] = lambda *_: None
) -> "list[bytes] | Expression":
    plain = text.encode(errors="replace").translate(ENCODE)
    is_letters = 0 < len(plain) <= limits.PATTERN_SPAN and 0 not in plain
    if is_letters and (text.isupper() or not re.search(_MAYBE_PREFIXED, text)):
        return [plain]
    from motifscan.patterns import expressions, notation

    trees = notation.parse(text, tell)
    forms: list[bytes] = []
    for tree in trees:
        if (more := expressions.plain_forms(tree)) is None:
            return expressions.choice(trees)
        forms += map(normalise, more)
    return list(dict.fromkeys(forms))


def is_valid(text: str) -> bool:
    try:
        parse(text)
    except PatternError:
        return False
    return True


def check_count(probes: int) -> None:
    if probes > limits.PROBES:
        raise UsageError(f"more than the limit of {limits.PROBES:,} patterns, strands counted")


def is_fixed(positions: bytes) -> bool:
    return not positions.translate(None, _REQUIRED)


def normalise(positions: bytes) -> bytes:
    """In a stretch of one class, put the optional positions last: N(0,2)N is NN(0,2)."""
    if is_fixed(positions):
        return positions
    stretches = re.finditer(rb"(.)\1*", bytes(p & ~OPTIONAL for p in positions), re.S)
    return b"".join(bytes(sorted(positions[s.start() : s.end()])) for s in stretches)


def every_length(forms: list[bytes]) -> Iterator[bytes]:
    """The forms with no optional positions: one for each length of each gap."""
    for positions in forms:
        choices = []
        for position, group in groupby(positions):
            count = len(list(group))
            counts = range(count + 1) if position & OPTIONAL else [count]
            choices.append([bytes([position & ~OPTIONAL]) * n for n in counts])
        yield from map(b"".join, product(*choices))
