"""Patterns as flat arrays. A probe is one alternative of one pattern on one strand."""

import math
import operator
from collections.abc import Callable
from itertools import compress, pairwise

import numpy as np

from motifscan.alphabet import OPTIONAL, STRICT, Array, N, reverse_complement
from motifscan.choices import STRANDS
from motifscan.errors import UsageError
from motifscan.patterns.syntax import check_count, is_fixed, normalise, parse
from motifscan.strings import PackedStrings
from motifscan.structs import struct


@struct
class Probes:
    positions: PackedStrings
    ranks: Array  # per probe, its place in the output: 2 * pattern, + 1 on the minus strand
    symmetric: Array  # per pattern, whether it reads the same on both strands
    mismatches: int

    def __len__(self) -> int:
        return len(self.ranks)

    @property
    def span(self) -> int:
        return int(self.positions.lengths().max())

    def chance(self) -> float:
        """Roughly, the hits at one place of random text. Of many probes, a sample is taken."""
        total, sample = 0.0, range(0, len(self), len(self) // 200 + 1)
        for positions in map(self.positions.__getitem__, sample):
            choices = [(p & N).bit_count() / 4 for p in positions if not p & OPTIONAL]
            ways = min(math.comb(len(choices), self.mismatches) << self.mismatches, 1 << 999) or 1
            total += min(math.prod(choices) * ways, 1) * (1 + len(positions) - len(choices))
        return total * len(self) / len(sample)


def compile_probes(
    alternatives: list[bytes],
    owners: Array | None = None,
    *,
    strand: str = "both",
    mismatches: int = 0,
    is_symmetric: Callable[[bytes, bytes], bool] = operator.eq,
) -> Probes:
    """The probes of these patterns. There may be millions, so all are done at once.

    `owners` gives the number of the pattern that each alternative belongs to, in ascending order.
    Without it, each is a pattern. `is_symmetric` compares one with its reverse complement.
    """
    joined = b"\0".join(alternatives)
    backward = reverse_complement(joined).split(b"\0")[::-1]
    if not is_fixed(joined):
        backward = list(map(normalise, backward))
    if owners is None:
        owners = np.arange(len(alternatives))
        symmetric = np.array(list(map(is_symmetric, alternatives, backward)))
    else:
        bounds = pairwise(owners.searchsorted(np.arange(owners[-1] + 2)).tolist())
        symmetric = np.array([set(alternatives[a:b]) == set(backward[a:b]) for a, b in bounds])
    # A pattern that reads the same on both strands is searched once, whichever strand is wanted.
    wanted, once = STRANDS[strand], symmetric[owners]
    plus, minus = once | (0 in wanted), ~once & (1 in wanted)
    ranks = np.concatenate([2 * owners[plus], 2 * owners[minus] + 1])
    check_count(len(ranks))
    positions = [*compress(alternatives, plus.tolist()), *compress(backward, minus.tolist())]
    return Probes(PackedStrings.of_bytes(positions), ranks, symmetric, mismatches)


def strict(positions: bytes) -> bytes:
    """These positions, at which no mismatch may fall."""
    return bytes(position | STRICT for position in positions)


def plain_form(text: str, what: str) -> bytes:
    """Of a pattern that must have one length, as a primer or a PAM does."""
    forms = parse(text)
    if not isinstance(forms, list) or len(forms) != 1 or not is_fixed(forms[0]):
        raise UsageError(f"{what} is written in IUPAC letters, with one length; not {text[:60]!r}")
    return forms[0]
