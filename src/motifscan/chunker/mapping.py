"""A range of a file as memory, which saves the copy out of the page cache.

Touching a mapped page that the file has lost raises SIGBUS. So ranges are mapped only once `allow`
has installed a handler, which the command does and the library, a guest in its process, does not.
The handler puts zeros in the range's place. They are no FASTA, so the kernel stops, and the plain
read that follows finds the file too short.
"""

import contextlib
import ctypes
import functools
import mmap
import os
import signal
import sys
import threading
from collections.abc import Iterator

import numpy as np

from motifscan.alphabet import Array

_MAP_FIXED, _RWF_NOWAIT = 0x10, 0x8
_NOTHING = np.empty(0, np.uint8)
_Handler = ctypes.CFUNCTYPE(None, ctypes.c_int)
_installed: list[object] = []
_in_use = threading.local()


@functools.cache
def _libc() -> ctypes.CDLL:
    return ctypes.CDLL(None)


def _is_cached(descriptor: int, offset: int) -> bool:
    """os.preadv could tell too, but conda's Python is built without its flags."""
    byte = ctypes.c_char()
    vector = (ctypes.c_size_t * 2)(ctypes.addressof(byte), 1)
    return bool(_libc().preadv2(descriptor, vector, 1, ctypes.c_long(offset), _RWF_NOWAIT) == 1)


def allow() -> None:
    libc = _libc()
    if sys.platform != "linux" or _installed or not hasattr(libc, "preadv2"):
        return
    libc.mmap.argtypes = ctypes.c_void_p, ctypes.c_size_t, *[ctypes.c_int] * 3, ctypes.c_long

    @_Handler
    def replace_with_zeros(number: int) -> None:
        """Python is safe here: the fault is this thread's own, in a kernel that holds no lock."""
        if span := getattr(_in_use, "span", None):
            _in_use.span = None
            flags = mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS | _MAP_FIXED
            libc.mmap(*span, mmap.PROT_READ, flags, -1, 0)
        else:
            libc.signal(number, None)
            os.kill(os.getpid(), number)

    _installed.append(replace_with_zeros)
    libc.signal(signal.SIGBUS, replace_with_zeros)


@contextlib.contextmanager
def mapped(descriptor: int, offset: int, size: int) -> Iterator[Array]:
    """The bytes, or none. Only a cached range is mapped: reading suits disks and networks."""
    pages, lead = _NOTHING, offset % mmap.PAGESIZE
    if _installed and _is_cached(descriptor, offset + size - 1):
        with contextlib.suppress(OSError, ValueError):
            memory = mmap.mmap(descriptor, lead + size, prot=mmap.PROT_READ, offset=offset - lead)
            pages = np.frombuffer(memory, np.uint8)
            _in_use.span = pages.ctypes.data, len(pages)
    try:
        yield pages[lead:]
    finally:
        _in_use.span = None
