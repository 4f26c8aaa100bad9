"""Classes that hold a few named fields."""

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

Fields = TypeVar("Fields")


@dataclass_transform(eq_default=False, field_specifiers=(field,))
def struct(cls: type[Fields]) -> type[Fields]:
    """A dataclass with `__init__` alone: every generated method is paid for at each start."""
    cls.__doc__ = cls.__doc__ or cls.__name__  # or dataclass would take long to make one up
    return dataclass(slots=True, eq=False, repr=False)(cls)
