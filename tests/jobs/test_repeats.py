import oracle
import pytest
from support import ENGINES, any_cut, bases, random_records, rows

import motifscan
from motifscan.jobs.repeats import interrupted, stitching

pytestmark = [pytest.mark.kernels, pytest.mark.usefixtures("small_batches")]


def repetitive(rng):
    """Units, and records made of their runs on both strands with short gaps between."""
    units = list(
        {
            bases(rng, rng.choice([1, 2, 2, 3, 3, 6, 30]), rng.choice(["ACGT", "AT", "AACGRN"])): 0
            for _ in range(rng.randint(1, 2))
        }
    )
    records = []
    for number in range(rng.randint(1, 3)):
        text = ""
        for _ in range(rng.choice([0, 3, 15])):
            unit = "".join(rng.choice(sorted(oracle.BASES[letter])) for letter in rng.choice(units))
            unit = oracle.reverse_complement(unit) if rng.random() < 0.3 else unit
            text += unit * rng.choice([1, 1, 2, 3, 7]) + bases(rng, rng.randint(0, 5), "ACGTACGTNr")
        records.append((f"r{number}", text))
    return units, records


@pytest.mark.parametrize("seed", range(100))
def test_runs_and_summary(seed, rng, saved):
    units, records = repetitive(rng)
    path, copies, strand = (
        saved(records),
        rng.choice([1, 2, 5, 9]),
        rng.choice(list(oracle.STRANDS)),
    )
    options = {
        "strand": strand,
        "engine": rng.choice(ENGINES) if set("".join(units)) <= set("ACGT") else "auto",
    }
    found = motifscan.repeats(path, units, min_copies=copies, **options, **any_cut(rng))
    assert rows(found) == oracle.repeats(records, units, copies, strand)
    summed = motifscan.repeats(path, units, summary=True, **options, **any_cut(rng))
    assert rows(summed) == oracle.summary(records, units, strand)


@pytest.mark.parametrize("seed", range(150))
def test_max_gap(seed, rng, saved):
    units, records = repetitive(rng)
    copies, gap = rng.choice([1, 3, 5, 12]), rng.choice([0, 1, 3, 8, 200])
    found = motifscan.repeats(saved(records), units, min_copies=copies, max_gap=gap, **any_cut(rng))
    assert rows(found) == oracle.repeats(records, units, copies, gap=gap)


@pytest.mark.parametrize("seed", range(150))
def test_discovery(seed, rng, saved):
    records = random_records(rng, longest=400)
    copies = rng.choice([(10, 6, 5, 5, 5, 5), (2,) * 6, (12, 7, 5, 4, 4, 4), (70, 3, 30, 2, 3, 2)])
    found = motifscan.repeats(saved(records), min_copies=copies, **any_cut(rng))
    assert rows(found) == oracle.microsatellites(records, copies)


def test_a_tract_of_many_chunks():
    records = {"s": "GG" + "CAG" * 50_000 + "CAA" + "CAG" + "TT"}
    assert rows(motifscan.repeats(records, chunk_size=1000)) == [
        ("s", 1, 150_004, "+", "GCA", 50_001, "AGC")
    ]
    assert rows(motifscan.repeats(records, "CAG", max_gap=3, chunk_size=1000)) == [
        ("s", 2, 150_008, "+", "CAG", 50_001, 50_000, "(CAG)50000CAA(CAG)1")
    ]


@pytest.mark.parametrize("seed", range(40))
def test_tracts_that_outlast_many_chunks(seed, rng, saved, monkeypatch):
    monkeypatch.setattr(stitching, "_WORTH_SETTLING", 0)
    monkeypatch.setattr(interrupted, "_WORTH_FOLDING", rng.choice([1, 3]))
    records = [(name, bases(rng, 900, rng.choice(["ACGT", "AAAT"]))) for name in "ab"]
    units, gap = rng.sample(["A", "AA", "AT", "W", "CAG", "ATA"], 2), rng.choice([0, 2, 9, 60])
    copies = rng.choice([1, 30])
    found = motifscan.repeats(
        saved(records), units, max_gap=gap, min_copies=copies, chunk_size=rng.choice([7, 100])
    )
    assert rows(found) == oracle.repeats(records, units, copies, gap=gap)
