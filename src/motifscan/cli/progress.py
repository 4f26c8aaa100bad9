"""A progress bar for work that takes over a second, and messages that do not tear it."""

import sys
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self

import click

if TYPE_CHECKING:
    from motifscan.chunker.chunk import Layout
    from motifscan.pipeline.scan import Scan

_DELAY, _REFRESH = 1.0, 0.2  # seconds


class Progress:
    """If rows may reach the terminal too, the bar leaves for good before the first is written."""

    def __init__(self, shown: bool, rows_on_terminal: bool) -> None:
        self._shown, self._rows_on_terminal = shown, rows_on_terminal
        self._bar: Any = None
        self._lock = threading.RLock()
        self._ended = threading.Event()
        self._total: int | None = None
        self._read = 0
        self._last: Layout | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._end()

    @property
    def bases(self) -> int:
        return self._last.bases_before + int(self._last.lengths.sum()) if self._last else 0

    def follow(self, scan: "Scan") -> None:
        sizes = [source.size for source in scan.sources]
        self._total = None if None in sizes else sum(filter(None, sizes))
        scan.watchers.append(self._see)
        if self._rows_on_terminal:
            scan.before_writing = self._end
        if self._shown and scan.job:
            threading.Thread(target=self._draw, name="motifscan-progress", daemon=True).start()

    def say(self, message: str) -> None:
        with self._lock:
            if self._bar is not None:
                self._bar.clear()
            click.echo(message, err=True)

    def say_once(self, message: str) -> Callable[[], None]:
        unsaid = [message]
        return lambda: self.say(unsaid.pop()) if unsaid else None

    def _see(self, layout: "Layout") -> None:
        self._read += layout.provenance.progress
        self._last = layout

    def _draw(self) -> None:
        if self._ended.wait(_DELAY):
            return
        from tqdm import tqdm

        while True:
            with self._lock:
                if self._ended.is_set():
                    return
                if self._bar is None:
                    tqdm.set_lock(threading.RLock())  # its own would be a semaphore left behind
                    self._bar = tqdm(
                        total=self._total,
                        initial=self._read,
                        unit="B",
                        unit_scale=True,
                        leave=False,
                        dynamic_ncols=True,
                        file=sys.stderr,
                    )
                self._bar.n = min(self._read, self._total or self._read)
                self._bar.set_description("finishing" if self._bar.n == self._total else "reading")
            self._ended.wait(_REFRESH)

    def _end(self) -> None:
        with self._lock:
            self._ended.set()
            if self._bar is not None:
                self._bar.close()
                self._bar = None
