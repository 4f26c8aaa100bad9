"""A short cut for a database just as JASPAR writes it. matrices.py reads anything odd."""

import re

import numpy as np

from motifscan import limits
from motifscan.alphabet import Array


def read(text: str) -> list[tuple[str, Array, str]]:
    """The ID, counts and factor of each matrix; none if the text is not of that kind."""
    rows = "".join(rf"{base} *\[([ \d.]+)\] *\n" for base in "ACGT")
    parts = re.split(rf"(?a)>(\S+)[ \t]?([^\t\n]*)\n{rows}\s*", text + "\n")
    if len(parts) < 100 or any(parts[::7]):
        return []
    try:
        grids = [
            np.array([row.split() for row in parts[n : n + 4]], float)
            for n in range(3, len(parts), 7)
        ]
    except ValueError:
        return []
    if not all(
        0 < grid.shape[1] <= limits.MATRIX_WIDTH and 2 < grid.max() < 1e300 for grid in grids
    ):
        return []
    titles = zip(parts[1::7], grids, parts[2::7], strict=True)
    return [(name, grid.T.copy(), " ".join(factor.split())) for name, grid, factor in titles]
