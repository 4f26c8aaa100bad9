"""Compile in a helper process, so that Numba's memory and settings stay out of the scan's.

The helper reads lines of "name kinds". It answers each with the object code, or in the background
stores that in the cache. It ends when it is idle, and at once when its parent does.
"""

import atexit
import contextlib
import gc
import os
import queue
import subprocess
import sys
import threading

from motifscan.native import cache

_IDLE_SECONDS = 3
_helpers: dict[tuple[int, str], "subprocess.Popen[bytes]"] = {}  # by parent and mode


def object_code(name: str, kinds: str) -> bytes | None:
    """None if no helper can be had."""
    for _ in range(2):  # the first may just have ended
        helper = _ask("answer", name, kinds)
        if helper and helper.stdout:
            size = int.from_bytes(helper.stdout.read(4))
            if size and len(code := helper.stdout.read(size)) == size:
                return code
            helper.kill()
            helper.wait()
    return None


def store_in_background(name: str, kinds: str) -> None:
    _ask("store", name, kinds)


def _ask(mode: str, name: str, kinds: str) -> "subprocess.Popen[bytes] | None":
    with contextlib.suppress(OSError):
        helper = _helpers.get((os.getpid(), mode))
        if helper is None or helper.poll() is not None:
            if helper:
                helper.communicate()  # which closes its pipes
            path = os.pathsep.join(filter(None, sys.path))
            helper = _helpers[os.getpid(), mode] = subprocess.Popen(
                [sys.executable or "", "-P", "-m", __name__, mode],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | cache.COMPILER_SETTINGS | {"PYTHONPATH": path},
            )
        assert helper.stdin
        os.write(helper.stdin.fileno(), f"{name} {kinds}\n".encode())
        return helper
    return None


@atexit.register
def _dismiss() -> None:
    for (parent, _), helper in _helpers.items():
        if parent == os.getpid():
            helper.communicate()


def _serve(mode: str) -> None:
    gc.disable()
    requests: queue.SimpleQueue[list[str]] = queue.SimpleQueue()
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints is no answer

    def listen() -> None:
        for line in sys.stdin:
            requests.put(line.split())
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    from motifscan.native import compiler

    with contextlib.suppress(queue.Empty):
        while True:
            name, kinds = requests.get(timeout=_IDLE_SECONDS)
            if mode == "store":
                cache.fetch(name, kinds, compiler.object_code)
            else:
                code = compiler.object_code(name, kinds)
                answers.write(len(code).to_bytes(4) + code)
                answers.flush()
    os._exit(0)


if __name__ == "__main__":
    _serve(sys.argv[1])
