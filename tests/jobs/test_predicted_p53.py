"""p53 --predict against every site, scored one by one."""

from collections import Counter

import oracle
import pytest
from support import any_cut, bases, rows, run

import motifscan
from motifscan.patterns import p53

pytestmark = pytest.mark.kernels
LEFT = p53.half_site_weights().tolist()


def half(word):
    return sum(column["ACGT".index(base)] for column, base in zip(LEFT, word, strict=True))


def sites_of(text, lowest, spacers):
    candidates = []
    for start in range(len(text)):
        scored = [
            (
                half(left) + half(oracle.reverse_complement(right)) - p53.SPACER_COST * (gap > 0),
                -gap,
            )
            for gap in spacers
            if len(right := text[start + 10 + gap :][:10]) == 10
            and set((left := text[start : start + 10]) + right) <= set("ACGT")
        ]
        if scored and (best := max(scored))[0] >= 100 * lowest:
            candidates.append((best[0], -start, start + 20 - best[1]))
    return [
        (-back, end, score / 100)
        for score, back, end in candidates
        if not any(c[:2] > (score, back) and -c[1] < end and c[2] > -back for c in candidates)
    ]


@pytest.mark.parametrize("seed", range(25))
def test_against_the_slow_version(seed, rng):
    def piece():
        site = "".join(
            map(
                rng.choice,
                ["AG", "AG", "AG", "C", "AT", "AT", "G", "CT", "CT", "CT"] * rng.randint(1, 3),
            )
        )
        return rng.choice([site, site, bases(rng, rng.randint(1, 14)), bases(rng, 3, "ACGTN")])

    records = {f"r{n}": "".join(piece() for _ in range(rng.randint(0, 14))) for n in range(4)}
    lowest, spacer = rng.choice([-8, 0, 6.2, 12, 40]), rng.choice([(0, 13), (0, 0), (1, 5)])
    expected = [
        (name, *site)
        for name, text in records.items()
        for site in sites_of(text, lowest, range(spacer[0], spacer[1] + 1))
    ]
    options = {"predict": True, "min_score": lowest, "spacer": spacer} | any_cut(rng)
    found = motifscan.p53(records, **options)
    assert [(row.seqid, row.start, row.end, row.score) for row in found] == expected
    for row in found:
        halves = row.match[:10] + row.match[-10:]
        assert row.mismatches == oracle.mismatches(halves, 2 * "RRRCWWGYYY")
    counts = Counter(site[0] for site in expected)
    assert rows(motifscan.p53(records, count=True, **options)) == [
        (name, "p53", counts[name]) for name in records
    ]


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        ("--min-score 3", "--predict"),
        ("--predict -m 1", "--min-score"),
        ("--predict --spacer 20", "13"),
    ],
)
def test_flags_that_do_not_go_together(flags, told):
    assert told in run("p53", *flags.split(), input=b"ACGT", status=2).err
