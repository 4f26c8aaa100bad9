"""The kernels' object code on disk. It is disposable: any entry may be deleted at any time."""

import contextlib
import errno
import functools
import importlib.util
import os
import stat
import sys
import time
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

from motifscan.errors import warn

LOCK_SECONDS = 15  # several times what a kernel takes to compile
# compiler.object_code optimises the whole kernel, so Numba need not do each function.
COMPILER_SETTINGS = {"NUMBA_OPT": "0", "NUMBA_DISABLE_JIT": "0"}
_PACKAGE = Path(__file__).parent.parent
_SETTINGS = ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_ENABLE_AVX", "NUMBA_BOUNDSCHECK")

_has_told = False

on_compile: Callable[[], None] | None = None
"""Called before each compilation, so that a user can be told why the first run is slow."""


def fetch(name: str, kinds: str, build: Callable[[str, str], bytes]) -> bytes:
    """A kernel's cached code. If that is missing or damaged, build it and try to store it."""
    try:
        path, key = _entry(name, kinds)
    except OSError as fault:
        _tell_unusable(fault)
        return _compile(name, kinds, build)
    if code := _read(path, key):
        return code
    with _turn(path):
        if code := _read(path, key):
            return code
        code = _compile(name, kinds, build)
        try:
            _write(path, key, code)
        except OSError as fault:  # the code runs from memory all the same
            _tell_unusable(fault)
    return code


def holds(name: str, kinds: str) -> bool:
    return _read(*_entry(name, kinds)) is not None


def store(name: str, kinds: str, code: bytes) -> None:
    _write(*_entry(name, kinds), code)


def lacks(name: str, kinds: str) -> bool:
    """Whether the entry is missing, and could be stored."""
    try:
        path, _ = _entry(name, kinds)
    except OSError:
        return False
    return not os.path.exists(path) and os.access(path.parent, os.W_OK | os.X_OK)


def folder() -> Path:
    if chosen := os.environ.get("MOTIFSCAN_CACHE_DIR"):
        return _from_home(chosen)
    base = os.environ.get("XDG_CACHE_HOME", "")
    if not os.path.isabs(base):  # the XDG specification says to ignore a relative one
        base = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    return _from_home(base) / "motifscan"


def _from_home(path: str) -> Path:
    expanded = os.path.expanduser(path)
    if path.startswith("~") and not os.path.isabs(expanded):
        raise OSError(errno.ENOENT, "there is no home folder")
    return Path(expanded)


def _entry(name: str, kinds: str) -> tuple[Path, bytes]:
    """The path and key of an entry. Raises OSError if there is no folder that can be trusted."""
    place = folder()
    try:
        status = place.stat()
    except OSError:
        place.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = place.stat()
    if not _is_private(status):
        raise OSError(errno.EPERM, "other users can write to it", str(place))
    key = f"{name} {kinds} {_fingerprint()}".encode()
    return place / f"{name}-{zlib.crc32(key):08x}.o", key


def _is_private(status: os.stat_result) -> bool:
    """Whether only this user and root can change it. Whoever can, can make us run their code."""
    if status.st_uid not in (0, os.geteuid()) or status.st_mode & stat.S_IWOTH:
        return False
    if not status.st_mode & stat.S_IWGRP:
        return True
    import grp
    import pwd

    try:  # many systems give each user a group of their own, and let it write
        group, user = grp.getgrgid(status.st_gid), pwd.getpwuid(status.st_uid).pw_name
    except KeyError:
        return False
    return group.gr_name == user and set(group.gr_mem) <= {user}


def _compile(name: str, kinds: str, build: Callable[[str, str], bytes]) -> bytes:
    if on_compile:
        on_compile()
    return build(name, kinds)


def _tell_unusable(fault: OSError) -> None:
    global _has_told
    if not _has_told:
        _has_told = True
        cause = f"{fault.filename}: " * bool(fault.filename) + str(fault.strerror)
        warn(
            f"the cache of compiled kernels cannot be used ({cause}), so every run compiles them "
            "again; set MOTIFSCAN_CACHE_DIR to a folder that only you can write to"
        )


@functools.cache
def _fingerprint() -> str:
    """All that the code depends on. The nodes of a cluster share a home folder, but not a CPU."""
    import llvmlite

    numba = importlib.util.find_spec("numba")
    assert numba and numba.origin
    sources = [
        os.path.join(os.path.dirname(numba.origin), "_version.py"),
        f"{_PACKAGE}/alphabet.py",
    ]
    for room in ("kernels", "kernels/toolkit", "native"):
        names = sorted(name for name in os.listdir(f"{_PACKAGE}/{room}") if name.endswith(".py"))
        sources += [f"{_PACKAGE}/{room}/{name}" for name in names]
    checksum = 0
    for source in sources:
        with open(source, "rb", buffering=0) as file:
            checksum = zlib.crc32(file.read(), checksum)
    system, settings = os.uname(), [os.environ.get(name) for name in _SETTINGS]
    is_cpu_named = None not in settings[:2]  # as for an image that runs on other machines
    cpu = system.sysname, system.machine, "" if is_cpu_named else _host_cpu()
    return repr((checksum, llvmlite.__version__, cpu, settings))


def _host_cpu() -> str:
    """Its model and features. Linux tells them in far less time than LLVM takes to load."""
    with contextlib.suppress(OSError), open("/proc/cpuinfo", "rb", buffering=0) as file:
        lines = file.read(1 << 13).partition(b"\n\n")[0].decode(errors="replace").split("\n")
        if os.uname().machine == "x86_64" and any(line.startswith("flags") for line in lines):
            wanted = "vendor_id", "cpu family", "model", "flags"
            return " ".join(line for line in lines if line.startswith(wanted))
    import llvmlite.binding as llvm

    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on every system
        features = ""
    return f"{llvm.get_host_cpu_name()} {features}"


def _seal(key: bytes, code: bytes) -> bytes:
    """An entry opens with its whole key, so two keys that share a file name cannot be confused."""
    return key + zlib.crc32(code).to_bytes(4) + code


def _read(path: Path, key: bytes) -> bytes | None:
    try:
        with open(path, "rb") as file:
            entry = file.read() if _is_private(os.fstat(file.fileno())) else b""
    except OSError:
        return None
    code = entry[len(key) + 4 :]
    return code if entry == _seal(key, code) else None


def _write(path: Path, key: bytes, code: bytes) -> None:
    draft = path.with_suffix(f".{os.urandom(6).hex()}.tmp")
    try:
        draft.touch(0o644, exist_ok=False)
        draft.write_bytes(_seal(key, code))
        draft.replace(path)
    except OSError as fault:
        raise OSError(fault.errno, fault.strerror, str(path.parent)) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


@contextlib.contextmanager
def _turn(path: Path) -> Iterator[None]:
    """Let one of many workers compile while the others wait.

    The holder of the lock may be stopped, or on a node that hangs. So after a while, and where the
    file system has no locks, each compiles for itself.
    """
    import fcntl

    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):
            lock = stack.enter_context(path.with_suffix(".lock").open("a"))
            deadline = time.monotonic() + LOCK_SECONDS
            while time.monotonic() < deadline:
                with contextlib.suppress(BlockingIOError):
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(0.02)
        yield
