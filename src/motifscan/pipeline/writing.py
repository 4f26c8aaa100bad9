"""A scan's rows to their destination, and to a picture."""

import contextlib
import os
import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from motifscan.choices import OUTPUT_FORMATS
from motifscan.errors import UsageError
from motifscan.formats import detection
from motifscan.paths import PathLike
from motifscan.pipeline.scan import Scan
from motifscan.pipeline.stages import add_stage, ask_for_bases, ask_for_qvalues
from motifscan.rows.columns import Rows
from motifscan.writers import destination
from motifscan.writers.destination import Output
from motifscan.writers.template import Field, Renderer


def write(
    scan: Scan, output: Output, format: str | None, header: bool, plot: PathLike | None
) -> None:
    if scan.job is None:
        return
    format = format or scan.job.endings.get(destination.ending_of(output))
    format = format or destination.format_for(output)
    if format not in OUTPUT_FORMATS:
        raise UsageError(f"there is no format {format!r}; there are {', '.join(OUTPUT_FORMATS)}")
    if getattr(scan.request, "wide", False) and format not in ("tsv", "csv", "jsonl"):
        raise UsageError(
            f"-f {format} has no place for the columns of --wide; use tsv, csv or jsonl"
        )
    writer = import_module(f"motifscan.writers.{OUTPUT_FORMATS[format]}")
    template = writer.template(scan.schema, scan.job.feature)
    if template.is_of_one_pattern and len(getattr(scan.job, "pattern_names", ())) != 1:
        raise UsageError(f"-f {format} has one value for each window, so it takes one pattern")
    if any(isinstance(part, Field) and part.column == "bases" for part in template.line):
        ask_for_bases(scan.stages, scan.job)
    for stage in template.stages:
        add_stage(scan.stages, stage)
    if "qvalue" in template.extra_columns and "qvalue" not in scan.schema:
        ask_for_qvalues(scan.stages, scan.job)
    renderer = Renderer(template, scan.schema | template.extra_columns)
    destination.refuse_inputs(output, scan.files_read())

    def convert(rows: Rows) -> Iterator[memoryview | Rows]:
        if not template.whole:
            yield from renderer.render(rows)
        if plot is not None:
            yield rows

    with (
        destination.naming_errors(output),
        destination.open_output(
            output, template.is_indexable, _holds_sequence(output, format)
        ) as file,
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
        file.write(template.whole(scan.job).encode() if template.whole else opening)
        file.flush()  # a full disk must show before the picture replaces an older one


def _holds_sequence(output: Output, format: str) -> bool:
    """`-o *.fa` is an easy slip, which would replace the first genome. Our own FASTA may go."""
    if not isinstance(output, str | os.PathLike) or output == "-" or not os.path.isfile(output):
        return False
    if os.fspath(output).startswith(("/dev/", "/proc/")) and os.path.islink(output):
        return False  # a descriptor, which is written to and never replaced
    with contextlib.suppress(OSError), open(output, "rb") as file:
        start = detection.start_of_sequence(file)
        is_ours = format == "fasta" and re.match(rb">\S+:\d+-\d+\([-+.]\) ", start or b"")
        return start is not None and not is_ours
    return False


@contextlib.contextmanager
def _drawing(scan: Scan, plot: PathLike, output: Output) -> Iterator[Any]:
    from motifscan.plots import start

    if isinstance(output, str | os.PathLike) and os.path.realpath(output) == os.path.realpath(plot):
        raise UsageError("--plot and --output name the same file")
    destination.refuse_inputs(plot, scan.files_read())
    picture = start(scan.job, scan.request, [source.name for source in scan.sources], plot)
    scan.watchers.append(picture.see)
    with destination.open_output(plot) as file:
        yield picture
        with destination.naming_errors(plot):
            picture.save(file)
            file.flush()
