"""What GenBank and EMBL share: records of keyword lines, then sequence, then //."""

import re
from collections.abc import Callable, Iterator

import numpy as np

from motifscan import limits
from motifscan.charsets import to_utf8
from motifscan.errors import InputError
from motifscan.formats.blocks import Blocks, Buffer, Reading, Warn
from motifscan.formats.fasta import LONG_HEADER, describe_bad_byte
from motifscan.native import Kernel
from motifscan.structs import struct

_pass_sequence = Kernel("flatfile.pass_sequence")
_LINE_END = re.compile(rb"\n")


@struct
class Entry:
    name: bytes = b""
    declared: int | None = None  # bases
    protein: bool = False
    circular: bool = False
    name_holds_length: bool = False

    def __str__(self) -> str:
        return f"record {to_utf8(self.name).decode()[:200]}"


@struct
class Dialect:
    opening: bytes  # the keyword of a record's first line
    sequence: bytes  # and of the line before its sequence
    others: tuple[bytes, ...]
    read_line: Callable[[Entry, bytes, bytes], None]  # takes in a keyword and the rest of its line


def to_fasta(blocks: Blocks, reading: Reading, dialect: Dialect) -> Iterator[Buffer]:
    text, warn = _Text(blocks, dialect), reading.warn
    records = 0
    empty, misdeclared = _Repeated(), _Repeated()
    while text.skip_to_record(warn):
        records += 1
        entry = Entry()
        has_sequence = text.read_keywords(entry)
        entry.name = entry.name or b"unnamed_%d" % records
        reading.says_circular |= entry.circular
        if entry.protein:
            raise InputError(f"{entry} is protein, and motifscan reads DNA")
        bases = np.zeros(1, np.int64)
        if has_sequence:
            yield b"\n>" + entry.name + b"\n"
            yield from text.read_sequence(bases)
        count = int(bases[0])
        if not text.read_end(entry, count):
            if not count or count != entry.declared:
                raise InputError(f"{entry} is cut short: it ends after {count:,} bases, with no //")
            warn(f"{entry} has all its bases, but no closing //")
        if not count:
            empty.add(f"{entry} has no sequence")
        elif entry.declared not in (None, count):
            misdeclared.add(f"{entry} declares {entry.declared:,} bases but has {count:,}")
    if empty.count == records:
        raise InputError(
            "no record has sequence (CONTIG or master records only); "
            "download the full records, or FASTA"
        )
    empty.report(warn)
    misdeclared.report(warn)


class _Repeated:
    """One warning for any number of records."""

    def __init__(self) -> None:
        self.first = ""
        self.count = 0

    def add(self, message: str) -> None:
        self.first = self.first or message
        self.count += 1

    def report(self, warn: Warn) -> None:
        if self.count:
            warn(self.first + (f", and {self.count - 1:,} more likewise" * (self.count > 1)))


class _Text:
    """A cursor over the blocks. Between calls it stands on the \\n before a line."""

    def __init__(self, blocks: Blocks, dialect: Dialect) -> None:
        bare_returns = b"\n" not in blocks.peek(4096)[:4096]
        self._blocks = (b.replace(b"\r", b"\n") if bare_returns else b for b in blocks)
        self._dialect = dialect
        self._data, self._at = b"\n", 0
        self._warned = False
        words = b"|".join([dialect.opening, dialect.sequence, *dialect.others])
        self._keyword = re.compile(rb"\n(?:\xef\xbb\xbf)?(//|(?:%s)(?![^\s]))" % words)

    def skip_to_record(self, warn: Warn) -> bool:
        while (keyword := self._next_keyword(lambda text: self._stray(text, warn))) is not None:
            if keyword == self._dialect.opening:
                return True
            if keyword == self._dialect.sequence:
                raise InputError(f"a record has no {self._dialect.opening.decode()} line")
            self._read_line()
        return False

    def read_keywords(self, entry: Entry) -> bool:
        """Read up to the sequence. False if the record has none."""
        keyword: bytes | None = self._dialect.opening
        while keyword:
            self._dialect.read_line(entry, keyword, self._read_line().partition(keyword)[2].strip())
            if keyword == self._dialect.sequence and not self._peek().startswith(b"\nCONTIG"):
                return True
            keyword = self._next_keyword()
            if keyword in (b"//", self._dialect.opening):
                break
        return False

    def read_sequence(self, bases: np.ndarray) -> Iterator[Buffer]:
        while True:
            start = self._at
            self._at = _pass_sequence(np.frombuffer(self._data, np.uint8), start, bases)
            yield memoryview(self._data)[start : self._at]
            if self._at < len(self._data) or not self._more():
                return

    def read_end(self, entry: Entry, bases: int) -> bool:
        """Pass the record's //. False if the file or the record ends without it."""
        ahead = self._peek().lstrip(b"\n")
        if ahead.startswith(b"//"):
            self._read_line()
            return True
        if ahead.startswith(self._dialect.opening + b" "):
            self._data, self._at = b"\n" + self._data[self._at :], 0
        elif ahead.strip() not in (b"", b"/"):
            raise InputError(f"{entry}, base {bases + 1}: {describe_bad_byte(ahead)}")
        return False

    def _stray(self, text: bytes, warn: Warn) -> None:
        if re.search(rb"\n[>@]", text):
            raise InputError("FASTA or FASTQ follows a record; give each format a file of its own")
        if text.strip(b" \t\r\n\x1a") and not self._warned:
            self._warned = True
            warn(f"text between records is skipped: {to_utf8(text.strip()[:40]).decode()!r}")

    def _next_keyword(self, passed: Callable[[bytes], None] | None = None) -> bytes | None:
        """Move to the next line that has a keyword, showing `passed` what lies before it."""
        ended = False
        while True:
            # A keyword in the last few bytes may be the start of a longer word.
            safe = len(self._data) if ended else max(len(self._data) - 32, self._at)
            found = self._keyword.search(self._data, self._at)
            stop = min(found.start(), safe) if found else safe
            if passed:
                passed(self._data[self._at : stop])
            self._at = stop
            if found and found.start() < safe:
                return found[1]
            if ended:
                return None
            ended = not self._more()

    def _read_line(self) -> bytes:
        while not (end := _LINE_END.search(self._data, self._at + 1)):
            if len(self._data) - self._at > limits.HEADER_BYTES:
                raise InputError(LONG_HEADER)
            if not self._more():
                break
        start, self._at = self._at, end.start() if end else len(self._data)
        return self._data[start : self._at]

    def _peek(self) -> bytes:
        while len(self._data) - self._at < 200 and self._more():
            pass
        return self._data[self._at : self._at + 200]

    def _more(self) -> bool:
        block = next(self._blocks, None)
        if block is not None:
            self._data, self._at = self._data[self._at :] + block, 0
        return block is not None
