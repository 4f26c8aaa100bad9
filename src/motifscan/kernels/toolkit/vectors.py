"""Vectors of 64 bytes, as LLVM's generic <64 x i8>, which it fits to whatever the CPU has.

Vectors take `&`, `|` and `^`, and `<<` and `>>`, which shift each of their eight words.
A comparison gives a mask: a word with bit i set for byte i.
"""

import operator
from typing import TYPE_CHECKING, Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.types import int64
from numba.extending import models, register_model

from motifscan.kernels.toolkit.jit import CPU_FEATURES, call_llvm, define, primitive
from motifscan.kernels.toolkit.span import I64, pointer

_I8, _I32 = ir.IntType(8), ir.IntType(32)
_ROW = ir.VectorType(_I8, 16)
_BYTES = ir.VectorType(_I8, 64)
_WORDS = ir.VectorType(I64, 8)
_FLAGS = ir.VectorType(ir.IntType(1), 64)

HAS_COMPRESS = "+avx512vbmi2" in CPU_FEATURES  # elsewhere LLVM compresses a byte at a time


class VectorType(types.Type):
    if TYPE_CHECKING:

        def __and__(self, other: "VectorType") -> "VectorType": ...
        def __or__(self, other: "VectorType") -> "VectorType": ...
        def __xor__(self, other: "VectorType") -> "VectorType": ...
        def __lshift__(self, bits: int) -> "VectorType": ...
        def __rshift__(self, bits: int) -> "VectorType": ...


Vector = VectorType("Vector")
register_model(VectorType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _BYTES))


def _define_operator(key: Any, instruction: str) -> None:
    define(
        key,
        lambda left, right: Vector(Vector, Vector) if left == right == Vector else None,
        lambda _, builder, __, values: getattr(builder, instruction)(*values),
        *(VectorType, VectorType),
    )


for _name, _instruction in (("and", "and_"), ("or", "or_"), ("xor", "xor")):
    _define_operator(getattr(operator, f"__{_name}__"), _instruction)
    _define_operator(getattr(operator, f"__i{_name}__"), _instruction)


def _define_shift(key: Any, instruction: str) -> None:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        words, bits = builder.bitcast(values[0], _WORDS), _broadcast(builder, values[1], _WORDS)
        return builder.bitcast(getattr(builder, instruction)(words, bits), _BYTES)

    define(
        key,
        lambda left, _: Vector(Vector, int64) if left == Vector else None,
        emit,
        VectorType,
        int64,
    )


_define_shift(operator.lshift, "shl")
_define_shift(operator.rshift, "lshr")


def _loader(result: Any, stored: Any, size: int) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        span, index = values
        at = pointer(context, builder, signature.args[0], span, index, stored, size)
        return builder.load(at, align=1)

    define(emit, lambda span, _: result(span, int64), emit)
    return emit


def _storer(value: Any, stored: Any, size: int) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        span, index, content = values
        at = pointer(context, builder, signature.args[0], span, index, stored, size)
        builder.store(content, at, align=1)
        return context.get_dummy_value()

    define(emit, lambda span, *_: types.none(span, int64, value), emit)
    return emit


load = _loader(Vector, _BYTES, 64)  # load(span, index)
store = _storer(Vector, _BYTES, 64)  # store(span, index, vector)
load_word = _loader(int64, I64, 8)
store_word = _storer(int64, I64, 8)


