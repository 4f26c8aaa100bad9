"""The options of repeats."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, ClassVar

from motifscan import limits
from motifscan.choices import STRANDS
from motifscan.errors import UsageError
from motifscan.paths import PathLike
from motifscan.requests import checks
from motifscan.requests.common import Patterns, Request, request

Copies = int | str | Sequence[int]


@request
class RepeatsRequest(Request):
    command: ClassVar[str] = "repeats"

    pattern: Patterns | None = None
    min_copies: Copies | None = None
    strand: str = "both"
    summary: bool = False
    max_gap: int | None = None
    locus: str | Iterable[str] | None = None
    catalog: PathLike | None = None
    genotype: bool = False
    imperfect: bool = False
    min_score: int | None = None
    max_period: int | None = None

    def check(self) -> None:
        super().check()
        checks.one_of("strand", self.strand, STRANDS)
        checks.at_most_one(pattern=self.pattern, locus=self.locus_names or None)
        checks.at_most_one(summary=self.summary, max_gap=self.max_gap)
        if not self.locus_names:
            checks.refuse(
                "needs --locus or --catalog; --locus all takes every locus", genotype=self.genotype
            )
        checks.at_most_one(locus=self.locus_names or None, summary=self.summary)
        if self.imperfect:
            checks.refuse(
                "does not go with --imperfect, whose threshold is --min-score",
                min_copies=self.min_copies,
                max_gap=self.max_gap,
            )
            checks.at_most_one(imperfect=True, locus=self.locus_names or None)
            checks.at_most_one(pattern=self.pattern, max_period=self.max_period)
            self.require_engine("align repeats", "bitplane")
        else:
            checks.refuse("needs --imperfect", min_score=self.min_score, max_period=self.max_period)
        if self.pattern is not None:
            if len(self.copy_thresholds) > 1:
                raise UsageError("with --pattern, --min-copies takes one number")
            if self.max_gap is not None:
                checks.whole("max_gap", self.max_gap, 0, limits.MAX_GAP)
            return
        checks.refuse(
            "needs --pattern",
            max_gap=self.max_gap,
            strand=self.strand != "both",
        )
        if self.locus_names:
            checks.at_most_one(locus=True, min_copies=self.min_copies)
            self.require_engine("find loci", "bitplane")
        else:
            self.require_engine("discover microsatellites", "bitplane")
            if len(self.copy_thresholds) not in (0, 1, 6):
                raise UsageError("--min-copies takes one number, or six for the periods 1 to 6")

    def side_files(self) -> list[Any]:
        return [*super().side_files(), self.catalog]

    @property
    def sums_up_families(self) -> bool:
        return bool(self.summary) and (self.pattern is None or bool(self.imperfect))

    @cached_property
    def lowest_score(self) -> int:
        return checks.whole("min_score", 50 if self.min_score is None else self.min_score, 20)

    @cached_property
    def longest_period(self) -> int:
        given = 500 if self.max_period is None else self.max_period
        return checks.whole("max_period", given, 1, limits.TANDEM_PERIOD)

    @cached_property
    def locus_names(self) -> list[str]:
        return checks.listed(self.locus) or ([] if self.catalog is None else ["all"])

    @cached_property
    def copy_thresholds(self) -> list[int]:
        """The numbers of --min-copies; none if it was not given."""
        given = self.min_copies
        if isinstance(given, str):
            try:
                given = [int(word) for word in given.split(",")]
            except ValueError:
                raise UsageError(
                    f"--min-copies takes numbers, as 5 or 10,6,5,5,5,5; not {given!r}"
                ) from None
        numbers = [] if given is None else given if isinstance(given, Iterable) else [given]
        lowest = 2 if self.pattern is None else 1
        return [checks.whole("min_copies", number, lowest, 1 << 50) for number in numbers]
