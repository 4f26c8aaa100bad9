"""Input that must not be read silently."""

import bz2
import gzip
import io
import lzma
import zipfile

import pytest
from support import SAMPLE, bgzf, embl, fasta, fastq, genbank, rows, run, twobit

import motifscan
from motifscan import InputError, InputWarning, limits
from motifscan.formats import compression

RECORDS = [("a", "ACGTTGCA" * 20), ("b", "GGATCC" * 30)]
TEXT = fasta(RECORDS).encode()


def zipped(name):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, TEXT)
    return file.getvalue()


def flipped(data, at):
    return data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :]


REFUSED = {
    "protein": (">p\nMEEPQSDPSVEPPLSQETFSDLWKLL\n", "record p, base 2: .*looks like protein"),
    "bare protein": ("MEEPQSDPSVEPPLSQETFSDLWKLL\n", "looks like protein"),
    "GenPept": (genbank(RECORDS).replace(" bp ", " aa "), "record a is protein"),
    "stray letter": (">s\nACGT\nAC!T\n", "record s, base 7: '!'"),
    "joined without a line end": (">a\nACGT>b\nACGT\n", "a '>' inside a line"),
    "zeros": (TEXT + bytes(99), "a zero byte"),
    "damaged BAM": (bgzf(b"BAM\x01" + bytes(50)), "BAM record 1 is damaged"),
    "colour space FASTA": ("# SOLiD\n>r\nT0120301230\n", "colour space"),
    "GFF alone": ("##gff-version 3\ns\t.\tgene\t1\t2\t.\t+\t.\tID=a\n", "give it to --regions"),
    "GFA without sequence": ("S\ta\t*\tLN:i:9\n", "no segment"),
    "cut PHYLIP": (" 2 8\na         ACGTACGT\nb         ACG\n", "PHYLIP file is cut short"),
    "endless gap": (">a\nA\n>?999999999999\nA\n", "limit of 134,217,728"),
    "zip": (zipped("a.fa"), "a zip archive"),
    "spreadsheet": (zipped("xl/workbook.xml"), "a spreadsheet"),
    "error page": ("<!DOCTYPE html>\n<html>404</html>", "an HTML page"),
    "BED": ("chr1\t10\t20\nchrX\t5\t9\n", "a table, such as BED"),
    "colour space": ("@r\nT0120301230\n+\n!IIIIIIIIII\n", "colour space"),
    "prose": ("Dear colleague, here it is.\n", "it starts 'Dear"),
    "cut gzip": (gzip.compress(TEXT)[:-5], "gzip data is cut short"),
    "damaged gzip": (flipped(gzip.compress(TEXT), -6), "gzip data is damaged"),
    "cut second member": (gzip.compress(TEXT) + gzip.compress(TEXT)[:20], "cut short"),
    "cut BGZF": (bgzf(TEXT)[:-40], "BGZF data is cut short"),
    "damaged BGZF": (flipped(bgzf(TEXT), 30), "BGZF data is damaged"),
    "damaged second bzip2": (
        bz2.compress(TEXT) + flipped(bz2.compress(TEXT), 2),
        "bzip2 data is damaged",
    ),
    "cut xz": (lzma.compress(TEXT)[:-9], "xz data is cut short"),
    "cut FASTQ": (fastq(RECORDS)[:-9], "FASTQ record 2 is cut short"),
    "long quality": ("@r\nACGT\n+\nIIIII\n", "FASTQ record 1: .*differ in length"),
    "no quality": ("@r\nACGT\n@s\nACGT\n+\nIIII\n", "FASTQ record 1: .*missing"),
    "cut 2bit": (twobit(RECORDS)[:-3], "cut short in record b"),
    "cut GenBank": (genbank(RECORDS)[:-30], "record b is cut short"),
    "cut EMBL": (embl(RECORDS)[:-60], "record b is cut short"),
    "CONTIG only": (
        "LOCUS       a 99 bp DNA\nCONTIG      join(b:1..99)\n//\n",
        "no record has sequence",
    ),
    "long header": (">" + "x" * (2 << 20) + "\nACGT\n", "limit of 1,048,576 bytes"),
}


@pytest.mark.parametrize("kind", REFUSED)
@pytest.mark.parametrize("as_stream", [False, True])
def test_refused(kind, as_stream, write):
    content, cause = REFUSED[kind]
    with (
        open(path := write(content), "rb") as file,
        pytest.raises(InputError, match=cause) as caught,
    ):
        motifscan.kmers(file if as_stream else path, 1)
    assert str(caught.value).startswith(f"{path}: ") and "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (bgzf(TEXT)[:-28], "end marker is missing"),
        (genbank(RECORDS).replace("160 bp", "170 bp"), "declares 170 bases but has 160"),
        (
            genbank(RECORDS) + "LOCUS       c 9 bp DNA\nCONTIG      join(b:1..9)\n//\n",
            "c has no sequence",
        ),
        (b"ACGTACGTACGT\n" + TEXT, "looks like sequence"),
    ],
    ids=["BGZF", "length", "CONTIG", "above"],
)
def test_read_with_a_warning(content, cause, write):
    with pytest.warns(InputWarning, match=cause):
        assert rows(motifscan.kmers(write(content))) == rows(motifscan.kmers(dict(RECORDS)))


@pytest.mark.parametrize(
    ("content", "cause"), [("BRCA1 ACGT\n", "'BRCA1' is read as bases"), (">a ACGT\n", "no bases")]
)
def test_a_likely_slip_is_told(content, cause, write):
    with pytest.warns(InputWarning, match=cause):
        motifscan.kmers(write(content))


def test_a_gzip_header_may_be_cut_by_any_block():
    second = gzip.compress(b"second")
    second = second[:3] + b"\x18" + second[4:10] + b"name\0comment\0" + second[10:]
    data = gzip.compress(b"first") + bytes(3) + second
    for cut in range(len(data)):
        assert (
            b"".join(compression.inflate([data[:cut], data[cut:]], compression.GZIP))
            == b"firstsecond"
        )


def test_a_placeholder_or_a_length_is_no_part_of_a_name(write):
    flat = genbank(RECORDS[:1]).replace("FEATURES", "VERSION     <unknown id>\nFEATURES")
    submitted = embl(RECORDS[:1]).replace("ID   a ", "ID   XXX;").replace("XX\n", "AC * _a\n")
    fused = (
        genbank(RECORDS[:1])
        .replace("a 160", "a160")
        .replace("ORIGIN", "     source  1..160\nORIGIN")
    )
    for text in (flat, submitted, fused):
        assert motifscan.find(write(text), "A", count=True)["seqid"].tolist() == ["a"]


def test_endless_blank_lines_are_refused(monkeypatch, write):
    monkeypatch.setattr(limits, "BYTES_WITHOUT_BASES", 1000)
    text = b">s\nGAA" + b"\n" * 9999 + b"TTC"
    for inputs in (write(text), io.BytesIO(text)):
        with pytest.raises(InputError, match="limit of 1,000 bytes"):
            motifscan.find(inputs, "GAATTC", chunk_size=99)


def test_every_input_is_checked_before_any_is_read(tmp_path):
    for other, cause in ((tmp_path / "absent", "No such file"), (tmp_path, "this is a folder")):
        done = run("p53", SAMPLE, other, status=1)
        assert done.out == "" and done.err.startswith(f"motifscan: error: {other}: {cause}")


def test_an_endless_header_is_refused_at_once():
    script = '(printf ">"; yes | tr -d "\\n") | "$@"'
    assert "limit of 1,048,576" in run("p53", prefix=["bash", "-c", script, "bash"], status=1).err
