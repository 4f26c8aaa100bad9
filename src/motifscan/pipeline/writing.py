"""A scan's rows to their destination, and to a picture."""

import contextlib
import os
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from motifscan.choices import FORMATS
from motifscan.errors import UsageError
from motifscan.paths import PathLike
from motifscan.pipeline.scan import Scan
from motifscan.rows.columns import Rows
from motifscan.writers import destination
from motifscan.writers.destination import Output
from motifscan.writers.template import Renderer


def write(
    scan: Scan, output: Output, format: str | None, header: bool, plot: PathLike | None
) -> None:
    if scan.job is None:
        return
    format = format or destination.format_for(output)
    if format not in FORMATS:
        raise UsageError(f"there is no format {format!r}; there are {', '.join(FORMATS)}")
    template = import_module(f"motifscan.writers.{format}").template(scan.schema, scan.job.feature)
    renderer = Renderer(template, scan.schema)
    destination.refuse_inputs(output, scan.files_read())

    def convert(rows: Rows) -> Iterator[memoryview | Rows]:
        yield from renderer.render(rows)
        if plot is not None:
            yield rows

    with (
        destination.naming_errors(output),
        destination.open_output(output) as file,
        contextlib.nullcontext() if plot is None else _drawing(scan, plot, output) as picture,
    ):
        # The header waits for the first rows, so that a file refused at once prints nothing.
        opening = (template.preamble + template.header * header).encode()
        for result in scan.results(convert):
            if isinstance(result, Rows):
                assert picture
                picture.add(result)
            else:
                scan.before_writing()
                file.write(opening)
                file.write(result)
                opening = b""
        scan.before_writing()
        file.write(opening)
        file.flush()  # a full disk must show before the picture replaces an older one


@contextlib.contextmanager
def _drawing(scan: Scan, plot: PathLike, output: Output) -> Iterator[Any]:
    from motifscan.plots import start

    if isinstance(output, str | os.PathLike) and os.path.realpath(output) == os.path.realpath(plot):
        raise UsageError("--plot and --output name the same file")
    destination.refuse_inputs(plot, scan.files_read())
    picture = start(scan.job, plot)
    scan.watchers.append(picture.see)
    with destination.open_output(plot) as file:
        yield picture
        with destination.naming_errors(plot):
            picture.save(file)
            file.flush()
