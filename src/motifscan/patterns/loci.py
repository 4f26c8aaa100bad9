"""A repeat locus: its unit, its flanks, and the ranges that give an allele its class."""

from dataclasses import field
from typing import NamedTuple

import numpy as np

from motifscan.alphabet import Array
from motifscan.structs import struct

CLASSES = ("normal", "intermediate", "pathogenic", "unclassified")
NORMAL, INTERMEDIATE, PATHOGENIC, UNCLASSIFIED = range(4)
COUNTED = ("tract", "pure", "motif", "with-motif")
NO_END = 1 << 62
LONG_FLANK = 30  # from here on, a plain flank is matched by edit distance
_FEWEST_OF_MOTIF = 10  # copies of a pathogenic motif that make a tract count, for "with-motif"


class Motif(NamedTuple):
    text: str
    kind: str  # pathogenic, benign or other
    weight: float = 1.0  # of a copy: below 1 for a motif that causes disease only at greater length


class Place(NamedTuple):
    """Where the tract lies in an assembly, from 0 and half-open."""

    chromosome: str
    start: int
    end: int
    is_minus: bool = False  # whether the catalogue has the other strand


class Sizes(NamedTuple):
    """The measures of tracts that a class may rest on, in copies."""

    tract: Array
    pure: Array  # the longest unbroken run of the unit
    pathogenic: Array  # copies of pathogenic motifs
    is_other: Array  # whether it is mostly of a motif that the ranges are not about


@struct
class Locus:
    fields: dict[str, str]  # as --list-loci prints them
    unit: bytes
    ranges: list[tuple[int, int, int]]  # the fewest copies, the most, and the class; ascending
    # Plain forms of the left and right flank, which are matched by edit distance.
    long_flanks: tuple[list[bytes], list[bytes]] = field(default_factory=lambda: ([], []))
    # For the first form of each: where words start that are too common in the genome to be seeds.
    common_words: tuple[frozenset[int], frozenset[int]] = (frozenset(), frozenset())
    # Patterns that are matched with one mismatch in both together.
    short_flanks: tuple[list[bytes], list[bytes]] | None = None
    # Units of repeats that lie between each long flank and the tract, and are not counted.
    beside: tuple[list[bytes], list[bytes]] = field(default_factory=lambda: ([], []))
    motifs: list[Motif] = field(default_factory=list)  # the unit first
    places: dict[str, Place] = field(default_factory=dict)  # by assembly
    id: str = ""
    reference_motif: str = ""
    is_in_element: bool = False  # whether many places in the genome have flanks much like these
    is_built_in: bool = False

    @property
    def name(self) -> str:
        return self.fields["locus"]

    @property
    def counted(self) -> str:
        return self.fields["counted"]

    @property
    def odd_bases(self) -> int:
        """Those of the reference's tract that make no whole copy."""
        place = self.places.get("GRCh38")
        return (place.end - place.start) % len(self.unit) if place else 0

    def class_of_count(self, copies: Array) -> Array:
        """Indices into CLASSES. An allele longer than any reported is pathogenic too."""
        classes = np.full(len(copies), UNCLASSIFIED)
        for number, (fewest, most, kind) in enumerate(self.ranges, 1):
            is_open = kind == PATHOGENIC and number == len(self.ranges)
            classes[(fewest <= copies) & (is_open | (copies <= most))] = kind
        return classes

    def classify(self, sizes: Sizes, are_lower_bounds: bool = False) -> Array:
        counts = {"pure": sizes.pure, "motif": sizes.pathogenic}.get(self.counted, sizes.tract)
        classes = self.class_of_count(counts)
        if self.counted == "with-motif":
            classes[sizes.pathogenic < _FEWEST_OF_MOTIF] = UNCLASSIFIED
        elif self.counted == "motif":  # nothing is known of a long allele of another motif
            is_long = self.class_of_count(sizes.tract) != NORMAL
            classes[sizes.is_other & is_long & (classes != PATHOGENIC)] = UNCLASSIFIED
        else:
            classes[sizes.is_other & (classes != NORMAL)] = UNCLASSIFIED
        if are_lower_bounds:
            is_sure = counts >= (self.ranges[-1][0] if self.ranges else NO_END)
            classes[~is_sure | (classes != PATHOGENIC)] = UNCLASSIFIED
        return classes
