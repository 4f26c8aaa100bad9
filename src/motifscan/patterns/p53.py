"""The p53 response element (el-Deiry et al. 1992), and the matrix that scores one."""

import numpy as np

from motifscan.alphabet import ENCODE, OPTIONAL, STRICT, Array, C, G, N

HALF_SITE = b"RRRCWWGYYY".translate(ENCODE)

# JASPAR MA0106.3 (TP53; CC BY 4.0), for positions 2 to 19 of the two halves. Rows: A, C, G, T.
COUNTS = np.array(
    [
        row.split()
        for row in (
            "7544 10514 45 11931 1710 8 244 1228 1145 3851 3584 7104 0 12925 1825 327 879 1472",
            "1037 116 19689 204 374 2 12014 17286 11875 1474 756 26 19350 250 118 33 3338 9183",
            "6563 2433 13 653 137 20393 109 417 2151 9954 17846 8821 4 157 89 20549 116 825",
            "2268 735 837 739 18893 0 7106 2642 3774 2118 1546 190 1 1155 17864 68 17859 9120",
        )
    ],
    float,
).T


def element(spacer: tuple[int, int] | None, strict_core: bool) -> bytes:
    """The positions of two half sites and their spacer; with no spacer, of one half site."""
    half = bytes(code | STRICT if strict_core and code in (C, G) else code for code in HALF_SITE)
    if spacer is None:
        return half
    fewest, most = spacer
    return half + bytes([N]) * fewest + bytes([N | OPTIONAL]) * (most - fewest) + half


PREDICTED_SCORE = 6.2  # the default threshold, in bits
LONGEST_PREDICTED_SPACER = 13
SPACER_COST = 1200  # hundredths of a bit: cells bind almost only half sites that touch
_HUMAN_BASES = np.array([0.28, 0.22, 0.22, 0.28])


def half_site_weights() -> Array:
    """Of the left half, in hundredths of a bit. The right half is its reverse complement.

    The tetramer is symmetric, so both strands of the matrix are evidence for one half.
    """
    shares = (COUNTS + 0.25) / (COUNTS + 0.25).sum(axis=1, keepdims=True)
    inner = np.log2((shares + shares[::-1, ::-1])[:9] / 2 / _HUMAN_BASES)
    return np.rint(100 * np.vstack([np.zeros(4), inner])).astype(np.int64)
