"""Random access to plain and BGZF FASTA, through pyfaidx and an index that is already there."""

import contextlib
import os
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from motifscan.alphabet import TEXT_CODES, Array, N
from motifscan.chunker.adders import Adders
from motifscan.chunker.chunk import Chunk, Layout, Provenance
from motifscan.chunker.regions_and_circles import Decoded
from motifscan.chunker.scope import Scope
from motifscan.errors import InputError
from motifscan.formats import bgzf
from motifscan.formats.blocks import BLOCK_SIZE, Warn
from motifscan.strings import PackedStrings

_CODES = TEXT_CODES.tobytes()
_CODES_UNMASKED = bytes(N if c and chr(b).islower() else c for b, c in enumerate(_CODES))
_NEAR = 1 << 13  # regions that are closer are read as one, which is quicker than seeking
_PART_BASES = 20_000  # what reading one more part costs, in bases of a scan of the whole file
_SLOWER = 6  # than the decoder, for each base


@contextlib.contextmanager
def open_parts(path: str, scope: Scope, warn: Warn) -> Iterator[Iterator[Decoded] | None]:
    """The parts of the file that hold the regions. None if it has no index that can be trusted, or
    if reading it all is quicker."""
    index = _open_index(path, warn)
    if index is None:
        yield None
        return
    assert scope.regions and scope.stretches
    with index:
        if not _fits(index, scope.regions.names.could_match):
            warn("its index does not fit it, so the whole file is read")
            yield None
            return
        flank, wanted = scope.flank or 0, scope.stretches
        starts = wanted.starts - np.minimum(scope.regions.coordinates(wanted.starts), flank)
        ends = np.maximum.accumulate(wanted.ends) + flank
        firsts = np.flatnonzero(starts > np.append(-_NEAR - 1, ends[:-1]) + _NEAR)
        starts, ends = starts[firsts], np.append(ends[firsts[1:] - 1], ends[-1:])
        bases = sum(entry.rlen for entry in index.index.values())
        sizes = (ends - starts)[ends - starts < scope.regions.open_end // 2]
        if _PART_BASES * len(starts) + _SLOWER * sizes.sum() > max(bases, 1 << 24):
            yield None
        else:
            yield _batches(_parts(index, scope, starts, ends))


class _Part(NamedTuple):
    """Bases of one record, up to a block."""

    codes: bytes
    record: int
    name: str | None  # None if it goes on from the part before
    number: int  # of the name, in the regions
    start: int
    reach: int


def _parts(index: Any, scope: Scope, starts: Array, ends: Array) -> Iterator[_Part]:
    assert scope.regions
    names, shift = list(index.index), scope.regions.shift
    table = _CODES_UNMASKED if scope.skip_masked else _CODES
    numbers = scope.regions.names.match(names)
    for record in np.flatnonzero(numbers >= 0).tolist():
        name, number = names[record], int(numbers[record])
        axis, length = number << shift, index.index[name].rlen
        near = slice(*starts.searchsorted([axis, axis + (1 << shift)]))
        for start, reach in zip(
            (starts[near] - axis).tolist(), (ends[near] - axis).tolist(), strict=True
        ):
            end = min(reach, length)
            for first in range(start, max(end, start + 1), BLOCK_SIZE):
                codes = _codes(index, name, first, min(first + BLOCK_SIZE, end), table)
                yield _Part(
                    codes, record, name if first == start else None, number, first, reach + 1
                )


def _codes(index: Any, name: str, first: int, last: int, table: bytes) -> bytes:
    if last <= first:
        return b""
    try:
        codes = index.from_file(name, first + 1, last).encode().translate(table)
    except Exception:  # pyfaidx and Biopython raise many kinds on damaged data
        codes = b""
    if len(codes) != last - first or 0 in codes:
        raise InputError(
            f"record {name}, bases {first + 1} to {last}: its index does not lead to "
            "DNA letters alone; remove the .fai file to have the file read and checked"
        )
    return codes


def _batches(parts: Iterator[_Part]) -> Iterator[Decoded]:
    adders, is_first, previous = Adders(), True, -1
    held = list(islice(parts, 1))
    while True:
        batch, size = [], 0
        while held and size < BLOCK_SIZE:
            batch += held
            size += len(held[0].codes) + _NEAR // 8
            held = list(islice(parts, 1))
        opening = [part for part in batch if part.name is not None]
        codes = b"".join(b"\0" * (part.name is not None) + part.codes for part in batch)
        lengths = np.array(list(map(len, codes.split(b"\0"))))
        records = np.array([previous, *(part.record for part in opening)])
        layout = Layout(
            Provenance(0, is_first, not held, format="FASTA, through its index" * is_first),
            PackedStrings.of(["", *(part.name or "" for part in opening)]),
            np.array([0, *(part.start for part in opening)]),
            lengths,
            np.append(0, np.cumsum(np.diff(records) != 0)),
        )
        adders.place(layout)
        chunk = Chunk(
            np.frombuffer(codes, np.uint8), len(codes), (lengths + 1).cumsum() - lengths - 1, layout
        )
        numbers, reaches = (
            np.array([(part.number, part.reach) for part in opening], np.int64).reshape(-1, 2).T
        )
        yield Decoded(chunk, numbers, reaches)
        if not held:
            return
        is_first, previous = False, records[-1]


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


def _fits(index: Any, is_wanted: Callable[[str], bool]) -> bool:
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
            if is_wanted(name) and not _is_wrapped_as_stated(index, entry, whole_lines):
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
