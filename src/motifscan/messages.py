"""What a scan tells beside its rows, short of a warning.

The command line listens and prints. In Python the messages go to the logger `motifscan`.
"""

from collections.abc import Callable

from motifscan.errors import printable

listener: Callable[[str, str], None] | None = None  # takes "note" or "detail", and the message


def note(message: str) -> None:
    """How something with two readings was read, or why an answer is empty. `-q` hides it."""
    _tell("note", message)


def detail(message: str) -> None:
    """What only `-v` shows."""
    _tell("detail", message)


def _tell(kind: str, message: str) -> None:
    if listener:
        listener(kind, printable(message))
    else:
        import logging

        level = logging.INFO if kind == "note" else logging.DEBUG
        logging.getLogger("motifscan").log(level, "%s", printable(message))
