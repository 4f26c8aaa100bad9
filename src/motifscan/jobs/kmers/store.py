"""Holds k-mers so that memory and temporary space grow with the distinct ones, and not with depth.

Batches are kept as they come. Each time that they have grown by some factor, a sample of parts is
counted. If that halves their size, all parts are merged into counted words. What does not fit the
budget goes to files with no name. The parts stand on shelves, and each shelf is merged or spilled
apart: so threads can share the work, and the old and the new form never both exist in full.
"""

import contextlib
import functools
import threading
from collections.abc import Callable, Iterator

import numpy as np

from motifscan.alphabet import Array
from motifscan.jobs.kmers import parts
from motifscan.jobs.kmers.parts import COUNTED, PARTS, Batch, Reader, Spill, SpillFile
from motifscan.jobs.kmers.tally import Tally, hashed

SHELF_PARTS = 32
UNMERGED_BYTES = 96 << 20  # for each thread: so much is held before merging is thought of
_SAMPLES = 6  # parts
SAMPLED_WORDS = 1 << 16  # of each


class Store:
    def __init__(self, k: int, budget: int, threads: int, folder: str | None) -> None:
        self._budget, self._folder, self._type = budget, folder, parts.suffix_type(k)
        self.batches: list[Batch] = []
        self.shelves: list[list[Batch | Spill]] = [[] for _ in range(PARTS // SHELF_PARTS)]
        self.held = self._size = 0  # bytes in memory; and those in files too
        self.has_merged = False
        self._floor = self._next_sample = min(UNMERGED_BYTES * max(threads, 2), budget // 2)
        self._table_room = budget // 4 // threads
        self._lock = threading.RLock()
        self._calm = threading.Condition(self._lock)
        self._chores: list[Callable[[Tally], None]] = []  # of a round, and not yet taken
        self._unfinished = 0
        self._is_broken = False
        self._spare: list[Array] = []  # new memory costs more than dealing k-mers into it

    def reader(self) -> Reader:
        return Reader([each for shelf in self.shelves for each in shelf], self.batches, 0, PARTS)

    def add(self, batch: Batch) -> None:
        """Every thread that adds a batch helps with the round that is under way."""
        with self._lock:
            self.batches.append(batch)
            self._grow(batch.nbytes, batch.nbytes)
            self._calm.wait_for(
                lambda: self._chores or not self._unfinished or self.held < self._budget
            )
            if not self._unfinished and not self._is_broken:
                self._plan_round()
        self._do_chores()

    def take_spare(self) -> Array | None:
        with self._lock:
            return self._spare.pop() if self._spare else None

    def drop_spare(self) -> None:
        self._spare.clear()

    def spill(self) -> None:
        """Move all to files. No other thread may be at work."""
        self._start_round(self._spill_shelf)
        self._do_chores()
        self.drop_spare()

    def sample(self, reader: Reader) -> tuple[float, float]:
        """The share of the bytes, and of the words, that would be left after merging."""
        ends, tally = reader.sizes.cumsum(), Tally(self._table_room, self._type)
        chosen = ends.searchsorted((np.arange(_SAMPLES) + 0.5) * ends[-1] / _SAMPLES)
        left = {part: _words_left(reader, part, tally) for part in set(chosen.tolist())}
        words = np.array([left[part] for part in chosen.tolist()])
        sizes, lengths = (np.maximum(each[chosen], 1) for each in (reader.sizes, reader.lengths))
        return (COUNTED.itemsize * words / sizes).mean(), (words / lengths).mean()

    def _plan_round(self) -> None:
        is_full = 8 * self.held > 5 * self._budget
        is_tight = is_full or self._size > self.held
        # Each merge goes through all distinct k-mers again, so it waits longer while there is room.
        if self._size >= self._next_sample * (1 if is_tight or self._size < 2 * self._floor else 2):
            size_left, words_left = self.sample(self.reader())
            if size_left <= 0.5:
                self._next_sample = max(int(3 * size_left * self._size), self._floor)
                self.has_merged = True
                self._start_round(functools.partial(self._merge_shelf, words_left))
                return
            self._next_sample = self._size * 3 // 2
        if is_full:
            self._start_round(self._spill_shelf)

    def _start_round(self, tidy: Callable[[int, list[Batch], Tally], None]) -> None:
        self.drop_spare()
        self._taken, self.batches = self.batches, []
        self._chores = [functools.partial(tidy, n, self._taken) for n in range(len(self.shelves))]
        self._unfinished = len(self._chores)

    def _do_chores(self) -> None:
        tally = None
        while True:
            with self._lock:
                if not self._chores:
                    return
                chore = self._chores.pop()
            try:
                with self._naming_errors():
                    chore(tally := tally or Tally(self._table_room, self._type))
            except BaseException:
                self._is_broken = True  # the scan ends with this error
                raise
            finally:
                with self._lock:
                    self._unfinished -= 1
                    if not self._unfinished:
                        self._end_round()

    def _end_round(self) -> None:
        size = sum(batch.nbytes for batch in self._taken)
        self._grow(-size, -size)
        room = 5 * self._budget // 8 - self.held
        for batch in self._taken:
            if (room := room - batch.nbytes) > 0 and isinstance(batch.words.base, np.ndarray):
                self._spare.append(batch.words.base)
        self._taken.clear()
        self._calm.notify_all()

    def _merge_shelf(self, share: float, shelf: int, batches: list[Batch], tally: Tally) -> None:
        old, first = self.shelves[shelf], shelf * SHELF_PARTS
        reader = Reader(old, batches, first, first + SHELF_PARTS)
        file = SpillFile(self._folder) if any(isinstance(source, Spill) for source in old) else None
        starts, waiting = np.zeros(PARTS + 1, np.int64), list[Array]()
        for part, length in enumerate(reader.lengths.tolist(), first):
            pieces = functools.partial(reader.pieces, part)
            for words in tally.words(pieces, int(share * length)):
                starts[part + 1] += len(words)
                waiting.append(words)
                self._grow(words.nbytes, words.nbytes)
                if file or 4 * self.held > 3 * self._budget:
                    file = file or SpillFile(self._folder)
                    file.append(waiting)
                    self._grow(-sum(each.nbytes for each in waiting), 0)
                    waiting.clear()
        starts = starts.cumsum()
        if file:
            self.shelves[shelf] = [Spill(starts, COUNTED, file, 0)]
        else:
            merged = parts.mapped(int(starts[-1]), COUNTED)
            self.shelves[shelf] = [
                Batch(starts, np.concatenate([merged[:0], *waiting], out=merged))
            ]
        for source in old:
            size = int(source.starts[-1]) * source.dtype.itemsize
            self._grow(-size * isinstance(source, Batch), -size)

    def _spill_shelf(self, shelf: int, batches: list[Batch], _: Tally) -> None:
        """Write part by part, so that a part can be read in one piece."""
        first, old = shelf * SHELF_PARTS, self.shelves[shelf]
        spills = [source for source in old if isinstance(source, Spill)]
        merged = [source for source in old if isinstance(source, Batch)]
        file = spills[0].file if spills else SpillFile(self._folder)
        for alike in filter(None, (merged, batches)):
            sources = (merged, []) if alike is merged else ([], batches)
            reader = Reader(*sources, first, first + SHELF_PARTS)
            starts = np.zeros(PARTS + 1, np.int64)
            starts[first + 1 : first + 1 + SHELF_PARTS] = reader.lengths
            spills.append(Spill(starts.cumsum(), alike[0].dtype, file, file.size))
            for part in range(first, first + SHELF_PARTS):
                file.append(reader.pieces(part))
            size = int(reader.sizes.sum())
            self._grow(*((-size, 0) if alike is merged else (0, size)))
        self.shelves[shelf] = [*spills]

    def _grow(self, in_memory: int, in_all: int) -> None:
        with self._lock:
            self.held, self._size = self.held + in_memory, self._size + in_all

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


def _words_left(reader: Reader, part: int, tally: Tally) -> int:
    """After merging. Of a large part, a random share of the distinct k-mers stands for all."""
    halvings = (int(reader.lengths[part]) // SAMPLED_WORDS).bit_length()

    def pieces() -> Iterator[Array]:
        for words in reader.pieces(part):
            yield words[hashed(words) >> 64 - halvings == 0] if halvings else words

    return sum(map(len, tally.words(pieces, 0))) << halvings
