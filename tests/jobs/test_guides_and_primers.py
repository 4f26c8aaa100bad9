"""find --pam, the engine for many patterns with mismatches, and pcr."""

import oracle
import pytest
from support import any_cut, bases, rows, run

import motifscan
from motifscan.sheets import primers

pytestmark = pytest.mark.kernels


def wrong(text, pattern, exact):
    """Its mismatches, or very many if one falls in the slice `exact`."""
    return oracle.mismatches(text, pattern) + 99 * oracle.mismatches(text[exact], pattern[exact])


@pytest.mark.parametrize("seed", range(20))
def test_guides_lose_no_hit(seed, rng):
    text, allowed = bases(rng, 400, "AACCGG" * 9 + "TNR"), rng.randint(1, 4)
    starts = [rng.randrange(370) for _ in range(12)]
    guides = {
        f"g{n}": "".join(
            rng.choice("ACGTRN") if rng.random() < 0.15 else b
            for b in text[at:][: rng.randint(8, 26)]
        )
        for n, at in enumerate(starts)
    }
    side, exact = rng.choice([("pam", slice(-2, None)), ("pam5", slice(2))])
    expected = set()
    for name, guide in guides.items():
        whole = guide + "NG" if side == "pam" else "NG" + guide
        for at in range(len(text) - len(whole) + 1):
            word = text[at : at + len(whole)]
            for strand, read in (("+", word), ("-", oracle.reverse_complement(word))):
                if (count := wrong(read, whole, exact)) <= allowed:
                    expected.add(("s", at, at + len(whole), strand, name, count, read))
    for engine in ("halves", "bitplane"):
        options = {side: "NG", "mismatches": allowed, "engine": engine} | any_cut(rng)
        assert sorted(rows(motifscan.find({"s": text}, guides, **options))) == sorted(expected)


@pytest.mark.parametrize("seed", range(25))
def test_products_against_every_interval(seed, rng):
    records = {f"r{n}": bases(rng, rng.randint(0, 70), "AATTCG") for n in range(3)}
    pairs = {
        f"p{n}": (bases(rng, rng.randint(3, 5), "AATTW"), rng.choice(["AATT", bases(rng, 3)]))
        for n in range(2)
    }
    allowed, end, most, circular = (
        rng.randint(0, 1),
        rng.randint(0, 2),
        rng.choice([4, 20, 99]),
        rng.random() < 0.5,
    )
    expected = []
    for seqid, text in records.items():
        for start, size in (
            (start, size)
            for start in range(len(text))
            for size in range(1, min(most, len(text)) + 1)
        ):
            if len(word := (text * (1 + circular))[start : start + size]) < size:
                continue
            for name, both in pairs.items():
                reads = word, oracle.reverse_complement(word)
                for strand, ends in (
                    (("+", reads), ("-", reads[::-1])) if size >= max(map(len, both)) else ()
                ):
                    counts = [
                        wrong(e[: len(p)], p, slice(len(p) - end, None))
                        for e, p in zip(ends, both, strict=True)
                    ]
                    expected += [(seqid, start, start + size, strand, name, size, *counts)] * (
                        max(counts) <= allowed
                    )
    options = {"mismatches": allowed, "exact_end": end, "max_size": most, "circular": circular}
    assert rows(motifscan.pcr(records, primers=pairs, **options, **any_cut(rng))) == expected


F, R = "GATTACAGATTACAGG", "CCATGGTTAACCGGTA"


@pytest.mark.parametrize(
    "text",
    [
        f"x,{F},{R}\n",
        f"name\tprobe\tReverse primer\tForward primer\nx\t{F[::-1]}\t{R}\t{F}\n",
        f"x_R {R}\nx_F {F}\n",
        f">x-fwd\n{F}\n>x-rev\n{R}\n",
        f"s\t1\t17\tx_LEFT_1\t1\t+\t{F}\ns\t90\t106\tx_RIGHT_1\t1\t-\t{R}\n",
    ],
)
def test_sheets_of_pairs(text, write):
    assert primers.read(write(text)) == [("x", F, R)]


def test_the_product_as_fasta_and_a_pair_that_has_none(write):
    product = F + "ACGT" + oracle.reverse_complement(R)
    sheet = write(f"x,{F},{R}\ny,{F},{F[::-1]}\n")
    done = run(
        "pcr",
        "--primers",
        sheet,
        "-f",
        "fasta",
        input=f"AA{oracle.reverse_complement(product)}".encode(),
    )
    assert done.out.splitlines() == [
        ">unnamed_1:3-38(-) x size=36 forward_mismatches=0 reverse_mismatches=0",
        product,
    ]
    assert "y: no product" in done.err and "primer: 1, and of the reverse one: 0" in done.err
