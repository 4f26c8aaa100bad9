"""The catalogue of repeat loci: each one's unit, flanks and ranges."""

import re
from collections.abc import Iterable
from itertools import groupby, pairwise, product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifscan.alphabet import OPTIONAL, Array
from motifscan.errors import InputError, UsageError
from motifscan.paths import PathLike
from motifscan.patterns import syntax
from motifscan.patterns.units import parse_unit
from motifscan.sheets import table
from motifscan.sheets.text import read_text

BUILT_IN = Path(__file__).with_name("loci.tsv")
CLASSES = ("normal", "intermediate", "pathogenic", "unclassified")
COLUMNS = ("locus", "unit", "left", "right", "counted", *CLASSES[:3], "disease")

_REQUIRED = COLUMNS[:4]
_SHORTEST_FLANK = 8
_MOST_FLANKS = 256
_NO_END = 1 << 62


class Locus(NamedTuple):
    fields: dict[str, str]  # as the catalogue has them
    unit: bytes
    left: list[bytes]  # alternatives, each of one length
    right: list[bytes]
    ranges: dict[str, tuple[int, int]]

    @property
    def name(self) -> str:
        return self.fields["locus"]

    @property
    def counts_pure(self) -> bool:
        return self.fields["counted"] == "pure"

    def classify(self, copies: Array) -> Array:
        """Indices into CLASSES. An allele longer than any reported is pathogenic too."""
        classes = np.full(len(copies), CLASSES.index("unclassified"))
        longest = max(self.ranges.values(), key=lambda bounds: bounds[1], default=None)
        for name, (fewest, most) in self.ranges.items():
            is_open = name == "pathogenic" and (fewest, most) == longest
            classes[(fewest <= copies) & (is_open | (copies <= most))] = CLASSES.index(name)
        return classes


def read_catalog(path: PathLike | None) -> list[Locus]:
    path = BUILT_IN if path is None else path
    header: list[str] = []
    loci: dict[str, Locus] = {}
    for number, fields in table.Table(
        read_text(path), lambda fields: len(fields) >= len(_REQUIRED)
    ):
        if not header:
            titles = [field.lower() for field in fields]
            header = titles if set(_REQUIRED) <= set(titles) else []
            continue
        given = dict(zip(header, fields, strict=False))
        try:
            locus = _locus({name: given.get(name) or "." for name in COLUMNS})
            if loci.setdefault(locus.name.upper(), locus) is not locus:
                raise UsageError(f"{locus.name} is listed twice")
        except UsageError as error:
            raise InputError(f"{path}: line {number}: {str(error).splitlines()[0]}") from None
    if not loci:
        raise InputError(
            f"{path}: expected a header with {', '.join(_REQUIRED)}, and a row a locus"
        )
    return list(loci.values())


def select(catalog: list[Locus], names: Iterable[str]) -> list[Locus]:
    known = {locus.name.upper(): locus for locus in catalog}
    chosen: dict[str, Locus] = {}
    for name in names:
        if name.upper() not in (*known, "ALL"):
            listed = ", ".join(locus.name for locus in catalog[:20]) + ", …" * (len(catalog) > 20)
            raise UsageError(f"there is no locus {name!r}; there are {listed}, or all")
        chosen |= {name.upper(): known[name.upper()]} if name.upper() in known else known
    return list(chosen.values())


def _locus(fields: dict[str, str]) -> Locus:
    fields["counted"] = "tract" if fields["counted"] == "." else fields["counted"].lower()
    if fields["counted"] not in ("pure", "tract"):
        raise UsageError(f"what is counted is pure or tract, not {fields['counted']!r}")
    ranges = {name: _range(fields[name]) for name in CLASSES[:3] if fields[name] not in ".-"}
    ordered = sorted(ranges.values())
    if any(a[1] >= b[0] for a, b in pairwise(ordered)):
        raise UsageError("the ranges overlap")
    flanks = _flanks(fields["left"]), _flanks(fields["right"])
    return Locus(fields, parse_unit(fields["unit"]), *flanks, ranges)


def _range(text: str) -> tuple[int, int]:
    if found := re.fullmatch(r"(\d{1,9})\s*(?:([-+\u2013])\s*(\d{1,9})?)?", text):
        fewest = int(found[1])
        most = int(found[3]) if found[3] else _NO_END if found[2] else fewest
        if fewest <= most:
            return fewest, most
    raise UsageError(f"a range of copies is written 6-26 or 40-, not {text!r}")


def _flanks(text: str) -> list[bytes]:
    """Every length of a flank becomes an alternative of its own."""
    flanks: list[bytes] = []
    forms = syntax.parse(text)
    if not isinstance(forms, list):
        raise UsageError(f"a flank has more than the limit of {_MOST_FLANKS} forms")
    for positions in forms:
        choices = []
        for position, group in groupby(positions):
            count = len(list(group))
            counts = range(count + 1) if position & OPTIONAL else [count]
            choices.append([bytes([position & ~OPTIONAL]) * n for n in counts])
        for parts in product(*choices):
            flanks.append(b"".join(parts))
            if len(flanks) > _MOST_FLANKS:
                raise UsageError(f"a flank has more than the limit of {_MOST_FLANKS} forms")
    if min(map(len, flanks)) < _SHORTEST_FLANK:
        raise UsageError(f"a flank needs at least {_SHORTEST_FLANK} bases, unlike {text}")
    return flanks
