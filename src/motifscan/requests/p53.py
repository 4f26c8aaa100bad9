"""The options of p53."""

import re
from functools import cached_property
from typing import Any, ClassVar

from motifscan import limits
from motifscan.errors import UsageError
from motifscan.patterns import p53
from motifscan.requests import checks
from motifscan.requests.common import HitRequest, request

Spacer = int | str | tuple[int, int]

_DEFAULT_SPACER = (0, 13)
_LONGEST_SPACER = limits.PATTERN_SPAN - 20  # two half sites take up the rest


@request
class P53Request(HitRequest):
    command: ClassVar[str] = "p53"

    spacer: Spacer | None = None
    mismatches: int = 0
    strict_core: bool = False
    half_sites: bool = False
    score: bool = False
    predict: bool = False
    min_score: float | None = None

    def check(self) -> None:
        super().check()
        checks.at_most_one(half_sites=self.half_sites, spacer=self.spacer)
        checks.at_most_one(half_sites=self.half_sites, score=self.score)
        checks.at_most_one(score=self.score, count=self.is_counting)
        checks.whole("mismatches", self.mismatches, 0, limits.MISMATCHES)
        if not self.predict:
            checks.refuse("is the threshold of --predict, so add that", min_score=self.min_score)
            return
        self.require_engine("weigh sites", "bitplane")
        checks.refuse(
            "is about the consensus, which --predict does not use; --min-score moves its threshold",
            mismatches=self.mismatches or None,
            strict_core=self.strict_core,
            half_sites=self.half_sites,
        )
        if self.spacer_range[1] > p53.LONGEST_PREDICTED_SPACER:
            raise UsageError(f"--predict knows spacers up to {p53.LONGEST_PREDICTED_SPACER}")
        if isinstance(self.min_score, str) or not -100 <= self.lowest_score <= 100:
            raise UsageError(f"--min-score takes bits from -100 to 100, not {self.min_score!r}")

    @property
    def lowest_score(self) -> float:
        return p53.PREDICTED_SCORE if self.min_score is None else self.min_score

    @cached_property
    def spacer_range(self) -> tuple[int, int]:
        if self.spacer is None:
            return _DEFAULT_SPACER
        bounds: Any = self.spacer if isinstance(self.spacer, tuple | list) else [self.spacer]
        if isinstance(self.spacer, str):
            found = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", self.spacer.strip())
            bounds = [int(bound) for bound in found.groups() if bound] if found else []
        if len(bounds) not in (1, 2):
            raise UsageError(f"--spacer takes MIN-MAX or one number, not {self.spacer!r}")
        fewest, most = (checks.whole("spacer", bound, 0) for bound in (bounds[0], bounds[-1]))
        if not fewest <= most <= _LONGEST_SPACER:
            raise UsageError(
                f"the spacer is MIN-MAX or one number, from 0 to the limit of {_LONGEST_SPACER:,}"
            )
        return fewest, most
