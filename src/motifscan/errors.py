"""What can go wrong, by who can mend it."""

import re
import sys
import warnings

# Control characters but the line end, and the marks that turn the direction of writing around.
_UNPRINTABLE = r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]"


class MotifscanError(Exception):
    """Base of every error that motifscan raises on purpose."""

    def __str__(self) -> str:
        return printable(super().__str__())


class UsageError(MotifscanError, ValueError):
    """An option or pattern is wrong, or two of them do not go together."""


class InputError(MotifscanError):
    """A file is missing, damaged, or not what it should be."""


class WorkerError(MotifscanError):
    """A worker died before it had finished."""


class InputWarning(UserWarning):
    """The input was read, but something in it deserves a look."""


def warn(message: str) -> None:
    warnings.warn(printable(message), InputWarning, stacklevel=3)


def printable(message: str) -> str:
    """Messages quote names from the user's files, and a terminal would obey their escape codes."""
    return re.sub(_UNPRINTABLE, lambda found: ascii(found[0])[1:-1], message)


def require_supported_system() -> None:
    if sys.platform == "win32":
        raise MotifscanError("Windows is not supported; motifscan runs on Linux, so use WSL")
