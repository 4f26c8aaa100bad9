"""Compile a kernel to object code that needs nothing of Numba at run time."""

import contextlib
import functools
from collections.abc import Iterator
from importlib import import_module
from typing import Any

import llvmlite.binding as llvm
import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from motifscan.kernels.toolkit.jit import CHECKED, OPTIONS, target_machine
from motifscan.kernels.toolkit.span import SpanType, make_span
from motifscan.native import image
from motifscan.native.abi import ENTRY, OUT_OF_BOUNDS

# LLVM may count a loop's turns by a 128-bit division, for which it calls this library. Where it
# cannot find the function, it aborts the process.
with contextlib.suppress(RuntimeError):
    llvm.load_library_permanently("libgcc_s.so.1")


@contextlib.contextmanager
def _jit_enabled() -> Iterator[None]:
    """Kernels are made of vector primitives that have no Python form, so they must be compiled."""
    disabled, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, 0
    try:
        yield
    finally:
        numba.config.DISABLE_JIT = disabled


@functools.cache
@_jit_enabled()
def entry_point(name: str, kinds: str) -> Any:
    """The kernel as a `numba.cfunc` with the signature of abi.py."""
    module, function = name.split(".")
    kernel = getattr(import_module(f"motifscan.kernels.{module}"), function)
    unpack = _unpacker([_type_of(kind) for kind in kinds])

    def entry(words: Any) -> int:
        return kernel(*unpack(words))

    def checked_entry(words: Any) -> int:
        try:
            return kernel(*unpack(words))
        except Exception:
            return OUT_OF_BOUNDS

    signature = types.int64(types.CPointer(types.int64))
    return numba.cfunc(signature, **OPTIONS)(checked_entry if CHECKED else entry)


def object_code(name: str, kinds: str) -> bytes:
    compiled = entry_point(name, kinds)
    module = llvm.parse_assembly(compiled.inspect_llvm())
    # With all but the entry internal, the optimiser drops the paths into Numba's runtime.
    for symbol in (*module.functions, *module.global_variables):
        if symbol.name == compiled.native_name:
            symbol.name = ENTRY
        elif not symbol.is_declaration:
            symbol.linkage = "internal"
    machine = target_machine()
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
    return image.flatten(machine.emit_object(module))


def _type_of(kind: str) -> Any:
    return types.int64 if kind == "=" else SpanType(numba.from_dtype(np.dtype(kind)))


def _unpacker(parameters: list[Any]) -> Any:
    """An intrinsic that turns the block of words into a tuple of the kernel's arguments."""
    result = types.Tuple(parameters)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        words = (
            builder.load(builder.gep(arguments[0], [ir.IntType(64)(index)]))
            for index in range(2 * len(parameters))
        )
        values = [
            make_span(builder, next(words), next(words))
            if isinstance(parameter, SpanType)
            else next(words)
            for parameter in parameters
        ]
        return context.make_tuple(builder, result, values)

    return intrinsic(lambda typing_context, words: (result(words), emit))
