"""A format's line, as fixed text and fields, and the rendering of rows by it."""

import contextlib
import dataclasses
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from motifscan.alphabet import PADDING, Array
from motifscan.errors import UsageError, warn
from motifscan.kernels import protocol
from motifscan.native import ArrayList, Kernel
from motifscan.rows.columns import Column, Kmers, Labels, Rows, Schema
from motifscan.strings import PackedStrings
from motifscan.structs import struct

_render = Kernel("rendering.render")
# Apart, as a run of brief calls makes a kernel keep the GIL.
_render_row = Kernel("rendering.render")
_measure = Kernel("even_rows.measure")
_fill = Kernel("even_rows.fill")

_BUFFER_BYTES = 1 << 20
MANY_ROWS = 1 << 13  # so many repay a look for fields that keep their text or their width
FORMULA_MARKS = (b"=", b"+", b"-", b"@")  # a spreadsheet runs a cell that starts with one
NAMING_COLUMNS = ("locus", "pattern", "motif", "unit", "pair")  # the first there names a feature


class Escaping(NamedTuple):
    special: bytes  # text without these bytes stays as it is
    apply: Callable[[bytes], bytes]

    def of(self, texts: PackedStrings) -> PackedStrings:
        joined = texts.joined()
        if len(joined.translate(None, self.special)) == len(joined):
            return texts
        return PackedStrings.of_bytes([self.apply(text) for text in texts.split()])

    def header(self, columns: Schema, separator: str) -> str:
        """With --wide, columns have the names that the user gave."""
        return separator.join(self.of(PackedStrings.of(columns)).strings()) + "\n"


class Field(NamedTuple):
    column: str
    escaping: Escaping
    first_base: int = 1


class Caution(NamedTuple):
    """Names that a format must write as they are, although another program may misread them."""

    starts: tuple[bytes, ...]
    risk: str
    column: str | None = None  # any, if None


FORMULA = Caution(
    FORMULA_MARKS, "a spreadsheet would take it for a formula; -f csv guards against that"
)


@struct
class Template:
    line: Sequence[str | Field]
    header: str = ""  # what --no-header drops
    preamble: str = ""  # and what the format cannot do without
    null: bytes = b"."
    cautions: Sequence[Caution] = ()
    is_indexable: bool = False  # by tabix, so that .gz means BGZF
    extra_columns: Schema = dataclasses.field(default_factory=dict)  # that nobody asked for
    stages: Sequence[Any] = ()  # row stages that make what its fields need
    fills_empty: bool = False  # whether bases that are missing are written as "."
    is_of_one_pattern: bool = False
    whole: Callable[[Any], str] | None = None  # in place of lines: all the text, from the ended job


def require_intervals(columns: Schema, name: str) -> None:
    if "end" not in columns:
        raise UsageError(f"{name} holds intervals, and these rows have none; use tsv or jsonl")


def refuse_others(columns: Schema, held: Collection[str], name: str) -> None:
    if lost := [column for column in columns if column not in held]:
        raise UsageError(f"-f {name} has fixed columns, with no place for {lost[0]}; use tsv")


_Encoded = dict[Field | None, tuple[int, int, int]]  # kind, first array and argument


class _Escaped(NamedTuple):
    given: PackedStrings
    written: PackedStrings
    suspects: Array  # the names that a caution may be about


