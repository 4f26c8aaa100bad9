"""Draws the picture of `--plot`.

In come the rows of a scan, which are summed up in a space that does not grow with the input. Out
comes a PNG, SVG or PDF file. A picture is a file here with a class `Drawing`, and each job names
the one that suits its rows.
"""

import importlib.util
import os
from importlib import import_module
from typing import Any

from motifscan.errors import UsageError
from motifscan.paths import PathLike
from motifscan.plots.picture import Picture
from motifscan.plots.subject import subject_of

_FORMATS = ("png", "svg", "pdf")


def start(job: Any, request: Any, inputs: list[str], path: PathLike) -> Picture:
    """Checks all that can be checked before the scan."""
    format = os.path.splitext(path)[1][1:].lower()
    if format not in _FORMATS:
        raise UsageError(f"--plot {path}: end the name in .png, .svg or .pdf")
    if not importlib.util.find_spec("matplotlib"):
        raise UsageError("--plot needs matplotlib; in the clone run: pip install '.[plot]'")
    drawing = import_module(f"motifscan.plots.{job.picture}").Drawing
    return drawing(job, subject_of(request, inputs), format)
