"""K-mers in parts by their first bases, in memory or in a temporary file."""

import contextlib
import mmap
import os
import weakref
from collections.abc import Iterable, Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.native import Kernel
from motifscan.structs import struct

_deal = Kernel("partitions.deal")

PREFIX_BITS = 10
PARTS = 1 << PREFIX_BITS
COUNTED = np.dtype(np.uint64)  # the type of counted words: see kernels/tally.py


def suffix_bits(k: int) -> int:
    return max(2 * k - PREFIX_BITS, 0)


def suffix_type(k: int) -> np.dtype:
    return np.dtype(np.uint32 if suffix_bits(k) <= 32 else np.uint64)


@struct
class Batch:
    """Part p is words[starts[p]:starts[p + 1]]. They are bare suffixes, or counted words."""

    starts: Array
    words: Array

    @classmethod
    def of(cls, kmers: Array, k: int) -> "Batch":
        batch = cls(np.zeros(PARTS + 1, np.int64), mapped(len(kmers), suffix_type(k)))
        _deal(kmers, suffix_bits(k), batch.starts, np.empty(PARTS, np.int64), batch.words)
        return batch

    @property
    def dtype(self) -> np.dtype:
        return self.words.dtype

    @property
    def nbytes(self) -> int:
        return self.starts.nbytes + self.words.nbytes

    def read(self, start: int, stop: int) -> Array:
        return self.words[start:stop]


class SpillFile:
    """It has no name, so it cannot be left behind. Its space is freed when it is dropped."""

    def __init__(self, folder: str | None) -> None:
        import tempfile

        self._file, self.size = tempfile.TemporaryFile(buffering=0, dir=folder), 0  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def append(self, arrays: Iterable[Array]) -> None:
        for array in arrays:
            left = array.view(np.uint8).data
            self.size += len(left)
            while len(left):
                left = left[self._file.write(left) :]

    def read(self, at: int, out: Array) -> Array:
        left = out.view(np.uint8).data
        while len(left):
            if not (got := os.preadv(self._file.fileno(), [left], at)):
                raise OSError("the temporary file of k-mers has been cut short")
            left, at = left[got:], at + got
        return out


@struct
class Spill:
    """As a Batch, in a file."""

    starts: Array
    dtype: np.dtype
    file: SpillFile
    offset: int

    def read(self, start: int, stop: int) -> Array:
        return self.file.read(
            self.offset + start * self.dtype.itemsize, np.empty(stop - start, self.dtype)
        )


class Reader:
    """Reads the parts `first` to `stop` out of many batches and spills."""

    def __init__(self, sources: list[Batch | Spill], first: int, stop: int) -> None:
        self._sources, self._first = sources, first
        starts = [source.starts[first : stop + 1] for source in sources]
        self._starts = np.array(starts, np.int64).reshape(-1, stop + 1 - first).T.copy()
        lengths = np.diff(self._starts, axis=0)
        self.lengths = lengths.sum(axis=1)  # of each part, in words
        self.sizes = lengths @ np.array([s.dtype.itemsize for s in sources], np.int64)  # in bytes

    def pieces(self, part: int, most: int) -> Iterator[Array]:
        """The words of a part, in arrays of fewer than twice `most`."""
        held: list[Array] = []
        size, bounds = 0, self._starts[part - self._first :][:2].tolist()
        for source, start, stop in zip(self._sources, *bounds, strict=True):
            for first in range(start, stop, most):
                words = source.read(first, min(first + most, stop))
                if held and (size >= most or words.dtype != held[0].dtype):
                    yield _joined(held)
                    held, size = [], 0
                held.append(words)
                size += len(words)
        if held:
            yield _joined(held)

    def whole(self, part: int, dtype: np.dtype, most: int) -> Array:
        """A copy of a part's words."""
        length, at = int(self.lengths[part - self._first]), 0
        out = (
            mapped(length, dtype) if length * dtype.itemsize > 4 << 20 else np.empty(length, dtype)
        )
        for words in self.pieces(part, most):
            out[at : at + len(words)] = words
            at += len(words)
        return out


def _joined(arrays: list[Array]) -> Array:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)


def mapped(size: int, dtype: np.dtype) -> Array:
    """An array whose memory goes back to the system when it is dropped, as malloc's may not."""
    try:
        memory = mmap.mmap(-1, max(size, 1) * dtype.itemsize, mmap.MAP_PRIVATE)
    except OSError:
        raise MemoryError from None
    with contextlib.suppress(AttributeError, OSError):
        memory.madvise(mmap.MADV_HUGEPAGE)
    return np.frombuffer(memory, dtype, size)
