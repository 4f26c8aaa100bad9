"""Comma-separated values (RFC 4180), made to be opened in a spreadsheet."""

from motifscan.rows.columns import Schema
from motifscan.writers.template import FORMULA_MARKS, Escaping, Field, Template


def _escape(text: bytes) -> bytes:
    if len(text) > 1 and text.lstrip(b" \t\r\n").startswith(FORMULA_MARKS):
        text = b"'" + text  # quotes alone would not stop a spreadsheet from running it
    if any(mark in text for mark in b',"\r\n'):
        return b'"%s"' % text.replace(b'"', b'""')
    return text


def template(columns: Schema, feature: str) -> Template:
    escaping = Escaping(b',"\r\n' + b"".join(FORMULA_MARKS), _escape)
    line = [part for name in columns for part in (",", Field(name, escaping))]
    return Template(line[1:], header=escaping.header(columns, ","))
