import os
import warnings

import oracle
import pyfaidx
import pytest
from support import any_cut, as_file, bases, bgzf, fasta, random_records, rows

import motifscan
from motifscan.chunker import indexed

pytestmark = [
    pytest.mark.kernels,
    pytest.mark.usefixtures("small_batches"),
    pytest.mark.filterwarnings("ignore:.*past the end"),
]


def random_regions(rng, records):
    regions = []
    for _ in range(rng.randint(1, 5)):
        name, start = rng.choice(records)[0], rng.randint(0, 140)
        regions.append((name, start, start + rng.choice([1, 10, 40, 200])))
    return regions


def inside(found, regions):
    return [r for r in found if any(r[0] == n and a <= r[1] and r[2] <= b for n, a, b in regions)]


@pytest.mark.parametrize("seed", range(80))
def test_only_what_is_wholly_inside(seed, rng, write):
    records = [(name, text or "A") for name, text in random_records(rng)]
    regions, text = random_regions(rng, records), fasta(records, rng.choice([7, 60]))
    path = write(bgzf(text.encode()), "input.fa.gz") if seed % 4 == 0 else write(text, "input.fa")
    if seed % 2 == 0:
        pyfaidx.Faidx(path).close()
    where = rng.choice(
        [
            {"region": [f"{name}:{start + 1}-{end}" for name, start, end in regions]},
            {"regions": write("".join(f"{n}\t{a}\t{b}\n" for n, a, b in regions), "regions.bed")},
        ]
    )
    before = sorted(os.listdir(path.parent))

    def scan(function, *arguments, **options):
        with warnings.catch_warnings():
            warnings.filterwarnings("error", ".*its index")
            return rows(function(path, *arguments, **where, **options, **any_cut(rng)))

    patterns = ["AN(0,6)T", "WW"]
    hits = inside(oracle.find(records, patterns), regions)
    assert scan(motifscan.find, patterns) == hits
    names = [name for name, _ in records if name in {region[0] for region in regions}]
    counts = [(n, p, sum((h[0], h[4]) == (n, p) for h in hits)) for n in names for p in patterns]
    assert scan(motifscan.find, patterns, count=True) == counts
    assert sum(row[-1] for row in scan(motifscan.find, patterns, window=9)) == len(hits)
    assert scan(motifscan.repeats, "AT", min_copies=2) == inside(
        oracle.repeats(records, ["AT"], 2), regions
    )
    tracts = oracle.repeats(records, ["AC"], 2, gap=2)
    assert scan(motifscan.repeats, "AC", min_copies=2, max_gap=2) == inside(tracts, regions)
    assert scan(motifscan.repeats, min_copies=3) == inside(
        oracle.microsatellites(records, (3,) * 6), regions
    )
    words = inside(oracle.find(records, ["NNN"]), regions)
    assert scan(motifscan.kmers, 3) == oracle.kmers([hit[-1] for hit in words], 3)
    assert scan(motifscan.kmers, 3, by="record") == [
        (name, *row)
        for name in names
        for row in oracle.kmers([h[-1] for h in words if h[0] == name], 3)
    ]
    copies = inside(oracle.find(records, ["AT"]), regions)
    assert [row[3] for row in scan(motifscan.repeats, "AT", summary=True)] == [
        sum(hit[0] == name for hit in copies) for name in names
    ]
    assert sorted(os.listdir(path.parent)) == before


def test_with_an_index_only_the_regions_are_read(write):
    path = write(">a\nGATTACA\n>b\nACGT\n", "input.fa")
    pyfaidx.Faidx(path).close()
    stamp = path.stat().st_mtime
    write(">a\nGATTACA\n>b\nAC!T\n", "input.fa")
    os.utime(path, (stamp, stamp))
    assert len(motifscan.find(path, "GATTACA", region="a")) == 1


@pytest.mark.parametrize("older", [True, False])
def test_a_stale_index_is_not_trusted(older, rng, write):
    path = write(fasta([("a", bases(rng, 100)), ("b", bases(rng, 100))]), "input.fa")
    pyfaidx.Faidx(path).close()
    write(fasta([("a", "C" * 30), ("b", "TTGATTACA")], 11), "input.fa")
    stamp = path.stat().st_mtime + (-100 if older else 100)
    os.utime(f"{path}.fai", (stamp, stamp))
    with pytest.warns(motifscan.InputWarning, match="index"):
        assert motifscan.find(path, "GATTACA", region="b")["start"].tolist() == [2]


