"""What pwm offers for many matrices: tails, names, q-values, backgrounds and enrichment."""

import math
from collections import Counter
from itertools import pairwise

import numpy as np
import oracle_tails
import pytest
from support import any_cut, bases, fasta, rows, run

import motifscan
from motifscan.engines.tails import upper_tail
from motifscan.jobs.pwm.enrichment import shuffle
from motifscan.patterns import scoring
from motifscan.patterns.significance import log_fisher
from motifscan.scratch import Scratch
from motifscan.sheets.matrices import read_matrices
from motifscan.strings import PackedStrings

pytestmark = pytest.mark.kernels
WORDS = {"MA1.1 Gata1": "AGATAAGC", "MA2.3 Sp1": "GGGGCGGG"}


@pytest.fixture
def matrices(write):
    def of(word):
        return "".join(f"{b} [{' '.join(str(9 * (b == c)) for c in word)}]\n" for b in "ACGT")

    return write("".join(f">{title}\n{of(word)}" for title, word in WORDS.items()), "m.jaspar")


@pytest.mark.parametrize("seed", range(40))
def test_tails_against_the_slow_version(seed, rng):
    background, most = (
        np.array(rng.choice([[0.25] * 4, [0.4, 0.1, 0.2, 0.3]])),
        rng.choice([3, 900]),
    )
    width = rng.choice([1, 2, 5, 9, 14, 25])
    counts = np.array([[rng.randrange(most) for _ in "ACGT"] for _ in range(width)], float)
    weights = scoring.log_odds(counts, background)
    limits = rng.choice([1, 0.01, 1e-4, 1e-7]), rng.choice([None, None, -5, 0, 4, 900])
    fast = upper_tail(weights, background, *limits, Scratch())
    slow = oracle_tails.upper_tail(weights, background, *limits)
    assert fast.threshold == pytest.approx(slow.threshold, abs=1e-11)
    np.testing.assert_allclose(fast.floors, slow.floors, atol=1e-11)
    np.testing.assert_allclose(fast.pvalues, slow.pvalues, rtol=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_qvalues_count_every_window_and_hit(seed, matrices, rng):
    records = {f"r{n}": bases(rng, 300, "ACGT" * 9 + "N") + "AGATAAGCGGGGCGGG" for n in range(3)}
    windows = 2 * sum(
        "N" not in t[at : at + 8] for t in records.values() for at in range(len(t) - 7)
    )
    found = motifscan.pwm(records, matrices, pvalue=0.01, qvalue=True, names=True, **any_cut(rng))
    for row in found:
        own = sorted(other.pvalue for other in found if other.motif == row.motif)
        q = min(p * windows / rank for rank, p in enumerate(own, 1) if p >= row.pvalue)
        assert row.qvalue == pytest.approx(min(q, 1)) and f"{row.motif} {row.name}" in WORDS
    best = rows(motifscan.pwm(records, matrices, pvalue=0.01, qvalue=True, names=True, best=True))
    assert len(best) == 6 and set(best) <= set(rows(found))


def test_fimo_s_columns_and_choosing_a_motif(matrices):
    done = run(
        "pwm", "--matrix", matrices, "--motif", "GATA1", "-f", "fimo", input=b"CGCTTATCTGGGGCGGG"
    )
    assert done.out.splitlines() == [
        "motif_id\tmotif_alt_id\tsequence_name\tstart\tstop\tstrand\tscore\tp-value\tq-value\t"
        "matched_sequence",
        "MA1.1\tGata1\tunnamed_1\t2\t9\t-\t15.10\t1.53e-05\t3.05e-04\tAGATAAGC",
    ]
    assert "GATA1?" in run("pwm", "--matrix", matrices, "--motif", "gata", input=b"A", status=2).err


def test_the_pvalue_that_is_suggested_does(matrices):
    flags = "pwm", "--matrix", matrices, "--pvalue"
    assert "--pvalue 1.6e-05 would do" in run(*flags, "1e-9", input=b"AGATAAGC").err
    assert "AGATAAGC" in run(*flags, "1.6e-05", input=b"AGATAAGC").out


def test_the_background_of_a_pipe_and_a_pseudocount(matrices):
    text, flags = b"AGATAAGC" + b"A" * 6 + b"CTN", ("pwm", "--matrix", matrices, "--min-score", "8")
    own = run(*flags, "--background", "input", "--pseudocount", "1", input=text).out
    odds = sum(math.log2(10 / 13 / (0.625 if base == "A" else 0.125)) for base in "AGATAAGC")
    assert own.splitlines()[1].split()[5] == f"{odds:.2f}"


def test_a_shuffle_keeps_the_pairs_and_gives_each_order_alike(rng):
    texts = [bytes(rng.choices([1, 2, 4, 8, 15], k=n)) for n in (0, 1, 2, 3, 9, 500)]
    packed = PackedStrings.of_bytes(texts)
    shuffle(packed)
    assert [Counter(pairwise(t)) for t in packed.split()] == [Counter(pairwise(t)) for t in texts]
    assert packed[5] != texts[5]
    shuffle(many := PackedStrings.of_bytes([bytes([1, 2, 1, 4, 1, 8, 1])] * 6000))
    orders = Counter(many.split())
    assert len(orders) == 6 and all(850 < count < 1150 for count in orders.values())


@pytest.mark.parametrize(
    "table", [(0, 5, 0, 5), (5, 5, 0, 9), (3, 9, 7, 8), (40, 90, 20, 300), (4, 4, 6, 6)]
)
def test_fisher_against_whole_numbers(table):
    hits, size, others, controls = table
    both = hits + others
    ways = sum(math.comb(size, n) * math.comb(controls, both - n) for n in range(hits, both + 1))
    assert math.exp(log_fisher(*table)) == pytest.approx(ways / math.comb(size + controls, both))


def test_enrichment_counts_sequences_or_regions(matrices, rng, write, tmp_path):
    peaks = {
        f"p{n}": bases(rng, 40, "ACT") + "GGGGCGGG" * 2 * (n < 25) + bases(rng, 60, "ACT")
        for n in range(30)
    }
    control = write(fasta((f"c{n}", bases(rng, 110, "ACT")) for n in range(20)))
    top, _ = motifscan.pwm(peaks, matrices, enrichment=True, control=control, **any_cut(rng))
    assert top[:7] == ("MA2.3", "Sp1", 25, 30, 0, 20, 25 / 30 * 20) and top.qvalue == 2 * top.pvalue
    shuffled = rows(motifscan.pwm(peaks, matrices, enrichment=True))
    assert shuffled[0][:4] == top[:4] and shuffled[0][4] < 15 and shuffled[0][5] == 30
    ends = np.cumsum([0, *map(len, peaks.values())])
    bed = write("".join(f"g\t{start}\t{end}\n" for start, end in pairwise(ends)), "peaks.bed")
    genome = {"g": "".join(peaks.values())}
    assert (
        rows(motifscan.pwm(genome, matrices, enrichment=True, regions=bed, **any_cut(rng)))
        == shuffled
    )
    flags = "--enrichment", "--cores", "2", "--plot", tmp_path / "top.svg"
    assert run("pwm", "--matrix", matrices, *flags, write(fasta(peaks.items()), "p.fa")).err == ""
    assert "Sp1" in (tmp_path / "top.svg").read_text()


def test_a_database_is_read_as_each_of_its_matrices_is(matrices, write):
    def read(path):
        return [(m.name, m.counts.tolist(), m.factor) for m in read_matrices(path)]

    assert read(write(matrices.read_text() * 20)) == read(matrices) * 20


def test_a_factor_that_is_part_of_the_id_is_found(matrices, write):
    joined = write(matrices.read_text().replace("MA1.1 ", "MA1.1."), "joined.jaspar")
    assert motifscan.pwm({"s": "AGATAAGC"}, joined, motif="gata1")[0].motif == "MA1.1.Gata1"
