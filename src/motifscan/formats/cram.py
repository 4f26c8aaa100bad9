"""CRAM, which pysam's htslib turns into BAM in a process of its own.

There its environment can be set so that it never downloads a reference, and a damaged file cannot
crash the scan. It also decodes while the scan goes on.
"""

import contextlib
import functools
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from itertools import chain
from typing import IO

from motifscan.errors import InputError
from motifscan.formats import bam, bgzf
from motifscan.formats.blocks import BLOCK_SIZE, Blocks, Buffer, Reading

_PROGRAM = "import sys, pysam; pysam.view(*sys.argv[1:], catch_stdout=False)"
_NEEDED_FIELDS = "required_fields=0x22f"  # name, flags, place, CIGAR and sequence, but no quality
_END_MARKS = (b"EOF", b"\x01\x00\x06\x06\x01\x00\x01\x00\x01\x00")  # in the last container


def to_fasta(blocks: Blocks, reading: Reading) -> Iterator[Buffer]:
    return convert(["-"], reading, blocks)


def fetch(path: str, regions: list[str], reading: Reading) -> Iterator[Buffer]:
    """The reads of an indexed BAM or CRAM file that are aligned in these regions, each once."""
    with tempfile.NamedTemporaryFile("w", suffix=".bed") as bed:
        bed.writelines(line + "\n" for line in regions)
        bed.flush()
        yield from convert(["-M", "-L", bed.name, path], reading) if regions else ()


def convert(
    arguments: list[str], reading: Reading, blocks: Blocks | None = None
) -> Iterator[Buffer]:
    """The reads that `samtools view` gives for these arguments. `blocks` is its standard input."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as complaints:
        options = ["-u", "--no-PG", "--threads", "2", "--input-fmt-option", _NEEDED_FIELDS]
        if reading.reference:
            options += "-T", linked(reading.reference, folder)
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, *options, *arguments],
            stdin=subprocess.DEVNULL if blocks is None else subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=complaints,
            env=_offline(folder),
        )
        faults: list[Exception] = []
        if blocks is not None:
            feeding = blocks, process.stdin, faults
            threading.Thread(target=_feed, args=feeding, name="motifscan-cram", daemon=True).start()
        assert process.stdout
        try:
            output = iter(functools.partial(process.stdout.read, BLOCK_SIZE), b"")
            inflated = bgzf.inflate(output, chain.from_iterable, lambda _: None)
            yield from bam.to_fasta(Blocks(inflated), reading)
        except InputError as error:
            faults.append(error)
        except BaseException:
            process.kill()
            raise
        finally:
            process.stdout.close()
            process.wait()
        complaints.seek(0)
        if process.returncode or faults:
            raise _failure(complaints.read(1 << 16).decode(errors="replace"), faults, reading)


def linked(reference: str, folder: str) -> str:
    """A link to the reference, so that htslib writes a missing index there and not beside it."""
    link = os.path.join(folder, "reference.fa")
    for ending in ("", ".fai", ".gzi"):
        if os.path.exists(reference + ending):
            os.symlink(os.path.abspath(reference + ending), link + ending)
    return link


def _offline(folder: str) -> dict[str, str]:
    """htslib looks for a missing reference in REF_PATH, whose default may be a web server."""
    kept = {key: value for key, value in os.environ.items() if "proxy" not in key.lower()}
    nowhere = os.path.join(folder, "none", "%s")
    return kept | {
        "REF_PATH": nowhere,
        "REF_CACHE": nowhere,
        "all_proxy": "offline://none",  # should it still try a URL, libcurl refuses this scheme
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
    }


def _feed(blocks: Blocks, pipe: IO[bytes], faults: list[Exception]) -> None:
    with contextlib.suppress(BrokenPipeError), pipe:
        try:
            is_old = blocks.peek(6)[4:6] < b"\x02\x01"  # before 2.1 there was no end mark
            tail = b""
            for block in blocks:
                pipe.write(block)
                tail = (tail + block[-38:])[-38:]
            if not is_old and not all(mark in tail for mark in _END_MARKS):
                faults.append(InputError("the CRAM file is cut short; download or copy it again"))
        except BrokenPipeError:
            raise
        except (InputError, OSError) as error:
            faults.append(error)


def _failure(complaints: str, faults: list[Exception], reading: Reading) -> Exception:
    lines = [line.partition("] ")[2] or line for line in complaints.splitlines()]
    about_reference = [line for line in lines if "reference" in line.lower() or "MD5" in line]
    if about_reference and reading.reference:
        return InputError(
            f"--reference {reading.reference} is not the FASTA file that this CRAM file was "
            f"written with, or it is compressed with gzip and not bgzip ({about_reference[0]})"
        )
    if about_reference:
        return InputError(
            "this CRAM file needs the FASTA file that it was aligned to; give that with --reference"
        )
    cause = faults[0] if faults and "BAM" not in str(faults[0]) else None
    return cause or InputError(f"the file is cut short or damaged ({''.join(lines[:1])})")
