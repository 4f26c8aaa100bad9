"""repeats --imperfect: every score is earned, and no row depends on the chunks."""

import oracle
import pytest
from simulation import with_errors
from support import any_cut, bases, fasta, rows, run

import motifscan
from motifscan.jobs.repeats import imperfect

pytestmark = pytest.mark.kernels


def best_score(tract, unit):
    """The whole tract against the unit repeated, from any place in it."""
    scores = [0] * len(unit)
    for base in tract:
        scores = [
            max(scores[at - 1] + (2 if oracle.fits(base, letter) else -7), scores[at] - 7)
            for at, letter in enumerate(unit)
        ]
        for at in [*range(len(unit))] * 2:
            scores[at] = max(scores[at], scores[at - 1] - 7)
    return max(scores)


def noisy(rng, period, size, rate):
    return with_errors(rng, (bases(rng, period) * size)[:size], rate)


def mixture(rng, count, longest):
    def piece():
        period = int(60 ** rng.random())
        tract = noisy(
            rng, period, rng.randint(2 * period + 20, longest), rng.choice([0, 0.04, 0.12])
        )
        return tract + bases(rng, rng.choice([0, 5, 150]), rng.choice(["ACGT", "AT", "ACGTN"]))

    return "".join(piece() for _ in range(count))


@pytest.mark.parametrize("seed", range(8))
def test_every_score_is_earned(seed, rng, monkeypatch):
    monkeypatch.setattr(imperfect, "BLOCK", rng.choice([300, 1 << 17]))
    text = mixture(rng, 8, 300) + noisy(rng, 7, 3000, 0.03)
    found = motifscan.repeats({"s": text}, imperfect=True, max_period=70)
    assert len(found) > 4
    for row in found:
        tract = text[row.start : row.end]
        assert 50 <= row.score <= best_score(tract, row.unit) <= 1.1 * row.score + 9
        assert row.copies >= 1.9 and row.period == len(row.unit) and "N" not in tract
        assert row.unit not in (2 * row.unit)[1:-1]


@pytest.mark.parametrize("seed", range(10))
def test_the_chunks_do_not_matter(seed, rng, monkeypatch):
    monkeypatch.setattr(imperfect, "BLOCK", rng.choice([200, 1000]))
    records = {
        f"r{n}": mixture(rng, rng.choice([0, 1, 4]), rng.choice([200, 5000])) for n in range(5)
    }
    options = {"imperfect": True, "flanks": 9} | rng.choice(
        [{"max_period": 99}, {"pattern": ["AT", "A"]}]
    )
    whole = motifscan.repeats(records, **options)
    cut = any_cut(rng) | {"chunk_size": rng.choice([17, 300, 2500])}
    assert rows(motifscan.repeats(records, **options, **cut)) == rows(whole)
    assert all(r.upstream == records[r.seqid][: r.start][-9:] for r in whole if r.strand == "+")


@pytest.mark.parametrize("period", [1, 2, 6, 33, 171, 500, 2000])
def test_a_long_array_is_one_row(period, rng):
    tract = noisy(rng, period, 300_000, 0.02)
    found = motifscan.repeats(
        {"s": bases(rng, 999) + tract + bases(rng, 999)}, imperfect=True, max_period=2000
    )
    (row,) = [row for row in found if row.end - row.start > 500]
    assert abs(row.start - 999) < 30 and abs(row.end - 999 - len(tract)) < 30
    assert period % row.period == 0 and 97 < row.identity < 99


def test_named_units_on_both_strands(rng):
    telomere = with_errors(rng, "CCCTAA" * 900, 0.1)
    text = telomere + "N" + "CAG" * 12 + "CATCAGCAT" + "CAG" * 14 + "N" + "AT" * 20
    found = motifscan.repeats({"s": text}, ["TTAGGG", "CAG", "AT"], imperfect=True)
    assert [row[3:5] for row in found] == [("-", "TTAGGG"), ("+", "CAG"), (".", "AT")]
    assert found[0].end - found[0].start > len(telomere) - 40
    assert found[1][5:] == (29.0, 3, 97.7, 156)


def test_families_are_summed_up_for_each_record(rng):
    records = {"a": "N".join(["TTAGGG" * 9, "CTAACC" * 7, "CA" * 30]), "b": "ACGT", "c": "T" * 40}
    expected = [("a", "AACCCT", 6, 2, 96, 9), ("a", "AC", 2, 1, 60, 30), ("c", "A", 1, 1, 40, 40)]
    for is_imperfect in (False, True):
        assert (
            rows(motifscan.repeats(records, summary=True, imperfect=is_imperfect, **any_cut(rng)))
            == expected
        )


def test_as_text(tmp_path):
    text = fasta([("s", "GT" + "CAG" * 6 + "CTG" + "CAG" * 6), ("t", "A" * 30)])
    assert run(
        "repeats", "--imperfect", "--no-header", "--plot", tmp_path / "a.png", input=text
    ).out == ("s\t3\t41\t+\tCAG\t13.0\t3\t97.4\t69\nt\t1\t30\t+\tA\t30.0\t1\t100.0\t60\n")
    assert run("repeats", "--imperfect", "-f", "trf", input=text).out.splitlines() == [
        "@s",
        f"3 41 3 13.0 3 94 0 69 30 33 33 2 1.72 CAG {'CAG' * 6}CTG{'CAG' * 6} GT .",
        "@t",
        f"1 30 1 30.0 1 100 0 60 100 0 0 0 0.00 A {'A' * 30} . .",
    ]
    assert "--imperfect" in run("repeats", "--max-period", "9", input=text, status=2).err
