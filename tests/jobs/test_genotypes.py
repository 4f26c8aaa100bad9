"""Alleles from reads."""

import io
import warnings

import pysam
import pysam.bcftools
import pytest
from simulation import CATALOG, allele, carrier, is_marked, reads_of
from support import fasta, run

import motifscan
from motifscan.formats import aligned
from motifscan.jobs.loci.consensus import consensus

CARRIED = [name for name in CATALOG if carrier(name)]


def genotype(reads, name="HTT", **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = motifscan.repeats(reads, locus=name, genotype=True, **options)
    return list(found), " ".join(str(each.message) for each in caught)


def sample(rng, counts, name="HTT"):
    """`counts` has the number of reads for each number of copies."""
    alleles = [allele(rng, name, copies) for copies, count in counts.items() for _ in range(count)]
    return reads_of(rng, alleles, 1, 0.002 * (len(alleles) > 3))


@pytest.mark.parametrize("rate", [0.003, 0.02, 0.08])
def test_carriers_at_every_locus(rate, rng):
    for name in CARRIED:
        if rate > 0.003 and is_marked(name):
            continue
        period = len(CATALOG[name].unit)
        expected = sorted(
            (n * len(motif or "x" * period) // period, kind) for n, motif, kind in carrier(name)
        )
        reads = reads_of(
            rng, [allele(rng, name, n, motif) for n, motif, _ in carrier(name)], 14, rate
        )
        found, _ = genotype(reads, name)
        assert [row.class_ for row in found] == [kind for _, kind in expected], name
        assert all(
            abs(row.copies - n) <= max(1, 0.03 * n)
            for row, (n, _) in zip(found, expected, strict=True)
        ), name


@pytest.mark.parametrize(
    ("counts", "sizes", "told"),
    [
        ({17: 20}, [17], ""),
        ({17: 12, 18: 10}, [17, 18], ""),
        (
            {15: 30, 16: 150, 17: 600, 18: 20, 39: 20, 40: 50, 41: 110, 42: 200, 43: 30},
            [17, 42],
            "",
        ),
        ({15: 30, 16: 150, 17: 600, 18: 20, 9: 4}, [17], ""),
        ({17: 20, 60: 1}, [17], "1 of 60 copies"),
        ({17: 100, 120: 3}, [17, 120], ""),
        ({17: 15, 300: 1, 380: 2, 470: 1, 600: 1}, [17, 380], "as in a mosaic"),
        ({17: 12, 24: 10, 44: 8}, [17, 24], "may be mosaic"),
        ({17: 2, 44: 1}, [17, 44], "too few"),
    ],
)
def test_stutter_strays_and_mixtures(counts, sizes, told, rng):
    found, warned = genotype(sample(rng, counts))
    assert [row.copies for row in found] == sizes and told in warned and bool(warned) == bool(told)


@pytest.mark.parametrize(("copies", "kind"), [(300, "pathogenic"), (45, "unclassified")])
@pytest.mark.parametrize("side", ["left", "right"])
def test_an_expansion_longer_than_the_reads_is_never_normal(copies, kind, side, rng):
    long, shown = allele(rng, "DMPK", 2000), 500 + 3 * copies
    cut = (
        [long[:shown], long[: shown - 30]]
        if side == "left"
        else [long[-shown:], long[30 - shown :]]
    )
    short = allele(rng, "DMPK", 12)
    reads = reads_of(rng, [*cut, short[:520], *[short] * 9], 1, 0.002)
    (normal, expanded), warned = genotype(reads, "DMPK")
    assert (normal.copies, normal.spanning, normal.partial, normal.class_) == (12, 9, 1, "normal")
    assert (expanded.high, expanded.spanning, expanded.partial, expanded.class_) == (-1, 0, 2, kind)
    assert copies - 2 <= expanded.copies <= copies and "longer than the reads" in warned


def test_short_reads_show_an_expansion_or_that_they_could_not(rng):
    def tiled(name, *sizes):
        alleles = [allele(rng, name, copies) for copies in sizes]
        return reads_of(
            rng, [a[at : at + 150] for a in alleles for at in range(0, len(a) - 150, 4)], 1, 0.002
        )

    found, _ = genotype(tiled("HTT", 17, 120))
    assert [(row.spanning > 0, row.class_) for row in found] == [
        (True, "normal"),
        (False, "pathogenic"),
    ]
    found, warned = genotype(tiled("HTT", 17, 22))
    assert [row.copies for row in found] == [17, 22] and not warned
    assert "cannot be ruled out" in genotype(tiled("TBP", 38), "TBP")[1]


@pytest.mark.parametrize("draft", [b"GATCCAGTTTTTTGCATGAC", b"GATCCAGTTTTGCATGAC"])
def test_reads_agree_on_a_gap_in_a_run_whatever_their_other_errors(draft):
    tract = b"GATCCAGTTTTTGCATGAC"
    reads = [tract, tract, b"GC" + tract[2:], b"GAG" + tract[3:], draft]
    assert consensus(draft, reads) == tract


@pytest.mark.parametrize("rate", [0.002, 0.05])
def test_the_structure_is_that_of_the_consensus(rate, rng):
    tracts = "CAG" * 12 + "CATCAGCAT" + "CAG" * 14, "CAG" * 20 + "CAT" + "CAG" * 22
    found, _ = genotype(
        reads_of(rng, [allele(rng, "ATXN1", 1, t) for t in tracts], 20, rate), "ATXN1"
    )
    assert [(row.structure, row.class_) for row in found] == [
        ("(CAG)12CAT(CAG)1CAT(CAG)14", "normal"),
        ("(CAG)20CAT(CAG)22", "normal"),
    ]


def test_alleles_of_one_size_and_two_motifs(rng):
    alleles = [allele(rng, "RFC1", 450, motif) for motif in ("CCCTT", "CTTTT")]
    found, _ = genotype(reads_of(rng, alleles, 8, 0.01), "RFC1")
    assert {(row.motif, row.class_) for row in found} == {
        ("CCCTT", "pathogenic"),
        ("CTTTT", "normal"),
    }
    found, _ = genotype(reads_of(rng, [allele(rng, "RFC1", 90, "CATTC")], 8, 0.01), "RFC1")
    assert [(row.motif, row.class_) for row in found] == [("CATTC", "unclassified")]


def test_a_named_locus_without_reads_gets_dots(rng):
    text = fasta(sample(rng, {20: 6}).items())
    done = run(
        "repeats", "--locus", "AR", "--locus", "HTT", "--genotype", "--no-header", input=text
    )
    assert done.out.splitlines() == [
        "-\tAR" + "\t." * 8,
        "-\tHTT\t20\t20\t20\t6\t0\tCAG\tnormal\t(CAG)20",
    ]
    assert "not diagnosis" in done.err


def bam_of(path, lengths, records):
    """`records` are (name, flags, chromosome, position, sequence)."""
    header = {
        "HD": {"VN": "1.6"},
        "SQ": [{"SN": name, "LN": size} for name, size in lengths.items()],
    }
    with pysam.AlignmentFile(path, "wb", header=header) as file:
        for name, flags, chromosome, position, text in records:
            cigar = f"100M{len(text) - 100}S"
            line = f"{name}\t{flags}\t{chromosome}\t{position}\t60\t{cigar}\t*\t0\t0\t{text}\t*"
            file.write(pysam.AlignedSegment.fromstring(line, file.header))
    pysam.index(str(path))
    return path


@pytest.mark.parametrize(
    ("assembly", "prefix"), [("GRCh38", "chr"), ("GRCh37", ""), ("T2T", "NC_"), ("", "chr")]
)
def test_an_index_is_used_where_the_assembly_is_known(assembly, prefix, rng, tmp_path):
    known = aligned.chromosome_lengths(assembly or "GRCh38")
    lengths = {prefix + name[3:]: size + (not assembly) for name, size in known.items()}
    start, read = CATALOG["HTT"].places[assembly or "GRCh38"].start, allele(rng, "HTT", 20)
    records = [
        ("twice", 2048, prefix + "4", start - 500, read),
        ("twice", 0, prefix + "4", start - 499, read),
        ("split", 2048, prefix + "4", start - 499, read),
        ("split", 0, prefix + "9", 5, read[:200]),
        ("far", 0, prefix + "9", 9, read),
    ]
    path = bam_of(tmp_path / "a.bam", lengths, records)
    names = motifscan.repeats(path, locus="HTT")["seqid"].tolist()
    assert names == ["twice", *["far"] * (not assembly), "split"]
    record = run("repeats", "--locus", "HTT", "--genotype", "-f", "vcf", path).out.splitlines()[-1]
    assert record.split()[:2] == [prefix + "4" if assembly else "chr4", str(start)]


def test_bcftools_takes_the_vcf(rng, write, tmp_path):
    long = allele(rng, "DMPK", 900)
    first = sample(rng, {19: 6, 44: 6}) | {"a": long[:900], "b": long[:990]}
    paths = [
        write(fasta(reads.items()), f"{n}.fa")
        for n, reads in enumerate([first, sample(rng, {44: 9})])
    ]
    run("repeats", "--locus", "all", "--genotype", "-o", tmp_path / "out.vcf.gz", *paths)
    pysam.bcftools.index(str(tmp_path / "out.vcf.gz"))
    fields = "%CHROM %POS %REF %ALT %RUS %RUC %SVLEN %CIRUC[ %SAMPLE=%GT]\n"
    assert pysam.bcftools.query("-f", fields, str(tmp_path / "out.vcf.gz")).splitlines() == [
        "chr4 3074876 C <CNV:TR> CAG 44 57 0,0 0.fa=0/1 1.fa=1/1",
        "chr19 45770204 C <CNV:TR> CAG 164 62 0,. 0.fa=./1 1.fa=./.",
    ]


def test_a_locus_without_coordinates_is_its_own_contig(rng, write):
    fields = CATALOG["HTT"].fields
    catalog = write(
        f"locus,unit,left,right\nmy locus,CAG,{fields['left'][-40:]},{fields['right'][:40]}\n"
    )
    motifscan.stream.repeats(sample(rng, {30: 6}), catalog=catalog, genotype=True).write(
        file := io.BytesIO(), format="vcf"
    )
    assert (
        b"##contig=<ID=my_locus,length=83>" in file.getvalue()
        and b"\nmy_locus\t40\t" in file.getvalue()
    )


def test_regions_choose_the_reads(rng):
    found = motifscan.stream.repeats(
        sample(rng, {20: 6, 44: 6}),
        locus="HTT",
        genotype=True,
        region=[f"read{n}" for n in range(6)],
    )
    assert [(row.copies, row.spanning) for table in found for row in table] == [(20, 6)]


@pytest.mark.parametrize(("shorter", "is_told"), [(10, True), (4, False)])
def test_a_strong_stutter_peak_is_told_as_a_possible_allele(shorter, is_told, rng):
    alleles = [allele(rng, "HTT", copies) for copies in [20] * 20 + [19] * shorter]
    found, told = genotype(reads_of(rng, alleles, 1, 0))
    assert [row.copies for row in found] == [20]
    assert ("20 reads have 20 copies and 10 have 19" in told) == is_told


def test_a_stray_read_of_pathogenic_length_is_told_first(rng):
    found, told = genotype(sample(rng, {15: 20, 22: 20, 90: 1}))
    assert [row.copies for row in found] == [15, 22]
    assert "(1 of 90 copies, which is a pathogenic length" in told


def test_a_named_locus_that_no_read_reaches_is_told():
    done = run("repeats", "--locus", "FMR1", "--genotype", input=">s\nACGT\n")
    assert "no read reaches FMR1" in done.err
