"""From the sizes of one sample's reads at one locus to its alleles.

Reads of one allele scatter around its size, by their errors and by the stutter of PCR. So the sizes
are smoothed, and each peak is a group. The two best groups that pass for alleles are kept.
"""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

_LONG = 60  # copies, from which an allele may differ widely from cell to cell
_FEW_READS = 3  # with no more than these, even one read is an allele
_SHORTER_SHARE, _NEAR_SHARE, _FAR_SHARE = 0.1, 0.25, 0.002  # of the first allele's reads


class Read(NamedTuple):
    length: int  # in bases, with its errors mended
    motif: int  # the locus's motif that most of it is of, or -1 if none clearly is


class Group:
    def __init__(self, reads: Counter[Read], period: int) -> None:
        self.reads, self._period = reads, period
        self.count = reads.total()
        lengths = Counter[int]()
        for read, count in reads.items():
            lengths[read.length] += count
        self.shortest, self.longest = min(lengths), max(lengths)
        ordered = sorted(lengths)
        self.length = ordered[
            np.cumsum([lengths[n] for n in ordered]).searchsorted(self.count // 2 + 1)
        ]
        # Stutter is one-sided and would pull the median down, so a clear peak wins.
        peak, height = max(lengths.items(), key=lambda item: (item[1], item[0]))
        if height >= 5 and 4 * height >= self.count:
            self.length = peak

    @property
    def copies(self) -> float:
        return self.length / self._period

    def __add__(self, other: "Group") -> "Group":
        return Group(self.reads + other.reads, self._period)


def call(reads: Counter[Read], period: int, error_rate: float) -> tuple[list[Group], list[Group]]:
    """One or two alleles, the shorter first; and the groups of reads that fit neither."""
    groups = _join_spread_out(_peaks(reads, period, error_rate))
    groups.sort(key=lambda group: (-group.count, -group.length))
    alleles, others = groups[:1], []
    fewest = 1 if reads.total() <= _FEW_READS else 2
    for group in groups[1:]:
        if len(alleles) == 1 and group.count >= max(
            fewest, _share_needed(group, alleles[0]) * alleles[0].count
        ):
            alleles.append(group)
        else:
            others.append(group)
    unexplained = []
    for group in others:
        index = min(range(len(alleles)), key=lambda n: abs(alleles[n].copies - group.copies))
        if _is_near(group, alleles[index]) and 2 * group.count <= max(alleles[index].count, 2):
            length = alleles[index].length
            alleles[index] += group
            alleles[index].length = length
        else:
            unexplained.append(group)
    if len(alleles) == 1:
        alleles = _split_by_motif(alleles[0], period)
    return sorted(alleles, key=lambda group: group.length), unexplained


def _peaks(reads: Counter[Read], period: int, error_rate: float) -> list[Group]:
    """Groups in order of size, parted wherever the smoothed counts have a valley."""
    if not reads:
        return []
    lengths = np.array([read.length for read in reads]) / period
    # On this scale, the scatter of an allele's reads is about 1 at any size.
    grid = np.arange(0, lengths.max() + 2, 0.25)
    scatter = np.sqrt(0.36 + (0.012 * grid) ** 2 + 2 * error_rate**2 * grid * period)
    places = np.rint(4 * np.interp(lengths, grid, np.cumsum(0.25 / scatter))).astype(np.int64)
    counts = np.bincount(places + 16, list(reads.values()), places.max() + 33)
    density = np.convolve(counts, np.exp(-((np.arange(-16, 17) / 4) ** 2) / 2), "same")
    slopes = np.diff(density)
    valleys = np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] >= 0)) + 1
    members: dict[int, Counter[Read]] = {}
    for (read, count), number in zip(
        reads.items(), valleys.searchsorted(places + 16).tolist(), strict=True
    ):
        members.setdefault(number, Counter())[read] = count
    return [Group(members[number], period) for number in sorted(members)]


def _join_spread_out(groups: list[Group]) -> list[Group]:
    """A long expansion differs from cell to cell, and shows as many small peaks."""
    while len(groups) > 2:
        is_crowded = sum(group.count > 1 for group in groups) > 2
        joinable = [
            (longer.shortest / shorter.longest, index)
            for index, (shorter, longer) in enumerate(pairwise(groups))
            if shorter.copies >= _LONG
            and longer.shortest <= 2 * shorter.longest
            and (is_crowded or min(shorter.count, longer.count) == 1)
        ]
        if not joinable:
            break
        _, index = min(joinable)
        groups[index : index + 2] = [groups[index] + groups[index + 1]]
    return groups


def _is_near(group: Group, allele: Group) -> bool:
    """Whether stutter or errors could have made it of the allele. Stutter mostly shortens."""
    excess = group.copies - allele.copies
    return -3 - 0.15 * allele.copies <= excess <= 2.5 + 0.1 * allele.copies


def _share_needed(group: Group, first: Group) -> float:
    """PCR and sequencing favour short alleles, so a few long reads mean more than a few short."""
    if _is_near(group, first):
        return _NEAR_SHARE
    return _SHORTER_SHARE if group.length < first.length else _FAR_SHARE


def _split_by_motif(allele: Group, period: int) -> list[Group]:
    """Two alleles of one size may differ in their motif, as at RFC1."""
    by_motif: dict[int, Counter[Read]] = {}
    for read, count in allele.reads.items():
        by_motif.setdefault(read.motif, Counter())[read] = count
    common = [
        m for m, reads in by_motif.items() if m >= 0 and reads.total() >= max(2, allele.count / 4)
    ]
    if len(common) != 2:
        return [allele]
    second = by_motif[max(common)]
    return [Group(allele.reads - second, period), Group(second, period)]
