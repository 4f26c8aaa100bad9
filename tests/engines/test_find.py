from collections import Counter

import numpy as np
import oracle
import pytest
from support import ENGINES, any_cut, as_file, bases, fasta, random_records, rows

import motifscan
from motifscan import engines
from motifscan.alphabet import ENCODE, PADDING
from motifscan.engines import bitplane
from motifscan.patterns import syntax
from motifscan.patterns.probes import compile_probes
from motifscan.scratch import Scratch

pytestmark = [pytest.mark.kernels, pytest.mark.usefixtures("small_batches")]


def random_pattern(rng, records, gaps=True):
    """Often cut from the text, so that long ones have hits too."""
    text = oracle.clean(rng.choice(records)[1])
    length = rng.choice([1, 2, 3, 4, 6, 9, 15, 30, 70])
    start = rng.randint(0, max(len(text) - length, 0))
    letters = list(text[start : start + length] or bases(rng, 3))
    for place in rng.sample(range(len(letters)), min(rng.randint(0, 2), len(letters) - 1)):
        letters[place] = rng.choice([*"ACGTRYWSBN", "[AC]", "[^G]", "{T}"])
    if gaps and rng.random() < 0.4:
        for _ in range(rng.randint(1, 2)):
            repeat = rng.choice(["N(0,3)", "N{1,2}", "A(0,2)", "W(2,4)", "N(0,9)", "C(2)"])
            letters.insert(rng.randint(0, len(letters)), repeat)
    other = "|" + random_pattern(rng, records, False) if rng.random() < 0.15 else ""
    return "".join(letters) + other


def random_patterns(rng, records):
    return list(dict.fromkeys(random_pattern(rng, records) for _ in range(rng.randint(1, 3))))


@pytest.mark.parametrize("seed", range(150))
def test_every_engine_finds_what_brute_force_does(seed, rng, saved):
    records = random_records(rng)
    patterns, path = random_patterns(rng, records), saved(records)
    mismatches, strand = (
        rng.choice([0, 0, 0, 1, 2]),
        rng.choice(["both", "both", "forward", "reverse"]),
    )
    circular = rng.random() < 0.25
    expected = oracle.find(records, patterns, mismatches, strand, circular)
    for engine in ["auto", *ENGINES]:
        options = {
            "mismatches": mismatches,
            "strand": strand,
            "circular": circular,
            "engine": engine,
        }
        try:
            found = motifscan.find(path, patterns, **options, **any_cut(rng))
        except motifscan.UsageError as error:
            assert engine not in ("auto", "bitplane") and "auto, bitplane" in str(error)
        else:
            assert rows(found) == expected, (engine, patterns)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", range(3))
def test_text_longer_than_tiles_and_lanes(engine, seed, rng):
    text = bases(rng, 40_000)
    patterns = [text[5:9], text[16_380:16_400], "RRCWWG", text[-12:], text[100:103] + "N(60,70)CA"]
    found = motifscan.find({"s": text}, patterns, engine=engine)
    expected = []
    for number, pattern in enumerate(patterns):
        expected += [(*row[1:3], number, row[3]) for row in _by_regex(text, pattern)]
    got = [(row.start, row.end, patterns.index(row.pattern), row.strand) for row in found]
    assert got == sorted(expected)


def _by_regex(text, pattern):
    import re

    forward = oracle.expand(pattern)
    backward = set(map(oracle.reverse_complement, forward))
    for sign, strings in (
        [(".", forward)] if forward == backward else [("+", forward), ("-", backward)]
    ):
        for string in strings:
            classes = "".join(f"[{''.join(oracle.BASES[letter])}]" for letter in string)
            for hit in re.finditer(f"(?={classes})", text):
                yield "s", hit.start(), hit.start() + len(string), sign


@pytest.mark.parametrize("engine", ["auto", "dfa", "coex"])
def test_many_patterns(engine, rng):
    text = bases(rng, 30_000)
    starts = rng.sample(range(29_000), 1500)
    patterns = [text[start : start + rng.randint(8, 25)] for start in starts]
    found = motifscan.kmers({"s": text}, pattern=patterns, engine=engine, chunk_size=7000)
    by_length = {k: oracle.kmer_counts([text], k) for k in range(8, 26)}
    assert rows(found) == [(pattern, by_length[len(pattern)][pattern]) for pattern in patterns]


def test_a_library_with_one_flank_gets_few_candidates(rng):
    flank, guides = bases(rng, 22), [bases(rng, 20) for _ in range(3000)]
    probes = compile_probes(syntax.parse_all([flank + guide + "N(0,2)" for guide in guides]).forms)
    name, engine = engines.choose("auto", probes)
    codes = np.frombuffer(
        (flank + guides[-1]).encode().translate(ENCODE) + bytes(PADDING), np.uint8
    )
    assert name == "dfa" and 0 < engine.find(codes, 0, 42, np.empty(9999, np.int64), Scratch()) < 50


