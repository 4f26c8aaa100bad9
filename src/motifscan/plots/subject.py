"""What was searched for, and in what: the first line of a picture's title."""

import os
from collections.abc import Mapping
from typing import Any

from motifscan.requests import checks

_LONGEST_LABEL = 32
_NAMED = 3


def label(text: str) -> str:
    """A user's text, printable and short."""
    shown = "".join(letter if letter.isprintable() else "?" for letter in text[:1000])
    half = _LONGEST_LABEL // 2
    return shown if len(shown) <= _LONGEST_LABEL else f"{shown[: half - 1]}…{shown[-half:]}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} " + (noun if count == 1 else plural or noun + "s")


def subject_of(request: Any, inputs: list[str]) -> str:
    text = _BY_COMMAND[request.command](request)
    if getattr(request, "edits", None):
        text += f" with up to {counted(request.edits, 'edit')}"
    elif getattr(request, "mismatches", 0):
        text += f" with up to {counted(request.mismatches, 'mismatch', 'mismatches')}"
    if getattr(request, "strand", "both") != "both":
        text += f" on the {request.strand} strand"
    files = [label(os.path.basename(name)) for name in inputs if name != "-" and name[0] != "<"]
    where = "regions of " * request.has_regions
    return f"{text} in {where}{_listed(files, 'file')}" if files else text


def _listed(names: list[str], noun: str) -> str:
    if not names or len(names) > _NAMED:
        return counted(len(names), noun) if names else f"the {noun}s"
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _values(given: Any) -> list[Any]:
    """What an option holds. Of a mapping, these are the names."""
    if isinstance(given, Mapping | list | tuple):
        return list(given)
    return [given] if checks.is_path(given) else []


def _names(given: Any) -> list[str]:
    return [label(str(value)) for value in _values(given)]


def _contents(given: Any, noun: str) -> list[str]:
    """For an option that takes files, or else names with their values."""
    if isinstance(given, Mapping):
        return _names(given)
    files = filter(checks.is_path, _values(given))
    return [f"the {noun} of {label(os.path.basename(file))}" for file in files]


def _patterns(request: Any) -> str:
    *typed, listed = (
        getattr(request, option, None) for option in ("pattern", "enzyme", "preset", "patterns")
    )
    names = [name for given in typed for name in _names(given)]
    names += _contents(listed, "patterns") if checks.is_path(listed) else _names(listed)
    return _listed(names, "pattern")


def _find(request: Any) -> str:
    pams = [label(str(pam)) for pam in (request.pam5, request.pam) if pam]
    return f"Hits of {_patterns(request)}" + f" (PAM {', '.join(pams)})" * bool(pams)


def _p53(request: Any) -> str:
    if request.predict:
        return f"Predicted p53 sites of {request.lowest_score:g} bits or more"
    return "p53 half sites" if request.half_sites else "p53 consensus sites"


def _pwm(request: Any) -> str:
    what = _listed(_names(request.motif_names) or _contents(request.matrix, "motifs"), "motif")
    if request.enrichment:
        return f"Enrichment of {what}"
    if request.min_score is not None:
        return f"Sites of {what} ({request.min_score:g} bits or more)"
    return f"Sites of {what} (p \u2264 {request.largest_pvalue:g})"


def _repeats(request: Any) -> str:
    if request.locus_names:
        names = _names(request.locus_names)
        return "Known repeat loci" if "all" in names else f"Repeat of {_listed(names, 'gene')}"
    if request.pattern is None:
        return "Tandem repeats" if request.imperfect else "Microsatellites"
    return f"{'Imperfect repeats' if request.imperfect else 'Runs'} of {_patterns(request)}"


def _kmers(request: Any) -> str:
    if request.is_selecting:
        return f"{'Hits' if request.positions else 'Counts'} of {_patterns(request)}"
    return "Canonical " * bool(request.canonical) + f"{request.length}-mers"


def _pcr(request: Any) -> str:
    typed = [] if request.forward is None else [request.forward, request.reverse]
    return f"PCR products of {_listed(_names(typed) + _contents(request.primers, 'pairs'), 'pair')}"


_BY_COMMAND = {
    "find": _find,
    "p53": _p53,
    "pwm": _pwm,
    "repeats": _repeats,
    "kmers": _kmers,
    "pcr": _pcr,
}
