"""K-mers in parts by their first bases, in memory or in a temporary file."""

import contextlib
import mmap
import os
import weakref
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from motifscan.alphabet import PADDING, Array
from motifscan.native import ArrayList, Kernel
from motifscan.structs import struct

_deal = Kernel("partitions.deal")
_gather = Kernel("partitions.gather")

PIECE = 1 << 17  # words that are read at a time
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
    def of(cls, kmers: Array, k: int, spare: Array | None = None) -> "Batch":
        """`spare` is the memory of a batch that has been dropped."""
        if spare is None or len(spare) < len(kmers):
            spare = mapped(len(kmers) + len(kmers) // 32, suffix_type(k))
        batch = cls(np.zeros(PARTS + 1, np.int64), spare[: len(kmers)])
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
    """Reads the parts `first` to `stop` out of a few large sources, and many small batches."""

    def __init__(
        self, large: Sequence[Batch | Spill], batches: list[Batch], first: int, stop: int
    ) -> None:
        self._large, self._first, sources = large, first, [*large, *batches]
        self._batches = ArrayList([batch.words for batch in batches])
        starts = [source.starts[first : stop + 1] for source in sources]
        self._starts = np.array(starts, np.int64).reshape(-1, stop + 1 - first).T.copy()
        lengths = np.diff(self._starts, axis=0)
        self.lengths = lengths.sum(axis=1)  # of each part, in words
        self.sizes = lengths @ np.array([s.dtype.itemsize for s in sources], np.int64)  # in bytes

    def pieces(self, part: int) -> Iterator[Array]:
        """The words of a part, in arrays that are little longer than PIECE or a batch."""
        bounds = self._starts[part - self._first :][:2]
        for source, start, stop in zip(
            self._large, *bounds[:, : len(self._large)].tolist(), strict=True
        ):
            for first in range(start, stop, PIECE):
                yield source.read(first, min(first + PIECE, stop))
        if not self._batches.arrays:
            return
        dtype, first, done = self._batches.arrays[0].dtype, 0, 0
        starts, stops = bounds[:, len(self._large) :] * dtype.itemsize
        filled = (stops - starts).cumsum()
        while done < filled[-1]:
            stop = int(filled.searchsorted(done + PIECE * dtype.itemsize)) + 1
            out = np.empty(filled[:stop][-1] - done + PADDING, np.uint8)
            size = _gather(self._batches.table, first, starts[first:stop], stops[first:stop], out)
            yield out[:size].view(dtype)
            first, done = stop, done + size

    def whole(self, part: int, dtype: np.dtype) -> Array:
        """A copy of a part's words."""
        length, at = int(self.lengths[part - self._first]), 0
        out = (
            mapped(length, dtype) if length * dtype.itemsize > 4 << 20 else np.empty(length, dtype)
        )
        for words in self.pieces(part):
            out[at : at + len(words)] = words
            at += len(words)
        return out


def mapped(size: int, dtype: np.dtype) -> Array:
    """An array whose memory goes back to the system when it is dropped, as malloc's may not."""
    try:
        memory = mmap.mmap(-1, max(size, 1) * dtype.itemsize, mmap.MAP_PRIVATE)
    except OSError:
        raise MemoryError from None
    with contextlib.suppress(AttributeError, OSError):
        memory.madvise(mmap.MADV_HUGEPAGE)
    return np.frombuffer(memory, dtype, size)
