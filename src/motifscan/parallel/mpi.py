"""MPI ranks as workers. Rank 0 deals, reduces and writes; the others serve it."""

import pickle
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any

from motifscan.errors import UsageError
from motifscan.parallel import machine
from motifscan.parallel.remote import RemoteRunner, serve
from motifscan.parallel.runner import Work

_DATA, _STOP = 1, 2
_UNHEARD_BYTES = 64 << 20  # results that a rank may have ready before rank 0 comes to it


def library() -> Any:
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise UsageError(
            f"--mpi needs mpi4py and an MPI library ({str(error).splitlines()[0]}); in the "
            "clone run: pip install '.[mpi]', and `pip install mpich` if there is no MPI here"
        ) from None
    _, launched = machine.launched_rank()
    if launched not in (1, MPI.COMM_WORLD.size):
        raise UsageError(
            f"{launched} ranks were launched, but the MPI library sees {MPI.COMM_WORLD.size}, so "
            "it does not match the launcher\nuse the mpiexec of the library that mpi4py loads, "
            "or the --mpi= option of srun"
        )
    return MPI


class World:
    """The ranks of one scan. Every rank makes one; rank 0 must close it, whatever happens."""

    def __init__(self) -> None:
        self._mpi = library()
        self._communicator = self._mpi.COMM_WORLD.Dup()
        self._lock = threading.Lock()  # two threads of rank 0 call MPI
        self._sent: deque[tuple[Any, bytes]] = deque()
        self._unheard = 0
        self._closed = False
        self.rank: int = self._communicator.rank
        self.workers: int = self._communicator.size - 1

    def start(self, work: Work) -> RemoteRunner:
        message = pickle.dumps(work, pickle.HIGHEST_PROTOCOL)
        for rank in range(1, self.workers + 1):
            self._post(message, rank, _DATA)
        return RemoteRunner([_Channel(self, rank) for rank in range(1, self.workers + 1)])

    def serve(self) -> Any:
        """Returns the work, or None if rank 0 gave up before it had any."""
        try:
            work = self.receive(0)
        except EOFError:
            work = None
        else:
            serve(work, _Channel(self, 0))
        self.close()
        return work

    def close(self) -> None:
        """Exchange last words with the other side, dropping all that is still under way."""
        with self._lock:
            if self._closed:
                return
            self._closed = True
        peers = [0] if self.rank else range(1, self.workers + 1)
        for peer in peers:
            self._post(b"", peer, _STOP)
        for peer in peers:
            while self._wait(lambda peer=peer: self._take(peer))[0] != _STOP:  # type: ignore[misc]
                pass
        self._wait(lambda: self._settle() == 0 and not self._sent)
        self._communicator.Free()

    def send(self, message: Any, rank: int) -> None:
        self._post(pickle.dumps(message, pickle.HIGHEST_PROTOCOL), rank, _DATA)
        if self.rank:
            self._wait(lambda: self._goes_on() and self._settle() < _UNHEARD_BYTES)

    def receive(self, rank: int) -> Any:
        _, message = self._wait(lambda: self._goes_on() and self._take(rank, _DATA))
        return pickle.loads(message)

    def _post(self, message: bytes, rank: int, tag: int) -> None:
        with self._lock:
            if self._closed and tag == _DATA:
                raise EOFError
            self._sent.append((self._communicator.Issend(message, rank, tag), message))
            self._unheard += len(message)

    def _take(self, rank: int, tag: int | None = None) -> tuple[int, bytearray] | None:
        self._settle()
        status = self._mpi.Status()
        found = self._communicator.Improbe(rank, self._mpi.ANY_TAG if tag is None else tag, status)
        if found is None:
            return None
        message = bytearray(status.Get_count(self._mpi.BYTE))
        found.Recv(message)
        return status.tag, message

    def _settle(self) -> int:
        """Forget the messages that have been taken. Returns the bytes of the others."""
        while self._sent and self._sent[0][0].Test():
            self._unheard -= len(self._sent.popleft()[1])
        return self._unheard

    def _goes_on(self) -> bool:
        if self._closed or (self.rank and self._communicator.Iprobe(0, _STOP)):
            raise EOFError
        return True

    def _wait(self, attempt: Callable[[], Any]) -> Any:
        """Poll with pauses: MPI's own waits spin, taking the core from a rank that has work."""
        pause = 1e-5
        while True:
            with self._lock:
                if result := attempt():
                    return result
            time.sleep(pause)
            pause = min(2 * pause, 1e-3)


class _Channel:
    def __init__(self, world: World, rank: int) -> None:
        self._world = world
        self._rank = rank

    def send(self, message: Any, /) -> None:
        self._world.send(message, self._rank)

    def recv(self) -> Any:
        return self._world.receive(self._rank)
