"""Parse a pattern, as papers, PROSITE and regular expressions write it, into a tree."""

import functools
import operator
import re

from motifscan import limits
from motifscan.alphabet import CODES, N
from motifscan.patterns import expressions, marks
from motifscan.patterns.expressions import Expression
from motifscan.patterns.faults import PatternError
from motifscan.patterns.marks import Tell

_RANGE = r"(\d*) *(?:(,|-|\.\.) *(\d*) *)?"
_BRACKETED_COUNT = re.compile(
    rf" *_?(?:\((?=[ ,]*\d) *{_RANGE}\)|\{{(?=[ ,]*\d) *{_RANGE}\}})", re.A
)
_BARE_COUNT = re.compile(r"_?(\d+)(?:(-)(\d+)|(\+))?|\u2265(\d+)", re.A)
_SIGNS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_WORDS = {"Pu": CODES["R"], "Py": CODES["Y"], r"\w": N, r"\S": N}
_NOT_SUPPORTED = (
    (r"\\[1-9gk]|\(\?P=", "a back reference is not supported"),
    (r"\(\?<?[=!]", "a look-ahead or look-behind is not supported"),
    (r"[$<>]|\\[AZzbB]", "anchors are not supported"),
    (r"\(\?", "this kind of group is not supported"),
    (r"[?*+]|[({][ ,]*\d|\d", "a count is written N(3) or N(0,13), once, after a letter or group"),
    (r"\)", "this ) was never opened"),
    (r"X", "'X' is not allowed here; write N for any base"),
)


def parse(text: str, tell: Tell) -> list[Expression]:
    """The alternatives at the top level. Each matches at least a base, and fits the span."""
    bare, is_reversed = marks.strip(text, tell)
    trees = _Parser(text, bare, tell).pattern()
    return [expressions.backwards(tree, False) for tree in trees] if is_reversed else trees


