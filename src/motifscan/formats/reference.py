"""Random access to the FASTA file of --reference, through pysam."""

import contextlib
import tempfile
from collections.abc import Iterator
from typing import Any

from motifscan.errors import InputError
from motifscan.formats.cram import linked


def spellings_of(chromosome: str) -> tuple[str, ...]:
    """One file may have chr in front of a name where another has not."""
    return chromosome, f"chr{chromosome}", chromosome.removeprefix("chr")


class Reference:
    def __init__(self, file: Any) -> None:
        self._file = file
        self.lengths: dict[str, int] = dict(zip(file.references, file.lengths, strict=True))

    def fetch(self, chromosome: str, start: int, end: int) -> str:
        name = next((name for name in spellings_of(chromosome) if name in self.lengths), None)
        return (
            ""
            if name is None or start >= self.lengths[name]
            else self._file.fetch(name, start, end)
        )


@contextlib.contextmanager
def opened(path: str) -> Iterator[Reference]:
    import pysam

    verbosity = pysam.set_verbosity(0)
    try:
        with tempfile.TemporaryDirectory() as folder:
            try:
                file = pysam.FastaFile(linked(path, folder))
            except (OSError, ValueError):
                raise InputError(
                    f"--reference {path}: expected FASTA with even lines, plain or packed "
                    "with bgzip"
                ) from None
            with file:
                yield Reference(file)
    finally:
        pysam.set_verbosity(verbosity)
