"""Repeat units: those a user names, and all those of microsatellites."""

import re
from itertools import product

import numpy as np

from motifscan.alphabet import Array
from motifscan.errors import UsageError
from motifscan.patterns import syntax
from motifscan.strings import PackedStrings

LONGEST_PERIOD = 6
MISA_COPIES = (10, 6, 5, 5, 5, 5)  # the default thresholds of MISA (Thiel et al. 2003)


def bare_unit(text: str) -> str:
    """CAG, also where it is written (CAG)n."""
    found = re.fullmatch(r" *\(([A-Za-z]+)\)[nN+]? *", text)
    return found[1] if found else text


def parse_unit(text: str) -> bytes:
    forms = syntax.parse_all([bare_unit(text)]).forms
    if len(forms) != 1 or not syntax.is_fixed(forms[0]):
        raise UsageError(f"a repeat unit has one length and no '|', unlike {text[:60]}")
    return forms[0]


def is_rotation(unit: bytes, other: bytes) -> bool:
    return other in unit * 2


def short_units() -> tuple[PackedStrings, Array]:
    """Every unit of up to six bases, in the order of `number_of`, and the number of its family."""
    periods = range(1, LONGEST_PERIOD + 1)
    names = [bytes(unit) for period in periods for unit in product(b"ACGT", repeat=period)]
    families = []
    for period in periods:
        forward = np.arange(4**period)
        backward = sum((3 - (forward >> 2 * i & 3)) << 2 * (period - 1 - i) for i in range(period))
        twice = np.array([forward, backward]) * (4**period + 1)
        rotations = [twice >> 2 * shift & 4**period - 1 for shift in range(period)]
        families.append(number_of(np.min(rotations, axis=(0, 1)), period))
    return PackedStrings.of_bytes(names), np.concatenate(families)


def number_of(packed: Array, period: Array | int) -> Array:
    """Shorter units come first; `packed` has two bits a base."""
    return packed + (4**period - 4) // 3
