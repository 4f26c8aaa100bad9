"""The options of kmers."""

import os
from functools import cached_property
from typing import Any, ClassVar

from motifscan import limits
from motifscan.errors import UsageError
from motifscan.paths import PathLike
from motifscan.requests import checks
from motifscan.requests.common import Patterns, Request, request

_DEFAULT_K = 4


@request
class KmersRequest(Request):
    command: ClassVar[str] = "kmers"
    groupings: ClassVar[tuple[str, ...]] = ("record", "file", "region")

    k: int | None = None
    pattern: Patterns | None = None
    patterns: PathLike | Patterns | None = None
    preset: str | None = None
    canonical: bool = False
    positions: bool = False
    min_count: int | None = None
    top: int | None = None
    histogram: bool = False
    wide: bool = False
    memory: int | str | None = None
    temp_dir: PathLike | None = None

    def check(self) -> None:
        super().check()
        checks.at_most_one(positions=self.positions, by=None if self.has_regions_apart else self.by)
        checks.at_most_one(k=self.k, pattern=self.is_selecting)
        if self.wide:
            self._check_wide()
        if self.is_selecting:
            checks.refuse(
                "is for counting all k-mers, with -k",
                min_count=self.min_count,
                top=self.top,
                histogram=self.histogram,
            )
            return
        checks.refuse("needs --pattern, --patterns or --preset", positions=self.positions)
        self.require_engine("count all k-mers")
        checks.at_most_one(top=self.top, histogram=self.histogram)
        if self.top is not None:
            checks.whole("top", self.top, 1)
        if not self.lowest_count and self.length > limits.LARGEST_LISTED_K:
            raise UsageError(
                "--min-count 0 lists absent k-mers up to the limit of "
                f"k = {limits.LARGEST_LISTED_K}"
            )
        folder = self.temp_dir
        if folder is not None and not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
            raise UsageError(f"--temp-dir {folder} is not a folder that can be written to")

    def _check_wide(self) -> None:
        if not self.by:
            raise UsageError("--wide needs to know what a row is; add --by record, file or region")
        checks.refuse(
            "does not go with --wide, which has a column for every k-mer",
            positions=self.positions,
            min_count=self.min_count,
            top=self.top,
            histogram=self.histogram,
        )
        if self.length > limits.LARGEST_WIDE_K:
            raise UsageError(
                f"--wide would have {4**self.length:,} columns, and its limit is k = "
                f"{limits.LARGEST_WIDE_K}; leave it out to get a row for each k-mer that occurs"
            )

    def side_files(self) -> list[Any]:
        return [*super().side_files(), self.patterns]

    @property
    def is_selecting(self) -> bool:
        """Whether only given k-mers are counted, and not all of one length."""
        return any(map(checks.is_given, (self.pattern, self.patterns, self.preset)))

    @property
    def grouping(self) -> str | None:
        """What is counted apart. A column of file names makes no sense on a sum over files."""
        if self.has_regions_apart:  # the chunker makes each region a record
            return "record"
        return self.by or ("file" if self.with_filename else None)

    @cached_property
    def length(self) -> int:
        return checks.whole("k", _DEFAULT_K if self.k is None else self.k, 1, limits.LARGEST_K)

    @cached_property
    def lowest_count(self) -> int:
        return checks.whole("min_count", 1 if self.min_count is None else self.min_count, 0)

    @cached_property
    def memory_bytes(self) -> int | None:
        if self.memory is None or self.is_selecting:
            return None
        return checks.size("memory", self.memory)
