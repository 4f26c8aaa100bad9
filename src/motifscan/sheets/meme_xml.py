"""The motifs in the XML that MEME, STREME and DREME write."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree

from motifscan.errors import InputError
from motifscan.paths import PathLike


def read(text: str, path: PathLike) -> Iterator[tuple[str, list[list[float]], float]]:
    """Each motif's name, its probabilities by position, and its number of sites or 0."""
    if "<!ENTITY" in text:  # a few lines of them can expand to gigabytes
        raise InputError(f"{path}: it defines XML entities, which are refused")
    try:
        root = ElementTree.fromstring(re.sub(r"\A\s*<\?xml[^>]*>", "", text))
        symbols = {letter.get("id"): letter.get("symbol") for letter in root.iter("letter")}
        for motif in root.iter("motif"):
            name = motif.get("name") or motif.get("id") or ""
            positions = [
                {symbols.get(key := value.get("letter_id"), key): value.text for value in array}
                for array in motif.findall("probabilities/alphabet_matrix/alphabet_array")
            ] or [dict(position.items()) for position in motif.findall("pos")]
            if any(len(position.keys() - {"i"}) != 4 for position in positions):
                raise InputError(f"{path}: the alphabet of motif {name} is not ACGT")
            rows = [
                [float(each.get(base) or each[base.replace("T", "U")] or "") for base in "ACGT"]
                for each in positions
            ]
            sites = float(motif.get("sites") or motif.get("nsites") or 0)
            if not 0 <= sites < 1e15:
                raise ValueError
            yield name, rows, sites
    except ElementTree.ParseError as error:
        raise InputError(f"{path}: the XML is damaged ({error})") from None
    except (KeyError, ValueError):
        raise InputError(f"{path}: a motif in this XML lacks a number for A, C, G or T") from None