class _Parser:
    def __init__(self, original: str, text: str, tell: Tell) -> None:
        self._original, self._tell, self._at = original, tell, 0
        self._is_prosite = bool(re.search(r"[A-Za-z\])}]-[A-Za-z\[{]", text))
        self._text = text.rstrip().removesuffix(".") if self._is_prosite else text
        # One slash between plain letters is a cut, as in G/AATTC. Several are choices: A/G A/G C.
        self._slashes = len(re.findall("/", re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", text)))

    def pattern(self) -> list[Expression]:
        self._take(r"\(\?i\)")
        trees = []
        while True:
            first = self._at
            trees.append(self._series(0))
            if self._text[self._at : self._at + 1] == ")":
                raise self._unexpected()
            if not expressions.lengths(trees[-1])[0]:
                raise self._fault("it can match the empty string; ask for at least a base", first)
            if not self._take(r"\|"):
                return trees

    def _series(self, depth: int) -> Expression:
        parts: list[Expression] = []
        longest = 0
        while self._skip(depth) not in ("", "|", ")", "/"):
            first = self._at
            part = self._counted(self._element(depth), first)
            longest += expressions.lengths(part)[1]
            if longest > limits.PATTERN_SPAN:
                cause = f"a hit could be longer than the limit of {limits.PATTERN_SPAN:,} bases"
                raise self._fault(cause, first)
            parts.append(part)
        return expressions.series(parts)

    def _skip(self, depth: int) -> str:
        """Pass spaces, dashes and a cut. Returns the next character."""
        self._take("[ -]+")
        if not depth and self._text.startswith("/", self._at):
            if self._slashes > 1:
                raise self._fault("a / stands between two letters, or in brackets: (A/GT)")
            self._tell("cut", "/ is read as an enzyme's cut; write a choice of letters as (A/G)")
            self._take("/[ -]*")
        return self._text[self._at : self._at + 1]

    def _element(self, depth: int) -> Expression:
        first = self._at
        if self._take(r"\((?![ ,]*\d|\?)|\(\?:|\(\?P?<\w+>"):
            return self._group(first, depth + 1)
        if opening := self._take(r"\[\^?|\{(?![ ,]*\d)"):
            return self._class(first, opening[0])
        code = self._letter()
        while not depth and self._slashes > 1 and self._take("/(?=[A-Za-z])"):
            self._tell("choice", "each / is read as a choice between the letters beside it")
            code |= self._letter()
        return code

    def _group(self, first: int, depth: int) -> Expression:
        if depth > limits.NESTED_GROUPS:
            raise self._fault(f"groups nest past the limit of {limits.NESTED_GROUPS}", first)
        parts = [self._series(depth)]
        while self._take(r"[|/]"):
            parts.append(self._series(depth))
        if not self._take(r"\)"):
            raise self._fault("this ( is never closed", first)
        if parts == [expressions.EMPTY]:
            raise self._fault("this group is empty", first)
        codes = [part for part in parts if isinstance(part, int)]
        if len(codes) == len(parts):  # (T/C) is the class Y
            return functools.reduce(operator.or_, codes)
        return expressions.choice(parts)

    def _class(self, first: int, opening: str) -> int:
        closing = self._text.find("}" if opening == "{" else "]", self._at)
        if closing < 0:
            raise self._fault(f"this {opening[0]} is never closed", first)
        code = 0
        while self._at < closing:
            if not self._take("[ /,|]"):
                code |= self._letter()
        self._at = closing + 1
        if code and opening != "[":
            code ^= N
        if not code:
            raise self._fault("these brackets allow no base, so it can match nothing", first)
        return code

    def _letter(self) -> int:
        letter = self._text[self._at]
        if word := self._take(r"P[uy]|\\[wS]"):
            return _WORDS[word[0]]
        # A lone capital X among bases is more likely a slip, or protein, than PROSITE's "any".
        is_any = letter in ".xIi" or (letter == "X" and (self._is_prosite or self._is_counted_x()))
        if not is_any and (not letter.isascii() or letter.upper() not in CODES):
            raise self._unexpected()
        self._at += 1
        return N if is_any else CODES[letter.upper()]

    def _is_counted_x(self) -> bool:
        before, after = self._text[: self._at][-1:], self._text[self._at + 1 : self._at + 2]
        return before == "X" or (after != "" and after in "X({0123456789")

    def _counted(self, part: Expression, first: int) -> Expression:
        place, is_group = self._at, self._text[self._at - 1] == ")"
        most: int | None
        if found := self._take(_BRACKETED_COUNT):
            low, mark, high = found.groups()[:3] if found[1] is not None else found.groups()[3:]
            fewest = _number(low)
            most = _number(high) if high else None if mark else fewest
        elif found := self._take(_BARE_COUNT):
            fewest = _number(found[1] or found[5])
            most = _number(found[3]) if found[2] else None if found[4] or found[5] else fewest
            if part != N and not is_group:
                count = f"{self._text[first:place]}({found[0].lstrip('_')})"
                self._tell("number", f"{found[0]} is read as a count, as if written {count}")
        elif found := self._take(r"[?*+]"):
            fewest, most = _SIGNS[found[0]]
        elif is_group and not isinstance(part, int) and self._take("n(?![a-z])"):
            self._tell("n", "n after a group is read as one or more copies")
            fewest, most = 1, None
        else:
            return part
        if most is not None and fewest > most:
            raise self._fault("the smaller number of repeats comes first", place)
        self._take(r"\?")  # every length is a hit, so a lazy count is the same as a greedy one
        return expressions.repeat(part, fewest, most)

    def _take(self, what: str | re.Pattern[str]) -> re.Match[str] | None:
        if found := re.compile(what).match(self._text, self._at):
            self._at = found.end()
        return found

    def _unexpected(self) -> PatternError:
        for start, cause in _NOT_SUPPORTED:
            if re.compile(start).match(self._text, self._at):
                return self._fault(cause)
        shown = repr(self._text[self._at])
        return self._fault(
            f"{shown} is not allowed; expected an IUPAC letter (ACGTU RYSWKM BDHV N)"
        )

    def _fault(self, cause: str, place: int | None = None) -> PatternError:
        return PatternError.at(self._original, self._at if place is None else place, cause)


def _number(digits: str) -> int:
    return int(digits.lstrip("0")[:9] or 0)
