"""One sample's reads at one locus, and the genotype that they show."""

from collections import Counter
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

import numpy as np

from motifscan.alphabet import DECODE, Array
from motifscan.jobs.loci import alleles, structure
from motifscan.jobs.loci.alleles import Group, Read
from motifscan.jobs.loci.consensus import consensus
from motifscan.jobs.loci.motif_runs import MotifRuns
from motifscan.kernels.protocol import PATHOGENIC_BASES, PURE, TRUE_LENGTH
from motifscan.patterns.loci import PATHOGENIC, Locus, Sizes

_KEPT_OF_EACH, _CONSENSUS_READS = 12, 25
_NOISY = 0.015  # edits for each base of the flanks
_FEWEST_READS = 5
_LITTLE_STUTTER = 35  # copies, up to which stutter stays well below the true peak
_SHORT_READS = 150  # bases of flank that no partial read reaches, if all reads are short
_SHORTEST_FLANK = 10


class Allele(NamedTuple):
    copies: int
    low: int
    high: int | None  # None if only partial reads show it, and `copies` is a lower bound
    spanning: int
    partial: int
    motif: str
    kind: int  # its class
    structure: str
    bases: int


class _Spanning:
    def __init__(self) -> None:
        self.reads: Counter[Read] = Counter()
        self.examples: dict[Read, list[bytes]] = {}
        self.flank_bases = self.flank_edits = 0

    def add(self, other: "_Spanning") -> None:
        self.reads += other.reads
        self.flank_bases += other.flank_bases
        self.flank_edits += other.flank_edits
        for read, examples in other.examples.items():
            self.examples.setdefault(read, []).extend(examples)


