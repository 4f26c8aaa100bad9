"""The fast way through large files, on tiles of a few bytes."""

import subprocess
import sys

import oracle
import pytest
from support import bases, fasta, random_records, rows

import motifscan
from motifscan.chunker import mapping, prefilter
from motifscan.engines import bitplane

pytestmark = [pytest.mark.kernels, pytest.mark.usefixtures("small_batches")]


@pytest.fixture(autouse=True)
def prefiltered(rng, monkeypatch):
    """How far each call came."""
    monkeypatch.setattr(bitplane, "_PREFILTER_CHANCE", 1e9)
    monkeypatch.setattr(prefilter, "SMALLEST_RANGE", 0)
    monkeypatch.setattr(prefilter, "TILE_BYTES", rng.choice([1, 5, 40, 150]))
    monkeypatch.setattr(prefilter, "HEADER_SLACK", rng.choice([1, 4, 30, 30]))
    monkeypatch.setattr(prefilter, "_MOST_CANDIDATES", rng.choice([32, 1 << 16, 1 << 16]))
    monkeypatch.setattr(mapping, "_installed", rng.choice([[], ["as if"]]))
    stops, search_tiles = [], prefilter.search_tiles

    def recording(*arguments):
        result = search_tiles(*arguments)
        stops.append(result.stop)
        return result

    monkeypatch.setattr(prefilter, "search_tiles", recording)
    return stops


def any_cut(rng):
    return {"chunk_size": rng.choice([70, 333, None, None]), "threads": rng.choice([1, 2])}


@pytest.mark.parametrize("seed", range(120))
def test_every_job_finds_what_brute_force_does(seed, rng, write):
    records = random_records(rng, 600)
    text = fasta(
        records, rng.choice([1, 7, 60, 64, 80, 127, 128, 999]), rng.choice(["\n", "\n", "\r\n"])
    )
    path = write(text.replace("\n>", rng.choice(["\n>", "\n;old > ACGT\n \n >"])))
    patterns, allowed = [bases(rng, 4), f"{bases(rng, 3)}N(0,{rng.choice([2, 70])})TA"], seed % 2
    found = motifscan.find(path, patterns, mismatches=allowed, **any_cut(rng))
    assert rows(found) == oracle.find(records, patterns, allowed)

    units, gap = [bases(rng, rng.randint(1, 3))], rng.choice([None, 2, 90])
    found = motifscan.repeats(path, units, min_copies=3, max_gap=gap, **any_cut(rng))
    assert rows(found) == oracle.repeats(records, units, 3, "both", gap)


def test_it_takes_most_of_a_plain_file_and_a_fault_keeps_its_place(
    prefiltered, rng, write, monkeypatch
):
    monkeypatch.setattr(prefilter, "_MOST_CANDIDATES", 1 << 16)
    text = bases(rng, 5000).lower()
    assert len(motifscan.find(write(fasta([("s", text)])), text[:20], skip_masked=True)) == 0
    monkeypatch.setattr(prefilter, "HEADER_SLACK", 30)
    with pytest.raises(motifscan.InputError, match=r"record s, base 5001: '\?'"):
        motifscan.find(write(fasta([("s", text + "?" + text)])), text[:20])
    assert 4700 < prefiltered[-1] <= 5001


@pytest.mark.parametrize("width", [1, 59, 63, 64, 65, 70, 126, 127, 128, 200])
def test_long_stretches_of_even_lines(width, rng, write):
    records = [(name, bases(rng, 9000, "ACGT" * 300 + "acgtNUR-")) for name in "ab"]
    found = motifscan.kmers(write(fasta(records, width)), 9, chunk_size=rng.choice([5000, None]))
    assert rows(found) == oracle.kmers([text for _, text in records], 9)


_SHRINKING = """
import os, sys
from motifscan import cli
from motifscan.chunker import prefilter

def shrink_first(descriptor, offset, mapped, *others, search=prefilter._search_tiles):
    print("mapped" if len(mapped) else "read", flush=True)
    os.truncate(sys.argv[-1], 1_000_000)
    return search(descriptor, offset, mapped, *others)

shrink_first.compile_now = prefilter._search_tiles.compile_now
prefilter._search_tiles = shrink_first
cli.main()
"""


@pytest.mark.parametrize("threads", ["1", "2"])
def test_a_file_that_shrinks_while_it_is_mapped_is_an_error(threads, write):
    path = write(b">a\n" + (b"ACGT" * 15 + b"\n") * 200_000)
    command = [sys.executable, "-c", _SHRINKING, "p53", "-t", threads, path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("shrank while it was being read")) == (1, 1)
    if "mapped" not in done.stdout:
        pytest.skip("this file system does not tell what it has cached")
