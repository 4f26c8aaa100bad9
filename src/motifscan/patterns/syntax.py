"""A pattern's text to its alternatives: a byte per position, holding its class and flags."""

import re

import numpy as np

from motifscan import limits
from motifscan.alphabet import CODES, ENCODE, OPTIONAL, Array, N
from motifscan.errors import UsageError

_REPEAT = re.compile(r"\( *(\d+) *(?:, *(\d+) *)?\)|\{ *(\d+) *(?:, *(\d+) *)?\}", re.ASCII)
_UNFLAGGED = bytes(range(N + 1))
_REQUIRED = bytes(position for position in range(256) if not position & OPTIONAL)
_LETTERS = "expected an IUPAC letter (ACGTU RYSWKM BDHV N)"


class PatternError(UsageError):
    """Shows the pattern with a mark at the faulty place."""

    @classmethod
    def at(cls, text: str, place: int, cause: str) -> "PatternError":
        first = max(place - 30, 0)
        before = "…" * (first > 0) + text[first:place]
        shown = before + text[place : place + 30] + "…" * (len(text) > place + 30)
        shown = "".join(letter if letter.isprintable() else "?" for letter in shown)
        message = f"pattern {shown}, position {place + 1}: {cause}"
        return cls(f"{message}\n{' ' * len('pattern ' + before)}^")


def parse(text: str) -> list[bytes]:
    plain = text.encode(errors="replace").translate(ENCODE)
    if 0 < len(plain) <= limits.PATTERN_SPAN and 0 not in plain:
        return [plain]
    alternatives = []
    first = 0
    for alternative in text.split("|"):
        alternatives.append(_alternative(text, first, first + len(alternative)))
        first += len(alternative) + 1
    return list(dict.fromkeys(alternatives))


def parse_all(texts: list[str]) -> tuple[list[bytes], Array | None]:
    """The alternatives of all patterns, and the pattern of each; None if each has just one."""
    plain = "\0".join(texts).encode(errors="replace").translate(ENCODE).split(b"\0")
    if len(plain) == len(texts) and all(plain) and max(map(len, plain)) <= limits.PATTERN_SPAN:
        return plain, None
    alternatives: list[bytes] = []
    counts = []
    for parsed in map(parse, texts):
        alternatives += parsed
        counts.append(len(parsed))
        check_count(len(alternatives))
    return alternatives, np.arange(len(texts)).repeat(counts)


def check_count(probes: int) -> None:
    if probes > limits.PROBES:
        raise UsageError(f"more than the limit of {limits.PROBES:,} patterns, strands counted")


def is_valid(text: str) -> bool:
    try:
        parse(text)
    except PatternError:
        return False
    return True


def is_fixed(positions: bytes) -> bool:
    return not positions.translate(None, _REQUIRED)


def normalise(positions: bytes) -> bytes:
    """In a stretch of one class, put the optional positions last: N(0,2)N is NN(0,2)."""
    if not positions.strip(_UNFLAGGED):
        return positions
    stretches = re.finditer(rb"(.)\1*", bytes(p & ~OPTIONAL for p in positions), re.S)
    return b"".join(bytes(sorted(positions[s.start() : s.end()])) for s in stretches)


def _alternative(text: str, first: int, stop: int) -> bytes:
    positions = b""
    at = first
    while at < stop:
        if text[at] == " ":
            at += 1
            continue
        element = at
        code, at = _class(text, at, stop)
        fewest = most = 1
        if repeat := _REPEAT.match(text, at, stop):
            bounds = [int(bound.lstrip("0")[:9] or 0) for bound in repeat.groups() if bound]
            fewest, most = bounds[0], bounds[-1]
            if fewest > most:
                raise PatternError.at(text, at, "the smaller number of repeats comes first")
            at = repeat.end()
        if len(positions) + most > limits.PATTERN_SPAN:
            cause = f"a hit could be longer than the limit of {limits.PATTERN_SPAN:,} bases"
            raise PatternError.at(text, element, cause)
        positions += bytes([code]) * fewest + bytes([code | OPTIONAL]) * (most - fewest)
    if all(position & OPTIONAL for position in positions):
        raise PatternError.at(text, first, "it can match the empty string; ask for at least a base")
    return normalise(positions)


def _class(text: str, at: int, stop: int) -> tuple[int, int]:
    """The class of the letter or brackets at `at`, and where they end."""
    opening = text[at]
    if opening == "(" and text[at + 1 : at + 2].isalpha():
        cause = "there are no groups; write [AT] for a choice of letters, or use `repeats` for runs"
        raise PatternError.at(text, at, cause)
    if opening == "(" or _REPEAT.match(text, at):
        raise PatternError.at(text, at, "a repeat is written N(3) or N(0,13), after one letter")
    if opening not in "[{":
        return _code(text, at), at + 1
    closing = text.find("]" if opening == "[" else "}", at, stop)
    if closing < 0:
        raise PatternError.at(text, at, f"this {opening} is never closed")
    negated = opening == "[" and text[at + 1] == "^"
    code = 0
    for place in range(at + 1 + negated, closing):
        code |= _code(text, place)
    if code and (negated or opening == "{"):
        code ^= N
    if not code:
        raise PatternError.at(text, at, "these brackets allow no base, so it can match nothing")
    return code, closing + 1


def _code(text: str, at: int) -> int:
    if not text[at].isascii() or text[at].upper() not in CODES:
        raise PatternError.at(text, at, f"{text[at]!r} is not allowed; {_LETTERS}")
    return CODES[text[at].upper()]
