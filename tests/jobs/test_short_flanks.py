import warnings

import oracle
import pytest
from support import ROOT, any_cut, bases, rows

import motifscan
from motifscan.sheets import loci

pytestmark = pytest.mark.kernels

# The flanks of ten bases, which find the first twelve loci in any surroundings.
CATALOG = {
    each.name: each for each in loci.read_catalog(ROOT / "tests/released/1.0.0/catalogue.tsv")
}
HTT = "CAAGTCCTTC", "CAACAGCCGCCACCGCCGCCGCCG"


def allele(rng, name, copies):
    fields = CATALOG[name].fields
    left, right = (min(oracle.expand(fields[side].split("|")[0])) for side in ("left", "right"))
    return bases(rng, 30) + left, fields["unit"] * copies, right + bases(rng, 30)


@pytest.mark.parametrize("name", CATALOG)
@pytest.mark.usefixtures("small_batches")
def test_both_ends_of_every_range_on_both_strands(name, rng, saved):
    records, expected = [], []
    for *bounds, number in CATALOG[name].ranges:
        kind = loci.CLASSES[number]
        for copies in bounds:
            before, tract, after = allele(rng, name, copies)
            text, unit = before + tract + after, CATALOG[name].fields["unit"]
            records += ("a", text), ("b", oracle.reverse_complement(text))
            for seqid, start, strand in (("a", len(before), "+"), ("b", len(after), "-")):
                expected.append(
                    (seqid, start, start + len(tract), strand, unit, copies, name, copies, kind)
                )
    found = motifscan.repeats(saved(records), locus="all", chunk_size=rng.choice([50, 1000, None]))
    assert rows(found) == expected


@pytest.mark.parametrize(
    ("copies", "kind"), [(3, "unclassified"), (35, "unclassified"), (500, "pathogenic")]
)
def test_sizes_outside_the_ranges(copies, kind, rng):
    found = motifscan.repeats({"s": "".join(allele(rng, "AR", copies))}, locus="ar")
    assert [(row.copies, row.class_) for row in found] == [(copies, kind)]


def test_what_is_counted_follows_the_catalogue(rng):
    def interrupted(name):
        before, _, after = allele(rng, name, 0)
        return before + "CAG" * 20 + "CAT" + "CAG" * 20 + after

    with pytest.warns(motifscan.InputWarning, match="ATXN1: 1 of pathogenic length"):
        found = motifscan.repeats(
            {name: interrupted(name) for name in ("ATXN1", "ATXN2")}, locus="all"
        )
    sizes = [(row.copies, row.longest_pure, row.class_) for row in found]
    assert sizes == [(41, 20, "normal"), (41, 20, "pathogenic")]


@pytest.mark.parametrize("name", CATALOG)
def test_a_read_that_ends_in_the_repeat_is_never_sized(name, rng):
    before, tract, after = allele(rng, name, 15)
    unit = CATALOG[name].fields["unit"]
    tract += unit[:2] + "AT"[unit[2] == "A"] + tract
    reads = [before + tract[:cut] for cut in range(len(tract))]
    reads += [tract[cut:] + after for cut in range(len(tract))]
    reads += map(oracle.reverse_complement, reads[:])
    with pytest.warns(motifscan.InputWarning, match=f"{name}: at least .* not sized"):
        assert len(motifscan.repeats(dict(enumerate(reads)), locus="all")) == 0


@pytest.mark.parametrize("seed", range(10))
def test_one_error_in_a_flank_is_allowed_and_two_are_not(seed, rng, saved):
    def read(left, right):
        return "GGATTCGATCGA" + left + "CAG" * 42 + right + "TTGACGATTAGC"

    reads = [
        read("CAAGTACTTC", HTT[1]),
        read(HTT[0], "CAACAGCTGCTTTT"),
        read("CAAGTACTTC", "CAACAGCTGCTTTT"),
    ]
    with warnings.catch_warnings(action="error"):
        found = motifscan.repeats(saved(list(enumerate(reads))), locus="HTT", **any_cut(rng))
    assert [(row.seqid, row.start, row.copies) for row in found] == [("0", 22, 42), ("1", 22, 42)]


@pytest.mark.parametrize(
    ("name", "tract", "after", "copies"),
    [
        ("HTT", "CAG" * 22 + "CTG" + "CAG" * 22, HTT[1], 45),
        ("HTT", "CAG" * 35, "CAACAG" + HTT[1], 35),
        ("HTT", "CAG" * 35, HTT[1][6:], 35),
        ("AR", "CAG" * 22, "CAAGAGACTAGCCCCAGG" + "CAG" * 6 + "GGTGAGGATG", 22),
        ("DMPK", "CTG" * 300 + "CCG" * 20 + "CTG" * 9, "GGGGGATCAC", 329),
        ("FMR1", "CGG" * 280 + "CGTGCGGCAGCG" + "CGG" * 20, "TGGGCCTCGA", 304),
    ],
    ids=[
        "read error",
        "CAACAG twice",
        "no CAACAG",
        "second run",
        "interrupted",
        "false flank",
    ],
)
@pytest.mark.parametrize("turn", [str, oracle.reverse_complement])
def test_odd_alleles(name, tract, after, copies, turn):
    text = "GGATTCGATCGA" + CATALOG[name].fields["left"] + tract + after + "TTGACGATTAGC"
    assert motifscan.repeats({"s": turn(text)}, locus=name)["copies"].tolist() == [copies]


def test_a_read_that_runs_into_an_adapter_is_counted_as_not_sized():
    with pytest.warns(motifscan.InputWarning, match="at least 1 of .* not sized.* 45 copies"):
        assert len(motifscan.repeats({"s": HTT[0] + "CAG" * 45 + "G" * 60}, locus="HTT")) == 0


def test_flanks_around_other_sequence_are_no_locus(rng):
    text = bases(rng, 20) + HTT[0] + "CAGCAG" + bases(rng, 200, "AT") + HTT[1] + bases(rng, 200)
    assert len(motifscan.repeats({"s": text}, locus="HTT")) == 0


def test_a_catalogue_of_the_users_own(write):
    catalog = write(
        "Locus;Unit;Left;Right;Normal;Pathogenic\r\nmine;GGGGCC;TTAGCATGCA;ATTCGTACGA;2-9;30-\r\n"
    )
    text = "TTAGCATGCA" + "GGGGCC" * 31 + "ATTCGTACGA"
    assert rows(motifscan.repeats({"s": text}, catalog=catalog)) == [
        ("s", 10, 196, "+", "GGGGCC", 31, "mine", 31, "pathogenic")
    ]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("x\tCAG\tACGT\tACGTACGTAC\t1-5\t9-20", "at least 8 bases"),
        ("x\tCAG\tACGTACGTAC\tACGTACGTAC\t1-9\t9-20", "overlap"),
        ("x\tCAG\tACGTACGTAC\tACGTACGTAC\tJun-26\t40-", "Jun-26"),
        ("x\tCA(1,2)\tACGTACGTAC\tACGTACGTAC", "one length"),
    ],
)
def test_a_faulty_catalogue_is_refused(row, cause, write):
    with pytest.raises(motifscan.InputError, match=f"line 2: .*{cause}"):
        loci.read_catalog(write("locus\tunit\tleft\tright\tnormal\tpathogenic\n" + row))
