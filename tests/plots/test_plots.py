"""Pictures, read back from SVG, and the progress bar on a terminal."""

import io
import os
import pty
import subprocess
import sys
import termios
from xml.etree import ElementTree

import pytest
from support import COMMAND, MATRIX, SAMPLE, run

import motifscan
from motifscan import stream

HTT = "TTGCCAAGTCCTTC" + "CAG" * 44 + "CAACAGCCGCCACCG"
PLASMID = {"pX": "TTGAATTC" + "A" * 3000 + "GGATCCAA"}
# A quarter each have no GGTACA, one, two, and one with a mismatch.
SITES = ["AAAAAAAAAAAA", "GGTACAAAAAAA", "GGTACAGGTACA", "GGTACCAAAAAA"]
PEAKS = {f"p{n}": f"AAA{SITES[n % 4]}AAA" for n in range(60)}
JOINED = {"s": "N".join(PEAKS.values())}
PLACES = [f"s:{19 * n + 1}-{19 * n + 18}" for n in range(60)]
PICTURES = {
    "hits": (
        lambda: stream.p53(SAMPLE, chunk_size=9999),
        ["p53 consensus sites in chr20_sample.fa", "5 hits in 420 kb", "position (kb)", "PCNA"],
    ),
    "windows": (lambda: stream.p53(SAMPLE, window="10K"), ["5 hits in 420 kb", "hits in 10 kb"]),
    "legend": (
        lambda: stream.find({"a": "GGTAA" * 99, "b": "CCA"}, {"_one": "GGT", "two": "TAAG"}),
        ["Hits of _one and two", "_one (99)", "two (98)"],
    ),
    "map": (
        lambda: stream.find(PLASMID, enzyme=["EcoRI", "BamHI"], circular=True),
        ["pX", "3,016 bp", "EcoRI at 3", "BamHI at 3,009"],
    ),
    "product": (lambda: stream.pcr(PLASMID, "TTGAATTCAA", "TTGGATCCTT"), ["at 1 (3,016 bp)"]),
    "tracts": (
        lambda: stream.repeats(SAMPLE, imperfect=True),
        ["Tandem repeats in chr20_sample.fa", "period (bp)", "2 to 6"],
    ),
    "wide": (
        lambda: stream.kmers(dict.fromkeys("ab", "A" * 601), 2, by="record", wide=True),
        ["AA", "TT", "a", "b", "2 sequences", "% of the sequence's k-mers"],
    ),
    "wide and cut": (
        lambda: stream.kmers(PEAKS, 4, by="record", wide=True, chunk_size=64),
        ["GGTA", "p39", "The first 40 of 60 sequences; only the 64 of 256 k-mers that differ most"],
    ),
    "wide and selected": (
        lambda: stream.kmers(PEAKS, pattern={"$x$": "GGTA"}, by="record", wide=True),
        ["$x$", "count"],
    ),
    "wide and empty": (
        lambda: stream.kmers({"a": "NN"}, 2, by="record", wide=True),
        ["nothing counted"],
    ),
    "best": (
        lambda: stream.find(PEAKS, "GGTACA", mismatches=1, best=True, chunk_size=64),
        ["A hit in 45 of 60 sequences (75.0%)", "mismatches of the best hit", "30", "15"],
    ),
    "best in regions": (
        lambda: stream.find(JOINED, "GGTACA", region=PLACES, by="region", best=True, chunk_size=64),
        ["A hit in 30 of 60 regions (50.0%)"],
    ),
    "best in some records": (
        lambda: stream.find(PEAKS, "GGTACA", region=[*PEAKS][:40], best=True, chunk_size=64),
        ["A hit in 20 of 40 sequences (50.0%)"],
    ),
    "best of several": (
        lambda: stream.find(PEAKS, {"$x$": "GGTACA", "y": "GGTACC", "z": "GAGA"}, best=True),
        ["2 of 3 patterns occur in 60 sequences", "$x$", "30", "y", "15"],
    ),
    "best in a few": (lambda: stream.find(PLASMID, "GAATTC", best=True), ["GAATTC at 3"]),
    "regions": (
        lambda: stream.find(JOINED, "GGTACA", region=PLACES),
        ["45 hits in 1.1 kb; 60 regions, laid end to end"],
    ),
    "file of matrices": (
        lambda: stream.pwm(SAMPLE, MATRIX, min_score=15),
        ["Sites of the motifs of MA0106.3.jaspar (15 bits or more) in chr20_sample.fa"],
    ),
    "matrix": (lambda: stream.pwm({"s": "ACGT"}, MATRIX), ["no hits"]),
    "odd name": (lambda: stream.find({"$a_$<&": "GGT"}, "GGT"), ["position in $a_$<& (bp)"]),
    "contigs": (
        lambda: stream.find({f"c{n}": "GGTAA" for n in range(10_000)}, "GGT"),
        ["10,000 hits in 50 kb; 10,000 sequences, laid end to end"],
    ),
    "counts": (
        lambda: stream.find({"s": "A" * 1234}, {"$x$": "A", "y": "C"}, count=True),
        ["$x$", "1,234"],
    ),
    "counts of one pattern": (
        lambda: stream.find({"$s$": "A" * 1234, "t": "C"}, "A", count=True),
        ["$s$", "1,234", "t", "1,234 hits in 1 of 2 sequences"],
    ),
    "counts in many": (
        lambda: stream.find(PEAKS, "GGTACA", count=True, chunk_size=64),
        ["45 hits in 30 of 60 sequences", "hits in a sequence", "30", "15"],
    ),
    "counts in none": (lambda: stream.find({}, "A", count=True), ["nothing counted"]),
    "runs": (lambda: stream.repeats({"s": HTT}, "CAG"), ["1 run", "CAG"]),
    "summary": (lambda: stream.repeats(SAMPLE, "CAG", summary=True), ["6 records and strands"]),
    "discovery": (lambda: stream.repeats(SAMPLE), ["period 1", "period 4"]),
    "locus": (lambda: stream.repeats({"s": HTT}, locus="HTT"), ["HTT", "normal", "pathogenic"]),
    "waterfall": (
        lambda: stream.repeats(dict.fromkeys("abcde", HTT), locus="HTT", genotype=True),
        ["HTT: 44 copies, pathogenic", "CAG"],
    ),
    "spectrum": (
        lambda: stream.kmers({"s": HTT[:30]}, 21),
        ["21-mers", "The spectrum of 10 distinct k-mers"],
    ),
    "top": (lambda: stream.kmers({"s": HTT}, 6, top=2), ["CAGCAG", "43"]),
    "nothing": (lambda: stream.kmers({}, 3), ["nothing counted"]),
}


