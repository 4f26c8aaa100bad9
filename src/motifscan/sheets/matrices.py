"""Files of matrices, of counts, probabilities or log odds. The format is told by the content."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from motifscan import limits, messages
from motifscan.alphabet import Array
from motifscan.errors import InputError, UsageError, warn
from motifscan.paths import PathLike
from motifscan.sheets import jaspar
from motifscan.sheets.text import read_text

DEFAULT_SITES = 20  # behind a matrix of probabilities that does not say; MEME assumes the same
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)

_ROW = r"(?i:[ACGTU]?)[\s:|=\[,;]*+[-+.\d]"  # how a row of numbers starts

Lines = list[tuple[int, str]]


class Matrix(NamedTuple):
    name: str
    counts: Array  # a row per position; columns A, C, G, T
    factor: str = ""  # the name of what binds it, where the file gives one beside the ID

    @property
    def is_log_odds(self) -> bool:
        """If so, `counts` holds the weights themselves."""
        return bool((self.counts < 0).any())


class _Fault(Exception):
    """Its arguments are a line's number and the cause."""


def gather(given: PathLike | Iterable[PathLike] | Mapping[str, Any]) -> list[Matrix]:
    if isinstance(given, Mapping):
        matrices = [_from_memory(str(name), counts) for name, counts in given.items()]
    else:
        paths = [given] if isinstance(given, str | os.PathLike) else list(given or ())
        if not all(isinstance(path, str | os.PathLike) for path in paths):
            raise UsageError("give a matrix in memory as {name: counts}")
        matrices = [matrix for path in paths for matrix in read_matrices(path)]
    if not matrices:
        raise UsageError(
            "nothing to look for; give a file of matrices, such as JASPAR's, with --matrix"
        )
    return matrices


def select(matrices: list[Matrix], wanted: list[str]) -> list[Matrix]:
    """By ID, with or without its version, or by the factor's name."""
    keys = [
        {m.name.upper(), *re.split(r"\.\d+\b[._]?", m.name.upper()), m.factor.upper()} - {""}
        for m in matrices
    ]
    known = set[str]().union(*keys)
    for name in wanted:
        if name.upper() not in known:
            import difflib

            near = difflib.get_close_matches(name.upper(), known, 3)
            hint = f"; did you mean {' or '.join(near)}?" if near else ""
            raise UsageError(f"no matrix has the ID or name {name!r}{hint}")
    names = {name.upper() for name in wanted}
    return [matrix for matrix, own in zip(matrices, keys, strict=True) if own & names]


def _from_memory(name: str, values: Any) -> Matrix:
    try:
        by_base = hasattr(values, "keys")  # as Biopython's motif.counts is
        counts = (
            np.array([values[b] for b in "ACGT"], float).T if by_base else np.array(values, float)
        )
    except (KeyError, TypeError, ValueError):
        counts = np.zeros(0)
    if fault := fault_in(counts):
        raise UsageError(f"matrix {name}: {fault}")
    return Matrix(name, as_counts(counts))


def read_matrices(path: PathLike) -> list[Matrix]:
    text = read_text(path)
    if matrices := [Matrix(*fields) for fields in jaspar.read(text)]:
        messages.detail(
            f"{path}: read as rows of numbers, as in JASPAR or HOMER; matrices: {len(matrices):,}"
        )
        return matrices
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1)]
    lines = [(n, line) for n, line in lines if line.strip(",;") and not line.startswith("#")]
    if text.lstrip().startswith("<"):
        from motifscan.sheets import meme_xml

        title = "MEME's XML"
        found: Iterable[Matrix] = (
            Matrix(name, _checked(1, rows) * (sites or DEFAULT_SITES))
            for name, rows, sites in meme_xml.read(text, path)
        )
    elif re.search(r"^[ \t]*(MEME version|MOTIF\s)", text, re.M):
        title, found = "MEME", _meme(lines)
    elif re.search(r"^[ \t]*P[O0]\s", text, re.M):
        title, found = "TRANSFAC", _transfac(lines)
    else:
        title, found = "rows of numbers, as in JASPAR or HOMER", _headed(lines, path)
    try:
        matrices = [m._replace(name=m.name or Path(path).stem) for m in found]
    except _Fault as fault:
        raise InputError(f"{path}: line {fault.args[0]}: {fault.args[1]}") from None
    if not matrices:
        raise InputError(
            f"{path}: no matrix in it; expected JASPAR, MEME, HOMER, TRANSFAC or counts"
        )
    messages.detail(f"{path}: read as {title}; matrices: {len(matrices):,}")
    if any(matrix.is_log_odds for matrix in matrices):
        messages.note(f"{path}: negative values are read as log odds, and scores are their sums")
    return matrices


