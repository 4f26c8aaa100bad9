"""Where output goes: a file that appears whole or not at all, a pipe, or standard output."""

import codecs
import contextlib
import errno
import io
import itertools
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO, cast

from motifscan.choices import ENDINGS
from motifscan.errors import UsageError, warn
from motifscan.paths import PathLike

Output = PathLike | BinaryIO | None

_COMPRESSIONS: dict[str, Any] = {".gz": "gz", ".bz2": "bz2", ".xz": "xz", ".zst": "zst"}
_NEED_THE_FLAG = {".csv": "csv", ".json": "jsonl", ".gtf": "gff3", ".bedgraph": "bedgraph"}
_NEED_THE_FLAG |= dict.fromkeys([".fa", ".fasta", ".fna"], "fasta") | {".bg": "bedgraph"}
_NOT_WRITTEN = (".xlsx", ".parquet", ".png", ".svg", ".pdf", ".bgz", ".zip")


class _AsText:
    """Takes bytes for a file that takes only text, as a notebook's standard output does."""

    def __init__(self, file: Any) -> None:
        self._file = file
        self._decoder = codecs.getincrementaldecoder("utf-8")()

    def write(self, data: bytes) -> None:
        self._file.write(self._decoder.decode(bytes(data)))

    def flush(self) -> None:
        self._file.flush()


def ending_of(output: Output) -> str:
    """In lower case, and without that of a compression."""
    if not isinstance(output, str | os.PathLike):
        return ""
    stem, ending = os.path.splitext(os.fspath(output).lower())
    return os.path.splitext(stem)[1] if ending in _COMPRESSIONS else ending


def format_for(output: Output) -> str:
    ending = ending_of(output)
    if ending in _NEED_THE_FLAG:
        warn(f"{output} will be TSV; for what its name says, add -f {_NEED_THE_FLAG[ending]}")
    elif ending == ".vcf":
        warn(f"{output} will be TSV; only repeats --locus with --genotype writes VCF")
    elif ending in _NOT_WRITTEN:
        warn(f"{output} will be TSV; -f chooses another format, and --plot draws a picture")
    return ENDINGS.get(ending, "tsv")


def refuse_inputs(output: Output, inputs: Iterable[Any]) -> None:
    """`inputs` are paths and open files. Links and other spellings of a path count too."""
    target = _status(sys.stdout if output is None or output == "-" else output)
    if target and stat.S_ISREG(target.st_mode):
        for status in map(_status, inputs):
            if status and os.path.samestat(status, target):
                shown = output if isinstance(output, str | os.PathLike) else "the output"
                raise UsageError(f"{shown} is also an input; write to another file")


@contextlib.contextmanager
def open_output(
    output: Output, is_indexable: bool = False, keep_old: bool = False
) -> Iterator[BinaryIO]:
    """With `keep_old`, a file of that name is renamed, and not replaced."""
    if output is None or output == "-":
        if sys.stdout is None:
            raise OSError(errno.EBADF, "standard output is closed")
        sys.stdout.flush()
        output = getattr(sys.stdout, "buffer", None) or cast(BinaryIO, _AsText(sys.stdout))
    elif isinstance(output, io.TextIOBase):
        output = cast(BinaryIO, _AsText(output))
    if not isinstance(output, str | os.PathLike):
        yield output
        output.flush()
        return
    name = os.fspath(output)
    compression = _COMPRESSIONS.get(os.path.splitext(name)[1].lower())
    with _whole_or_not_at_all(name, keep_old) as file:
        if compression == "gz" and is_indexable:
            from motifscan.writers.bgzf import BgzfWriter

            yield cast(BinaryIO, blocks := BgzfWriter(file))
            blocks.finish()
        elif compression:
            from xopen import xopen

            with xopen(file, "wb", threads=0, format=compression) as compressed:
                yield compressed
        else:
            yield file


@contextlib.contextmanager
def naming_errors(output: Output) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        named = isinstance(output, str | os.PathLike) and output != "-"
        error.filename = error.filename or (str(output) if named else "standard output")
        raise


@contextlib.contextmanager
def _whole_or_not_at_all(name: str, keep_old: bool) -> Iterator[BinaryIO]:
    existing = _status(name)
    is_descriptor = name.startswith(("/dev/std", "/dev/fd/", "/proc/"))
    if is_descriptor or (existing and not stat.S_ISREG(existing.st_mode)):
        with open(name, "ab") as file:
            yield file
        return
    if name.endswith(os.sep) or not name:
        raise OSError(errno.EISDIR, "this names a folder, not a file", name)
    if existing and not os.access(name, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES), name)
    path = os.path.realpath(name)
    draft = os.path.join(os.path.dirname(path), f".motifscan-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if existing:
                with contextlib.suppress(OSError):  # some file systems have no modes
                    os.chmod(draft, stat.S_IMODE(existing.st_mode))
            yield file
        if keep_old:
            endings = (f".bak{number}" if number > 1 else ".bak" for number in itertools.count(1))
            ending = next(ending for ending in endings if not os.path.lexists(path + ending))
            os.rename(path, path + ending)
            shown = path if os.path.islink(name) else name
            warn(f"{name} held sequence, which is kept as {shown}{ending}; -o names the output")
        os.replace(draft, path)
    except OSError as error:
        if error.filename == draft:
            error.filename, error.filename2 = name, None
        raise
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)


def _status(file: Any) -> os.stat_result | None:
    try:
        return os.fstat(file.fileno()) if hasattr(file, "fileno") else os.stat(file)
    except (OSError, ValueError, TypeError):
        return None
