"""The formats, and files that appear whole or not at all."""

import csv
import gzip
import io
import json
import os
import resource
import warnings
from urllib.parse import unquote

import pandas
import pysam
import pytest
from support import MATRIX, SAMPLE, run

import motifscan

ODD_NAMES = ['"quoted', "a;b=c,d%&", "back\\slash", "#hash", "染色体", "$x$"]


def written(stream, **style):
    stream.write(file := io.BytesIO(), **style)
    return file.getvalue().decode()


def odd_hits():
    return motifscan.stream.find(dict.fromkeys(ODD_NAMES, "TTACC"), {"my site; 5'=x": "GGT"})


def test_tsv_loads_in_pandas_with_no_options():
    frame = pandas.read_table(io.StringIO(written(odd_hits())))
    assert frame.values.tolist() == [[n, 3, 5, "-", "my site; 5'=x", 0, "GGT"] for n in ODD_NAMES]


def test_jsonl():
    hits = [json.loads(line) for line in written(odd_hits(), format="jsonl").splitlines()]
    assert [(hit["seqid"], hit["start"], hit["end"]) for hit in hits] == [
        (n, 3, 5) for n in ODD_NAMES
    ]
    half = written(motifscan.stream.p53({"s": "GGGCTTGCCC"}, half_sites=True), format="jsonl")
    assert json.loads(half)["spacer"] is None


@pytest.mark.filterwarnings("ignore:.*as comments")
def test_bed_counts_from_zero():
    lines = written(odd_hits(), format="bed").splitlines()
    assert lines == [f"{name}\t2\t5\tmy site; 5'=x\t0\t-" for name in ODD_NAMES]


def test_gff3_is_escaped():
    version, *lines = written(odd_hits(), format="gff", header=False).splitlines()
    assert version == "##gff-version 3"
    for name, line in zip(ODD_NAMES, lines, strict=True):
        seqid, *middle, attributes = line.split("\t")
        assert unquote(seqid) == name and seqid.isascii() and not set(seqid) & set('#;"\\')
        assert middle == ["motifscan", "sequence_motif", "3", "5", ".", "-", "."]
        assert attributes.split(";")[0] == "Name=my site%3B 5'%3Dx"


@pytest.mark.parametrize("format", ["bed", "gff", "jsonl"])
def test_every_job_with_intervals_has_every_format(format):
    for scan in (
        lambda s: s.p53(SAMPLE, score=True),
        lambda s: s.repeats(SAMPLE),
        lambda s: s.repeats(SAMPLE, "CAG", max_gap=3, with_filename=True),
        lambda s: s.pwm(SAMPLE, MATRIX),
        lambda s: s.find(SAMPLE, "CAG", window="100K"),
    ):
        lines = written(scan(motifscan.stream), format=format).splitlines()[format == "gff" :]
        starts = [
            json.loads(line)["start"]
            if format == "jsonl"
            else line.split("\t")[1 if format == "bed" else 3]
            for line in lines
        ]
        assert (
            [int(start) - (format != "bed") for start in starts]
            == scan(motifscan)["start"].tolist()
            != []
        )


@pytest.mark.parametrize(
    ("name", "format"),
    [("a.bed", "bed"), ("a.GFF3", "gff"), ("a.jsonl.gz", "jsonl"), ("a.txt", "tsv")],
)
def test_the_ending_chooses_the_format(name, format, tmp_path):
    motifscan.stream.p53(SAMPLE).write(path := tmp_path / name)
    content = gzip.decompress(path.read_bytes()) if name.endswith(".gz") else path.read_bytes()
    assert content.decode() == written(motifscan.stream.p53(SAMPLE), format=format)
    assert os.listdir(tmp_path) == [name]


@pytest.mark.parametrize(("name", "mend"), [("a.csv", "-f csv"), ("a.vcf", "--genotype")])
def test_an_ending_that_promises_another_format_is_told(name, mend, tmp_path):
    told = run("p53", SAMPLE, "-o", tmp_path / name).err
    assert "will be TSV" in told and mend in told


def test_an_input_is_never_overwritten(write, tmp_path):
    sequence, patterns = write(">s\nACGT\n"), write("ACG\n", "patterns")
    (tmp_path / "link").symlink_to(sequence)
    for target in (sequence, patterns, tmp_path / "link"):
        assert (
            "is also an input"
            in run("find", "--patterns", patterns, sequence, "-o", target, status=2).err
        )
    assert (sequence.read_text(), patterns.read_text()) == (">s\nACGT\n", "ACG\n")


def small_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))