@pytest.mark.parametrize("kind", PICTURES)
def test_a_picture_says_what_was_found_and_leaves_the_rows_alone(kind, tmp_path):
    scan, expected = PICTURES[kind]
    scan().write(plain := io.BytesIO())
    scan().write(drawn := io.BytesIO(), plot=tmp_path / "plot.svg")
    assert set(expected) <= set(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())
    assert plain.getvalue() == drawn.getvalue()


@pytest.mark.parametrize(
    ("options", "cells"),
    [({"k": 1}, [[75, 25, 0, 0], [0, 0, 50, 50]]), ({"pattern": ["AA", "GG"]}, [[2, 0], [0, 1]])],
)
def test_a_heat_map_has_shares_of_all_kmers_and_counts_of_selected_ones(
    options, cells, monkeypatch, tmp_path
):
    figures = []
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda it, *_, **__: figures.append(it))
    scan = stream.kmers({"a": "AAAC", "b": "GGTT"}, by="record", wide=True, **options)
    scan.write(io.BytesIO(), plot=tmp_path / "plot.png")
    assert figures[0].axes[0].collections[0].get_array().tolist() == cells


@pytest.mark.parametrize(("name", "magic"), [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_other_formats(name, magic, tmp_path):
    run("p53", SAMPLE, "--plot", tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(magic)


def test_matplotlib_is_checked_for_before_the_scan(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(motifscan.UsageError, match=r"\.\[plot\]"):
        stream.p53({"s": "not DNA"}).write(io.BytesIO(), plot=tmp_path / "a.png")


@pytest.fixture
def terminal():
    screen, device = pty.openpty()
    termios.tcsetwinsize(device, (24, 80))
    yield screen, device
    os.close(screen), os.close(device)


def test_slow_work_shows_a_bar_on_a_terminal(terminal):
    screen, device = terminal
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "kmers", "-k", "1"], **pipes, stderr=device) as process:
        shown = b""
        while b"reading" not in shown:
            shown += os.read(screen, 999)
        assert process.communicate(b"AA")[0] == b"kmer\tcount\nA\t2\n"


def test_a_terminal_is_no_input(terminal):
    done = subprocess.run([*COMMAND, "p53"], stdin=terminal[1], capture_output=True, timeout=100)
    assert done.returncode == 2 and b"no input" in done.stderr
