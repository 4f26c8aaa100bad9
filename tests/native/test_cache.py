"""The cache of compiled kernels. Each test runs one small kernel in a process of its own."""

import fcntl
import os
import shutil
import subprocess
import sys

import pytest
from support import MATRIX, SAMPLE, run

import motifscan
from motifscan.chunker import prefilter
from motifscan.native import Kernel, cache

PROGRAM = """
import numpy as np
from motifscan.native import Kernel, cache
cache.on_compile = lambda: print("compiled")
letters = np.zeros(3, np.uint8)
Kernel("twobit.paint")(letters, 0, np.array([1]), np.array([2]), 0, 7)
assert letters.tolist() == [0, 7, 0]
"""


def start(folder, prelude="", **env):
    env = os.environ | {"MOTIFSCAN_CACHE_DIR": str(folder), **env}
    return subprocess.Popen(
        [sys.executable, "-c", prelude + PROGRAM], stdout=subprocess.PIPE, env=env
    )


def compiled(process):
    printed = process.communicate(timeout=200)[0]
    assert process.returncode == 0
    return printed == b"compiled\n"


def test_of_two_first_runs_one_compiles_and_a_damaged_entry_is_replaced(tmp_path):
    assert sorted(map(compiled, [start(tmp_path), start(tmp_path)])) == [False, True]
    (entry,) = tmp_path.glob("*.o")
    whole = entry.read_bytes()
    for damaged in (whole[:-50], whole[:-200] + bytes([whole[-200] ^ 1]) + whole[-199:]):
        entry.write_bytes(damaged)
        assert compiled(start(tmp_path))
    assert not compiled(start(tmp_path)) and not list(tmp_path.glob("*.tmp"))
    assert compiled(start(tmp_path, NUMBA_CPU_NAME="generic"))


@pytest.fixture
def filled(tmp_path):
    assert compiled(start(tmp_path / "cache"))
    return tmp_path / "cache"


def test_a_folder_that_cannot_be_written_is_told(write, capfd):
    assert compiled(start(write("a file") / "cache"))
    assert "every run compiles" in capfd.readouterr().err


def test_code_that_another_user_could_have_written_is_not_loaded(filled, capfd):
    filled.chmod(0o1777)
    assert compiled(start(filled)) and "other users can write" in capfd.readouterr().err
    filled.chmod(0o755)
    next(filled.glob("*.o")).chmod(0o666)
    assert compiled(start(filled)) and not compiled(start(filled))
    if os.geteuid() == 0:
        os.chown(filled, 12345, 12345)
        assert compiled(start(filled))


def test_with_no_home_no_folder_is_made(tmp_path, capfd, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("HOME")
    unknown_user = "import pwd; pwd.getpwuid = {}.__getitem__"
    assert compiled(start("", unknown_user, XDG_CACHE_HOME=""))
    assert not os.listdir() and "no home folder" in capfd.readouterr().err


def test_a_lock_that_is_never_released_is_given_up(filled):
    next(filled.glob("*.o")).unlink()
    with open(next(filled.glob("*.lock"))) as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert compiled(
            start(filled, "from motifscan.native import cache; cache.LOCK_SECONDS = 0.1")
        )


@pytest.mark.parametrize(
    "prelude", ["", "import sys; sys.executable = None"], ids=["helper", "alone"]
)
def test_it_runs_where_numba_is_told_not_to_compile(prelude, tmp_path):
    assert compiled(start(tmp_path, prelude, NUMBA_DISABLE_JIT="1"))


def test_with_no_helper_and_no_linker_it_runs_from_memory(tmp_path):
    prelude = """
import sys
from motifscan import native
sys.executable = None
def refuse(code): raise RuntimeError
native._link = refuse
"""
    assert compiled(start(tmp_path, prelude))


@pytest.mark.parametrize("job", ["p53 -m 2", "repeats", f"pwm --matrix {MATRIX}"])
def test_a_cpu_without_vector_extensions_prints_the_same(job):
    generic = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    assert run(*job.split(), SAMPLE, env=generic).out == run(*job.split(), SAMPLE).out


def test_kernels_are_expected_as_they_are_called(monkeypatch):
    expected = []
    monkeypatch.setattr(Kernel, "expect", lambda *hint: expected.append(hint))
    monkeypatch.setattr(Kernel, "compile_now", lambda *hint: expected.append(hint))
    monkeypatch.setattr(prefilter, "SMALLEST_RANGE", 1)
    motifscan.stream.p53(SAMPLE, batches=1).write(os.devnull)
    assert len(expected) == 4 and all(kinds in kernel._variants for kernel, kinds in expected)


def test_the_cache_is_the_users_own(monkeypatch):
    monkeypatch.delenv("MOTIFSCAN_CACHE_DIR")
    monkeypatch.setenv("XDG_CACHE_HOME", "/somewhere")
    assert str(cache.folder()) == "/somewhere/motifscan"


def test_after_compile_no_scan_compiles(tmp_path):
    """It starts from the tests' own cache, so that it has little left to do."""
    folder = shutil.copytree(cache.folder(), tmp_path / "cache")
    for entry in folder.glob("twobit.paint*"):
        entry.unlink()
    assert f"kernels are in {folder}" in run("compile", env={"MOTIFSCAN_CACHE_DIR": folder}).err
    assert not compiled(start(folder))
