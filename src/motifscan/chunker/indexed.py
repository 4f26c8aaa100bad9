"""Random access to plain and BGZF FASTA, through pyfaidx and an index that is already there."""

import contextlib
import os
from collections.abc import Iterator
from typing import Any

import numpy as np

from motifscan.alphabet import TEXT_CODES, Array, N
from motifscan.chunker.records import Record
from motifscan.errors import InputError
from motifscan.formats import bgzf
from motifscan.formats.blocks import BLOCK_SIZE, Warn

_CODES = TEXT_CODES.tobytes()
_CODES_UNMASKED = bytes(N if c and chr(b).islower() else c for b, c in enumerate(_CODES))


class IndexedRecord:
    def __init__(self, index: Any, name: str, skip_masked: bool) -> None:
        self.name = name
        self._index = index
        self._codes = _CODES_UNMASKED if skip_masked else _CODES

    def read(self, start: int, end: int) -> Iterator[Array]:
        end = min(end, self._index.index[self.name].rlen)
        for first in range(start, end, BLOCK_SIZE):
            last = min(first + BLOCK_SIZE, end)
            try:
                codes = self._index.from_file(self.name, first + 1, last).encode()
            except Exception:  # pyfaidx and Biopython raise many kinds on damaged data
                codes = b""
            codes = codes.translate(self._codes)
            if len(codes) != last - first or 0 in codes:
                raise InputError(
                    f"record {self.name}, bases {first + 1} to {last}: its index does not lead to "
                    "DNA letters alone; remove the .fai file to have the file read and checked"
                )
            yield np.frombuffer(codes, np.uint8)


@contextlib.contextmanager
def open_records(
    path: str, wanted: set[str], skip_masked: bool, warn: Warn
) -> Iterator[list[Record] | None]:
    """The file's records, or None if it has no index that can be trusted."""
    index = _open_index(path, warn)
    if index is None:
        yield None
        return
    with index:
        if _fits(index, wanted):
            yield [IndexedRecord(index, name, skip_masked) for name in index.index]
        else:
            warn("its index does not fit it, so the whole file is read")
            yield None


def _open_index(path: str, warn: Warn) -> Any:
    with open(path, "rb") as file:
        head = file.read(18)
        file.seek(max(os.path.getsize(path) - 4, 0))
        is_marked = file.read() == bytes(4)
    compressed = bool(bgzf.member_size(head))
    # pyfaidx goes by the name, and writes a .gzi if there is none.
    if compressed != path.lower().endswith((".gz", ".bgz")) or not (compressed or head[:1] == b">"):
        return None
    if compressed and not is_marked:
        return None  # reading it all tells whether it is cut
    indexes = [path + suffix for suffix in (".fai", ".gzi")[: 1 + compressed]]
    if not all(map(os.path.exists, indexes)):
        return None
    if any(os.path.getmtime(index) < os.path.getmtime(path) for index in indexes):
        warn("its index is older than it, so the whole file is read")
        return None
    import pyfaidx

    try:
        return pyfaidx.Faidx(path, rebuild=False, build_index=False)
    except Exception:  # a damaged index, or one of FASTQ, fails in many ways
        return None


def _fits(index: Any, wanted: set[str]) -> bool:
    """Whether the records follow on each other from the file's first byte to its last.

    Dates prove little, as copying resets them. A gap would also hide a record with a repeated name,
    which samtools leaves out of its index.
    """
    try:
        end = 0
        for name, entry in index.index.items():
            if not 0 < entry.offset - end <= BLOCK_SIZE:
                return False
            before = _read(index, end, entry.offset - end)
            lines = before.split()
            if not before.lstrip().startswith(b">") or b"\n>" in before.lstrip():
                return False
            if lines[0] != b">" + name.encode() or not before.endswith(b"\n"):
                return False
            whole_lines, rest = divmod(entry.rlen - 1, entry.lenc) if entry.rlen else (0, -1)
            end = entry.offset + whole_lines * entry.lenb + rest + 1
            if name in wanted and not _is_wrapped_as_stated(index, entry, whole_lines):
                return False
        return not _read(index, end, 4096).strip()
    except Exception:  # as in _open_index
        return False


def _is_wrapped_as_stated(index: Any, entry: Any, whole_lines: int) -> bool:
    for number in {0, whole_lines // 2, whole_lines} if entry.rlen else ():
        bases = min(entry.lenc, entry.rlen - number * entry.lenc)
        line = _read(index, entry.offset + number * entry.lenb, min(entry.lenb, BLOCK_SIZE))
        if 0 in line[:bases].translate(_CODES):
            return False
        if (
            number < whole_lines
            and entry.lenb <= BLOCK_SIZE
            and line[bases:] not in (b"\n", b"\r\n")
        ):
            return False
    return True


def _read(index: Any, offset: int, size: int) -> bytes:
    """Bytes of the uncompressed text. pyfaidx has no public call for these."""
    index.file.seek(index._bgzf_virtual_offset(offset) if index._bgzf else offset)
    return index.file.read(size)
