"""The error for a pattern that cannot be read."""

from motifscan.errors import UsageError


class PatternError(UsageError):
    """Shows the pattern with a mark at the faulty place."""

    @classmethod
    def at(cls, text: str, place: int, cause: str) -> "PatternError":
        first = max(place - 30, 0)
        before = "…" * (first > 0) + text[first:place]
        shown = before + text[place : place + 30] + "…" * (len(text) > place + 30)
        shown = "".join(letter if letter.isprintable() else "?" for letter in shown)
        message = f"pattern {shown}, position {place + 1}: {cause}"
        return cls(f"{message}\n{' ' * len('pattern ' + before)}^")
