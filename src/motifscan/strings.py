"""Many strings in one buffer, so that kernels can handle them with no Python work for each."""

import itertools
from collections.abc import Iterable

import numpy as np

from motifscan.alphabet import PADDING, Array
from motifscan.charsets import to_utf8
from motifscan.native import Kernel
from motifscan.structs import struct

_gather = Kernel("strings.gather")


@struct
class PackedStrings:
    """String i is blob[ends[i]:ends[i + 1]]. PADDING bytes follow the last."""

    blob: Array
    ends: Array

    @classmethod
    def of(cls, strings: Iterable[str]) -> "PackedStrings":
        return cls.of_bytes(
            [
                s.encode() if s.isascii() else to_utf8(s.encode(errors="surrogateescape"))
                for s in strings
            ]
        )

    @classmethod
    def of_bytes(cls, strings: list[bytes]) -> "PackedStrings":
        ends = np.zeros(len(strings) + 1, np.int64)
        np.cumsum(np.fromiter(map(len, strings), np.int64, len(strings)), out=ends[1:])
        return cls(np.frombuffer(bytearray().join([*strings, bytes(PADDING)]), np.uint8), ends)

    @classmethod
    def of_ranges(cls, source: Array, firsts: Array, lengths: Array) -> "PackedStrings":
        """Copies of source[first : first + length]."""
        ends = np.zeros(len(lengths) + 1, np.int64)
        np.cumsum(lengths, out=ends[1:])
        blob = np.empty(ends[-1] + PADDING, np.uint8)
        _gather(source, np.ascontiguousarray(firsts), ends, blob)
        return cls(blob, ends)

    def __len__(self) -> int:
        return len(self.ends) - 1

    def __getitem__(self, index: int) -> bytes:
        return self.blob[self.ends[index] : self.ends[index + 1]].tobytes()

    @property
    def nbytes(self) -> int:
        return self.blob.nbytes + self.ends.nbytes

    def joined(self) -> bytes:
        return self.blob[: self.ends[-1]].tobytes()

    def lengths(self) -> Array:
        return self.ends[1:] - self.ends[:-1]

    def take(self, indices: Array) -> "PackedStrings":
        firsts = self.ends[indices]
        return self.of_ranges(self.blob, firsts, self.ends[indices + 1] - firsts)

    def split(self) -> list[bytes]:
        joined, ends = self.joined(), self.ends.tolist()
        return [joined[start:end] for start, end in itertools.pairwise(ends)]

    def strings(self) -> list[str]:
        if b"\n" in self.joined():
            return [text.decode() for text in self.split()]
        lines = np.insert(self.blob[: self.ends[-1]], self.ends[1:], ord("\n"))
        return lines.tobytes().decode().split("\n")[:-1]
