"""Tab-separated values, for awk and cut as much as for pandas and R."""

from motifscan.rows.columns import Schema
from motifscan.writers.template import FORMULA, Escaping, Field, Template


def on_one_line(text: bytes) -> bytes:
    return text.replace(b"\t", rb"\t").replace(b"\n", rb"\n").replace(b"\r", rb"\r")


def _escape(text: bytes) -> bytes:
    """Readers of CSV take a leading quote to open a field, and would swallow the rows after it."""
    text = on_one_line(text)
    return b'"%s"' % text.replace(b'"', b'""') if text.startswith(b'"') else text


def template(columns: Schema, feature: str) -> Template:
    escaping = Escaping(b'\t\n\r"', _escape)
    line = [part for name in columns for part in ("\t", Field(name, escaping))]
    return Template(line[1:], header=escaping.header(columns, "\t"), cautions=[FORMULA])
