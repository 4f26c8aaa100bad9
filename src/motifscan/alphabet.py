"""Özcan's four-bit class code: a bit for each base that a letter could be.

Text matches a pattern letter when `text | pattern == pattern`. Code 0 is no letter: it separates
records, and every kernel must see to it that no hit covers it.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

A, T, G, C, N = 1, 2, 4, 8, 15
LETTERS = ".ATWGRKDCMYHSVBN"  # by code
CODES = {letter: code for code, letter in enumerate(LETTERS) if code} | {"U": T}

PADDING = 128  # zeros after a chunk's codes, and slack after any text that a kernel reads

# Flags that a pattern position carries above its class.
OPTIONAL = 16  # it may be left out
STRICT = 32  # it may not be a mismatch


def _table(values: dict[str, int], default: int) -> bytes:
    return bytes(values.get(chr(byte), default) for byte in range(256))


# Tables for bytes.translate.
ENCODE = _table(CODES | {letter.lower(): code for letter, code in CODES.items()}, 0)
COMPLEMENT = bytes(code & 0xF0 | (code & 5) << 1 | (code & 10) >> 1 for code in range(256))
DECODE = (LETTERS * 16).encode()

# Tables for kernels.
TEXT_CODES = np.frombuffer(ENCODE, np.uint8).copy()
TEXT_CODES[list(b"-.*Xx")] = N
CODE_LETTERS = np.frombuffer(DECODE[:16] + COMPLEMENT[:16].translate(DECODE), np.uint8)
"""The letter of each code, and 16 further on the letter of its complement."""
RANKS = np.array([0, 0, 3, 0, 2, 0, 3, 0, 1, 0, 3, 0, 2, 0, 3, 0], np.uint8)
"""A, C, G, T as 0 to 3. An ambiguous code ranks as one of the bases it could be."""


def reverse_complement(codes: bytes) -> bytes:
    return codes.translate(COMPLEMENT)[::-1]


def reverse_complement_text(letters: str) -> str:
    """In upper case. What is no IUPAC letter becomes a dot."""
    return reverse_complement(letters.encode().translate(ENCODE)).translate(DECODE).decode()
