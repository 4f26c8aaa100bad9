"""Call a Numba kernel without importing Numba.

Importing Numba takes longer than scanning a gigabase. So a kernel is compiled once to object code,
which is cached, loaded without Numba, and called through ctypes, which releases the GIL.
"""

import ctypes
import os
import struct
import threading
from time import perf_counter, thread_time
from typing import Any

import numpy as np

from motifscan.native import cache, image
from motifscan.native.abi import ENTRY, OUT_OF_BOUNDS

_PROTOTYPES = [  # the second keeps the GIL
    kind(ctypes.c_int64, ctypes.c_char_p) for kind in (ctypes.CFUNCTYPE, ctypes.PYFUNCTYPE)
]
# Giving the GIL away and waiting for it takes longer than a brief call. After so many, keep it.
_BRIEF_SECONDS, _BRIEF_CALLS = 1e-4, 4
_Variant = tuple[int, list[Any], struct.Struct]
_loading = threading.Lock()
os.register_at_fork(
    before=_loading.acquire, after_in_parent=_loading.release, after_in_child=_loading.release
)
_linked: list[Any] = []  # code is unloaded when its owner is collected


class Kernel:
    """The function `name` ("module.function") of motifscan.kernels.

    It takes integers and contiguous arrays, and returns an integer. It is compiled
    for the element types that it is called with, so it cannot misread an array.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self._variants: dict[str, _Variant] = {}
        self._brief_calls = 0

    def __call__(self, *arguments: Any) -> int:
        (_, functions, block), words = self._prepare(arguments)
        keeps_gil = self._brief_calls >= _BRIEF_CALLS
        clock = perf_counter if keeps_gil else thread_time  # slower, but blind to waiting
        started = clock()
        result = functions[keeps_gil](block.pack(*words))
        self._brief_calls = self._brief_calls + 1 if clock() - started < _BRIEF_SECONDS else 0
        if result == OUT_OF_BOUNDS:
            raise IndexError(f"kernel {self.name} went out of bounds")
        return result

    def bind(self, *arguments: Any) -> np.ndarray:
        """Its address and its words, for a kernel to call. Keep the arrays alive meanwhile."""
        (address, _, _), words = self._prepare(arguments)
        return np.array([address, *words], np.int64)

    def expect(self, kinds: str) -> None:
        """It will be called with these kinds (see abi.py): on a first run, compile it meanwhile."""
        if kinds not in self._variants and cache.lacks(self.name, kinds):
            from motifscan.native import helper

            helper.store_in_background(self.name, kinds)

    def compile_now(self, kinds: str) -> None:
        """On a first run, use the time that would go to waiting for an expected kernel."""
        if kinds not in self._variants and cache.lacks(self.name, kinds):
            cache.fetch(self.name, kinds, _build)

    def _prepare(self, arguments: tuple[Any, ...]) -> tuple[_Variant, list[int]]:
        kinds = ""
        words: list[int] = []
        for argument in arguments:
            if type(argument) is np.ndarray:
                kinds += argument.dtype.char
                words += _locate(argument)
            else:
                kinds += "="
                words.append(argument)
        return self._variants.get(kinds) or self._load(kinds, len(words)), words

    def _load(self, kinds: str, words: int) -> _Variant:
        with _loading:
            if kinds not in self._variants:
                address = self._address(kinds)
                functions = [prototype(address) for prototype in _PROTOTYPES]
                self._variants[kinds] = address, functions, struct.Struct(f"{words}q")
        return self._variants[kinds]

    def _address(self, kinds: str) -> int:
        code = cache.fetch(self.name, kinds, _build)
        try:
            return _link(code)
        except RuntimeError:
            from motifscan.native import compiler

            return compiler.entry_point(self.name, kinds).address


class ArrayList:
    """Any number of arrays as one argument: pass `table`, and keep this object alive meanwhile."""

    def __init__(self, arrays: list[np.ndarray]) -> None:
        self.arrays = arrays
        self.table = np.array([_locate(array.view(np.uint8)) for array in arrays], np.int64)


def _locate(array: Any) -> tuple[int, int]:
    """The address and length of an array."""
    try:
        return ctypes.addressof(ctypes.c_char.from_buffer(array)), array.size  # the quick way
    except (TypeError, ValueError):  # read-only, empty or strided
        if not array.flags.c_contiguous:
            raise ValueError("a kernel takes contiguous arrays only") from None
        return array.ctypes.data, array.size


def _build(name: str, kinds: str) -> bytes:
    from motifscan.native import helper

    if code := helper.object_code(name, kinds):
        return code
    from motifscan.native import compiler

    return compiler.object_code(name, kinds)


def _link(code: bytes) -> int:
    if code.startswith(image.MARK):
        return image.load(code)
    import llvmlite.binding as llvm

    if not _linked:
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        # JITLink puts a kernel's code and constants in one block. LLVM's older linker maps them
        # apart, and aborts the process if they land further apart than a relative address reaches.
        _linked.append(llvm.create_lljit_compiler(use_jit_link=True, suppress_errors=True))
    builder = llvm.JITLibraryBuilder().add_object_img(code).add_current_process()
    library = builder.export_symbol(ENTRY).link(_linked[0], f"kernel{len(_linked)}")
    _linked.append(library)
    return library[ENTRY]
