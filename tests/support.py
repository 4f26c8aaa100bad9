"""Random input, files in each format, and ways to run motifscan."""

import io
import os
import struct
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SAMPLE, MATRIX = ROOT / "data" / "chr20_sample.fa", ROOT / "data" / "MA0106.3.jaspar"
SHARED = ROOT.parent / "shared"
COMMAND = [sys.executable, "-m", "motifscan"]
ENGINES = ["bitplane", "bap4bit", "kmp", "dfa", "coex"]

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the public test files are not beside the clone"
)


def run(*arguments, input=b"", status=0, env=None, prefix=(), **settings):
    """The real command line. Checks its status, and that it shows no traceback."""
    done = subprocess.run(
        [*prefix, *COMMAND, *map(str, arguments)],
        input=input.encode() if isinstance(input, str) else input,
        capture_output=True,
        env=os.environ | (env or {}),
        timeout=200,
        **settings,
    )
    done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode()
    assert "Traceback" not in done.err, done.err
    assert done.returncode == status, done.err
    return done


def wait_until(condition):
    deadline = time.monotonic() + 100
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def rows(table):
    return [tuple(row) for row in table]


def as_file(content):
    return io.BytesIO(content.encode() if isinstance(content, str) else content)


def bases(rng, length, letters="ACGT"):
    return "".join(rng.choices(letters, k=length))


def random_records(rng, longest=150):
    """Some repetitive, some with ambiguous letters, some empty."""
    records = []
    for number in range(rng.randint(1, 4)):
        letters = rng.choice(["ACGT", "ACGT", "AT", "AAAC", "ACGTACGTACGTNRYacgtn"])
        length, sequence = rng.choice([0, 3, longest // 3, longest, longest]), ""
        while len(sequence) < length:
            sequence += bases(rng, rng.randint(1, 7), letters) * rng.choice([1, 1, 1, 2, 4, 12])
        records.append((f"r{number}", sequence[:length]))
    return records


def wrap(text, width):
    return [text[start : start + width] for start in range(0, len(text), width)]


def fasta(records, width=60, newline="\n"):
    lines = [line for name, text in records for line in (f">{name} note", *wrap(text, width))]
    return "".join(line + newline for line in lines)


def fastq(records, width=10**6):
    lines = []
    for name, text in records:
        lines += f"@{name} note", *(wrap(text, width) or [""]), "+"
        lines += wrap(("@+>I" * len(text))[: len(text)], width) or [""]
    return "".join(line + "\n" for line in lines)


def genbank(records):
    lines = []
    for name, text in records:
        lines += (
            f"LOCUS       {name} {len(text)} bp    DNA     linear",
            "FEATURES   Location",
            "ORIGIN",
        )
        for number, line in enumerate(wrap(text.lower(), 60)):
            lines.append(f"{60 * number + 1:9} " + " ".join(wrap(line, 10)))
        lines.append("//")
    return "".join(line + "\n" for line in lines)


def embl(records):
    lines = []
    for name, text in records:
        lines += (
            f"ID   {name}  standard; DNA; {len(text)} BP.",
            "XX",
            f"SQ   Sequence {len(text)} BP;",
        )
        for number, line in enumerate(wrap(text.lower(), 60)):
            lines.append(f"     {' '.join(wrap(line, 10)):70}{60 * number + len(line):5}")
        lines.append("//")
    return "".join(line + "\n" for line in lines)


def twobit(records, order="<", version=0):
    def blocks(text, wanted):
        inside = [False, *map(wanted, text), False]
        edges = [i for i in range(len(text) + 1) if inside[i] != inside[i + 1]]
        starts, ends = edges[::2], edges[1::2]
        sizes = [end - start for start, end in zip(starts, ends, strict=True)]
        return struct.pack(f"{order}{1 + len(edges)}I", len(starts), *starts, *sizes)

    offset_format = order + "IQ"[version]
    index, body = b"", b""
    first = 16 + sum(1 + len(name) + struct.calcsize(offset_format) for name, _ in records)
    for name, text in records:
        index += bytes([len(name)]) + name.encode() + struct.pack(offset_format, first + len(body))
        ranks = [max("TCAG".find(letter), 0) for letter in text.upper() + "TTT"]
        packed = bytes(
            sum(ranks[i + j] << 6 - 2 * j for j in range(4)) for i in range(0, len(text), 4)
        )
        body += struct.pack(order + "I", len(text)) + blocks(
            text, lambda c: c.upper() not in "ACGT"
        )
        body += blocks(text, str.islower) + bytes(4) + packed
    return struct.pack(order + "4I", 0x1A412743, version, len(records), 0) + index + body


def bgzf(data, block=200):
    from Bio.bgzf import BgzfWriter

    file = io.BytesIO()
    file.close, file.mode = (lambda: None), "wb"
    with BgzfWriter(fileobj=file) as writer:
        for part in wrap(data, block):
            writer.write(part)
            writer.flush()
    return file.getvalue()


def any_cut(rng):
    """Options that must not change a result."""
    return {
        "chunk_size": rng.choice([1, 2, 5, 17, 64, 200, None]),
        "threads": rng.choice([1, 1, 2, 3]),
    }
