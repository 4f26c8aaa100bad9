"""find --edits against plain dynamic programming."""

import re

import oracle
import pytest
from simulation import with_errors
from support import any_cut, bases, rows, run

import motifscan
from motifscan.engines import edits

pytestmark = pytest.mark.kernels


def places(text, pattern, allowed):
    """Each start and end within so many edits, with the fewest."""
    for start in range(len(text)):
        costs = list(range(len(pattern) + 1))
        for end, base in enumerate(text[start : start + len(pattern) + allowed], start + 1):
            before, costs = costs, [costs[0] + 1]
            for n, letter in enumerate(pattern):
                costs.append(
                    min(
                        before[n] + (not oracle.fits(base, letter)), before[n + 1] + 1, costs[n] + 1
                    )
                )
            if costs[-1] <= allowed:
                yield start, end, costs[-1]


def steps_of(row, pattern):
    steps = "".join(step * int(count) for count, step in re.findall(r"(\d+)(\D)", row.cigar))
    letters, read = iter(pattern), iter(row.match)
    for step in steps:
        pair = step != "I" and next(read), step != "D" and next(letters)
        assert step in "ID" or oracle.fits(*pair) == (step == "=")
    assert not [*letters, *read] and len(steps) - steps.count("=") == row.mismatches
    return steps


@pytest.mark.parametrize("seed", range(40))
def test_every_row_is_true_and_every_place_is_covered(seed, rng, monkeypatch):
    monkeypatch.setattr(edits, "_GROUP_NS", rng.choice([0.01, 1e6]))
    size, allowed = rng.choice([7, 12, 32, 33, 70]), rng.randint(0, 3)
    plain = bases(rng, size, rng.choice(["ACGT", "AAAAC"]))
    pattern = "".join(rng.choice("RN") if rng.random() < 0.1 else base for base in plain)

    def piece():
        copy = with_errors(rng, plain, rng.choice([0, 2 / size]))
        return rng.choice([copy, oracle.reverse_complement(copy), bases(rng, 5, "ACGTN"), "A" * 15])

    records = {f"r{n}": "".join(piece() for _ in range(rng.randint(0, 3))) for n in range(3)}
    found = motifscan.find(records, pattern, edits=allowed)
    assert rows(motifscan.find(records, pattern, edits=allowed, **any_cut(rng))) == rows(found)
    counts = motifscan.find(records, pattern, edits=allowed, count=True, **any_cut(rng))
    assert counts["count"].tolist() == [list(found["seqid"]).count(name) for name in records]
    for row in found:
        steps_of(row, pattern)
    for name, text in records.items():
        for strand, form in (("+", pattern), ("-", oracle.reverse_complement(pattern))):
            own = {
                (r.start, r.end, r.mismatches)
                for r in found
                if r.seqid == name and r.strand in (strand, ".")
            }
            truth = set(places(text, form, allowed))
            assert {place for place in truth if not place[2]} <= own <= truth
            assert all(
                any(s < end and start < e and n <= cost for s, e, n in own)
                for start, end, cost in truth
            )


@pytest.mark.parametrize(("size", "allowed"), [(24, 4), (200, 20), (1500, 120)])
def test_a_lone_site_is_one_row(size, allowed, rng):
    patterns = {f"p{n}": bases(rng, size) for n in range(20 if size < 99 else 2)}
    texts = {
        name: bases(rng, 40) + with_errors(rng, text, 0.04) + bases(rng, 40)
        for name, text in patterns.items()
    }
    found = motifscan.find(texts, patterns, edits=allowed, chunk_size=50)
    assert [(row.seqid, row.pattern) for row in found] == [(name, name) for name in patterns]
    assert all(steps_of(row, patterns[row.pattern]) for row in found)


def test_no_edit_falls_in_the_pam():
    guide = "GATTACACTCATCATCCA"
    records = {
        "bulge": guide[:9] + guide[10:] + "TGG",
        "wrong": guide + "TGA",
        "split": guide + "TGAG",
    }
    for turn in (str, oracle.reverse_complement):
        found = motifscan.find({n: turn(t) for n, t in records.items()}, guide, edits=1, pam="NGG")
        assert [(row.seqid, row.cigar) for row in found] == [("bulge", "9=1I11=")]


def test_across_the_origin_and_what_is_refused():
    (row,) = motifscan.find(
        {"c": "ACTCATCCA" + "T" * 30 + "GATTACA"}, "GATTACAGACTCATCCA", edits=1, circular=True
    )
    assert (row.start, row.end, row.cigar) == (39, 55, "7=1I9=")
    for flags, told in (
        ("-p AC|GTT -e 0", "alternatives"),
        ("-p ACGT -e 2", "anywhere"),
        ("-p ACGT -e 1 -m 1", "together"),
    ):
        assert told in run("find", *flags.split(), input=b"ACGT", status=2).err
