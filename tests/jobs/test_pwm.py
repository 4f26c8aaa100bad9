from itertools import product

import numpy as np
import oracle
import pytest
from Bio import motifs
from support import any_cut, bases, random_records, rows

import motifscan

pytestmark = [pytest.mark.kernels, pytest.mark.filterwarnings("ignore:no sequence can pass")]


def random_counts(rng, width):
    return [
        [rng.choice([0, 0, 1, 3, 20, rng.randint(0, 500)]) + (b == 0) for b in range(4)]
        for _ in range(width)
    ]


@pytest.mark.parametrize("seed", range(80))
@pytest.mark.usefixtures("small_batches")
def test_no_hit_is_lost(seed, rng, saved):
    records = random_records(rng, longest=300)
    matrices = {
        f"m{n}": random_counts(rng, rng.choice([1, 2, 5, 8, 19, 70]))
        for n in range(rng.randint(1, 3))
    }
    lowest, strand = rng.choice([-500.1, -40.1, -8.1, 0.1, 3.1]), rng.choice(list(oracle.STRANDS))
    found = motifscan.pwm(saved(records), matrices, min_score=lowest, strand=strand, **any_cut(rng))
    expected = oracle.pwm(records, matrices, lowest, strand)
    assert [(*row[:5], row[7]) for row in rows(found)] == [(*row[:5], row[6]) for row in expected]
    assert found["score"].tolist() == pytest.approx([row[5] for row in expected])


@pytest.mark.parametrize("seed", range(12))
def test_pvalues_equal_full_enumeration(seed, rng):
    width, limit = rng.randint(3, 7), rng.choice([1, 0.1, 0.02])
    counts, background = random_counts(rng, width), rng.choice([(0.25,) * 4, (0.3, 0.2, 0.2, 0.3)])
    words = ["".join(word) for word in product("ACGT", repeat=width)]
    weights = oracle.log_odds(counts, background)
    scores = np.array([oracle.score(weights, word) for word in words])
    chances = np.array([np.prod([background["ACGT".index(b)] for b in word]) for word in words])
    order = scores.argsort()
    tails = chances[order][::-1].cumsum()[::-1][scores[order].searchsorted(scores - 1e-9)]
    found = motifscan.pwm(
        {w: w for w in words}, {"m": counts}, pvalue=limit, background=background, strand="forward"
    )
    expected = {word: p for word, p in zip(words, tails, strict=True) if p <= limit * (1 + 1e-9)}
    assert {row.seqid: row.pvalue for row in found} == pytest.approx(expected)


def test_a_pvalue_right_at_the_threshold_passes():
    counts = [[4, 20, 0, 484], [2, 3, 420, 1], [1, 20, 383, 0]]
    found = motifscan.pwm({"s": "CGG"}, {"m": counts}, pvalue=0.02, background=0.4)
    assert found["pvalue"].tolist() == pytest.approx([0.2 * 0.2 * 0.5])


def test_scores_equal_biopythons(rng):
    counts, text = random_counts(rng, 18), bases(rng, 20_000)
    by_base = {base: [row[i] for row in counts] for i, base in enumerate("ACGT")}
    scores = motifs.Motif(counts=by_base).counts.normalize(0.25).log_odds().calculate(text)
    found = motifscan.pwm({"s": text}, {"m": by_base}, pvalue=0.01, strand="forward")
    assert len(found) > 100
    assert found["score"] == pytest.approx(scores[found["start"]], abs=1e-4)
    assert (scores > found["score"].min() + 1e-4).sum() <= len(found)
