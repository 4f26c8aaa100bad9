"""Run a scan for a command, and tell the user what there is to tell on standard error."""

import gc
import sys
import time
import warnings
from typing import Any

import click

from motifscan import messages
from motifscan.cli import signals
from motifscan.cli.progress import Progress
from motifscan.errors import InputWarning, UsageError
from motifscan.parallel.machine import launched_rank

_WORKER_NAMES = {"threads": "threads", "cores": "processes", "mpi": "MPI workers"}
_YOUNG_OBJECTS = 50_000  # between collections; loading the kernels makes fewer


def run(name: str, given: dict[str, Any], if_no_rows: str | None = None) -> None:
    given = {option: None if value == () else value for option, value in given.items()}
    inputs = given.pop("inputs") or ("-",)
    output, plot = given.pop("output"), given.pop("plot")
    style = {"format": given.pop("format"), "header": not given.pop("no_header")}
    quiet, verbose = given.pop("quiet"), given.pop("verbose")
    _, ranks = launched_rank()
    if ranks > 1 and not given["mpi"]:
        raise UsageError(
            f"started on {ranks} ranks without --mpi, so each would print everything; add --mpi\n"
            "(if each rank has its own input, set MOTIFSCAN_INDEPENDENT_RANKS=1)"
        )
    if "-" in inputs and ranks == 1 and _is_terminal(sys.stdin):
        raise UsageError("no input; name a file, or pipe sequence in")
    if given["mpi"]:
        signals.start_mpi()

    from motifscan import stream
    from motifscan.chunker import mapping
    from motifscan.native import cache

    mapping.allow()
    started = time.perf_counter()
    shows_progress = not quiet and _is_terminal(sys.stderr)
    progress = Progress(shows_progress, output in (None, "-") and _may_be_shown(sys.stdout))
    if shows_progress:
        cache.on_compile = progress.say_once("motifscan: compiling for this machine, once …")
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: progress.say(f"motifscan: warning: {message}")
    shown = {"note": not quiet, "detail": verbose}
    messages.listener = lambda kind, text: (
        progress.say("motifscan: " + "note: " * (kind == "note") + text) if shown[kind] else None
    )
    with progress, getattr(stream, name)(inputs, **given) as results:
        scan = results._scan
        progress.follow(scan)
        gc.freeze()
        gc.set_threshold(_YOUNG_OBJECTS)
        gc.enable()
        results.write(output, plot=plot, **style)
    if scan.job and verbose:
        seconds = time.perf_counter() - started
        workers = scan.setting.workers
        rate = progress.bases / seconds / 1e6
        click.echo(
            f"motifscan: engine {scan.job.engine}; {_WORKER_NAMES[workers.kind]}: {workers.count}; "
            f"{progress.bases:,} bases in {seconds:.2f} s, {rate:,.1f} Mb/s",
            err=True,
        )
    if scan.job and if_no_rows and not scan.has_rows and not scan.is_explained:
        messages.note(if_no_rows)


def _may_be_shown(file: Any) -> bool:
    """A terminal, or a pipe, which may well end on one."""
    return file is not None and (file.isatty() or not file.seekable())


def _is_terminal(file: Any) -> bool:
    return file is not None and file.isatty()
