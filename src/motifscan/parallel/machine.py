"""What this process may use, and whether it is one of many ranks."""

import contextlib
import math
import os
from collections.abc import Iterator

_CGROUPS = "/sys/fs/cgroup"
_LAUNCHERS = (
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
    ("PMI_RANK", "PMI_SIZE"),
    ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
)


def usable_cpus() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    counts = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    for folder in _cgroups("cpu"):
        quota = _numbers(folder, "cpu.max") or _numbers(
            folder, "cpu.cfs_quota_us", "cpu.cfs_period_us"
        )
        if quota and quota[0] > 0:
            counts.append(math.ceil(quota[0] / quota[1]))
    return min(counts)


def usable_memory() -> int:
    sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for folder in _cgroups("memory"):
        # Past memory.high a process is not killed, but it is slowed to a crawl.
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):
            sizes += _numbers(folder, name)
    return min(sizes)


def resident_memory() -> int:
    pages = _numbers("/proc/self", "statm")
    return pages[1] * os.sysconf("SC_PAGE_SIZE") if pages else 100 << 20


def launched_rank() -> tuple[int, int]:
    """This process's rank and the number of ranks that mpiexec or srun has started for one scan."""
    for rank_name, size_name in _LAUNCHERS:
        with contextlib.suppress(KeyError, ValueError):
            rank, size = int(os.environ[rank_name]), int(os.environ[size_name])
            if "MOTIFSCAN_INDEPENDENT_RANKS" in os.environ or (not rank and _is_slurm_shell()):
                break
            return rank, size
    return 0, 1


def _is_slurm_shell() -> bool:
    """`srun -n 8 --pty bash` gives the shell the variables of rank 0, but what it runs is alone."""
    is_under_mpiexec = "OMPI_COMM_WORLD_SIZE" in os.environ or "MPI_LOCALNRANKS" in os.environ
    return "SLURM_PTY_PORT" in os.environ and not is_under_mpiexec


def local_ranks() -> int:
    """The ranks on this machine; if the launcher does not say, as many as it has CPUs."""
    for name in ("OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "SLURM_NTASKS_PER_NODE"):
        with contextlib.suppress(KeyError, ValueError):
            return int(os.environ[name])
    return min(os.cpu_count() or 1, launched_rank()[1])


def _cgroups(controller: str) -> Iterator[str]:
    """The folders of this process's cgroup and those above it, in version 1 or 2."""
    for line in _read("/proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            parts = [part for part in path.split("/") if part]
            for depth in range(len(parts) + 1):
                yield os.path.join(_CGROUPS, controller if controllers else "", *parts[:depth])


def _numbers(folder: str, *names: str) -> list[int]:
    """Nothing for a file that is missing or says "max"."""
    try:
        return [int(word) for name in names for word in _read(f"{folder}/{name}").split()]
    except ValueError:
        return []


def _read(path: str) -> str:
    try:
        with open(path) as file:
            return file.read()
    except OSError:
        return ""