def fault_in(counts: Array) -> str | None:
    if counts.ndim != 2 or counts.shape[1] != 4 or not len(counts):
        return "a matrix needs a number for each of A, C, G and T at every position"
    if len(counts) > limits.MATRIX_WIDTH:
        return f"the matrix is wider than the limit of {limits.MATRIX_WIDTH:,} positions"
    if not (np.abs(counts) < 1e300).all() or not counts.any():
        return "expected counts, probabilities or log odds, and not zeros or infinite values"
    if (counts < 0).any():
        # Some base is always at least as likely as in the background, and some at most as likely.
        are_odds = (counts.max(axis=1) > -0.01).all() and (counts.min(axis=1) < 0.01).all()
        if not are_odds or np.abs(counts).max() > 1e4:
            return "a value is negative, but these are not log odds, which lie on both sides of 0"
        return None
    if counts.max() <= 1 and (counts % 1).any() and not _sum_to_one(counts):
        return "the probabilities of a position do not add up to 1"
    return None


def as_counts(values: Array) -> Array:
    return values * DEFAULT_SITES if (values % 1).any() and _sum_to_one(values) else values


def _sum_to_one(values: Array) -> bool:
    return bool(values.min() >= 0 and np.abs(values.sum(axis=1) - 1).max() <= 0.10001)


def _meme(lines: Lines) -> Iterator[Matrix]:
    for number, line in lines:
        if (found := re.match(r"ALPHABET\s*=\s*(\S+)", line)) and found[1] not in ("ACGT", "ACGU"):
            raise _Fault(number, f"the alphabet is {found[1]}, not ACGT")
    for (first, title), *body in _sections(lines, r"MOTIF\s+\S"):
        heads = [i for i, (_, line) in enumerate(body) if line.startswith("letter-probability")]
        heads = heads or [i for i, (_, line) in enumerate(body) if line.startswith("log-odds")]
        if not heads:
            raise _Fault(first, "this motif has no letter-probability matrix")
        number, head = body[heads[0]]
        stated = dict(re.findall(r"(\w+)\s*=\s*(\d+\.?\d*(?:[eE][-+]?\d{1,2})?)", head))
        rows = []
        for row_number, line in body[heads[0] + 1 :]:
            if not _NUMBER.match(line) and not re.match(r"(?i)(nan?|inf)\b", line):
                break
            rows.append(_numbers(row_number, line))
        if len(rows) != float(stated.get("w", len(rows))):
            raise _Fault(number, f"w is {stated['w']}, but {len(rows)} rows follow")
        sites = float(stated.get("nsites", 0)) or DEFAULT_SITES
        values = _checked(number, rows)
        if head.startswith("log-odds"):  # MEME writes them in hundredths of a bit
            sites = 1 if (values % 1).any() else 0.01
        yield Matrix(title.split()[1], values * sites, " ".join(title.split()[2:]))


