"""The sites of restriction enzymes, from the REBASE table that Biopython ships."""

import difflib
import functools
import importlib.util
import os
import runpy

from motifscan.errors import UsageError


def look_up(name: str) -> tuple[str, str]:
    """The enzyme's name as REBASE spells it, and its site."""
    known = _enzymes()
    # NEB's high-fidelity versions cut the same site: EcoRI-HF, BsaI-HFv2.
    key = str(name).strip().upper().partition("-HF")[0]
    if key not in known:
        near = difflib.get_close_matches(key.replace("1", "I"), known, 3)
        hint = (
            "; did you mean " + " or ".join(known[each][0] for each in near) + "?" if near else ""
        )
        raise UsageError(f"REBASE has no enzyme {name!r}{hint}")
    return known[key]


@functools.cache
def _enzymes() -> dict[str, tuple[str, str]]:
    # Importing Bio.Restriction would build a class for each of a thousand enzymes.
    package = importlib.util.find_spec("Bio")
    assert package and package.origin
    path = os.path.join(os.path.dirname(package.origin), "Restriction", "Restriction_Dictionary.py")
    table = runpy.run_path(path)["rest_dict"]
    return {name.upper(): (name, enzyme["site"]) for name, enzyme in table.items()}
