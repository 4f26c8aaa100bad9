"""The sharing out of --memory."""

from motifscan.errors import warn
from motifscan.parallel import machine
from motifscan.parallel.runner import Workers
from motifscan.requests.kmers import KmersRequest

_MB = 1 << 20
_LINKER_BYTES = 55 * _MB  # LLVM, which is yet to be loaded where kernels are not kept as images
_WORKER_BYTES = 32 * _MB  # a chunk, its k-mers, and results on their way
_SMALLEST_STORE = 12 * _MB


def share_out(request: KmersRequest, workers: Workers, shared: bool) -> int:
    """The bytes that one counter may hold. Workers that would take over half are left out.

    Under MPI the limit is each rank's; by default, ranks on one machine share its memory.
    """
    process = machine.resident_memory() + _LINKER_BYTES
    if request.memory_bytes is None:
        total = (
            machine.usable_memory() // 2 // (machine.local_ranks() if workers.kind == "mpi" else 1)
        )
    else:
        total = request.memory_bytes
    worker = _WORKER_BYTES + (process if workers.kind == "cores" else 0)
    if workers.kind == "mpi":
        spare = total - process - 4 * worker
    else:
        workers.count = max(1, min(workers.count, (total - process) // 2 // worker))
        spare = total - process - workers.count * worker
    counters = workers.count if workers.kind == "cores" and not shared else 1
    if spare < _SMALLEST_STORE and request.memory_bytes is not None:
        needed = (total - spare + _SMALLEST_STORE) // _MB + 1
        warn(
            f"--memory {request.memory} is less than the smallest run takes; using about {needed}M"
        )
    return max(spare // counters, _SMALLEST_STORE)
