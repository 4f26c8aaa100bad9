"""The options of find."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, ClassVar

from motifscan import limits
from motifscan.choices import STRANDS
from motifscan.errors import UsageError
from motifscan.paths import PathLike
from motifscan.patterns.faults import PatternError
from motifscan.patterns.probes import plain_form
from motifscan.requests import checks
from motifscan.requests.common import HitRequest, Patterns, request


@request
class FindRequest(HitRequest):
    command: ClassVar[str] = "find"

    pattern: Patterns | None = None
    patterns: PathLike | Patterns | None = None
    preset: str | None = None
    enzyme: str | Iterable[str] | None = None
    mismatches: int = 0
    strand: str = "both"
    edits: int | None = None
    pam: str | None = None
    pam5: str | None = None

    def check(self) -> None:
        super().check()
        checks.whole("mismatches", self.mismatches, 0, limits.MISMATCHES)
        checks.one_of("strand", self.strand, STRANDS)
        if self.edits is not None:
            checks.whole("edits", self.edits, 0, limits.MISMATCHES)
            checks.at_most_one(mismatches=self.mismatches or None, edits=True)
            self.require_engine("find insertions and deletions")

    def side_files(self) -> list[Any]:
        return [*super().side_files(), self.patterns]

    @cached_property
    def pams(self) -> tuple[bytes, bytes]:
        """What must stand before each pattern, and after it."""
        try:
            before, after = (
                b"" if text is None else plain_form(str(text), "a PAM")
                for text in (self.pam5, self.pam)
            )
        except PatternError as error:
            raise UsageError(
                f"{error}\ngive the PAM's bases: --pam NGG for SpCas9, --pam5 TTTV for Cas12a"
            ) from None
        return before, after

    @cached_property
    def enzyme_names(self) -> list[str]:
        return checks.listed(self.enzyme)
