"""Where output goes: a file that appears whole or not at all, a pipe, or standard output."""

import codecs
import contextlib
import errno
import io
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO, cast

from motifscan.choices import FORMATS
from motifscan.errors import UsageError, warn
from motifscan.paths import PathLike

Output = PathLike | BinaryIO | None

_COMPRESSIONS: dict[str, Any] = {".gz": "gz", ".bz2": "bz2", ".xz": "xz", ".zst": "zst"}
_NOT_WRITTEN = (
    ".csv",
    ".json",
    ".gtf",
    ".xlsx",
    ".parquet",
    ".png",
    ".svg",
    ".pdf",
    ".bgz",
    ".zip",
)


class _AsText:
    """Takes bytes for a file that takes only text, as a notebook's standard output does."""

    def __init__(self, file: Any) -> None:
        self._file = file
        self._decoder = codecs.getincrementaldecoder("utf-8")()

    def write(self, data: bytes) -> None:
        self._file.write(self._decoder.decode(bytes(data)))

    def flush(self) -> None:
        self._file.flush()


def format_for(output: Output) -> str:
    if not isinstance(output, str | os.PathLike):
        return "tsv"
    stem, ending = os.path.splitext(os.fspath(output).lower())
    if ending in _COMPRESSIONS:
        ending = os.path.splitext(stem)[1]
    if ending in _NOT_WRITTEN:
        message = f"{output} will be TSV; the other endings are .jsonl, .bed and .gff3"
        warn(message)
    return next((name for name, endings in FORMATS.items() if ending in endings), "tsv")


def refuse_inputs(output: Output, inputs: Iterable[Any]) -> None:
    """`inputs` are paths and open files. Links and other spellings of a path count too."""
    target = _status(sys.stdout if output is None or output == "-" else output)
    if target and stat.S_ISREG(target.st_mode):
        for status in map(_status, inputs):
            if status and os.path.samestat(status, target):
                shown = output if isinstance(output, str | os.PathLike) else "the output"
                raise UsageError(f"{shown} is also an input; write to another file")


@contextlib.contextmanager
def open_output(output: Output) -> Iterator[BinaryIO]:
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
    with _whole_or_not_at_all(name) as file:
        if compression := _COMPRESSIONS.get(os.path.splitext(name)[1].lower()):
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
def _whole_or_not_at_all(name: str) -> Iterator[BinaryIO]:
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
