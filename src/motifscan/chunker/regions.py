"""The regions that a scan is limited to, and the stretches that must be read for them.

The regions of all records lie on one axis, so that arrays can handle millions: a place there is the
number of the record's name, shifted left, plus the coordinate.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol

import numpy as np

from motifscan.alphabet import Array
from motifscan.chunker import region_text
from motifscan.chunker.chunk import Layout
from motifscan.chunker.record_names import RecordNames
from motifscan.chunker.region_text import OPEN_END
from motifscan.errors import InputError, warn

_OF_READS = (
    ", as its records are reads; for the reads of one place in the genome, use "
    "`samtools view -u FILE REGION | motifscan …`"
)


class Listed(Protocol):
    """The regions of a file."""

    seqids: list[str]
    starts: Array
    ends: Array

    @property
    def names(self) -> Callable[[], list[str]]: ...


class Stretches(NamedTuple):
    """Bases `starts` to `ends` are read, and hits may start before `owns`. All are on the axis."""

    starts: Array  # ascending
    owns: Array
    ends: Array
    regions: Array  # the first region that each is read for


class Regions:
    def __init__(self, texts: Iterable[str], listed: Listed | None, apart: bool = False) -> None:
        """`texts` are as in chr1:1-100. With `apart`, regions that overlap are each read whole."""
        self.apart, self._listed = apart, listed
        self._typed = [region_text.readings(text) for text in texts]
        typed = [reading for readings in self._typed for reading in readings.items()]
        self._seqids = [name for name, _ in typed] + (listed.seqids if listed else [])
        self._listed_names = dict.fromkeys(listed.seqids if listed else ())
        self.names = RecordNames(dict.fromkeys([*dict(typed), *self._listed_names]), "regions")
        self.shift = min(44, 60 - len(self.names.numbers).bit_length())
        self.open_end = 1 << self.shift - 1
        bounds = np.array([interval for _, interval in typed], np.int64).reshape(-1, 2).T
        if listed:
            bounds = np.hstack([bounds, [listed.starts, listed.ends]])
        numbers = np.fromiter(
            map(self.names.numbers.get, self._seqids), np.int64, len(self._seqids)
        )
        starts, ends = np.minimum(bounds, self.open_end) + (numbers << self.shift)
        self._order = np.lexsort((ends if apart else -ends, starts))
        if not apart:  # keep those that lie inside no other, so that their ends ascend too
            reached = np.maximum.accumulate(ends[self._order])
            self._order = self._order[np.diff(reached, prepend=-1) > 0]
        self.starts, self.ends = starts[self._order], ends[self._order]

    def stretches(self, overlap: int, margin: int | None) -> Stretches:
        """With no margin, a hit lies wholly in a region just if it lies in a stretch and starts in
        its own part, and then in one stretch only. With a margin, regions are widened, and a row
        stage picks out the rows that `contain` accepts."""
        starts, ends, regions = self.starts, self.ends, np.arange(len(self.starts))
        if margin is not None:
            starts = starts - np.minimum(self.coordinates(starts), margin)
            ends = ends + margin
        if self.apart or not len(starts):
            return Stretches(starts, ends, ends, regions)
        if margin is None:
            following = np.append(starts[1:], 2 * OPEN_END)
            owns = np.minimum(ends, following)
            return Stretches(starts, owns, np.minimum(ends, following + overlap), regions)
        firsts = np.flatnonzero(starts > np.append(-1, ends[:-1]))
        ends = ends[np.append(firsts[1:], len(ends)) - 1]
        return Stretches(starts[firsts], ends, ends, firsts)

    def coordinates(self, places: Array) -> Array:
        return places & (1 << self.shift) - 1

    def contain(self, layout: Layout, segments: Array, starts: Array, ends: Array) -> Array:
        """Which of these intervals lie wholly in a region; with `apart`, in their segment's."""
        assert layout.regions is not None
        regions = layout.regions[segments]
        origins = self.starts[regions] >> self.shift << self.shift
        if not self.apart:
            regions = np.maximum(self.starts.searchsorted(origins + starts, "right") - 1, regions)
        return (self.starts[regions] <= origins + starts) & (origins + ends <= self.ends[regions])

    def labels(self) -> list[str]:
        """Each region's name, or else chr:start-end."""
        names = self._listed.names() if self._listed else []
        names = [""] * (len(self._seqids) - len(names)) + names
        bounds = (self.coordinates(places).tolist() for places in (self.starts, self.ends))
        return [
            names[given]
            if names[given] not in ("", ".")
            else self._seqids[given]
            + f":{start + 1}-{end}" * (end < self.open_end)
            + f":{start + 1}" * (end >= self.open_end and start > 0)
            for given, start, end in zip(self._order.tolist(), *bounds, strict=True)
        ]

    def check_found(self, where: str, of_reads: bool = False) -> None:
        """After the last record. A typed region must be found, and of a file's at least one."""
        names = self.names

        def error(name: str) -> InputError:
            hint = _OF_READS if of_reads else names.suggestion(name)
            return InputError(f"{where}: no record is named {name!r}{hint}")

        for readings in self._typed:
            found = [name for name in readings if names.found[names.numbers[name]]]
            if len(found) > 1:
                raise InputError(
                    f"{where}: region {found[0]} is ambiguous, as a record has that very name; "
                    "put the name in braces: {name}:start-end"
                )
            if not found:
                raise error(list(readings)[-1])
        listed = self._listed_names
        missing = [name for name in listed if not names.found[names.numbers[name]]]
        if missing and len(missing) == len(listed):
            raise error(missing[0])
        if missing:
            shown = ", ".join(missing[:3]) + ", …" * (len(missing) > 3)
            warn(
                f"{where}: no record has {len(missing):,} of the {len(listed):,} names in the "
                f"regions, so their regions are left out: {shown}"
            )
