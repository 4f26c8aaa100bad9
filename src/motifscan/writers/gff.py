"""GFF3, version 1.26 of the Sequence Ontology's specification."""

import string
from collections.abc import Iterable

from motifscan.rows.columns import Schema
from motifscan.writers.template import NAMING_COLUMNS, Escaping, Field, Template, require_intervals

_OWN_COLUMNS = ("seqid", "start", "end", "strand", "score")


def _percent_encoding(special: Iterable[int]) -> Escaping:
    codes = {byte: b"%%%02X" % byte for byte in special}
    return Escaping(bytes(codes), lambda text: b"".join(codes.get(b, bytes([b])) for b in text))


def template(columns: Schema, feature: str) -> Template:
    require_intervals(columns, "GFF3")
    allowed = (string.ascii_letters + string.digits + ".:^*$@!+_?-|").encode()
    in_seqid = _percent_encoding(byte for byte in range(256) if byte not in allowed)
    in_attribute = _percent_encoding([*range(32), 127, *b"%;=&,"])
    fields = {name: Field(name, in_attribute) for name in columns}
    line: list[str | Field] = [
        *(Field("seqid", in_seqid), f"\tmotifscan\t{feature}\t"),
        *(fields["start"], "\t", fields["end"], "\t"),
        *(fields.get("score", "."), "\t", fields.get("strand", "."), "\t.\tName="),
        next((fields[name] for name in NAMING_COLUMNS if name in fields), "p53"),
    ]
    for name in columns:
        if name not in _OWN_COLUMNS:
            line += f";{name}=", fields[name]
    return Template(line, preamble="##gff-version 3\n", is_indexable=True, fills_empty=True)
