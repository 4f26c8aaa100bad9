"""The engines, which find the places where probes may match.

In come probes and a chunk's codes. An engine only proposes candidates; search.py has one kernel
verify them all, so that engines cannot disagree, and gives the hits in order. This file holds the
contract that every engine meets, and the choice among them.
"""

from importlib import import_module
from typing import Protocol

from motifscan.alphabet import Array
from motifscan.choices import ENGINES
from motifscan.errors import UsageError
from motifscan.patterns.probes import Probes
from motifscan.scratch import Scratch

_PLAINLY_FAST = 0.3  # ns a base: below it no automaton can be faster


class Unfit(Exception):
    """An engine cannot look for these probes; the argument says why."""


class Engine(Protocol):
    """Made from Probes, cheaply; `prepare` does the costly part. It may have a `prefilter`."""

    cost: float  # ns a base, roughly; from the constants that docs/design.md explains

    def prepare(self) -> None: ...

    def find(self, codes: Array, begin: int, stop: int, out: Array, scratch: Scratch) -> int:
        """Write a candidate for every hit that starts from `begin` to `stop`, in any order.

        False and repeated ones do no harm. Returns their number, or FULL.
        """


def choose(name: str, probes: Probes) -> tuple[str, Engine]:
    if name == "auto":
        options = {"bitplane": _make("bitplane", probes)}
        if options["bitplane"].cost > _PLAINLY_FAST:
            options |= _fit(["dfa", "halves"] if probes.mismatches else ["dfa"], probes)
        name = min(options, key=lambda option: options[option].cost)
        engine = options[name]
    else:
        try:
            engine = _make(name, probes)
        except Unfit as reason:
            able = ", ".join(["auto", *_fit(list(ENGINES), probes)])
            raise UsageError(f"engine {name} {reason}; these can do the job: {able}") from None
    engine.prepare()
    return name, engine


def _make(name: str, probes: Probes) -> Engine:
    module, kind = ENGINES[name].split(".")
    return getattr(import_module(f"motifscan.engines.{module}"), kind)(probes)


def _fit(names: list[str], probes: Probes) -> dict[str, Engine]:
    fit = {}
    for name in names:
        try:
            fit[name] = _make(name, probes)
        except Unfit:
            continue
    return fit
