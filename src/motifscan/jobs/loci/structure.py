"""A tract as runs of motifs and the bases between them: (CAG)12CAT(CAG)1CAT(CAG)14."""

import re
from collections import Counter
from typing import NamedTuple

from motifscan.alphabet import CODES

_LONGEST_NEW_MOTIF = 12
_FEWEST_NEW_BASES = 15  # in runs of a motif that the catalogue lacks, for it to be named
_BASES = {
    letter: "".join(base for base in "ACGT" if CODES[base] & CODES[letter])
    for letter in "RYSWKMBDHVN"
}


class Run(NamedTuple):
    motif: str
    start: int
    end: int


def runs_of(tract: str, known: list[str]) -> list[Run]:
    """`known` has the locus's unit first. One copy is a run only of the tract's commonest motif."""
    return known_runs(tract, known + _new_motifs(tract, known))


def known_runs(tract: str, motifs: list[str]) -> list[Run]:
    return _greedy(tract, motifs, commonest(_greedy(tract, motifs, None)) or motifs[0])


def commonest(runs: list[Run]) -> str | None:
    bases = Counter[str]()
    for motif, start, end in runs:
        bases[motif] += end - start
    return max(bases, key=bases.__getitem__, default=None)


def in_words(tract: str, runs: list[Run]) -> str:
    parts, done = list[str](), 0
    for motif, start, end in runs:
        parts += tract[done:start], f"({motif}){(end - start) // len(motif)}"
        done = end
    return "".join([*parts, tract[done:]])


def _expression(motif: str) -> str:
    return "".join(f"[{_BASES[letter]}]" if letter in _BASES else letter for letter in motif)


def _greedy(tract: str, motifs: list[str], main: str | None) -> list[Run]:
    finders = {m: re.compile(f"(?:{_expression(m)}){{{1 if m == main else 2},}}") for m in motifs}
    ahead = {motif: finder.search(tract) for motif, finder in finders.items()}
    runs = []
    while found := [Run(motif, *run.span()) for motif, run in ahead.items() if run]:
        first = min(found, key=lambda run: (run.start, -run.end))
        # A short run must not take the first bases of a longer one.
        rivals = [run for run in found if run.start < first.end <= run.start + len(run.motif)]
        best = max([first, *rivals], key=lambda run: run.end - run.start)
        runs.append(best if first.end - first.start < 3 * len(first.motif) else first)
        for motif, run in ahead.items():
            if run and run.start() < runs[-1].end:
                ahead[motif] = finders[motif].search(tract, runs[-1].end)
    return runs


def _new_motifs(tract: str, known: list[str]) -> list[str]:
    """Each in the rotation in which it first stands."""
    bases, spellings = Counter[str](), dict[str, str]()
    for run in re.finditer(rf"([ACGT]{{2,{_LONGEST_NEW_MOTIF}}}?)\1{{2,}}", tract):
        motif = run[1]
        is_known = any(len(m) == len(motif) and re.search(_expression(m), 2 * motif) for m in known)
        if not is_known and len(set(motif)) > 1:
            family = min(motif[n:] + motif[:n] for n in range(len(motif)))
            bases[spellings.setdefault(family, motif)] += len(run[0])
    return [motif for motif, count in bases.most_common(3) if count >= _FEWEST_NEW_BASES]
