"""K-mers in parts by their first bases: in memory up to a budget, past it in a nameless file."""

import contextlib
import mmap
import os
import threading
from collections.abc import Iterator
from typing import IO

import numpy as np

from motifscan.alphabet import Array
from motifscan.native import Kernel
from motifscan.structs import struct

_deal = Kernel("partitions.deal")

PREFIX_BITS = 10
PARTS = 1 << PREFIX_BITS


def suffix_bits(k: int) -> int:
    return max(2 * k - PREFIX_BITS, 0)


def suffix_type(k: int) -> np.dtype:
    return np.dtype(np.uint32 if suffix_bits(k) <= 32 else np.uint64)


@struct
class Batch:
    """Part p is suffixes[starts[p]:starts[p + 1]]."""

    starts: Array
    suffixes: Array

    @classmethod
    def of(cls, kmers: Array, k: int) -> "Batch":
        batch = cls(np.zeros(PARTS + 1, np.int64), mapped(len(kmers), suffix_type(k)))
        _deal(kmers, suffix_bits(k), batch.starts, np.empty(PARTS, np.int64), batch.suffixes)
        return batch

    @property
    def nbytes(self) -> int:
        return self.starts.nbytes + self.suffixes.nbytes

    def read(self, first: int, out: Array) -> None:
        out[:] = self.suffixes[first : first + len(out)]


@struct
class Spill:
    """Many batches as one, in a file."""

    starts: Array
    file: IO[bytes]
    offset: int

    def read(self, first: int, out: Array) -> None:
        left, at = out.view(np.uint8).data, self.offset + first * out.itemsize
        while len(left):
            if not (got := os.preadv(self.file.fileno(), [left], at)):
                raise OSError("the temporary file of k-mers has been cut short")
            left, at = left[got:], at + got


def mapped(size: int, dtype: np.dtype) -> Array:
    """An array whose memory goes back to the system when it is dropped, as malloc's may not."""
    try:
        memory = mmap.mmap(-1, max(size, 1) * dtype.itemsize, mmap.MAP_PRIVATE)
    except OSError:
        raise MemoryError from None
    with contextlib.suppress(AttributeError, OSError):
        memory.madvise(mmap.MADV_HUGEPAGE)
    return np.frombuffer(memory, dtype, size)


class Store:
    def __init__(self, budget: int, folder: str | None) -> None:
        self._budget, self._folder = budget, folder
        self.batches: list[Batch] = []
        self.spills: list[Spill] = []
        self.held = 0  # bytes
        self._file: IO[bytes] | None = None
        self._changing, self._spilling = threading.Lock(), threading.Lock()

    def sources(self) -> list[Batch | Spill]:
        return [*self.spills, *self.batches]

    def add(self, batch: Batch) -> None:
        """From three quarters of the budget one thread spills; at the budget the others wait."""
        with self._changing:
            self.batches.append(batch)
            self.held += batch.nbytes
        if 4 * self.held > 3 * self._budget and self._spilling.acquire(self.held > self._budget):
            try:
                if 4 * self.held > 3 * self._budget:
                    self.spill(self.held - self._budget // 4)
            finally:
                self._spilling.release()

    def spill(self, size: int) -> None:
        """Write the oldest batches part by part, so that a part can be read in one piece."""
        with self._changing:
            sizes = np.cumsum([batch.nbytes for batch in self.batches])
            batches = self.batches[: sizes.searchsorted(size) + 1]
        views = [(batch.suffixes.data, batch.starts.tolist()) for batch in batches]
        with self._naming_errors():
            file = self._file = self._file or self._open()
            offset = file.tell()
            for part in range(PARTS):
                file.writelines([view[starts[part] : starts[part + 1]] for view, starts in views])
            file.flush()
        self.spills.append(Spill(np.sum([b.starts for b in batches], axis=0), file, offset))
        with self._changing:
            del self.batches[: len(batches)]
            self.held -= sum(batch.nbytes for batch in batches)

    def _open(self) -> IO[bytes]:
        import tempfile
        import weakref

        file = tempfile.TemporaryFile(buffering=1 << 20, dir=self._folder)  # noqa: SIM115
        weakref.finalize(self, _discard, file)
        return file

    @contextlib.contextmanager
    def _naming_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            import tempfile

            cause = (
                f"{error.strerror} for temporary k-mers; choose another --temp-dir or more --memory"
            )
            raise OSError(error.errno, cause, self._folder or tempfile.gettempdir()) from None


def _discard(file: IO[bytes]) -> None:
    with contextlib.suppress(OSError):  # a full disk has been reported already
        file.close()
