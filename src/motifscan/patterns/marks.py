"""The marks that papers, catalogues and order forms put around a sequence, and that are no bases.

Each is overwritten with spaces, so that an error can still point at its place in the pattern.
"""

import re
from collections.abc import Callable

from motifscan.patterns.faults import PatternError

Tell = Callable[[str, str], None]  # takes the kind of a note, and the note

_PRIME = "['`\u00b4\u02b9\u2019\u2032]"
_LOOK_ALIKES = str.maketrans(
    "\u2010\u2011\u2012\u2013\u2014\u2212\u00a0\t₀₁₂₃₄₅₆₇₈₉₋ₙ", "------  0123456789-n"
)
_LABELS = (
    r"(?:[56]-?)?(?:FAM|HEX|TET|JOE|VIC|NED|ROX|TAMRA)|Cy[357](?:\.5)?|BHQ[-_ ]?[0-3]?|BBQ|MGB|NFQ"
    r"|MGBNFQ|IBFQ|ZEN|Dabcyl|DABCYL|Bio(?:tin)?|Btn|Phos|PHO|PO4|NH2|OH|P"
)
_MODIFICATION = r"/(?:[35i][\w\-. ]{2,30}|ZEN|TAO)/"
_MODIFIED_BASE = r"(?:d|deoxy|MOEr|2F|Fluor|AmMC6)([ACGTUI])/$"
_PREFIXED = "[rmdf][ACGTUN]"
_FEWEST_PREFIXED = 6
_OF_EXPRESSIONS = r"[\[\](){}.?|\\]"
_CUT_MARKS = f"[\\^_\u2193\u2191\u25bc\u25b2\u02c5\u02c4]|{_PRIME}"


def strip(original: str, tell: Tell) -> tuple[str, bool]:
    """The text without its marks, and whether it is written from 3' to 5'."""
    text = original.translate(_LOOK_ALIKES)
    text, ends = _without_ends(original, text)
    text, is_order = _without_modifications(original, text, tell)
    text, is_order = _without_prefixes(original, text, is_order, tell)
    text = _without_bonds(original, text, is_order or bool(ends), tell)
    return _without_cuts(original, text, tell), ends in ("3", "35", " 5")


def _blank(text: str, mark: str) -> str:
    return re.sub(mark, lambda found: " " * len(found[0]), text)


def _without_ends(original: str, text: str) -> tuple[str, str]:
    opening, closing = f"^ *([35])(?: ?{_PRIME} ?-?|-)", f"(?:- ?)?([35]) ?{_PRIME} *$"
    first = re.match(opening, text)
    text = _blank(text, opening) if first else text
    closing += "|-([35]) *$" * bool(first)
    last = re.search(closing, text)
    ends = (first[1] if first else " ") + (last[last.lastindex or 1] if last else " ")
    if ends in ("55", "33"):
        raise PatternError.at(original, len(text.rstrip()) - 2, f"both ends are marked {ends[0]}'")
    text = _blank(text, closing)
    if backbone := re.fullmatch(r"( *)[dr]\(([A-Z \-]+)\) *", text):  # as in d(ACGT)
        text = backbone[1] + "  " + backbone[2]
    return text, ends.rstrip()


def _without_modifications(original: str, text: str, tell: Tell) -> tuple[str, bool]:
    def replace(found: re.Match[str]) -> str:
        if base := re.search(_MODIFIED_BASE, found[0]):
            return base[1].ljust(len(found[0]))
        if found[0].startswith("/i"):
            cause = f"it is not known whether {found[0]} is a base; write the base, or leave it out"
            raise PatternError.at(original, found.start(), cause)
        return " " * len(found[0])

    bare = re.sub(_MODIFICATION, replace, text)
    for _ in range(2):  # a probe may end in two labels
        bare = _blank(bare, f"^ *(?:{_LABELS})-|-(?:{_LABELS}) *$")
    # [TAMRA] alone is a class of IUPAC letters, but beside another label it is one too.
    bracketed = rf"[\[(](?:{_LABELS})[\])]"
    if bare != text or any(
        re.search("[^A-DGHKMNR-WY]", m[1:-1]) for m in re.findall(bracketed, bare)
    ):
        bare = _blank(bare, bracketed)
    if bare != text:
        tell("labels", "its labels and modifications are left out, and its bases are searched")
    return bare, bare != text


def _without_prefixes(original: str, text: str, is_order: bool, tell: Tell) -> tuple[str, bool]:
    count = len(re.findall(_PREFIXED, text))
    if not count or re.search("[a-z]", _blank(text, _PREFIXED)):
        return text, is_order
    in_a_row = re.search(rf"(?:{_PREFIXED}[ *]*){{{_FEWEST_PREFIXED}}}", text)
    if in_a_row or is_order or (count >= _FEWEST_PREFIXED and "*" in text):
        tell("prefixes", "r, m and d are read as a vendor's marks of RNA and modified bases")
        return _blank(text, "[rmdf](?=[ACGTUN])"), True
    tell("codes", "r, m and d are read as IUPAC codes; if they are a vendor's marks, drop them")
    return text, False


def _without_bonds(original: str, text: str, is_order: bool, tell: Tell) -> str:
    """On an order form, * stands between two bases and + before one."""
    marks = re.findall(r"(?<!\d)[*+]", text)
    if not marks:
        return text
    bases = len(re.findall("[A-Za-z]", text))
    could_be_order = not re.search(_OF_EXPRESSIONS + r"|[*+] *$|\+[*+]|\*\*", text)
    is_like_oligo = bases >= (10 if len(marks) > 1 else 15) and not re.search("[NnXx][*+]", text)
    shown = " and ".join(sorted(set(marks)))
    if could_be_order and (is_order or is_like_oligo or text.lstrip().startswith("+")):
        tell("bonds", f"{shown} is read as on an order form, and dropped; write a count as A{{1,}}")
        return _blank(text, "[*+]")
    if could_be_order:
        tell(
            "counts",
            f"{shown} is read as a count, as in a regular expression; not as a bond or LNA",
        )
    return text


def _without_cuts(original: str, text: str, tell: Tell) -> str:
    text = _blank(text, r"\( *-?\d{1,3} */ *-?\d{1,3} *\)")
    if text.lstrip().startswith("^"):
        if re.search(r"[\[.?*+$]", text):
            raise PatternError.at(original, text.index("^"), "anchors are not supported")
        tell("caret", "^ is read as an enzyme's cut, and not as an anchor")
    return _blank(text, rf"(?<!\[)(?!_[\d{{])(?:{_CUT_MARKS})")
