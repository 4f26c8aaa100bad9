"""Damaged files may be read or refused, but never crash or hang. MOTIFSCAN_FUZZ sets the rounds."""

import gzip
import os
import struct

import pytest
import support
from support import as_file, random_records, rows

import motifscan
from motifscan.chunker.regions import Regions
from motifscan.sheets import loci, matrices, regions
from motifscan.sheets import patterns as lists

pytestmark = [pytest.mark.kernels, pytest.mark.filterwarnings("ignore::motifscan.InputWarning")]

ROUNDS = int(os.environ.get("MOTIFSCAN_FUZZ", 200))
SPLINTERS = [
    b">",
    b"\n>",
    b"@",
    b"\n+\n",
    b"//",
    b"\r",
    b"\n",
    b"\0",
    b"\xff\xff\xff\xff",
    b"ORIGIN",
    b"\nLOCUS ",
    b";",
    b'"',
    b"\t",
    b"9" * 30,
    b"-",
    b"(",
    b"nan",
    b"1e999",
    b"\xef\xbb\xbf",
]
SEQUENCE_FILES = {
    "fasta": lambda records: support.fasta(records).encode(),
    "fastq": lambda records: support.fastq(records, 40).encode(),
    "genbank": lambda records: support.genbank(records).encode(),
    "embl": lambda records: support.embl(records).encode(),
    "2bit": support.twobit,
    "sam": lambda records: "".join(
        f"{name}\t16\t*\t0\t0\t*\t*\t0\t0\t{text or '*'}\t*\n" for name, text in records
    ).encode(),
    "bam": lambda records: (
        b"BAM\1"
        + bytes(8)
        + b"".join(
            struct.pack("<I8xB5xHI12x", 34 + 3 * len(text), 2, 16, len(text))
            + b"r\0"
            + bytes(3 * len(text))
            for _, text in records
        )
    ),
    "gfa": lambda records: "".join(f"S\t{name}\t{text}A\n" for name, text in records).encode(),
    "gzip": lambda records: gzip.compress(support.fasta(records).encode(), mtime=0),
    "bgzf": lambda records: support.bgzf(support.fasta(records).encode()),
}
SIDE_FILES = {
    "patterns": (
        lambda path: lists.gather(None, path, None),
        "name,pattern\na,ACN(0,3)[AG]\nb,GG|TT\n",
    ),
    "fasta patterns": (lambda path: lists.gather(None, path, None), ">a\nACGT\n>b\nGGN{2}\n"),
    "bed": (
        lambda path: Regions([], regions.read(path)),
        "track x\nchrom\tstart\tend\nchr1\t5\t90\tx\n",
    ),
    "catalogue": (
        loci.read_catalog,
        (support.ROOT / "tests/released/1.0.0/catalogue.tsv").read_text(),
    ),
    "jaspar": (matrices.read_matrices, ">m x\nA [1 2]\nC [0 3]\nG [4 4]\nT [9 0]\n"),
    "meme": (
        matrices.read_matrices,
        "MEME version 4\nMOTIF m\nletter-probability matrix: w= 1 nsites= 9\n0.1 0.2 0.3 0.4\n",
    ),
    "transfac": (matrices.read_matrices, "ID m\nP0 A C G T\n01 1 2 3 4 N\n02 4 0 0 0 A\n//\n"),
}


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        at = rng.randint(0, len(data))
        new = rng.choice([b"", rng.randbytes(1), rng.choice(SPLINTERS), data[: rng.randint(0, 80)]])
        data[at : at + rng.choice([0, 1, len(new), 20, 10**6])] = new
    return bytes(data)


def outcome(source, **options):
    try:
        return rows(motifscan.find(source, "NN", threads=1, **options))
    except motifscan.InputError:
        return "refused"


@pytest.mark.parametrize("name", SEQUENCE_FILES)
def test_sequence_files(name, rng, write):
    refusals = 0
    for _ in range(ROUNDS):
        data = damaged(rng, SEQUENCE_FILES[name](random_records(rng, longest=90)))
        whole = outcome(as_file(data))
        assert (
            outcome(rng.choice([write, as_file])(data), chunk_size=rng.choice([5, 31])) == whole
        ), data
        refusals += whole == "refused"
    assert 0 < refusals < ROUNDS


@pytest.mark.parametrize("name", SIDE_FILES)
def test_side_files(name, rng, write):
    read, text = SIDE_FILES[name]
    refusals = 0
    for _ in range(ROUNDS):
        path = write(damaged(rng, text.encode()))
        try:
            read(path)
        except motifscan.InputError as error:
            assert str(error).startswith(str(path))
            refusals += 1
    assert 0 < refusals < ROUNDS


def test_patterns(rng):
    accepted = 0
    for _ in range(10 * ROUNDS):
        pattern = "".join(rng.choices("AACGNN[]{}()^|,012 é", k=rng.randint(0, 7)))
        try:
            motifscan.find({"s": "ACGTNACCA"}, pattern, mismatches=rng.randint(0, 1))
            accepted += 1
        except motifscan.UsageError as error:
            assert "pattern" in str(error)
    assert accepted