def _transfac(lines: Lines) -> Iterator[Matrix]:
    for _, *body in _sections([(0, "//"), *lines], "//"):
        tags = {line[:2]: line[2:].split() for _, line in reversed(body)}
        name = next((tags[tag][0] for tag in ("AC", "ID", "NA") if tags.get(tag)), "")
        for (number, head), *rest in _sections(body, r"P[O0]\s"):
            rows: list[list[float]] = []
            first = 0 if rest and re.match(r"0+\s", rest[0][1]) else 1
            for row_number, line in rest:
                if line[0].isdigit():
                    place, *values = line.split()
                    if not place.isdecimal() or int(place[:9]) != len(rows) + first:
                        raise _Fault(row_number, f"expected position {len(rows) + first}")
                    consensus = len(values) == 5 and values[-1].isalpha()
                    rows.append(_numbers(row_number, " ".join(values[:4] if consensus else values)))
            counts = _checked(number, rows)[:, _order(number, head.split()[1:5])]
            factor = next((" ".join(tags[tag]) for tag in ("NA", "ID") if tags.get(tag)), "")
            yield Matrix(name, as_counts(counts), factor)


def _headed(lines: Lines, path: PathLike) -> Iterator[Matrix]:
    """JASPAR, UniPROBE and RSAT have a row per base; HOMER has a row per position."""
    for (number, title), *body in _sections(_with_titles(lines), ">"):
        words = title[1:].split("\t")
        is_homer = len(words) > 2 and bool(_NUMBER.fullmatch(words[2].strip()))
        name = words[1].strip() if is_homer else "".join(title[1:].split()[:1])
        values = _grid(number, body, is_homer, path)
        counts = values * DEFAULT_SITES if is_homer and _sum_to_one(values) else as_counts(values)
        factor = re.split("[(/]", name)[0] if is_homer else " ".join(title[1:].split()[1:])
        yield Matrix(name, counts, factor)


def _with_titles(lines: Lines) -> Lines:
    """The rows of numbers, with a line that starts with > above each matrix."""
    kept: Lines = []
    title, labels = None, ""  # the title that waits for its rows; the bases of the rows so far
    for number, line in lines:
        if line.startswith(">"):
            if title and title[2]:
                kept.append(title[:2])  # a matrix without rows is an error
            title, labels = (number, line, True), ""
            continue
        is_comment = line.startswith("; ")  # as in RSAT
        line = re.sub(r"""^\[\d+,\]|["']""", "", line).strip(",; \t")  # as R prints and writes
        is_between = title is not None or not kept or sorted(labels) == list("ACGT")
        if is_comment or not line:
            continue
        if line.startswith("//"):  # RSAT's end of a matrix
            title, labels = title or (number, ">", False), ""
        elif re.fullmatch(r"(?:(?:[VX]\d+|\[,\d+\])[\s,;]*+)+", line):  # R's titles of columns
            if labels and title is None:
                raise _Fault(number, "R has wrapped this matrix; save it with write.table")
        elif is_between and not re.match(_ROW, line) and not _base_order(line):
            gene = re.search(r"Gene:\s*(\S+)", line)  # UniPROBE
            if title is None or (gene and not title[2]):
                title, labels = (number, ">" + (gene[1] if gene else ""), False), ""
        else:
            if title or not kept:
                kept.append(title[:2] if title else (number, ">"))
            title, labels = None, labels + line[0].upper().replace("U", "T") * line[0].isalpha()
            kept.append((number, line))
    return kept + ([title[:2]] if title and title[2] else [])


def _base_order(line: str) -> list[str] | None:
    """Of a header row: A C G T, perhaps after the title of a column of positions."""
    words = re.findall(r"(?<![\d.])[A-Za-z]+", line[:200])
    bases = [word for word in words if word.upper() in ("A", "C", "G", "T", "U")]
    return bases if 3 <= len(bases) >= len(words) - 2 else None