@pytest.mark.parametrize("mismatches", [1, 2, 3, 4, 7])
def test_mismatches_and_gaps_across_strips(mismatches, rng, monkeypatch):
    monkeypatch.setattr(bitplane, "_STRIP", 64)
    text, size = bases(rng, 1500), mismatches + 2
    patterns = [f"{bases(rng, size)}N(0,3){bases(rng, size, 'ACGTR')}"]
    found = motifscan.find({"s": text}, patterns, mismatches=mismatches, engine="bitplane")
    assert rows(found) == oracle.find([("s", text)], patterns, mismatches) != []


@pytest.mark.parametrize("mismatches", [0, 3])
def test_the_longest_span(mismatches, rng):
    head, tail = bases(rng, 25), bases(rng, 25)
    text = bases(rng, 20_000) + head + bases(rng, 9_950) + tail + bases(rng, 300)
    found = motifscan.find(
        {"s": text}, f"{head}N(0,9950){tail}", mismatches=mismatches, chunk_size=999
    )
    assert [(row.start, row.end, row.mismatches) for row in found] == [(20_000, 30_000, 0)]


@pytest.mark.parametrize("seed", range(60))
def test_counts_and_windows(seed, rng, saved):
    records = random_records(rng)
    patterns, path = random_patterns(rng, records), saved(records)
    circular, size = rng.random() < 0.3, rng.choice([1, 7, 50, 1000])
    hits = oracle.find(records, patterns, circular=circular)
    totals = Counter((hit[0], hit[4]) for hit in hits)
    counted = motifscan.find(path, patterns, circular=circular, count=True, **any_cut(rng))
    assert rows(counted) == [(name, p, totals[name, p]) for name, _ in records for p in patterns]
    windows = Counter((hit[0], hit[1] // size * size, hit[4]) for hit in hits)
    assert rows(motifscan.find(path, patterns, circular=circular, window=size, **any_cut(rng))) == [
        (name, start, min(start + size, len(text)), pattern, windows[name, start, pattern])
        for name, text in records
        for start in range(0, len(text), size)
        for pattern in patterns
    ]


@pytest.mark.parametrize("seed", range(40))
def test_selected_kmers(seed, rng):
    files = [random_records(rng) for _ in range(2)]
    patterns = [random_pattern(rng, files[0], gaps=False) for _ in range(3)]
    patterns.append(patterns[0])
    canonical = rng.random() < 0.5

    def expected(records):
        strand = "both" if canonical else "forward"
        return [
            (
                pattern,
                sum(
                    len({hit[1:3] for hit in oracle.find([r], [pattern], 0, strand)})
                    for r in records
                ),
            )
            for pattern in patterns
        ]

    def counted(by):
        inputs = [as_file(fasta(records)) for records in files]
        return rows(
            motifscan.kmers(inputs, pattern=patterns, canonical=canonical, by=by, **any_cut(rng))
        )

    every = [*files[0], *files[1]]
    assert counted(None) == expected(every)
    assert counted("file") == [("<stream>", *row) for records in files for row in expected(records)]
    assert counted("record") == [
        (record[0], *row) for record in every for row in expected([record])
    ]


@pytest.mark.parametrize("seed", range(40))
def test_p53(seed, rng, saved):
    halves = ["AGACATGTCT", "GGGCTTGCCC", "AGAGATGTCT", "TGACATGTCT", "AGACANGTCT"]
    text = "".join(
        rng.choice(halves) + bases(rng, rng.choice([0, 0, 1, 5, 13, 14])) for _ in range(7)
    )
    mismatches, strict = rng.randint(0, 2), rng.random() < 0.5
    low, high = rng.choice([(0, 13), (0, 0), (5, 14)])
    pattern = f"RRRCWWGYYYN({low},{high})RRRCWWGYYY"
    expected = [
        ("s", start, end, ".", end - start - 20, count, match)
        for _, start, end, _, _, count, match in oracle.find([("s", text)], [pattern], mismatches)
        if not strict or match[3] + match[6] + match[-7] + match[-4] == "CGCG"
    ]
    path = saved([("s", text)])
    for engine in ENGINES if not mismatches else ["bitplane", "dfa", "coex"]:
        options = {"mismatches": mismatches, "strict_core": strict, "engine": engine}
        assert rows(motifscan.p53(path, spacer=(low, high), **options, **any_cut(rng))) == expected


def test_p53_scores_take_the_better_strand_and_the_worst_of_an_ambiguous_base(rng):
    from motifscan.patterns.p53 import COUNTS

    weights = oracle.log_odds(COUNTS.tolist())
    for column in weights:
        column["N"] = min(column.values())
    sites = motifscan.p53(
        {"s": "GAACATGTCCTTCAACATGTTG" + "AGACANGTCTGGGCTTGCCC"}, mismatches=3, score=True
    )
    assert len(sites) > 2
    for site in sites:
        joined = site.match[1:10] + site.match[-10:-1]
        best = max(
            oracle.score(weights, word) for word in (joined, oracle.reverse_complement(joined))
        )
        assert site.score == pytest.approx(best)


def test_half_sites_have_no_spacer():
    found = motifscan.p53({"s": "TTAGACATGTCT"}, half_sites=True)
    assert rows(found) == [("s", 2, 12, ".", -1, 0, "AGACATGTCT")]