class Sample:
    """Its memory grows with the number of distinct sizes, and not of reads."""

    def __init__(self, locus: Locus, number: int, runs: MotifRuns) -> None:
        self.locus, self._number, self._runs = locus, number, runs
        self._period = len(locus.unit)
        self._spanning = _Spanning()
        self._by_errors: dict[int, _Spanning] = {}  # in a hundred bases, at a locus in an element
        # By the errors of their flank in a hundred bases: the lengths, and the longest read.
        self._partial: dict[int, tuple[Counter[int], bytes]] = {}
        self._longest_partial_flank = self._longest_view = 0
        self.warnings: list[str] = []

    def add(self, read: Read, codes: bytes, is_partial: bool, flank_bases: int, edits: int) -> None:
        self._longest_view = max(self._longest_view, len(codes) + flank_bases)
        if is_partial:
            key = 100 * edits // max(flank_bases, 1)
            lengths, longest = self._partial.get(key) or (Counter(), b"")
            lengths[read.length] += 1
            self._partial[key] = lengths, max(longest, codes, key=len)
            self._longest_partial_flank = max(self._longest_partial_flank, flank_bases)
            return
        key = 100 * edits // max(flank_bases, 1) if self.locus.is_in_element else 0
        spanning = self._by_errors.setdefault(key, _Spanning())
        spanning.reads[read] += 1
        spanning.flank_bases += flank_bases
        spanning.flank_edits += edits
        if len(examples := spanning.examples.setdefault(read, [])) < _KEPT_OF_EACH:
            examples.append(codes)

    @property
    def error_rate(self) -> float:
        return self._spanning.flank_edits / max(self._spanning.flank_bases, 1)

    def _trusted_spanning_reads(self) -> _Spanning:
        """Where some reads fit the flanks closely, those that fit far worse are from elsewhere."""
        kept, total = _Spanning(), sum(each.reads.total() for each in self._by_errors.values())
        most = 100
        for errors, spanning in sorted(self._by_errors.items()):
            if errors > most:
                break
            kept.add(spanning)
            if kept.reads.total() >= max(3, total / 20):
                most = min(most, 2 * errors + 6)
        return kept

    def genotype(self) -> list[Allele]:
        """The shorter first. It also fills in `warnings`."""
        self._spanning = self._trusted_spanning_reads()
        groups, others = alleles.call(self._spanning.reads, self._period, self.error_rate)
        groups = self._split_neighbours(groups[0]) if len(groups) == 1 else groups
        found = [self._allele(group) for group in groups]
        partial, longest = self._trusted_partial_reads()
        # A partial read is clearly longer only beyond the scatter of the spanning ones.
        bar = max((max(1.15 * g.length + 3 * self._period, g.longest) for g in groups), default=0)
        beyond = Counter({length: count for length, count in partial.items() if length > bar})
        if beyond.total() >= 2:
            partial -= beyond
        for length, count in partial.items() if found else ():
            index = next(
                (n for n, g in enumerate(groups) if length <= g.longest + self._period), -1
            )
            found[index] = found[index]._replace(partial=found[index].partial + count)
        if beyond.total() >= 2:
            found.append(self._lower_bound(beyond, longest))
        self.warnings += self._doubts(found, others, beyond, longest)
        is_short = 0 < self._longest_partial_flank < _SHORT_READS
        is_blind = is_short and self._longest_view - _SHORTEST_FLANK <= bar + 2 * self._period
        if len(found) == 1 and found[0].spanning and is_blind:
            self.warnings.append(
                "the reads are too short to show a longer allele, so an expansion cannot be "
                "ruled out"
            )
        return found

    def _split_neighbours(self, group: Group) -> list[Group]:
        """Alleles one copy apart form one peak, and at VWA1 that copy decides the disease."""
        sizes = Counter[int]()
        for read, count in group.reads.items():
            sizes[self._copies(read.length)] += count
        (first, most), (second, fewer) = [*sizes.most_common(2), (0, 0)][:2]
        classes = self.locus.class_of_count(np.array([first, second]))
        is_clear = self.error_rate <= _NOISY or 10 * self.error_rate * first < self._period**2
        share = 0.3 if classes[0] != classes[1] or second > first else 0.6  # stutter is shorter
        if not is_clear or abs(first - second) != 1 or first > _LITTLE_STUTTER:
            return [group]
        if fewer < max(3, share * most):
            if fewer >= max(3, 0.4 * most):
                self.warnings.append(
                    f"{most:,} reads have {first} copies and {fewer:,} have {second}; they are "
                    "given as one allele with stutter, but may be two"
                )
            return [group]
        shorter = Counter(
            {r: n for r, n in group.reads.items() if self._copies(r.length) <= min(first, second)}
        )
        return [Group(shorter, self._period), Group(group.reads - shorter, self._period)]

    def _trusted_partial_reads(self) -> tuple[Counter[int], bytes]:
        """One flank may be that of a similar place in the genome. Then it has more edits than
        those of the spanning reads."""
        most = 200 * self.error_rate + 5 if self._spanning.reads else 100
        kept = [reads for errors, reads in self._partial.items() if errors <= most]
        return sum((lengths for lengths, _ in kept), Counter[int]()), max(
            (c for _, c in kept), key=len, default=b""
        )

    def _allele(self, group: Group) -> Allele:
        nearest = sorted(group.reads, key=lambda read: (abs(read.length - group.length), read))
        reads = [codes for read in nearest for codes in self._spanning.examples[read]][
            :_CONSENSUS_READS
        ]
        is_noisy = self.error_rate > _NOISY
        alike = [
            codes
            for read in nearest
            if read.length == nearest[0].length
            for codes in self._spanning.examples[read]
        ]
        if is_noisy:
            draft = self._runs.of_sequence(self._number, reads[0])[1]
        else:  # alleles one copy apart are one group, and a blend of them would be neither
            usual = median(map(len, alike))
            draft, reads = (
                min(alike, key=lambda codes: abs(len(codes) - usual)),
                alike if len(alike) > 2 else reads,
            )
        tract = consensus(draft, reads)
        row, _ = self._runs.of_sequence(self._number, tract)
        # Mending a read also mends the insertions and deletions that the allele truly has.
        shift = len(tract) - int(row[0, TRUE_LENGTH])
        low, copies, high = (
            self._copies(n + shift) for n in (group.shortest, group.length, group.longest)
        )
        motif, words = self._describe(tract)
        kind = self._classify(row, copies, len(tract), False)
        return Allele(copies, low, high, group.count, 0, motif, kind, words, group.length + shift)

    def _lower_bound(self, lengths: Counter[int], longest: bytes) -> Allele:
        # One read's errors are no structure, so they are corrected first.
        _, tract = self._runs.of_sequence(self._number, longest)
        row, _ = self._runs.of_sequence(self._number, tract)
        copies, (motif, words) = max(lengths) // self._period, self._describe(tract)
        kind = self._classify(row, copies, len(tract), True)
        return Allele(
            copies,
            min(lengths) // self._period,
            None,
            0,
            lengths.total(),
            motif,
            kind,
            words,
            max(lengths),
        )

    def _copies(self, bases: int) -> int:
        return max(int((bases - self.locus.odd_bases / 2) / self._period + 0.5), 0)

    def _describe(self, codes: bytes) -> tuple[str, str]:
        tract, known = codes.translate(DECODE).decode(), [motif.text for motif in self.locus.motifs]
        runs = structure.runs_of(tract, known)
        return structure.commonest(runs) or known[0], structure.in_words(tract, runs)

    def _classify(self, row: Array, copies: int, bases: int, is_lower_bound: bool) -> int:
        """The consensus gives the make-up of the allele, and all its reads give the size."""
        lacking = copies - self._copies(bases)
        pure, pathogenic = (
            row[:, PURE],
            (row[:, PATHOGENIC_BASES] + self._period // 2) // self._period,
        )
        pure, pathogenic = (
            each + lacking * (each >= copies - lacking - 1) for each in (pure, pathogenic)
        )
        sizes = Sizes(0 * pure + copies, pure, pathogenic, self._runs.are_of_other_motifs(row))
        return int(self.locus.classify(sizes, is_lower_bound)[0])

    def _doubts(
        self, found: list[Allele], others: list[Group], beyond: Counter[int], longest: bytes
    ) -> Iterator[str]:
        spanning = self._spanning.reads.total()
        if 0 < spanning < _FEWEST_READS:
            yield f"only {spanning} of its reads span it, too few to be sure of both alleles"
        if not found and beyond:
            yield "one read ends in the repeat, and none spans it"
        elif beyond.total() == 1:
            row, _ = self._runs.of_sequence(self._number, longest)
            is_other = bool(self._runs.are_of_other_motifs(row)[0])
            yield (
                f"one read ends in the repeat after the length of {max(beyond) // self._period:,} "
                "copies, which is more than any allele has"
                + "; most of that is not the locus's motif, so it may be an artefact"
                * is_other
            )
        yield from self._of_stray_reads(others, max((each.copies for each in found), default=0))
        for allele in found:
            if allele.high is None:
                yield (
                    "an allele is longer than the reads that end in it: it has at least "
                    f"{allele.copies:,} copies"
                    + "; with the two others, the sample may be mosaic, or a mixture"
                    * (len(found) > 2)
                )
            elif (
                allele.spanning >= _FEWEST_READS
                and allele.high - allele.low > 0.5 * allele.copies + 10
            ):
                yield (
                    f"the reads of one allele range from {allele.low:,} to {allele.high:,} "
                    "copies, as in a mosaic"
                )

    def _of_stray_reads(self, others: list[Group], longest: int) -> Iterator[str]:
        spanning, stray = self._spanning.reads.total(), sum(group.count for group in others)
        telling = [
            (self._is_of_pathogenic_length(group), group.count, self._copies(group.length))
            for group in others
            if (group.count > 1 and 10 * stray >= spanning)
            or (group.copies > 1.5 * longest + 3 and (group.count > 1 or spanning < 100))
        ]
        if shown := "; ".join(
            f"{count:,} of {copies:,} copies" + ", which is a pathogenic length" * is_long
            for is_long, count, copies in sorted(telling, reverse=True)[:3]
        ):
            yield (
                f"some reads fit no allele ({shown}); the sample may be mosaic, or the file may "
                "hold several samples"
            )

    def _is_of_pathogenic_length(self, group: Group) -> bool:
        (kind,) = self.locus.class_of_count(np.array([self._copies(group.length)]))
        return bool(kind == PATHOGENIC)
