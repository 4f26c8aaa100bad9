"""The options of pwm."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from motifscan.alphabet import Array
from motifscan.choices import STRANDS
from motifscan.errors import UsageError
from motifscan.requests import checks
from motifscan.requests.common import HitRequest, Inputs, Matrices, request

Background = str | float | Sequence[float] | Mapping[str, float]

_DEFAULT_PVALUE = 1e-4


@request
class PwmRequest(HitRequest):
    command: ClassVar[str] = "pwm"

    matrix: Matrices
    pvalue: float | None = None
    min_score: float | None = None
    background: Background = "uniform"
    strand: str = "both"
    motif: str | Iterable[str] | None = None
    names: bool = False
    qvalue: bool = False
    pseudocount: float | None = None
    enrichment: bool = False
    control: Inputs | None = None

    def check(self) -> None:
        super().check()
        self.require_engine("score matrices", "bitplane")
        checks.at_most_one(pvalue=self.pvalue, min_score=self.min_score)
        checks.one_of("strand", self.strand, STRANDS)
        if not 0 < self.largest_pvalue <= 1:
            raise UsageError(f"--pvalue must be above 0 and at most 1, not {self.pvalue}")
        if self.min_score is not None and not math.isfinite(self.min_score):
            raise UsageError(f"--min-score must be a number, not {self.min_score}")
        if self.pseudocount is not None and not 1e-100 <= self.pseudocount <= 1e100:
            raise UsageError(f"--pseudocount must be above 0, not {self.pseudocount}")
        counting = {"count": self.count, "window": self.window}
        for name, value in counting.items():
            checks.at_most_one(**{name: value}, qvalue=self.qvalue)
            checks.at_most_one(**{name: value}, enrichment=self.enrichment)
        checks.at_most_one(enrichment=self.enrichment, with_filename=self.with_filename)
        if isinstance(self.control, str) and self.control == "-":
            raise UsageError("--control takes a file, and not standard input")
        if not self.enrichment:
            checks.refuse("is what --enrichment compares with, so add that", control=self.control)

    @property
    def has_regions_apart(self) -> bool:
        return super().has_regions_apart or bool(self.enrichment)

    @cached_property
    def motif_names(self) -> list[str]:
        return list(map(str, checks.listed(self.motif)))

    def side_files(self) -> list[Any]:
        files = self.matrix if isinstance(self.matrix, list | tuple) else [self.matrix]
        return [*super().side_files(), *files, self.control]

    @property
    def largest_pvalue(self) -> float:
        return _DEFAULT_PVALUE if self.pvalue is None else self.pvalue

    @cached_property
    def base_frequencies(self) -> Array | None:
        """None if they are to be counted in the input."""
        is_of_input = isinstance(self.background, str) and self.background == "input"
        return None if is_of_input else _parse_background(self.background)


def _parse_background(background: Background) -> Array:
    """Frequencies of A, C, G and T, from "uniform", a GC share, or the four of them."""
    try:
        if isinstance(background, str):
            words = [0.5] if background == "uniform" else background.replace(",", " ").split()
            values = np.array(words, float)
        elif isinstance(background, Mapping):
            values = np.array([background[base] for base in "ACGT"], float)
        else:
            values = np.atleast_1d(np.array(background, float))
    except (KeyError, TypeError, ValueError):
        values = np.zeros(0)
    if values.shape == (1,):
        values = np.array([1 - values[0], values[0], values[0], 1 - values[0]]) / 2
    if values.shape != (4,) or not (values > 0).all() or not abs(values.sum() - 1) < 0.02:
        raise UsageError(
            "the background is 'uniform', 'input', a GC share such as 0.41, "
            "or four frequencies A,C,G,T above 0 that add up to 1"
        )
    return values / values.sum()
