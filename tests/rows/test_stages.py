"""The row stages, against the same done slowly to the plain rows."""

import io

import oracle
import pytest
from support import any_cut, random_records, rows

import motifscan

pytestmark = [pytest.mark.kernels, pytest.mark.usefixtures("small_batches")]


def without_overlaps(found):
    kept, ends = set(), {}
    for row in sorted(found, key=lambda row: (row[1], -row[2])):
        if row[1] >= ends.get(kind := (row[0], row[3], row[4]), 0):
            kept.add(row)
            ends[kind] = row[2]
    return [row for row in found if row in kept]


@pytest.mark.parametrize("seed", range(32))
def test_no_overlap(seed, rng, saved):
    records, patterns = random_records(rng), ["AN(0,6)T", "AA", "WCW"]
    options = {"no_overlap": True, "circular": seed % 3 == 0}
    path, hits = (
        saved(records),
        without_overlaps(oracle.find(records, patterns, circular=seed % 3 == 0)),
    )
    assert rows(motifscan.find(path, patterns, **options, **any_cut(rng))) == hits
    counts = [
        (n, p, sum((h[0], h[4]) == (n, p) for h in hits)) for n, _ in records for p in patterns
    ]
    assert rows(motifscan.find(path, patterns, count=True, **options, **any_cut(rng))) == counts
    runs = motifscan.repeats(path, ["AA", "ACA"], min_copies=1, no_overlap=True, **any_cut(rng))
    assert rows(runs) == without_overlaps(oracle.repeats(records, ["AA", "ACA"], 1))


@pytest.mark.filterwarnings("ignore:.*past the end")
@pytest.mark.parametrize("seed", range(32))
def test_fasta_holds_the_bases_of_runs_that_cross_chunks(seed, rng, saved):
    records = [(name, text or "A") for name, text in random_records(rng, 400)]
    options = rng.choice([{"min_copies": 2}, {"pattern": "AC", "min_copies": 1, "max_gap": 9}])
    options |= {"region": ["r0:5-120", "r0:150-390"]} if seed % 2 else {}
    motifscan.stream.repeats(saved(records), **options, **any_cut(rng)).write(
        file := io.BytesIO(), format="fasta"
    )
    expected = [
        (oracle.reverse_complement if row.strand == "-" else str)(
            oracle.clean(dict(records)[row.seqid])[row.start : row.end]
        )
        for row in motifscan.repeats(dict(records), **options)
    ]
    assert file.getvalue().decode().splitlines()[1::2] == expected
