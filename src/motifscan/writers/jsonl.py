"""JSON Lines: an object for each row."""

import json

from motifscan.rows.columns import Schema
from motifscan.writers.template import Escaping, Field, Template


def _escape(text: bytes) -> bytes:
    return json.dumps(text.decode())[1:-1].encode()


def template(columns: Schema, feature: str) -> Template:
    escaping = Escaping(bytes([*range(32), *range(127, 256)]) + b'"\\', _escape)
    line: list[str | Field] = []
    for name in columns:
        quote = '"' if columns[name] == "text" else ""
        line += "," if line else "{", f"{json.dumps(name)}:{quote}", Field(name, escaping), quote
    return Template([*line, "}"], null=b"null")
