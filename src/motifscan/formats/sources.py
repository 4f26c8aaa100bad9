"""The inputs of a scan: paths, open files and sequences in memory."""

import contextlib
import io
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from motifscan.errors import InputError, UsageError
from motifscan.formats.blocks import BLOCK_SIZE
from motifscan.structs import struct

FIRST_BLOCK = 1 << 14


@struct
class Source:
    name: str  # as messages and the `file` column show it
    path: str | None = None  # of a regular file, which any worker can open
    size: int | None = None
    stream: Any = None  # else an open file, or the path of a pipe or device
    records: Iterable[tuple[str, Any]] | None = None  # else names and sequences
    names: list[str] | None = None  # of those, if they are known ahead
    wanted: list[str] | None = None  # of an indexed BAM or CRAM file: the only lines of BED to read

    @contextlib.contextmanager
    def open(self) -> Iterator[BinaryIO]:
        if hasattr(self.stream, "read"):
            yield self.stream
        else:
            with open(self.path or self.stream, "rb") as file:
                yield file


def resolve(inputs: Any) -> list[Source]:
    """Check that every input is there, before any is read. A string is always a path."""
    if _is_file(inputs):
        return [_file(inputs)]
    if hasattr(inputs, "keys"):  # a mapping, or pyfaidx.Fasta
        named: Any = inputs
        keys = list(named.keys())
        records = ((key, named[key]) for key in keys)
        return [Source("<memory>", records=records, names=list(map(str, keys)))]
    if _is_record(inputs):
        inputs = [inputs]
    if (
        not isinstance(inputs, Iterable)
        or isinstance(inputs, bytes)
        or hasattr(inputs, "translate")
    ):
        raise UsageError(f"cannot scan a {type(inputs).__name__}; {_HOW_TO_GIVE_SEQUENCE}")
    items = iter(inputs)
    first = next(items, None)
    if first is None:
        return []
    if _is_file(first):
        sources = [_file(item) for item in (first, *items)]
        if sum(source.name == "-" for source in sources) > 1:
            raise UsageError("standard input (-) can be read only once")
        return sources
    return [Source("<memory>", records=(_named(r) for part in ([first], items) for r in part))]


def records_as_fasta(records: Iterable[tuple[str, Any]]) -> Iterator[bytes]:
    for name, sequence in records:
        if re.search(r"[\r\n]", str(name)):
            raise InputError(f"the name {name!r} holds a line break")
        # Behind a digit and on one line, nothing in the sequence can pass for a header.
        yield f"\n>{name}\n0".encode(errors="surrogateescape")
        if _is_record(sequence) and hasattr(sequence, "id"):
            sequence = sequence.seq
        if not hasattr(sequence, "__getitem__") or isinstance(sequence, list | tuple | dict):
            raise UsageError(f"the sequence of {name!r} is a {type(sequence).__name__}, not text")
        for start in range(0, len(sequence), BLOCK_SIZE):
            part = sequence[start : min(start + BLOCK_SIZE, len(sequence))]
            text = bytes(part) if isinstance(part, bytes | bytearray) else str(part).encode()
            yield text.replace(b"\n", b" ").replace(b"\r", b" ")


def read_blocks(file: BinaryIO, progress: list[int]) -> Iterator[bytes]:
    """Adds the bytes read to progress[0]. The first block is small: it may be enough."""
    with contextlib.suppress(OSError, ImportError, AttributeError, ValueError):
        import fcntl

        fcntl.fcntl(file.fileno(), fcntl.F_SETPIPE_SZ, BLOCK_SIZE)  # fewer turns with the writer
    size = FIRST_BLOCK
    while block := file.read(size):
        progress[0] += len(block)
        yield block
        size = BLOCK_SIZE


_HOW_TO_GIVE_SEQUENCE = "give sequence in memory as {name: sequence}"


def _is_file(item: Any) -> bool:
    if hasattr(item, "read"):  # but Biopython's parsers, which also read, yield records
        return not hasattr(item, "modes")
    return isinstance(item, str | os.PathLike)


def _is_record(item: Any) -> bool:
    from_pyfaidx = type(item).__module__.startswith("pyfaidx") and hasattr(item, "name")
    return from_pyfaidx or (hasattr(item, "id") and hasattr(item, "seq"))


def _named(record: Any) -> tuple[str, Any]:
    if not _is_record(record):
        raise UsageError(f"a {type(record).__name__} is not a record; {_HOW_TO_GIVE_SEQUENCE}")
    return (record.id if hasattr(record, "id") else record.name), record


def _file(item: Any) -> Source:
    if not _is_file(item):
        raise UsageError("give either files or sequences in memory, not a mix")
    if isinstance(item, io.TextIOBase):
        raise UsageError("open the file in binary mode ('rb')")
    if hasattr(item, "read"):
        name = getattr(item, "name", None)
        return Source(name if isinstance(name, str) and name else "<stream>", stream=item)
    name = os.fspath(item)
    if item == "-":
        if sys.stdin is None:
            raise InputError("-: standard input is closed")
        return Source(name, stream=sys.stdin.buffer)
    try:
        status = os.stat(name)
    except OSError as error:
        hint = "; in Python give {name: sequence}; in a shell pipe it in, or put -p before it"
        is_sequence = re.fullmatch("[ACGTUNacgtun]{4,}", name)
        shown = f"{name[:60]}: {error.strerror}{hint}" if is_sequence else None
        raise InputError(shown or f"{name}: {error.strerror}") from None
    if stat.S_ISDIR(status.st_mode):
        raise InputError(f"{name}: this is a folder; name the files in it, as {name.rstrip('/')}/*")
    if not os.access(name, os.R_OK):
        raise InputError(f"{name}: Permission denied")
    path = os.path.realpath(name) if name.startswith(("/dev/", "/proc/")) else _absolute(name)
    if stat.S_ISREG(status.st_mode) and status.st_size and os.path.exists(path):
        return Source(name, path, status.st_size)
    return Source(name, stream=name, size=0 if stat.S_ISREG(status.st_mode) else None)


def _absolute(name: str) -> str:
    """Unlike os.path.abspath, this leaves `..` alone, which may follow a symbolic link."""
    return name if os.path.isabs(name) else os.path.join(os.getcwd(), name)