def _load_within(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    span, index = values
    at = pointer(context, builder, signature.args[0], span, index, _BYTES, 1)
    left = builder.sub(builder.extract_value(span, 1), index)
    loaded = cgutils.alloca_once(builder, _BYTES)
    with builder.if_else(builder.icmp_signed(">=", left, I64(64)), likely=True) as (whole, part):
        with whole:
            builder.store(builder.load(at, align=1), loaded)
        with part:
            builder.store(_BYTES(None), loaded)
            cgutils.raw_memcpy(builder, loaded, at, left, 1)
    return builder.load(loaded)


load_within: Any = _load_within  # for bytes without slack: zeros stand for what lies past their end
define(load_within, lambda span, _: Vector(span, int64), _load_within)


def _broadcast(builder: Any, value: Any, kind: Any) -> Any:
    first = builder.insert_element(kind(ir.Undefined), value, I64(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_I32, kind.count)(None))


def _bytes(builder: Any, value: Any) -> Any:
    return _broadcast(builder, builder.trunc(value, _I8), _BYTES)


def _compare(builder: Any, relation: str, vector: Any, value: Any) -> Any:
    return builder.bitcast(builder.icmp_unsigned(relation, vector, _bytes(builder, value)), I64)


@primitive(Vector, int64)
def splat(builder: Any, value: Any) -> Any:
    return _bytes(builder, value)


@primitive(int64, Vector, int64)
def equal(builder: Any, vector: Any, value: Any) -> Any:
    return _compare(builder, "==", vector, value)


@primitive(int64, Vector, int64)
def below(builder: Any, vector: Any, value: Any) -> Any:
    return _compare(builder, "<", vector, value)


@primitive(int64, Vector, int64, int64)
def between(builder: Any, vector: Any, first: Any, last: Any) -> Any:
    moved = builder.sub(vector, _bytes(builder, first))
    return _compare(builder, "<=", moved, builder.sub(last, first))


@primitive(int64, Vector)
def nonzero(builder: Any, vector: Any) -> Any:
    return _compare(builder, "!=", vector, I64(0))


@primitive(int64, Vector)
def single_bit(builder: Any, vector: Any) -> Any:
    """Bytes with just one bit set: among codes, those of A, C, G and T."""
    less = builder.sub(vector, _bytes(builder, I64(1)))
    return builder.bitcast(builder.icmp_unsigned(">", builder.xor(vector, less), less), I64)


@primitive(Vector, Vector, int64, int64, Vector)
def where_equal(builder: Any, vector: Any, value: Any, then: Any, otherwise: Any) -> Any:
    chosen = builder.icmp_unsigned("==", vector, _bytes(builder, value))
    return builder.select(chosen, _bytes(builder, then), otherwise)


@primitive(Vector, Vector, Vector)
def add_saturating(builder: Any, left: Any, right: Any) -> Any:
    return call_llvm(builder, "llvm.uadd.sat.v64i8", _BYTES, left, right)


def _in_lanes(builder: Any, instruction: str, *vectors: Any) -> Any:
    lanes = (builder.bitcast(vector, ir.VectorType(ir.IntType(32), 16)) for vector in vectors)
    return builder.bitcast(getattr(builder, instruction)(*lanes), _BYTES)


@primitive(Vector, Vector, Vector)
def add_lanes(builder: Any, left: Any, right: Any) -> Any:
    """As 16 numbers of 32 bits."""
    return _in_lanes(builder, "add", left, right)


@primitive(Vector, Vector, Vector)
def subtract_lanes(builder: Any, left: Any, right: Any) -> Any:
    return _in_lanes(builder, "sub", left, right)


@primitive(Vector, Vector)
def lane_signs(builder: Any, vector: Any) -> Any:
    """-1 in each lane whose highest bit is set, and 0 in the others."""
    return _in_lanes(builder, "ashr", vector, ir.VectorType(ir.IntType(32), 16)([31] * 16))


@primitive(Vector, Vector, int64)
def compress(builder: Any, vector: Any, mask: Any) -> Any:
    """The bytes that the mask keeps, moved to the front. The rest is undefined."""
    kept = builder.bitcast(mask, _FLAGS)
    name = "llvm.experimental.vector.compress.v64i8"
    return call_llvm(builder, name, _BYTES, vector, kept, _BYTES(ir.Undefined))


def _shuffle(builder: Any, row: Any, vector: Any) -> Any:
    """row[byte] for each byte, which must be below 16."""
    if "+avx2" in CPU_FEATURES:  # LLVM has no generic shuffle by indices that are not constant
        rows = _pick(builder, row, row, range(32))
        halves = (_pick(builder, vector, vector, range(first, first + 32)) for first in (0, 32))
        low, high = (
            call_llvm(builder, "llvm.x86.avx2.pshuf.b", rows.type, rows, h) for h in halves
        )
        return _pick(builder, low, high, range(64))
    # It does know this spelling, 16 bytes at a time, where the CPU has such an instruction.
    quarters = []
    for first in range(0, 64, 16):
        keys, found = _pick(builder, vector, vector, range(first, first + 16)), _ROW(ir.Undefined)
        for lane in map(I64, range(16)):
            value = builder.extract_element(row, builder.extract_element(keys, lane))
            found = builder.insert_element(found, value, lane)
        quarters.append(found)
    low, high = (_pick(builder, quarters[i], quarters[i + 1], range(32)) for i in (0, 2))
    return _pick(builder, low, high, range(64))


def _lookup(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    span, index, vector = values
    at = pointer(context, builder, signature.args[0], span, index, _ROW, 16)
    return _shuffle(builder, builder.load(at, align=1), vector)


lookup: Any = _lookup  # lookup(span, index, vector), in the 16 bytes from `index`
define(lookup, lambda span, *_: Vector(span, int64, Vector), _lookup)


def constant_lookup(row: list[int]) -> Any:
    return primitive(Vector, Vector)(lambda builder, vector: _shuffle(builder, _ROW(row), vector))


def _pick(builder: Any, left: Any, right: Any, lanes: range) -> Any:
    return builder.shuffle_vector(left, right, ir.VectorType(_I32, len(lanes))(list(lanes)))


def _prefetcher(locality: int) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        span, index = values
        at = builder.inttoptr(builder.add(builder.extract_value(span, 0), index), _I8.as_pointer())
        call_llvm(builder, "llvm.prefetch.p0", ir.VoidType(), at, _I32(0), _I32(locality), _I32(1))
        return context.get_dummy_value()

    define(emit, lambda span, _: types.none(span, int64), emit)
    return emit


prefetch = _prefetcher(2)  # prefetch(span, byte): a hint, which does no harm past the end
prefetch_near = _prefetcher(3)  # the same, into the first-level cache
