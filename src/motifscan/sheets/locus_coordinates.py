"""Catalogues that give each locus by its coordinates: BED, TRGT's BED and ExpansionHunter's JSON.

The flanks are cut from the user's reference.
"""

import json
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from motifscan import messages
from motifscan.alphabet import reverse_complement_text
from motifscan.errors import InputError
from motifscan.paths import PathLike
from motifscan.patterns.loci import Place
from motifscan.sheets.table import Row, cell

FLANK = 200  # bases
OWN_ASSEMBLY = "reference"  # the key of a place in the user's reference

Fetch = Callable[[str, int, int], str]  # fewer bases past a record's end; none for an unknown name
Entry = tuple[str, dict[str, str], Place | None, list[str]]  # where; the fields; further motifs


class _Repeat(NamedTuple):
    where: str
    place: Place
    name: str
    motifs: list[str]
    ranges: dict[str, str]


def read(text: str, rows: list[Row], path: PathLike, fetch: Fetch | None) -> Iterator[Entry]:
    is_json = text.lstrip().startswith(("[", "{"))
    repeats = _expansion_hunter(text, path) if is_json else _bed(rows, path)
    for where, place, name, motifs, ranges in repeats:
        if fetch is None:
            raise InputError(f"{path} gives coordinates; add --reference, for the flanks")
        left, right = flanks_at(place, fetch)
        if not left or not right:
            raise InputError(
                f"{path}: {where}: the reference has no bases around "
                f"{place.chromosome}:{place.start + 1}-{place.end}; is it the right assembly?"
            )
        name = name or f"{place.chromosome}:{place.start + 1}-{place.end}"
        fields = {"locus": name, "unit": motifs[0], "left": left, "right": right}
        yield where, fields | ranges, place, [m for m in dict.fromkeys(motifs) if m != motifs[0]]
    messages.detail(f"{path}: read as loci in {'JSON' if is_json else 'BED'}")


def flanks_at(place: Place, fetch: Fetch) -> tuple[str, str]:
    """On the catalogue's strand, and as far as they are plain bases."""
    before = fetch(place.chromosome, max(place.start - FLANK, 0), place.start).upper()
    after = fetch(place.chromosome, place.end, place.end + FLANK).upper()
    before, after = re.split("[^ACGT]", before)[-1], re.split("[^ACGT]", after)[0]
    if not place.is_minus:
        return before, after
    return reverse_complement_text(after), reverse_complement_text(before)


def _bed(rows: list[Row], path: PathLike) -> Iterator[_Repeat]:
    has_loci = False
    for number, row in rows:
        if len(row) < 4 or not all(re.fullmatch(r"\d{1,15}", text, re.A) for text in row[1:3]):
            if has_loci:
                raise InputError(f"{path}: line {number}: expected chrom, start, end and unit")
            continue  # a header or a track line
        has_loci = True
        if int(row[2]) < int(row[1]):
            raise InputError(f"{path}: line {number}: the end comes before the start")
        trgt = dict(re.findall(r"(?:^|;)(ID|MOTIFS)=([^;]+)", row[3]))
        name, motifs = trgt.get("ID", cell(row, 4)), trgt.get("MOTIFS", row[3]).upper().split(",")
        place = Place(row[0], int(row[1]), int(row[2]))
        yield _Repeat(f"line {number}", place, "" if name == "." else name, motifs, {})


def _expansion_hunter(text: str, path: PathLike) -> Iterator[_Repeat]:
    """A locus may have several repeats, each with its own region. Each becomes a locus."""
    number = 0
    try:
        listed = json.loads(text)
        for number, locus in enumerate(listed if isinstance(listed, list) else [listed], 1):
            regions, ids = locus["ReferenceRegion"], locus.get("VariantId")
            regions = [regions] if isinstance(regions, str) else regions
            ids = [ids] if isinstance(ids, str) else ids
            variants = re.findall(r"\(([A-Za-z|]*)\)([*+?]?)", locus["LocusStructure"])
            for index, ((unit, count), region) in enumerate(zip(variants, regions, strict=True)):
                chromosome, _, bounds = region.rpartition(":")
                start, end = map(int, bounds.split("-"))
                if not 0 <= start <= end < 1 << 50:
                    raise ValueError
                name = str(ids[index] if ids else locus["LocusId"] + f"_{unit}" * (index > 0))
                ranges = {}
                if locus.get("PathologicRegion", regions[0]) == region and "PathologicMin" in locus:
                    # Stranger's catalogues add these two.
                    ranges = {"pathogenic": f"{locus['PathologicMin']}-"}
                    ranges |= {"normal": f"0-{locus['NormalMax']}"} if "NormalMax" in locus else {}
                if count in ("*", "+"):
                    yield _Repeat(
                        f"entry {number}",
                        Place(chromosome, start, end),
                        name,
                        [unit.upper()],
                        ranges,
                    )
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}: line {error.lineno}: the JSON is damaged ({error.msg})"
        ) from None
    except (KeyError, TypeError, ValueError, AttributeError, IndexError, RecursionError):
        raise InputError(
            f"{path}: entry {number}: expected ExpansionHunter's LocusId, LocusStructure, and a "
            "ReferenceRegion for each of its repeats"
        ) from None
