"""Compile every kernel before any scan needs it."""

import multiprocessing
import os
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from motifscan.native import cache


def variants() -> list[tuple[str, str]]:
    lines = Path(__file__).with_name("variants.txt").read_text().splitlines()
    return [(name, kinds) for name, kinds in (line.split() for line in lines if line[0] != "#")]


def compile_missing(processes: int) -> Iterator[None]:
    """Yields once for each variant. Raises OSError if the cache cannot be used."""
    # Other users may read it, as an image is often built by root and run by another.
    cache.folder().mkdir(mode=0o755, parents=True, exist_ok=True)
    missing = [variant for variant in variants() if not cache.holds(*variant)]
    yield from [None] * (len(variants()) - len(missing))
    with ProcessPoolExecutor(processes, multiprocessing.get_context("spawn")) as pool:
        try:
            yield from pool.map(_store, missing)
        finally:
            pool.shutdown(cancel_futures=True)


def _store(variant: tuple[str, str]) -> None:
    os.environ.update(cache.COMPILER_SETTINGS)
    from motifscan.native import compiler

    cache.store(*variant, compiler.object_code(*variant))
