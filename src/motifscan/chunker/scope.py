"""What a scan wants to see of each record."""

import functools
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from motifscan.chunker.regions import Regions, Stretches


@dataclass(eq=False, repr=False)
class Scope:
    overlap: int
    circular: bool = False
    regions: "Regions | None" = None
    margin: int | None = None  # see Regions.stretches
    flank: int | None = None  # if rows need their bases: how many more on each side
    skip_masked: bool = False
    degap: bool = False
    reference: str | None = None
    with_supplementary: bool = False

    @property
    def needs_coordinates(self) -> bool:
        """Whether the input must be decoded before its chunks can be cut."""
        return self.circular or self.regions is not None or self.flank is not None

    @functools.cached_property
    def stretches(self) -> "Stretches | None":
        return self.regions.stretches(self.overlap, self.margin) if self.regions else None
