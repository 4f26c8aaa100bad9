"""Catalogues of repeat loci: the built-in one, and users' own in the form of --list-loci."""

import functools
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice, pairwise
from pathlib import Path

from motifscan import limits, messages
from motifscan.alphabet import DECODE, ENCODE
from motifscan.errors import InputError, UsageError
from motifscan.paths import PathLike
from motifscan.patterns import syntax
from motifscan.patterns.loci import CLASSES, COUNTED, LONG_FLANK, NO_END, Locus, Motif, Place
from motifscan.patterns.syntax import every_length
from motifscan.patterns.units import parse_unit
from motifscan.sheets import locus_coordinates, table
from motifscan.sheets.locus_coordinates import FLANK, Fetch
from motifscan.sheets.text import read_text

BUILT_IN = Path(__file__).with_name("loci.tsv")
COLUMNS = ("locus", "unit", "left", "right", "counted", *CLASSES[:3], "disease")

_REQUIRED = COLUMNS[:4]
_ASSEMBLIES = ("GRCh38", "GRCh37", "T2T")
_SHORTEST_FLANK = 8
_MOST_FLANKS = 256
_SHORT_MARK = " (short flanks: needs accurate reads, or --reference)"


def read_catalog(path: PathLike | None, fetch: Fetch | None = None) -> list[Locus]:
    """`fetch` gives the bases of the user's reference, if there is one."""
    catalog = list(_built_in().values()) if path is None else _read(path, fetch)
    return [_with_longer_flanks(locus, fetch) for locus in catalog] if fetch else catalog


def select(catalog: list[Locus], names: Iterable[str]) -> list[Locus]:
    """A locus goes by its name, its id in STRchive, or the gene that such an id ends in."""
    known: dict[str, list[Locus]] = {"ALL": catalog}
    for locus in catalog:
        if locus.id and locus.name == locus.id:
            known.setdefault(locus.id.split("_")[1].split("-")[0].upper(), []).append(locus)
    known |= {each.id.upper(): [each] for each in catalog if each.id}
    known |= {each.name.upper(): [each] for each in catalog}
    chosen: dict[str, Locus] = {}
    for name in map(str, names):
        if name.upper() not in known:
            import difflib

            near = difflib.get_close_matches(name.upper(), known, 1, 0.75)
            near = near or [
                each.name for each in catalog if each.id.upper().startswith(f"{name.upper()}_")
            ]
            of_disease = [e.name for e in catalog if name.lower() in e.fields["disease"].lower()]
            near = near or of_disease * (len(name) > 4)
            hint = f"did you mean {near[0]}? " if near else ""
            hint = "repeat --locus for each one; " if "," in name else hint
            listed = ", ".join(locus.name for locus in catalog[:6]) + " and others" * (
                len(catalog) > 6
            )
            raise UsageError(
                f"there is no locus {name!r}; {hint}there are {listed}: see --list-loci"
            )
        chosen |= {locus.name: locus for locus in known[name.upper()]}
    return list(chosen.values())


def _read(path: PathLike, fetch: Fetch | None) -> list[Locus]:
    text = read_text(path)
    rows = list(table.Table(text, lambda fields: 2.0 * (len(fields) >= len(_REQUIRED))))
    headers = (n for n, (_, row) in enumerate(rows) if set(_REQUIRED) <= set(map(str.lower, row)))
    if (header := next(headers, None)) is None:
        entries = locus_coordinates.read(text, rows, path, fetch)
    else:
        messages.detail(f"{path}: read as a catalogue of loci with their flanks")
        titles = table.over_row_names([t.lower() for t in rows[header][1]], rows[header + 1 :])
        entries = (
            (f"line {number}", dict(zip(titles, row, strict=False)), None, [])
            for number, row in rows[header + 1 :]
        )
    loci: dict[str, Locus] = {}
    for where, given, place, motifs in entries:
        try:
            locus = _as_built_in(_locus({name: given.get(name) or "." for name in COLUMNS}))
            if loci.setdefault(locus.name.upper(), locus) is not locus:
                raise UsageError(f"{locus.name} is listed twice")
            locus.motifs += [Motif(text, "other") for text in motifs if parse_unit(text)]
        except UsageError as error:
            raise InputError(f"{path}: {where}: {str(error).splitlines()[0]}") from None
        if place:
            locus.places = {locus_coordinates.OWN_ASSEMBLY: place}
        if len(loci) > limits.LOCI:
            raise InputError(f"{path}: more than the limit of {limits.LOCI:,} loci")
    if not loci:
        raise InputError(
            f"{path}: expected a header with {', '.join(_REQUIRED)}, and a row a locus"
        )
    return list(loci.values())


def _locus(fields: dict[str, str]) -> Locus:
    fields["counted"] = "tract" if fields["counted"] == "." else fields["counted"].lower()
    if fields["counted"] not in COUNTED:
        raise UsageError(
            f"what is counted is one of {', '.join(COUNTED)}; not {fields['counted']!r}"
        )
    ranges = sorted(
        (*_range(text.strip()), kind)
        for kind, name in enumerate(CLASSES[:3])
        if fields[name] not in ".-"
        for text in re.split("[,;]", fields[name])
    )
    if any(a[1] >= b[0] for a, b in pairwise(ranges)):
        raise UsageError("the ranges overlap")
    unit = parse_unit(fields["unit"])
    locus = Locus(
        fields, unit, ranges, motifs=[Motif(unit.translate(DECODE).decode(), "pathogenic")]
    )
    forms = _flanks(fields["left"]), _flanks(fields["right"])
    if all(
        re.fullmatch(f"[ACGTUacgtu]{{{LONG_FLANK},}}", fields[side]) for side in ("left", "right")
    ):
        locus.long_flanks = [forms[0][0][-FLANK:]], [forms[1][0][:FLANK]]
    else:
        locus.short_flanks = forms
    return locus


