"""The options of pcr."""

from collections.abc import Mapping
from typing import Any, ClassVar

from motifscan import limits
from motifscan.errors import UsageError
from motifscan.paths import PathLike
from motifscan.requests import checks
from motifscan.requests.common import Request, request


@request
class PcrRequest(Request):
    command: ClassVar[str] = "pcr"

    forward: str | None = None
    reverse: str | None = None
    primers: PathLike | Mapping[str, tuple[str, str]] | None = None
    mismatches: int = 0
    exact_end: int = 0
    max_size: int = 5000
    circular: bool = False

    def check(self) -> None:
        super().check()
        if (self.forward is None) != (self.reverse is None):
            raise UsageError(
                "--forward and --reverse go together; for one primer's sites, use find -p"
            )
        if self.forward is None and self.primers is None:
            raise UsageError("nothing to amplify; give --forward and --reverse, or --primers")
        checks.whole("mismatches", self.mismatches, 0, limits.MISMATCHES)
        checks.whole("exact_end", self.exact_end, 0)
        checks.whole("max_size", self.max_size, 1, limits.PRODUCT_SIZE)

    def side_files(self) -> list[Any]:
        return [*super().side_files(), self.primers]
