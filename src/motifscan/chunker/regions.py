"""The regions that a scan is limited to, from samtools-style text and BED files."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from motifscan.alphabet import Array
from motifscan.errors import InputError, UsageError
from motifscan.strings import PackedStrings

OPEN_END = 1 << 62
_POSITION = r"\d[\d,]*|\d{1,9}(?:\.\d{1,3})?[kKmMgG]"
_RANGE = rf"(?s)(.+):(?=[\d-])({_POSITION})?(?:-({_POSITION})?)?"


class Stretch(NamedTuple):
    """Bases start to end are read; hits may start before `own`."""

    start: int
    own: int
    end: int


class Regions:
    def __init__(self, texts: Iterable[str], listed: Iterable[tuple[str, int, int]]) -> None:
        """`texts` are as in chr1:1-100; `listed` has the names, starts and ends of a file."""
        given: dict[str, list[tuple[int, int]]] = defaultdict(list)
        # A name may hold a colon, so "a:1-9" has two readings. One of them must name a record.
        self._readings: set[tuple[str, ...]] = set()
        for text in texts:
            readings = _parse(text)
            self._readings.add(tuple(readings))
            for name, interval in readings.items():
                given[name].append(interval)
        for name, start, end in listed:
            self._readings.add((name,))
            given[name].append((start, end))
        self.intervals = {name: _outermost(intervals) for name, intervals in given.items()}
        self._stems = {_stem(name) for name in given}

    def stretches(self, name: str, overlap: int, margin: int | None) -> Iterator[Stretch]:
        """What to read of a record, in order.

        With no margin, a hit is wholly in a region just if it is in a stretch and starts in its
        own part, and then in one stretch only. With a margin, regions are widened and merged, and
        the job picks out its rows with `contain`.
        """
        intervals = self.intervals[name].tolist()
        if margin is None:
            for (start, end), (following, _) in zip(
                intervals, [*intervals[1:], (OPEN_END, 0)], strict=True
            ):
                yield Stretch(start, min(end, following), min(end, following + overlap))
            return
        first, last = intervals[0]
        for start, end in [*intervals[1:], (2 * OPEN_END, 0)]:
            if start - last > 2 * margin:
                yield Stretch(max(first - margin, 0), last + margin, last + margin)
                first = start
            last = end

    def contain(self, names: PackedStrings, segments: Array, starts: Array, ends: Array) -> Array:
        """Which intervals lie wholly in a region. `segments` ascend, and are indices of `names`."""
        inside = np.zeros(len(segments), bool)
        used, firsts = np.unique(segments, return_index=True)
        for segment, rows in zip(used, map(slice, firsts, [*firsts[1:], None]), strict=False):
            intervals = self.intervals[names[segment].decode()]
            nearest = intervals[:, 0].searchsorted(starts[rows], "right") - 1
            inside[rows] = (nearest >= 0) & (ends[rows] <= intervals[nearest, 1])
        return inside

    def resembles(self, name: str) -> bool:
        return _stem(name) in self._stems

    def check_found(self, found: set[str], others: Iterable[str], where: str) -> None:
        for readings in sorted(self._readings):
            if len(readings) > 1 and found.issuperset(readings):
                raise InputError(
                    f"{where}: region {readings[0]} is ambiguous, as a record has that very name; "
                    "put the name in braces: {name}:start-end"
                )
            if found.isdisjoint(readings):
                hint = _suggest(readings[-1], [*others, *sorted(found)])
                raise InputError(f"{where}: no record is named {readings[-1]!r}{hint}")


def _parse(text: str) -> dict[str, tuple[int, int]]:
    if not isinstance(text, str) or not text:
        raise UsageError(f"a region is written as chr1:1,001-2,000, not {text!r}")
    whole = {text: (0, OPEN_END)}
    braced = re.fullmatch(r"\{(.+)\}(:.*)?", text)
    if braced and not braced[2]:
        return {braced[1]: (0, OPEN_END)}
    if not (found := re.fullmatch(_RANGE, text)) or (braced and not found[1].endswith("}")):
        return whole
    start, end = (_position(word) if word else None for word in found.groups()[1:])
    if start == 0 or end == 0 or (start and end and end < start):
        raise UsageError(f"region {text}: positions count from 1, and the start comes first")
    interval = min(start or 1, OPEN_END) - 1, min(end or OPEN_END, OPEN_END)
    return {braced[1]: interval} if braced else whole | {found[1]: interval}


def _position(text: str) -> int:
    if text[-1].isalpha():
        return round(float(text[:-1]) * 1000 ** "_KMG".index(text[-1].upper()))
    return int(text.replace(",", "")[:19])


def _outermost(intervals: list[tuple[int, int]]) -> Array:
    """Those that lie inside no other, so that both starts and ends ascend."""
    kept: list[tuple[int, int]] = []
    for start, end in sorted(intervals, key=lambda interval: (interval[0], -interval[1])):
        if not kept or end > kept[-1][1]:
            kept.append((start, end))
    return np.array(kept, np.int64)


def _stem(name: str) -> str:
    stem = name.lower().removeprefix("chr").split(".")[0]
    return "m" if stem == "mt" else stem


def _suggest(name: str, known: list[str]) -> str:
    import difflib

    if name.lower().endswith((".bed", ".bed.gz")):
        return "; a file of regions goes with --regions"
    near = [other for other in known if _stem(other) == _stem(name)]
    if near := near or difflib.get_close_matches(name, known, 1):
        return f"; did you mean {near[0]!r}?"
    return f"; its names start with {', '.join(known[:3])}" if known else ""
