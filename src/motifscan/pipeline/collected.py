"""The six scans with all their results in one Table."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, ParamSpec

from motifscan import stream
from motifscan.pipeline.results import Stream
from motifscan.rows.table import Table, concatenate

Arguments = ParamSpec("Arguments")


def _collecting(streaming: Callable[Arguments, Stream]) -> Callable[Arguments, Table]:
    @functools.wraps(streaming, assigned=("__name__", "__qualname__", "__doc__"))
    def collect(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Table:
        with streaming(*arguments, **keywords) as tables:
            return concatenate(tables._scan.schema, tables)

    described: Any = collect
    described.__signature__ = inspect.signature(streaming).replace(return_annotation=Table)
    return collect


find = _collecting(stream.find)
p53 = _collecting(stream.p53)
repeats = _collecting(stream.repeats)
kmers = _collecting(stream.kmers)
pwm = _collecting(stream.pwm)
pcr = _collecting(stream.pcr)
