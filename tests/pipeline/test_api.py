"""The public Python surface."""

import io
import threading
from concurrent.futures import ThreadPoolExecutor

import pandas
import pyfaidx
import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from support import SAMPLE, fasta, rows, wait_until

import motifscan

SEQUENCES = {"a": "TTGGATCC", "b": "ggatccGGATCC"}
SITES = [("a", 2, 8), ("b", 0, 6), ("b", 6, 12)]


def test_every_kind_of_input(write):
    path = write(fasta(SEQUENCES.items()))
    parts = [write(fasta([record]), record[0]) for record in SEQUENCES.items()]
    with open(path, "rb") as file, pyfaidx.Fasta(path) as indexed:
        for inputs in (
            path,
            str(path),
            parts,
            file,
            SEQUENCES,
            {name: text.encode() for name, text in SEQUENCES.items()},
            SeqIO.parse(path, "fasta"),
            SeqIO.to_dict(SeqIO.parse(path, "fasta")),
            indexed,
            [indexed["a"], indexed["b"]],
        ):
            assert [row[:3] for row in motifscan.find(inputs, "GGATCC")] == SITES
        assert not file.closed


def test_a_string_is_always_a_path_and_a_sequence_never_holds_a_header():
    with pytest.raises(motifscan.InputError, match=r"\{name: sequence\}"):
        motifscan.find("GGATCC", "GGATCC")
    with pytest.raises(motifscan.InputError, match="'>'"):
        motifscan.find({"s": "ACGT\n>t\nACGT"}, "A")
    with pytest.raises(motifscan.UsageError, match="binary mode"):
        motifscan.find(io.StringIO(">s\nA"), "A")


def test_a_table():
    table = motifscan.find(SEQUENCES, {"BamHI": "GGATCC"})
    assert len(table) == 3 and table["start"].dtype == "int64"
    assert (table[-1].start, table[0].pattern) == (6, "BamHI")
    assert [row[:3] for row in table[table["seqid"] == "b"]] == SITES[1:]
    frame = table.to_pandas()
    assert tuple(frame.columns) == table.columns and list(map(tuple, frame.values)) == rows(table)
    assert "3 rows" in repr(table)


def test_an_empty_table_has_its_columns():
    table = motifscan.p53({}, score=True)
    assert (
        len(table) == 0 and table["score"].dtype == "float64" and table.to_pandas().shape == (0, 8)
    )


def test_a_stream_gives_the_table_in_parts_and_only_once():
    stream = motifscan.stream.find(SAMPLE, "CAG", chunk_size="100K")
    parts = list(stream)
    assert len(parts) > 3
    assert [row for part in parts for row in rows(part)] == rows(motifscan.find(SAMPLE, "CAG"))
    with pytest.raises(motifscan.UsageError, match="only once"):
        list(stream)


@pytest.mark.parametrize("workers", ["threads", "cores"])
def test_leaving_a_stream_early_stops_its_workers(workers):
    import multiprocessing

    with motifscan.stream.find(SAMPLE, "A", chunk_size=999, **{workers: 2}) as stream:
        assert len(next(iter(stream)))
    assert not multiprocessing.active_children()
    wait_until(lambda: not any(t.name.startswith("motifscan") for t in threading.enumerate()))


def test_a_closed_stream_does_not_pass_for_a_whole_one():
    with motifscan.stream.find(SAMPLE, "CAG", chunk_size="10K") as stream:
        next(tables := iter(stream))
    with pytest.raises(motifscan.UsageError, match="closed before its end"):
        list(tables)


def test_processes_can_be_asked_for_from_several_threads():
    with ThreadPoolExecutor(3) as pool:
        scans = pool.map(lambda _: len(motifscan.p53(SAMPLE, cores=2)), range(3), timeout=100)
        assert list(scans) == [5, 5, 5]


def test_patterns_of_other_types():
    for pattern in (Seq("GGATCC"), b"GGATCC", pandas.Series(["GGATCC"])):
        assert [row[:3] for row in motifscan.find(SEQUENCES, pattern)] == SITES


@pytest.mark.parametrize("keyword", ["pattern", "locus", "region", "regions"])
def test_an_empty_list_does_not_change_the_job(keyword):
    with pytest.raises(motifscan.UsageError):
        motifscan.repeats(SEQUENCES, **{keyword: []})


def test_an_unknown_keyword():
    with pytest.raises(TypeError, match="mismatch"):
        motifscan.find(SEQUENCES, "A", mismatch=1)


def test_all_public_names_exist():
    assert all(getattr(motifscan, name) for name in motifscan.__all__)
