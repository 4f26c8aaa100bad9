"""Graphs, annotations, alignments and the files of instruments and editors."""

import io
import struct

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from support import as_file, bases, fasta, rows, run

import motifscan
from motifscan.formats import sources

pytestmark = pytest.mark.kernels

ALIGNED = {"first": "GAA--TTCAC" * 9, "second_one": "-CCGAATTC-" * 9}


def everything(source, **options):
    return rows(motifscan.find(source, ["N", "N(7)"], **options))


@pytest.mark.parametrize("seed", range(12))
def test_gfa_and_gff3_with_lines_of_any_length(seed, rng, monkeypatch):
    monkeypatch.setattr(sources, "BLOCK_SIZE", rng.choice([1, 37, 5000]))
    monkeypatch.setattr(sources, "FIRST_BLOCK", 3)
    records = [(name, bases(rng, rng.choice([1, 50, 9000]))) for name in ("1", "utg2", "c")]
    gfa = "H\tVN:Z:1.0\n" * (seed % 2)
    for name, text in records:
        gfa += (
            f"S\t{name}\t"
            + f"{len(text)}\t" * (seed % 3 == 0)
            + text
            + rng.choice(["", "\tLN:i:5"])
        )
        gfa += f"\nL\t1\t+\tc\t-\t0M\nP\tp\t{'1+,' * rng.choice([1, 3000])}\t*\n"
    gff = (
        "##gff-version 3\n"
        + "1\t.\tCDS\t1\t1\t.\t+\t0\tID=a\n" * 200
        + "##FASTA\n"
        + fasta(records)
    )
    assert everything(as_file(gfa)) == everything(as_file(gff)) == everything(dict(records))


@pytest.mark.parametrize(
    "dialect",
    ["fasta", "clustal", "stockholm", "nexus", "phylip", "phylip-relaxed", "phylip-sequential"],
)
@pytest.mark.parametrize("chunk_size", [3, None])
def test_alignments_with_their_gaps_and_without(dialect, chunk_size):
    records = [
        SeqRecord(Seq(t), n, annotations={"molecule_type": "DNA"}) for n, t in ALIGNED.items()
    ]
    SeqIO.write(records, text := io.StringIO(), dialect)
    assert everything(as_file(text.getvalue())) == everything(ALIGNED)
    degapped = everything(as_file(text.getvalue()), degap=True, chunk_size=chunk_size)
    assert degapped == everything({name: text.replace("-", "") for name, text in ALIGNED.items()})


def test_a_site_across_a_gap_longer_than_the_lookahead(write):
    text = ">s\nGAA" + "-" * 5000 + "TTC\n"
    for source in (write(text), as_file(text)):
        assert len(motifscan.find(source, "GAATTC", degap=True, chunk_size=4)) == 1


def test_snapgene(write):
    def packet(kind, content):
        return struct.pack(">BI", kind, len(content)) + content

    data = packet(9, b"SnapGene\0\1\0\x0f\0\x13") + packet(0, b"\1ttGAATTC")
    assert everything(write(data, "my plasmid.dna")) == everything({"my_plasmid": "TTGAATTC"})
    with pytest.raises(motifscan.InputError, match="SnapGene file is cut short"):
        everything(write(data[:-3]))


def test_a_sanger_trace(write):
    def entry(name, number, content, offset):
        return struct.pack(">4sI2H4I", name, number, 2, 1, len(content), len(content), offset, 0)

    called, quality = b"TTGAATTC", bytes([40] * 8)
    head = b"ABIF" + struct.pack(">H4sI2H3I", 101, b"tdir", 1, 1023, 28, 2, 56, 46)
    data = head + called + quality + entry(b"PBAS", 2, called, 30) + entry(b"PCON", 2, quality, 38)
    assert everything(write(data, "well.ab1")) == everything({"well": "TTGAATTC"})


@pytest.mark.filterwarnings("ignore:.*Sequence unavailable")
@pytest.mark.parametrize("chunk_size", [1, 2, 3, 5, 11, None])
@pytest.mark.parametrize(
    ("text", "records"),
    [
        (">a\nACG\n>?5\nTT\r\n>?unk2\r\nG\n>b\nA\n>?1", {"a": "ACGNNNNNTTNNG", "b": "AN"}),
        (">?2\nAC\n>?x\nGT\n", {"unnamed_1": "NNAC", "?x": "GT"}),
        (
            ">a\nSequence unavailable\n>b\nSA\n>c\nNo UTR is annotated for this transcript\n",
            {"b": "SA"},
        ),
    ],
)
def test_gap_lines_and_notes_in_fasta(text, records, chunk_size, write):
    for source in (write(text), as_file(text)):
        assert everything(source, chunk_size=chunk_size) == everything(records)


@pytest.mark.parametrize(
    ("options", "text", "told"),
    [
        ([], "", "standard input is empty"),
        (["--skip-masked", "--count"], ">s\ngaattcgaattcA", "--skip-masked hides"),
        ([], "LOCUS       p 6 bp DNA circular\nORIGIN\n 1 ttcgaa\n//\n", "add --circular"),
        ([], ">s\nGAA-TTC", "--degap drops"),
        (["-v"], "H\tVN:Z:1.0\nS\ta\tAC\n", "read as GFA"),
    ],
)
def test_an_empty_answer_says_why(options, text, told):
    assert told in run("find", "-p", "GAATTC", *options, input=text).err
    assert "note" not in run("find", "-p", "GAATTC", "-q", *options, input=text).err
