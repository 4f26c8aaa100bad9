"""A format's line, as fixed text and fields, and the rendering of rows by it."""

import contextlib
import dataclasses
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from motifscan.alphabet import Array
from motifscan.errors import UsageError, warn
from motifscan.kernels import protocol
from motifscan.native import ArrayList, Kernel
from motifscan.rows.columns import Column, Kmers, Labels, Rows, Schema
from motifscan.strings import PackedStrings
from motifscan.structs import struct

_render = Kernel("rendering.render")

_BUFFER_BYTES = 1 << 20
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
        self._steps: list[tuple[bytes, Field | None]] = []
        self._escaped: dict[Field, _Escaped] = {}  # the last of each field
        lead = b""
        for part in [*template.line, "\n", None]:
            if isinstance(part, str):
                lead += part.encode()
                continue
            while len(lead) > 8:
                self._steps.append((lead[:8], None))
                lead = lead[8:]
            self._steps.append((lead, part))
            lead = b""

    def render(self, rows: Rows) -> Iterator[memoryview]:
        fields: list[int] = []
        arrays: list[Array] = []
        for lead, field in self._steps:
            kind, argument, used = protocol.NOTHING, 0, list[Array]()
            if field:
                kind, argument, used = self._encode(field, rows.columns[field.column])
            fields += kind, len(arrays), argument, int.from_bytes(lead, "little", signed=True)
            fields.append(len(lead))
            arrays += map(np.ascontiguousarray, used)
        plan, held = np.array(fields), ArrayList(arrays)
        span = np.array([0, len(rows)])
        size = min(_BUFFER_BYTES, (len(rows) + 2) * protocol.FIELD_BYTES * len(self._steps))
        while span[0] < span[1]:
            out = np.empty(size, np.uint8)
            if written := _render(plan, held.table, span, *self._null, out):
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


def _integers(values: Array) -> Array:
    return values.astype(np.int64, copy=False)


def _three_digits(chances: Array) -> Array:
    """As the kernel takes a SCIENTIFIC field."""
    chances = np.maximum(chances, 1e-300)
    exponents = -np.floor(np.log10(chances / 0.9995))
    hundredths = np.clip(np.rint(chances * 10**exponents * 100), 100, 999)
    return _integers(hundredths) << 16 | _integers(exponents)