def _range(text: str) -> tuple[int, int]:
    if found := re.fullmatch(r"(\d{1,9})\s*(?:([-+\u2013])\s*(\d{1,9})?)?", text):
        fewest = int(found[1])
        most = int(found[3]) if found[3] else NO_END if found[2] else fewest
        if fewest <= most:
            return fewest, most
    raise UsageError(f"a range of copies is written 6-26 or 40-, not {text!r}")


def _flanks(text: str) -> list[bytes]:
    patterns = syntax.parse(text)
    forms = (
        list(islice(every_length(patterns), _MOST_FLANKS + 1)) if isinstance(patterns, list) else []
    )
    if not isinstance(patterns, list) or len(forms) > _MOST_FLANKS:
        raise UsageError(f"a flank has more than the limit of {_MOST_FLANKS} forms")
    if min(map(len, forms)) < _SHORTEST_FLANK:
        raise UsageError(f"a flank needs at least {_SHORTEST_FLANK} bases, unlike {text}")
    return patterns


@functools.cache
def _built_in() -> dict[str, Locus]:
    """Its file has further columns, which say how each locus is best found and classed."""
    header, *lines = (
        x.split("\t") for x in BUILT_IN.read_text("utf-8").splitlines() if x[0] != "#"
    )
    return {line[0]: _built_in_locus(dict(zip(header, line, strict=True))) for line in lines}


def _built_in_locus(row: dict[str, str]) -> Locus:
    def listed(column: str) -> list[str]:
        return [] if row[column] == "." else row[column].split(",")

    def codes(texts: list[str]) -> list[bytes]:
        return [text.encode().translate(ENCODE) for text in texts]

    marked = row["left"], row["right"]
    row |= {side: row[side].upper() for side in ("left", "right")}
    locus = _locus({name: row[name] for name in COLUMNS})
    left, right = row["left"], row["right"]
    left = re.sub(f"({'|'.join(listed('beside_left'))})*$", "", left, count=1)
    right = re.sub(f"^({'|'.join(listed('beside_right'))})*", "", right, count=1)
    locus.long_flanks = codes([left, *listed("other_left")]), codes([right, *listed("other_right")])
    lower = [frozenset(at for at, base in enumerate(flank) if base.islower()) for flank in marked]
    locus.common_words = lower[0], frozenset(at - len(marked[1]) + len(right) for at in lower[1])
    locus.beside = codes(listed("beside_left")), codes(listed("beside_right"))
    locus.short_flanks = None
    if row["short_left"] != ".":
        locus.short_flanks = _flanks(row["short_left"]), _flanks(row["short_right"])
    for text, _, threshold in (each.partition(":") for each in listed("pathogenic_motifs")[1:]):
        weight = locus.ranges[-1][0] / int(threshold) if threshold else 1.0
        locus.motifs.append(Motif(text, "pathogenic", weight))
    locus.motifs += [
        Motif(m, kind) for kind in ("benign", "other") for m in listed(f"{kind}_motifs")
    ]
    for assembly in _ASSEMBLIES:
        chromosome, start, end, strand = re.split("[:-]", row[assembly], maxsplit=3)
        locus.places[assembly] = Place(chromosome, int(start), int(end), strand == "-")
    locus.id, locus.reference_motif = row["id"], row["reference_motif"]
    locus.is_built_in, locus.is_in_element = True, row["in_element"] == "yes"
    locus.fields["disease"] += _SHORT_MARK * _has_short_flank(locus)
    return locus


def _has_short_flank(locus: Locus) -> bool:
    return min(len(forms[0]) for forms in locus.long_flanks) < LONG_FLANK


def _as_built_in(locus: Locus) -> Locus:
    """A row from --list-loci keeps what the listing does not show, under the user's own ranges."""
    known = _built_in().get(locus.name)
    if not known or any(known.fields[name] != locus.fields[name] for name in _REQUIRED):
        return locus
    return replace(known, fields=locus.fields, ranges=locus.ranges, motifs=list(known.motifs))


def _with_longer_flanks(locus: Locus, fetch: Fetch) -> Locus:
    """From the reference, at the place of whichever assembly has the short flanks there."""
    if not locus.is_built_in or not _has_short_flank(locus):
        return locus
    for place in locus.places.values():
        left, right = locus_coordinates.flanks_at(place, fetch)
        if left.endswith(locus.fields["left"][-10:]) and right.startswith(
            locus.fields["right"][:10]
        ):
            fields = locus.fields | {"left": left, "right": right}
            fields["disease"] = fields["disease"].removesuffix(_SHORT_MARK)
            forms = [left.encode().translate(ENCODE)], [right.encode().translate(ENCODE)]
            return replace(
                locus, fields=fields, long_flanks=forms, common_words=(frozenset(), frozenset())
            )
    return locus
