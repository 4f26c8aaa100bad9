"""The command line: flags become a request, and errors become messages and exit statuses.

Each command has a file here with its flags and help. Nothing here loads NumPy until a scan starts.
"""

import contextlib
import os
import sys
from typing import NoReturn

import click

from motifscan import __version__
from motifscan.cli import compile, find, kmers, p53, pcr, pwm, repeats, signals
from motifscan.errors import MotifscanError, UsageError, printable
from motifscan.parallel.machine import launched_rank

_EXAMPLES = """\b
Examples:
  motifscan find --enzyme EcoRI --circular plasmid.gb
  motifscan p53 --predict promoter.fa
  motifscan repeats --imperfect -o tandem.bed genome.fa.gz
  zcat reads.fq.gz | motifscan kmers -k 21 --canonical --histogram
"""


_IN_PLACE_OF: dict[tuple[str, str | None], str] = {  # options that only other commands have
    (command, option): mend
    for command, options, mend in (
        ("repeats", "-m --mismatches -e --edits", "to allow errors, add --imperfect"),
        ("repeats", "--count", "for totals, add --summary"),
        ("pcr", "-p --pattern --patterns", "give --forward and --reverse, or --primers"),
        ("pcr", "-e --edits", "-m allows substitutions"),
        ("pwm", "-m --mismatches -e --edits", "for weaker sites, give a larger --pvalue"),
        ("p53", "-e --edits --pvalue", "for weaker sites, give --predict and --min-score"),
        ("kmers", "-m --mismatches -e --edits", "find --count allows errors"),
    )
    for option in options.split()
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        """In the order in which they were added, and not that of the alphabet."""
        return list(self.commands)


@click.group(
    cls=_Commands,
    epilog=_EXAMPLES,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="motifscan")
def commands() -> None:
    """Scan DNA for p53 binding sites, tandem repeats, k-mers and other motifs.

    Every command reads FASTA, FASTQ, BAM, CRAM, GenBank and more, plain or compressed, from files
    or a pipe. `motifscan COMMAND --help` gives its options and examples.
    """


SCANS = {module.command.name: module.command for module in (find, p53, pwm, repeats, kmers, pcr)}
for _command in (*SCANS.values(), compile.command):
    commands.add_command(_command)


def main() -> NoReturn:
    signals.catch()
    try:
        status = _run(sys.argv[1:])
    except signals.Stopped as stop:
        os._exit(128 + stop.args[0])
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError, AttributeError):
            stream.flush()
    if "mpi4py.MPI" in sys.modules:
        import ctypes

        sys.modules["mpi4py.MPI"].Finalize()
        ctypes.PyDLL(None).exit(status)  # MPICH signs off in a C exit handler, or all are killed
    os._exit(status)  # Python's own exit would wait for threads, and tidy up for longer than a scan


def _run(arguments: list[str]) -> int:
    try:
        if "_MOTIFSCAN_COMPLETE" in os.environ:
            commands.main(prog_name="motifscan")
        with commands.make_context("motifscan", arguments) as context:
            commands.invoke(context)
    except click.exceptions.Exit as end:
        return end.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "motifscan"
        option = getattr(error, "option_name", None)
        name = command.split()[-1]
        mend = _IN_PLACE_OF.get((name, option))
        cause = f"{name} has no option {option}; {mend}" if mend else error.format_message()
        return _fail(f"{cause}\nSee '{command} --help'.", 2)
    except MotifscanError as error:
        return _fail(str(error), 2 if isinstance(error, UsageError) else 1)
    except BrokenPipeError:
        return 0
    except OSError as error:
        return _fail(f"{error.filename}: " * bool(error.filename) + str(error.strerror or error), 1)
    except MemoryError:
        return _fail("out of memory; ask for fewer workers, or a smaller --memory", 1)
    return 0


def _fail(message: str, status: int) -> int:
    rank, _ = launched_rank()
    if rank and status == 2 and "--mpi" in sys.argv and "mpi4py.MPI" not in sys.modules:
        return 0  # all ranks of one scan meet the same wrong option, and rank 0 reports it
    lead = "motifscan: " + f"rank {rank}: " * bool(rank) + "error: "
    with contextlib.suppress(OSError):
        click.echo(lead + printable(message).replace("\n", "\n" + " " * len(lead)), err=True)
    return status
