"""The same bases give the same output, however they are stored."""

import bz2
import gzip
import lzma

import oracle
import pytest
import support
from support import any_cut, as_file, bases, fasta, random_records, rows

import motifscan
from motifscan.formats import compression, sources

try:
    from compression import zstd
except ImportError:
    from backports import zstd

pytestmark = pytest.mark.kernels

FORMATS = {
    "fasta": lambda rng, records: fasta(records, rng.choice([1, 9, 64, 10**6])),
    "fastq": lambda rng, records: support.fastq(records, rng.choice([1, 9, 10**6])),
    "genbank": lambda rng, records: support.genbank(records),
    "embl": lambda rng, records: support.embl(records),
    "2bit": lambda rng, records: support.twobit(records, rng.choice("<>"), rng.randint(0, 1)),
}
SAVED_AS = [
    lambda text: text.encode(),
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.replace("\n", "\r").encode(),
    lambda text: text.rstrip("\n").encode(),
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.encode("utf-16-be"),
    lambda text: ("# a comment\n\n" + text + "\n\n").encode(),
]
COMPRESSIONS = [gzip.compress, bz2.compress, lzma.compress, zstd.compress, support.bgzf]


def everything(source, **options):
    """Each base with its place, and what lies across line ends."""
    return rows(motifscan.find(source, ["N", "N(7)"], **options))


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("seed", range(40))
def test_any_format_wrapping_compression_and_chunk_size(name, seed, rng, write, monkeypatch):
    for module in (sources, compression):
        monkeypatch.setattr(module, "BLOCK_SIZE", rng.choice([1, 37, 1 << 20]))
    monkeypatch.setattr(sources, "FIRST_BLOCK", rng.choice([3, 1 << 14]))
    records = [
        (seqid, text.translate(str.maketrans("RY", "NN")) if name == "2bit" else text)
        for seqid, text in random_records(rng)
    ]
    records = (
        [(seqid, text or "A") for seqid, text in records]
        if name in ("genbank", "embl")
        else records
    )
    records.append(("last", bases(rng, rng.choice([1, 5000]))))
    data = FORMATS[name](rng, records)
    data = rng.choice(SAVED_AS)(data) if isinstance(data, str) else data
    if rng.random() < 0.5:
        compress, cut = rng.choice(COMPRESSIONS), rng.randint(0, len(data))
        data = compress(data[:cut]) + compress(data[cut:])
    cut = any_cut(rng) | ({"chunk_size": 333} if len(records[-1][1]) > 1 else {})
    assert everything(rng.choice([write, as_file])(data), **cut) == everything(dict(records))


@pytest.mark.parametrize("chunk_size", [1, 2, 3, 7, None])
@pytest.mark.parametrize(
    ("text", "records"),
    [
        (">a>b c\nAC GT 12\n\n\tUu\n", [("a>b", "ACGTTT")]),
        ("> a b\nA-C.G*Xx\n", [("a", "ANCNGNNN")]),
        (">\nAC\n>b\n>\t\nGT", [("unnamed_1", "AC"), ("unnamed_3", "GT")]),
        (">a\nAC\n>a\nGT\n", [("a", "AC"), ("a", "GT")]),
        (">a\nAC\n;a comment > x\nGT\n", [("a", "ACGT")]),
        (">a\nAC\n\ufeff>b\nGT\n\x1a", [("a", "AC"), ("b", "GT")]),
        ("A title, of sorts\n>遺伝子 x\nACGTACGTAC\n", [("遺伝子", "ACGTACGTAC")]),
        (">caf\xe9\nAC\n".encode("latin-1"), [("café", "AC")]),
        ("acgt\nACGT", [("unnamed_1", "ACGTACGT")]),
        ("        1 gatcctccat atacaacggt\n", [("unnamed_1", "GATCCTCCATATACAACGGT")]),
        (">a\nACG" + "\n" * 3000 + "TACG\n", [("a", "ACGTACG")]),
        ("", []),
        ("\n\n", []),
    ],
)
def test_fasta_as_people_write_it(text, records, chunk_size, write):
    chunk_size = chunk_size if len(text) < 100 else 2
    expected = oracle.find(records, ["N", "N(7)"])
    assert everything(write(text), chunk_size=chunk_size) == expected
    assert everything(as_file(text), chunk_size=chunk_size) == expected


@pytest.mark.parametrize("name", FORMATS)
def test_skip_masked(name, rng):
    data = FORMATS[name](rng, [("s", "ACgtaC" * 30)])
    counts = rows(motifscan.kmers(as_file(data), 1, skip_masked=True))
    unmasked = [("A", 60), ("C", 60), ("G", 30), ("T", 30)]
    assert counts == (unmasked if name in ("genbank", "embl") else [("A", 30), ("C", 60)])


def test_headers_up_to_the_limit(write):
    name = "n" * (1 << 20)
    for source in (write, as_file):
        assert motifscan.find(source(f">{name}\nAC\n"), "AC", chunk_size=99_999)[0].seqid == name
        with pytest.raises(motifscan.InputError, match="limit of 1,048,576"):
            motifscan.find(source(f">a\nA\n>{name * 3}\nAC\n"), "AC", chunk_size=99_999)