@pytest.mark.parametrize("fault", ["input", "disk", "temporary disk"])
def test_a_failure_leaves_the_output_as_it_was(fault, write, tmp_path, rng):
    text = b">s\n" + rng.randbytes(4_000_000).translate(b"ACGT" * 64)
    path, out = write(text + b"?" * (fault == "input")), write("as it was", "out")
    spilling = ["kmers", "-k", 31, "--memory", "1M", "--temp-dir", tmp_path]
    job = spilling if fault == "temporary disk" else ["find", "-p", "CAG"]
    limit = None if fault == "input" else small_disk
    message = run(*job, path, "-o", out, status=1, preexec_fn=limit).err
    assert {"input": "base 4000001", "disk": f"{out}: File too large"}.get(
        fault, "--temp-dir"
    ) in message
    assert out.read_text() == "as it was" and sorted(os.listdir(tmp_path)) == ["input", "out"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_devices_are_written_directly():
    assert run("p53", SAMPLE, "-o", "/dev/stdout").out == run("p53", SAMPLE).out
    assert "/dev/full: No space left" in run("p53", SAMPLE, "-o", "/dev/full", status=1).err


def test_a_link_and_a_files_mode_are_kept(write, tmp_path):
    (target := write("old")).chmod(0o640)
    (link := tmp_path / "link").symlink_to(target)
    motifscan.stream.p53(SAMPLE).write(link)
    assert link.is_symlink() and target.stat().st_mode & 0o777 == 0o640
    assert target.read_text().startswith("seqid")


def test_standard_output_may_take_only_text_as_in_a_notebook(monkeypatch):
    monkeypatch.setattr("sys.stdout", notebook := io.StringIO())
    odd_hits().write()
    odd_hits().write(text_file := io.StringIO())
    assert notebook.getvalue() == text_file.getvalue() == written(odd_hits())


def test_csv_keeps_names_as_text():
    names = ["=1+1", "-35", "@a", 'a,"b"', "plain"]
    text = written(motifscan.stream.find(dict.fromkeys(names, "ACC"), "GGT"), format="csv")
    header, *lines = csv.reader(io.StringIO(text))
    assert header[0] == "seqid" and {tuple(line[1:4]) for line in lines} == {("1", "3", "-")}
    assert [line[0] for line in lines] == ["'=1+1", "'-35", "'@a", 'a,"b"', "plain"]


@pytest.mark.parametrize(
    ("name", "format", "risk"),
    [
        ("=a", "tsv", "formula"),
        ("+a", "bed", "formula"),
        ("#a", "bed", "comments"),
        ("track1", "bed", "comments"),
    ],
)
def test_a_name_that_another_program_would_misread_is_told(name, format, risk):
    with pytest.warns(motifscan.InputWarning, match=risk):
        assert f"{name}\t" in written(motifscan.stream.find({name: "GGT"}, "GGT"), format=format)
    with warnings.catch_warnings(action="error"):
        written(motifscan.stream.find({name: "A", "s": "ACC"}, "GGT"), format=format)


def test_fasta_and_bedgraph():
    text = {"s": "TTACCTTCTGCTGCTG"}
    assert (
        written(motifscan.stream.find(text, {"a b": "GGT"}), format="fasta")
        == ">s:3-5(-) a b mismatches=0\nGGT\n"
    )
    runs = motifscan.stream.repeats(text, "CAG", min_copies=3)
    assert written(runs, format="fasta") == ">s:8-16(-) CAG copies=3\nCAGCAGCAG\n"
    windows = motifscan.stream.find(text, "CTG", window=10)
    assert written(windows, format="bedgraph") == "s\t0\t10\t1\ns\t10\t16\t2\n"
    for options in ({"pattern": ["A", "C"], "window": 5}, {"pattern": "A"}):
        with pytest.raises(motifscan.UsageError, match="one pattern"):
            written(motifscan.stream.find(text, **options), format="bedgraph")


@pytest.mark.parametrize(("name", "preset"), [("a.bed.gz", "bed"), ("a.gff3.gz", "gff")])
def test_tabix_takes_our_files(name, preset, tmp_path):
    motifscan.stream.find(SAMPLE, "CAG").write(path := tmp_path / name)
    with pysam.TabixFile(pysam.tabix_index(str(path), preset=preset)) as indexed:
        assert len(list(indexed.fetch("PCNA"))) == len(motifscan.find(SAMPLE, "CAG", region="PCNA"))


@pytest.mark.parametrize(
    "old", [b">a\nACGT\n", gzip.compress(b"@r\nA\n+\nI\n", mtime=0), b"ACGTACGT\n"]
)
def test_a_file_of_sequence_is_kept_when_the_output_would_replace_it(old, write, tmp_path):
    write("taken", "a.fa.bak")
    assert "kept as" in run("p53", "-o", write(old, "a.fa"), SAMPLE).err
    assert (tmp_path / "a.fa.bak2").read_bytes() == old
    for job in (
        ["kmers", "--no-header"],
        ["p53", "-f", "gff"],
        ["p53", "-f", "fasta"],
        ["p53", "-f", "fasta"],
    ):
        assert "kept as" not in run(*job, "-o", tmp_path / "a.fa", SAMPLE).err
    assert len(os.listdir(tmp_path)) == 3