class Renderer:
    def __init__(self, template: Template, schema: Schema) -> None:
        self._schema, self._fills_empty = schema, template.fills_empty
        self._cautions = list(template.cautions)
        _render.expect("lll==B")
        self._null = int.from_bytes(template.null, "little"), len(template.null)
        self._line = [p.encode() if isinstance(p, str) else p for p in [*template.line, "\n"]]
        self._steps = _steps_of(self._line)
        self._escaped: dict[Field, _Escaped] = {}  # the last of each field

    def render(self, rows: Rows) -> Iterator[memoryview]:
        arrays: list[Array] = []
        encoded: _Encoded = {None: (protocol.NOTHING, 0, 0)}
        for _, field in self._steps:
            if field and field not in encoded:
                kind, argument, used = self._encode(field, rows.columns[field.column])
                encoded[field] = kind, len(arrays), argument
                arrays += map(np.ascontiguousarray, used)
        held, plan = ArrayList(arrays), _plan(self._steps, encoded)
        if len(rows) < MANY_ROWS:
            return self._lines(plan, held, len(rows))
        # One pattern on one strand of one chromosome leaves two fields that change.
        measured = np.empty(len(self._steps), np.int64)
        is_even = _measure(plan, held.table, len(rows), measured)
        widths = {f: w for (_, f), w in zip(self._steps, measured.tolist(), strict=True) if f}
        texts: dict[bytes | Field, bytes] = {
            field: b"".join(self._lines(_plan([(b"", field)], encoded), held, 1))
            for field, width in widths.items()
            if width == protocol.CONSTANT
        }
        line = [texts.get(part, part) for part in self._line]
        if is_even:
            return _even_lines(line, widths, encoded, held, len(rows))
        return self._lines(_plan(_steps_of(line), encoded), held, len(rows))

    def _lines(self, plan: Array, held: ArrayList, count: int) -> Iterator[memoryview]:
        span, steps = np.array([0, count]), len(plan) // protocol.FIELD_WORDS
        size = min(_BUFFER_BYTES, (count + 2) * protocol.FIELD_BYTES * steps)
        while span[0] < count:
            out, first = np.empty(size, np.uint8), span[0]
            written = (_render if count > 1 else _render_row)(
                plan, held.table, span, *self._null, out
            )
            if span[0] > first:
                yield out[:written].data
            else:
                size *= 4

    def _encode(self, field: Field, column: Column) -> tuple[int, int, list[Array]]:
        if isinstance(column, Labels):
            last = self._escaped.get(field)
            if not last or last.given is not column.texts:
                names = column.texts
                last = _Escaped(names, field.escaping.of(names), self._suspects(names))
                self._escaped[field] = last
            if len(last.suspects) and self._cautions:
                self._caution(field.column, column, last.suspects)
            texts = last.written
            return protocol.LABEL, 0, [_integers(column.indices), texts.ends, texts.blob]
        if isinstance(column, PackedStrings):
            if self._fills_empty and (is_empty := column.lengths() == 0).any():
                blob = np.insert(column.blob, column.ends[1:][is_empty], ord("."))
                column = PackedStrings(blob, column.ends + np.append(0, is_empty.cumsum()))
            return protocol.TEXT, 0, [column.ends, column.ends, column.blob]
        if isinstance(column, Kmers):
            return protocol.KMER, column.k, [column.values]
        kind = self._schema[field.column]
        if kind == "scientific":
            return protocol.SCIENTIFIC, 0, [_three_digits(column)]
        if kind == "signed":
            folded = np.nan_to_num(2 * np.abs(column) + (column < 0), nan=-1)
            return protocol.SIGNED, 0, [_integers(folded)]
        if kind == "tenths":
            return protocol.TENTHS, 0, [10 * _integers(np.rint(10 * column))]
        if kind == "hundredths":
            return protocol.HUNDREDTHS, 0, [_integers(np.rint(100 * column))]
        return protocol.INTEGER, field.first_base * (kind == "start"), [_integers(column)]

    def _suspects(self, names: PackedStrings) -> Array:
        is_marked = np.zeros(256, bool)
        is_marked[[start[0] for caution in self._cautions for start in caution.starts]] = True
        return np.flatnonzero(is_marked[names.blob[names.ends[:-1]]] & (names.lengths() > 1))

    def _caution(self, title: str, column: Labels, suspects: Array) -> None:
        is_used = np.zeros(len(column.texts), bool)
        is_used[column.indices] = True
        names = column.texts.take(suspects[is_used[suspects]]).split()
        for caution in [each for each in self._cautions if each.column in (None, title)]:
            name = next((name for name in names if name.startswith(caution.starts)), None)
            with contextlib.suppress(ValueError):  # another thread has just warned
                if name:
                    self._cautions.remove(caution)
                    warn(f"the name {name.decode()[:60]!r} is written as it is, but {caution.risk}")


def _even_lines(
    line: list[bytes | Field],
    widths: dict[Field, int],
    encoded: _Encoded,
    held: ArrayList,
    count: int,
) -> Iterator[memoryview]:
    text, words = bytearray(), list[int]()
    for part in line:
        if isinstance(part, Field):
            words += *encoded[part], len(text), widths[part]
        text += bytes(widths[part]) if isinstance(part, Field) else part
    size, holes = len(text), np.array(words, np.int64)
    blank, step = np.frombuffer(text + bytes(PADDING), np.uint8), max(_BUFFER_BYTES // size, 1)
    for first in range(0, count, step):
        stop = min(first + step, count)
        out = np.empty((stop - first) * size + PADDING, np.uint8)
        yield out[: _fill(holes, held.table, blank, size, first, stop, out)].data


def _steps_of(line: list[bytes | Field]) -> list[tuple[bytes, Field | None]]:
    """As the kernel takes a line: up to eight fixed bytes, and then perhaps a field."""
    steps: list[tuple[bytes, Field | None]] = []
    lead = b""
    for part in [*line, None]:
        if isinstance(part, bytes):
            lead += part
            continue
        steps += [(lead[at : at + 8], None) for at in range(0, len(lead) - 8, 8)]
        steps.append((lead[max(len(lead) - 1, 0) // 8 * 8 :], part))
        lead = b""
    return steps


def _plan(steps: list[tuple[bytes, Field | None]], encoded: _Encoded) -> Array:
    words: list[int] = []
    for lead, field in steps:
        words += *encoded[field], int.from_bytes(lead, "little", signed=True), len(lead)
    return np.array(words)


def _integers(values: Array) -> Array:
    return values.astype(np.int64, copy=False)


def _three_digits(chances: Array) -> Array:
    """As the kernel takes a SCIENTIFIC field."""
    chances = np.maximum(chances, 1e-300)
    exponents = -np.floor(np.log10(chances / 0.9995))
    hundredths = np.clip(np.rint(chances * 10**exponents * 100), 100, 999)
    return _integers(hundredths) << 16 | _integers(exponents)
