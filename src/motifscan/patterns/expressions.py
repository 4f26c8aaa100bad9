"""A pattern as a tree. A leaf is the class code of one letter."""

from dataclasses import dataclass
from itertools import groupby, product
from typing import TypeAlias

from motifscan.alphabet import COMPLEMENT, OPTIONAL

_MOST_FORMS = 16  # past this many plain alternatives, an automaton is the better search


@dataclass(frozen=True)
class Series:
    parts: tuple["Expression", ...]


@dataclass(frozen=True)
class Choice:
    parts: tuple["Expression", ...]


@dataclass(frozen=True)
class Repeat:
    part: "Expression"
    fewest: int
    most: int | None  # None for no upper bound


Expression: TypeAlias = int | Series | Choice | Repeat
EMPTY = Series(())


def series(parts: list[Expression]) -> Expression:
    flat = [each for part in parts for each in (part.parts if isinstance(part, Series) else [part])]
    return flat[0] if len(flat) == 1 else Series(tuple(flat))


def choice(parts: list[Expression]) -> Expression:
    distinct = tuple(dict.fromkeys(parts))
    return distinct[0] if len(distinct) == 1 else Choice(distinct)


def repeat(part: Expression, fewest: int, most: int | None) -> Expression:
    if most == 0 or part == EMPTY:
        return EMPTY
    return part if fewest == most == 1 else Repeat(part, fewest, most)


def lengths(tree: Expression) -> tuple[int, int, bool]:
    """The shortest match; the longest, with open counts at their least; whether any is open."""
    if isinstance(tree, int):
        return 1, 1, False
    if isinstance(tree, Repeat):
        shortest, longest, is_open = lengths(tree.part)
        most = tree.most or max(tree.fewest, 1)
        return shortest * tree.fewest, longest * most, is_open or tree.most is None
    if not tree.parts:
        return 0, 0, False
    lows, highs, opens = zip(*map(lengths, tree.parts), strict=True)
    if isinstance(tree, Choice):
        return min(lows), max(highs), any(opens)
    return sum(lows), sum(highs), any(opens)


def backwards(tree: Expression, complement: bool) -> Expression:
    if isinstance(tree, int):
        return COMPLEMENT[tree] if complement else tree
    if isinstance(tree, Repeat):
        return Repeat(backwards(tree.part, complement), tree.fewest, tree.most)
    parts = tuple(backwards(part, complement) for part in tree.parts)
    return Series(parts[::-1]) if isinstance(tree, Series) else Choice(parts)


def is_palindrome(tree: Expression) -> bool:
    return _outline(tree) == _outline(backwards(tree, complement=True))


def _outline(tree: Expression) -> object:
    """Equal for trees that differ only in the order of choices, or as GG+ does from G{2,}."""
    if isinstance(tree, int):
        return tree
    if isinstance(tree, Choice):
        return frozenset(map(_outline, tree.parts))
    counted = [
        (_outline(part.part), part.fewest, part.most or float("inf"))
        if isinstance(part, Repeat)
        else (_outline(part), 1, 1)
        for part in (tree.parts if isinstance(tree, Series) else [tree])
    ]
    stretches = ((what, list(group)) for what, group in groupby(counted, lambda each: each[0]))
    return tuple(
        (what, sum(each[1] for each in group), sum(each[2] for each in group))
        for what, group in stretches
    )


def plain_forms(tree: Expression) -> list[bytes] | None:
    """The tree as strings of positions, or None if it would take many."""
    if isinstance(tree, int):
        return [bytes([tree])]
    if isinstance(tree, Repeat):
        return _repeated_forms(tree)
    forms: list[bytes] = [] if isinstance(tree, Choice) else [b""]
    for part in tree.parts:
        if (more := plain_forms(part)) is None:
            return None
        forms = forms + more if isinstance(tree, Choice) else [a + b for a in forms for b in more]
        if len(forms) > _MOST_FORMS:
            return None
    return forms


def _repeated_forms(tree: Repeat) -> list[bytes] | None:
    if tree.most is None or (once := plain_forms(tree.part)) is None:
        return None
    if isinstance(tree.part, int):
        return [once[0] * tree.fewest + bytes([tree.part | OPTIONAL]) * (tree.most - tree.fewest)]
    counts = range(tree.fewest, tree.most + 1)
    if len(counts) > _MOST_FORMS or sum(len(once) ** min(n, 9) for n in counts) > _MOST_FORMS:
        return None
    return [b"".join(copies) for count in counts for copies in product(once, repeat=count)]