def _grid(number: int, body: Lines, by_position: bool, path: PathLike) -> Array:
    if body and (head := _base_order(body[0][1])):
        order, rows = _order(body[0][0], head), [_numbers(*line) for line in body[1:]]
        if len(re.findall("[A-Za-z]+", body[0][1])) > 4 and any(len(row) < 5 for row in rows):
            raise _Fault(body[1][0], "a row has fewer numbers than the header has titles")
        return _checked(number, _unnumbered(rows))[:, order]
    if len(body) == 5 and all(line[0].isalpha() for _, line in body[1:]):
        places = re.findall(r"[^\s,;]+", body[0][1])
        if places in ([str(n + first) for n in range(len(places))] for first in (0, 1)):
            body = body[1:]  # a header row that numbers the positions

    labels = [line[0] for _, line in body if line[0].isalpha()]
    rows = [_numbers(n, line[line[0].isalpha() :]) for n, line in body]
    steps = np.diff([n for n, _ in body])
    if len(rows) > 4 and np.ptp(steps):
        raise _Fault(body[steps.argmax() + 1][0], "if another matrix starts here, give it a > line")
    if (
        not labels
        and (plain := _unnumbered(rows)) is not rows
        and (len(rows) != 4 or _is_even(plain, rows))
    ):
        return _checked(number, plain)
    if not labels and len(rows) == 4 and all(len(row) == 4 for row in rows) and not by_position:
        by_position = _is_even(rows, rows)
        _tell_orientation(np.array(rows), by_position, f"{path}: line {body[0][0]}")
    if not labels and (by_position or len(rows) != 4):
        return _checked(number, rows)
    if len({len(row) for row in rows}) > 1:
        raise _Fault(number, "the rows of this matrix differ in length")
    counts = _checked(number, [list(column) for column in zip(*rows, strict=True)])
    return counts[:, _order(number, labels)] if labels else counts


def _tell_orientation(values: Array, by_position: bool, place: str) -> None:
    """A 4 by 4 matrix with no labels can be read either way. Positions should add up alike."""
    if (values == values.T).all():
        return
    is_even = [np.ptp(sums) <= 0.02 * abs(sums.mean()) for sums in (values.sum(0), values.sum(1))]
    taken = "each row is taken for a " + ("position" if by_position else "base: A, C, G, T")
    if is_even[0] != is_even[1]:
        messages.note(f"{place}: by the sums of this 4 by 4 matrix, {taken}")
    else:
        warn(f"{place}: a 4 by 4 matrix can be read either way, and {taken}; label the bases")


def _unnumbered(rows: list[list[float]]) -> list[list[float]]:
    numbers = [row[0] for row in rows if len(row) == 5]
    is_numbered = numbers in ([*range(len(rows))], [*range(1, len(rows) + 1)])
    return [row[1:] for row in rows] if is_numbered else rows


def _is_even(by_position: list[list[float]], by_base: list[list[float]]) -> bool:
    """Whether the first reading is the right one: the sums of positions are alike."""
    return bool(np.ptp(np.sum(by_position, axis=1)) < np.ptp(np.sum(by_base, axis=0)))


def _sections(lines: Lines, opening: str) -> Iterator[Lines]:
    starts = [index for index, (_, line) in enumerate(lines) if re.match(opening, line)]
    return (lines[a:b] for a, b in zip(starts, [*starts[1:], len(lines)], strict=False))


def _numbers(number: int, line: str) -> list[float]:
    if re.search(r"[;\t ]", line.strip()) and not re.search(
        r",\s|\.|,\S*,", line.replace(";", " ")
    ):
        if found := re.search(r"\b[1-9]\d{0,2},\d{3}\b", line):
            raise _Fault(
                number, f"{found[0]} may be a fraction or thousands; write it with no comma"
            )
        line = line.replace(",", ".")  # decimal commas
    words = re.sub(r"""[\[\]|:=,;"]""", " ", line).split()
    for word in words:
        if not _NUMBER.fullmatch(word):
            raise _Fault(number, f"expected a number, not {word[:30]!r}")
    return [float(word) for word in words]


def _order(number: int, labels: list[str]) -> list[int]:
    bases = [label.upper().replace("U", "T") for label in labels]
    if sorted(bases) != list("ACGT"):
        raise _Fault(number, f"expected the bases A, C, G and T, not {' '.join(labels)}")
    return [bases.index(base) for base in "ACGT"]


def _checked(number: int, rows: list[list[float]]) -> Array:
    counts = np.array(rows if all(len(row) == 4 for row in rows) else [], float)
    if fault := fault_in(counts):
        raise _Fault(number, fault)
    return counts
