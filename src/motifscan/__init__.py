"""Scan DNA for p53 binding sites, tandem repeats, k-mers and other motifs."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from motifscan import errors as _errors
from motifscan.errors import InputError, InputWarning, MotifscanError, UsageError, WorkerError

if TYPE_CHECKING:
    from motifscan import stream
    from motifscan.pipeline.collected import find, kmers, p53, pcr, pwm, repeats
    from motifscan.pipeline.results import Stream
    from motifscan.rows.table import Table

__version__ = "1.1.0"
__all__ = [
    "InputError",
    "InputWarning",
    "MotifscanError",
    "Stream",
    "Table",
    "UsageError",
    "WorkerError",
    "find",
    "kmers",
    "p53",
    "pcr",
    "pwm",
    "repeats",
    "stream",
]


def __getattr__(name: str) -> Any:
    """Import on first use, so that `motifscan --help` loads no NumPy."""
    if name not in __all__:
        raise AttributeError(f"module 'motifscan' has no attribute {name!r}")
    _errors.require_supported_system()
    if name == "stream":
        return import_module("motifscan.stream")
    home = {"Stream": "pipeline.results", "Table": "rows.table"}.get(name, "pipeline.collected")
    return getattr(import_module(f"motifscan.{home}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
