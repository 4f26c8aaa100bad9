"""What `help()` and notebooks show of the public functions."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from motifscan.requests.common import Options, Request

Function = TypeVar("Function", bound=Callable[..., Any])

_COMMON = [
    inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=getattr(Request, name), annotation=kind
    )
    for name, kind in Options.__annotations__.items()
]


def spell_out_options(function: Function) -> Function:
    """List the common keywords by name in place of `**options`, as type checkers already do."""
    signature = inspect.signature(function)
    *own, _ = signature.parameters.values()
    described: Any = function
    described.__signature__ = signature.replace(parameters=[*own, *_COMMON])
    return function
