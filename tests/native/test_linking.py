"""Kernels link wherever the process's free memory happens to lie."""

import os
import platform
import subprocess
import sys

import pytest
from support import SAMPLE, run

# The only free pages near the top of memory are made to lie 3 GiB apart, as happens by chance
# around a large array. A linker that maps code and constants separately cannot bridge that.
PROGRAM = """
import ctypes, mmap, sys
import numpy as np
from motifscan import native
from motifscan.native import cache, image

if sys.argv[2] == "object":  # as on the processors that have no images
    sys.executable, image.flatten = None, lambda code: code
code = cache.fetch("hits.spell", "BllllllB", native._build)  # it reads a table of constants
native._link(code)
libc = ctypes.CDLL(None)
libc.mmap.restype = ctypes.c_int64
def reserve(size):
    flags = mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS
    return libc.mmap(None, ctypes.c_int64(size), 0, flags, -1, ctypes.c_int64(0))
region = reserve(30 << 30)
if region < 0 or reserve(1 << 30) > region:
    sys.exit(77)
while reserve(mmap.PAGESIZE) > region:
    pass
for hole in range(1, 10):
    libc.munmap(ctypes.c_int64(region + (3 * hole << 30)), mmap.PAGESIZE * int(sys.argv[1]))
text, zero = np.zeros(3, np.uint8), np.zeros(1, np.int64)
codes = np.array([4, 1, 2], np.uint8)
native.Kernel("hits.spell")(codes, zero, zero, zero, zero + 3, zero, np.zeros(2, int), text)
assert text.tobytes() == b"GAT"
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it relies on how Linux places mappings")
@pytest.mark.parametrize("pages", ["1", "2"])
@pytest.mark.parametrize("form", ["image", "object"])
def test_free_pages_that_lie_far_apart(pages, form, tmp_path):
    env = os.environ | ({"MOTIFSCAN_CACHE_DIR": str(tmp_path)} if form == "object" else {})
    status = subprocess.run(
        [sys.executable, "-c", PROGRAM, pages, form], env=env, timeout=200
    ).returncode
    if status == 77:
        pytest.skip("the address space is limited, or fills upwards as under QEMU")
    assert status == 0


@pytest.mark.skipif(platform.machine() != "x86_64", reason="only there are kernels kept as images")
def test_a_scan_loads_no_llvm():
    run("p53", SAMPLE)
    imported = run("p53", SAMPLE, env={"PYTHONPROFILEIMPORTTIME": "1"}).err
    assert "numpy" in imported and "llvmlite.binding" not in imported


def test_an_image_that_calls_an_unknown_function_is_refused():
    from motifscan.native import image

    with pytest.raises(RuntimeError, match="no function no_such_function"):
        image.load(image.MARK + b"0 no_such_function@8\n" + bytes(16))
