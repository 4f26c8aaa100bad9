"""What the small formats share: each file is read whole, by Biopython."""

import io
import warnings
from collections.abc import Iterator
from pathlib import PurePath

from motifscan.charsets import to_utf8
from motifscan.errors import InputError
from motifscan.formats.blocks import Buffer, Reading


def to_fasta(data: bytes, dialects: list[str], title: str, reading: Reading) -> Iterator[Buffer]:
    """`dialects` are Biopython's names of formats. The first that reads the data is taken."""
    from Bio import SeqIO

    faults = []
    for dialect in dialects:
        file: io.IOBase = io.BytesIO(data)
        if dialect not in ("snapgene", "abi"):
            file = io.StringIO(to_utf8(data).decode().lstrip(), newline=None)
        try:
            with warnings.catch_warnings(action="ignore"):
                records = [(r, bytes(r.seq)) for r in SeqIO.parse(file, dialect)]
        except Exception as error:  # each parser has its own kinds
            faults.append(str(error)[:200] or "it ends too early")
            continue
        if not records or not all(_fits(bases, data, dialect) for _, bases in records):
            faults.append("its sequences are missing, or not of the stated length")
            continue
        for record, bases in records:
            reading.says_circular |= record.annotations.get("topology") == "circular"
            name = PurePath(reading.name).stem if record.id.startswith("<unknown") else record.id
            # A question mark is missing data in an alignment.
            yield b"\n> %s\n0%s" % ("_".join(name.split()).encode(), bases.replace(b"?", b"N"))
        return
    raise InputError(f"this {title} file is cut short or damaged ({faults[0]})")


def _fits(bases: bytes, data: bytes, dialect: str) -> bool:
    """PHYLIP's dialects differ in where a name ends. Only the stated length tells them apart."""
    return not dialect.startswith("phylip") or len(bases) == int(data[:4096].split()[1])
