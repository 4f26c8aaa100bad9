"""--background input: the base frequencies of what is about to be scanned."""

from collections.abc import Iterator

import numpy as np

from motifscan import messages
from motifscan.alphabet import A, Array, C, G, T
from motifscan.chunker.chunk import Chunk
from motifscan.jobs.job import ChunkResults, Job, RowTask, Setting
from motifscan.scratch import Scratch


def base_frequencies(setting: Setting) -> Array:
    setting.read_ahead(job := _BaseCounts())
    counts = np.maximum(job.counts, 1)  # a base that never comes would have infinite odds
    frequencies: Array = counts / counts.sum()
    messages.detail("the input's background: " + ",".join(f"{each:.4f}" for each in frequencies))
    return frequencies


class _BaseCounts(Job):
    overlap = 0

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Array]:
        yield np.array([np.count_nonzero(chunk.codes[: chunk.own] == b) for b in (A, C, G, T)])

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        self.counts = sum((part for _, parts in chunks for part in parts), np.zeros(4))
        yield from ()
