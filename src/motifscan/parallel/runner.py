"""What the kinds of worker have in common."""

from collections.abc import Iterable, Iterator
from typing import Any, Protocol

from motifscan.parallel import machine
from motifscan.structs import struct

THREADS_PER_CPU = 2  # more would only push each other's chunks out of the cache
BATCH_BYTES = 2 << 20
_BATCH_RESULTS = 1024


@struct
class Workers:
    kind: str  # threads, cores or mpi
    count: int

    @classmethod
    def asked_for(cls, threads: int | None, cores: int | None) -> "Workers":
        if cores:
            return cls("cores", int(cores))
        cpus = machine.usable_cpus()
        return cls("threads", min(int(threads), THREADS_PER_CPU * cpus) if threads else cpus)


class Work(Protocol):
    """What workers do. Threads share the one object; each process or rank has a copy."""

    def run(self, item: Any) -> Iterator[Any]: ...

    def drain(self) -> Iterable[Iterator[Any]]:
        """Tasks that hand over whatever `run` has summed up."""


class Runner(Protocol):
    def map(self, items: Iterable[Any]) -> Iterator[Any]:
        """All that Work.run yields for the items, in order."""

    def drain(self) -> list[Iterator[Any]]:
        """For each copy of the work, all that its Work.drain yields."""


def advance(task: Iterator[Any]) -> tuple[list[Any], bool]:
    """A task's next batch of results, and whether the task has ended."""
    batch, size = [], 0
    for result in task:
        batch.append(result)
        size += len(result) if isinstance(result, bytes) else getattr(result, "nbytes", 0)
        if size >= BATCH_BYTES or len(batch) == _BATCH_RESULTS:
            return batch, False
    return batch, True