@pytest.mark.parametrize(
    ("region", "starts"),
    [
        ("s", [0, 1, 2, 3]),
        ("s:3", [2, 3]),
        ("s:2-", [1, 2, 3]),
        ("s:-2", [0, 1]),
        ("s:2-1,000", [1, 2, 3]),
        ("x:1:2-2", [1]),
        ("x:1", [0, 1]),
    ],
)
def test_samtools_syntax(region, starts):
    assert (
        motifscan.find({"s": "AAAA", "x:1": "AA"}, "A", region=region)["start"].tolist() == starts
    )


@pytest.mark.parametrize(("given", "meant"), [("chr1.2", "chr1"), ("contig_71", "contig_7")])
def test_an_unknown_name_gets_a_suggestion(given, meant):
    with pytest.raises(motifscan.InputError, match=f"did you mean '{meant}'"):
        motifscan.find(
            dict.fromkeys(["chr1", "chr11", "chrM", "contig_7"], "ACGT"), "A", region=given
        )


def test_thousands_may_be_written_with_k():
    found = motifscan.find({"s": "A" * 3000}, "A", region="s:1k-1.5k")
    assert found["end"][[0, -1]].tolist() == [1000, 1500]


def test_an_index_that_counts_digits_as_bases_is_not_trusted(write):
    path = write(">a\n1AAGAATTC\n", "a.fa")
    write("a\t9\t3\t9\t10\n", "a.fa.fai")
    with pytest.warns(motifscan.InputWarning, match="does not fit"):
        assert motifscan.find(path, "GAATTC", region="a:2-9")["start"].tolist() == [2]


@pytest.mark.parametrize(("given", "record"), [("20", "chr20"), ("chr20", "20"), ("chrM", "MT")])
@pytest.mark.parametrize("has_index", [False, True])
def test_a_name_finds_its_record_with_or_without_chr(given, record, has_index, write, caplog):
    path = write(f">other\nAA\n>{record}\nCAAC\n", "a.fa")
    if has_index:
        pyfaidx.Faidx(path).close()
    with caplog.at_level("INFO"):
        assert rows(motifscan.find(path, "AA", region=f"{given}:1-4"))[0][:3] == (record, 1, 3)
    assert f"taken for the record {record!r}" in caplog.text


def test_a_record_of_the_very_name_wins(write):
    records = {"1": "AA", "chr1": "CAA"}
    for inputs in (records, write(fasta(records.items()))):
        assert motifscan.find(inputs, "AA", region="chr1")["seqid"].tolist() == ["chr1"]
    with pytest.warns(motifscan.InputWarning, match="also used for '1'"):
        motifscan.find(as_file(fasta(records.items())), "AA", region="chr1", chunk_size=3)


def test_names_that_no_input_has_get_one_warning_unless_none_is_found(write):
    regions = write("s\t0\t2\nu1\t0\t2\nu2\t0\t2\nu2\t5\t9\n")
    with pytest.warns(motifscan.InputWarning, match="no record has 2 of the 3 names") as caught:
        assert len(motifscan.find({"s": "AA"}, "AA", regions=regions)) == len(caught) == 1
    with pytest.raises(motifscan.InputError, match="no record is named 's'"):
        motifscan.find({"t": "AA"}, "AA", regions=regions)


@pytest.mark.parametrize("seed", range(12))
def test_an_index_leads_to_the_same_rows_in_blocks_of_any_size(seed, rng, write, monkeypatch):
    monkeypatch.setattr(indexed, "BLOCK_SIZE", 64)
    monkeypatch.setattr(indexed, "_NEAR", rng.choice([0, 8, 100]))
    records = [(f"r{n}", bases(rng, rng.choice([1, 100, 400]))) for n in range(4)]
    path = write(fasta(records), "a.fa")
    where = [f"{n}:{a + 1}-{b}" for n, a, b in random_regions(rng, records)] + ["r2"] * (seed % 2)
    options = {"region": where, "circular": seed % 3 == 0}
    expected = rows(motifscan.find(path, "AN(0,6)T", **options))
    pyfaidx.Faidx(path).close()
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*its index")
        assert rows(motifscan.find(path, "AN(0,6)T", **options, **any_cut(rng))) == expected
