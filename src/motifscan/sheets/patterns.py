"""Lists of named patterns: given one by one, in a file, or as a preset."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import field

from motifscan import limits, messages
from motifscan.errors import InputError, UsageError, warn
from motifscan.paths import PathLike
from motifscan.patterns import syntax
from motifscan.patterns.faults import PatternError
from motifscan.requests.common import Patterns
from motifscan.sheets.text import read_text
from motifscan.structs import struct

PRESETS = {
    # The nine of the Computer Language Benchmarks Game, which Memeti and Pllana count.
    "regex-dna": (
        "agggtaaa|tttaccct",
        "[cgt]gggtaaa|tttaccc[acg]",
        "a[act]ggtaaa|tttacc[agt]t",
        "ag[act]gtaaa|tttac[agt]ct",
        "agg[act]taaa|ttta[agt]cct",
        "aggg[acg]aaa|ttt[cgt]ccct",
        "agggt[cgt]aa|tt[acg]accct",
        "agggta[cgt]a|t[acg]taccct",
        "agggtaa[cgt]|[acg]ttaccct",
    )
}

_WITHOUT_BASES = str.maketrans("", "", "ACGTacgt\n")
_MISSING_VALUES = ("NA", "NAN", "N/A")  # as R, pandas and people write them; all are valid patterns

Entry = tuple[int, str, str]  # line number, name, pattern


@struct
class PatternList:
    names: list[str]  # a pattern with no name goes by its text
    texts: list[str]
    mismatches: dict[tuple[str, str], int] = field(default_factory=dict)  # where a file gives them

    def distinct(self) -> "PatternList":
        pairs = dict.fromkeys(zip(self.names, self.texts, strict=True))
        names, texts = [name for name, _ in pairs], [text for _, text in pairs]
        return PatternList(names, texts, self.mismatches)

    def add(self, named: Iterable[tuple[str, str]]) -> None:
        for name, text in named:
            self.names.append(name or text)
            self.texts.append(text)


def gather(
    patterns: Patterns | None, more: PathLike | Patterns | None, preset: str | None
) -> PatternList:
    """As `more`, a string is the path of a file."""
    if preset is not None and preset not in PRESETS:
        raise UsageError(f"there is no preset {preset!r}; there is {', '.join(PRESETS)}")
    gathered = PatternList([], [])
    gathered.add(_given(patterns))
    if isinstance(more, str | os.PathLike):
        _read(more, gathered)
    else:
        gathered.add(_given(more))
    gathered.add(_given(PRESETS[preset] if preset else None))
    return gathered


def _given(patterns: Patterns | None) -> Iterator[tuple[str, str]]:
    if isinstance(patterns, Mapping):
        return ((str(name), str(text)) for name, text in patterns.items())
    if isinstance(patterns, bytes):
        patterns = patterns.decode("latin-1")
    is_one = hasattr(patterns, "upper")  # a string, or Biopython's Seq
    texts: Iterable[object] = () if patterns is None else [patterns] if is_one else patterns
    return (("", str(text)) for text in texts)


def _read(path: PathLike, gathered: PatternList) -> None:
    text = read_text(path)
    if not text.translate(_WITHOUT_BASES) and (words := text.split()):  # as a million k-mers are
        messages.detail(f"{path}: read as a pattern on each line")
        gathered.names += words
        gathered.texts += words
        return
    if re.search(r"^[ \t]*>", text[: 1 << 16], re.M):
        messages.detail(f"{path}: read as patterns in FASTA")
        entries = _fasta(text, path, gathered)
    else:
        from motifscan.sheets import pattern_table

        entries = pattern_table.read(text, path)
    before = len(gathered.texts)
    gathered.add(checked(entries, path))
    if len(gathered.texts) == before:
        raise InputError(f"{path}: no patterns in it")


def checked(entries: Iterable[Entry], path: PathLike) -> Iterator[tuple[str, str]]:
    has_warned = False
    for number, name, pattern in entries:
        if not pattern:
            raise InputError(f"{path}: line {number}: the pattern is missing")
        try:
            syntax.parse(pattern)
        except PatternError as error:
            raise InputError(f"{path}: line {number}: {str(error).splitlines()[0]}") from None
        if len(pattern) < 4 and pattern.upper() in _MISSING_VALUES and not has_warned:
            has_warned = True
            warn(
                f"{path}: line {number}: {pattern} is searched as a pattern; "
                "if it stands for a missing value, delete the row"
            )
        yield name, pattern


def _fasta(text: str, path: PathLike, gathered: PatternList) -> Iterator[Entry]:
    number, header = 0, None
    lines: list[str] = []
    for place, line in enumerate([*text.split("\n"), ">"], 1):
        line = line.strip()
        if line.startswith(">"):
            if header is not None:
                # fuzznuc's files give a pattern its own mismatches: >name <mismatch=1>
                own = re.search(r"<\s*mismatch\s*=\s*(\d{1,9})\s*>", header, re.I)
                name = "".join(header.replace(own[0] if own else "\0", " ").split()[:1])
                pattern = "".join(lines)
                if own and int(own[1]) > limits.MISMATCHES:
                    raise InputError(
                        f"{path}: line {number}: more than the limit of {limits.MISMATCHES} "
                        "mismatches"
                    )
                if own:
                    gathered.mismatches[name or pattern, pattern] = int(own[1])
                yield number, name, pattern
            number, header, lines = place, line[1:], []
        elif header is None and re.fullmatch("[ACGTURYSWKMBDHVN]+", line, re.I):
            raise InputError(f"{path}: line {place}: a pattern above the first FASTA header")
        elif not line.startswith(("#", ";")):
            lines.append(line)
