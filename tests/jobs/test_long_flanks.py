"""Loci found by their long flanks, in reads with errors."""

import json

import numpy as np
import oracle
import pytest
from rapidfuzz.distance import Levenshtein
from simulation import CATALOG, allele, reads_of, with_errors
from support import bases, fasta, rows, run

import motifscan
from motifscan.alphabet import ENCODE
from motifscan.jobs.loci import long_flanks
from motifscan.jobs.loci.motif_runs import MotifRuns
from motifscan.kernels.protocol import MAIN_MOTIF

pytestmark = [pytest.mark.kernels, pytest.mark.filterwarnings("ignore:.*not sized")]


def fewest_edits(pattern, text):
    """To any stretch of the text."""
    row = [0] * (len(text) + 1)
    for done, letter in enumerate(pattern, 1):
        above, row = row, [done]
        for at, base in enumerate(text):
            row.append(min(above[at] + (base != letter), above[at + 1] + 1, row[-1] + 1))
    return min(row)


def test_every_locus_has_its_size_on_both_strands(rng):
    reads = {name: allele(rng, name, 7) for name in CATALOG}
    reads |= {f"{name}/-": oracle.reverse_complement(text) for name, text in reads.items()}
    found = {(row.seqid, row.locus): row for row in motifscan.repeats(reads, locus="all")}
    for name, locus in CATALOG.items():
        plus, minus, size = found[name, name], found[f"{name}/-", name], 7 * len(locus.unit)
        assert (plus.start, plus.end - plus.start) == (300 + len(locus.fields["left"]), size)
        assert (minus.start, minus.strand, minus.copies) == (
            300 + len(locus.fields["right"]),
            "-",
            7,
        )


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.usefixtures("small_batches")
def test_the_chunks_do_not_matter(seed, rng, saved):
    names = rng.sample(["HTT", "RFC1", "FXN", "CNBP", "PHOX2B", "ZIC3"], 3)
    reads = [with_errors(rng, allele(rng, n, rng.choice([9, 80])), 0.03) for n in names * 2]
    reads = [read[rng.choice([0, 480, 530]) : rng.choice([600, 9999])] for read in reads]
    records = [*enumerate(reads), ("joined", "".join(reads))]
    options = {"locus": names, "genotype": seed % 2 == 1}
    with pytest.warns(motifscan.InputWarning) if seed % 2 else np.errstate():
        expected = rows(motifscan.repeats(path := saved(records), **options))
        found = motifscan.repeats(path, **options, chunk_size=rng.choice([97, 700]), threads=2)
    assert rows(found) == expected != []


@pytest.mark.parametrize("seed", range(12))
def test_a_users_flanks_are_matched_by_edit_distance(seed, rng, write):
    left, right, tract = bases(rng, 64), bases(rng, 64), bases(rng, 200)
    catalog = write(f"locus,unit,left,right\nx,CAG,{left},{right}\n")
    reads = [
        with_errors(rng, left[:-9], 0.06)
        + left[-9:]
        + tract
        + right[:9]
        + with_errors(rng, right[9:], 0.06)
        for _ in range(20)
    ]
    near = [
        str(number)
        for number, read in enumerate(reads)
        if all(fewest_edits(flank, read) <= 4 for flank in (left, right))
    ]
    found = motifscan.repeats(
        {n: "TT" + read + "TT" for n, read in enumerate(reads)}, catalog=catalog
    )
    assert set(near) <= set(found["seqid"]) and set(found["end"] - found["start"]) == {200}


def test_a_deletion_in_the_flank_of_ar_does_not_run_on_to_the_next_run(rng):
    read = allele(rng, "AR", 26).replace("CAGCAAGAGACTA", "CAGCAAGGACTA")
    assert [(r.copies, r.class_) for r in motifscan.repeats({"s": read}, locus="AR")] == [
        (26, "normal")
    ]


@pytest.mark.parametrize(
    ("name", "usual", "other"),
    [
        ("HTT", "CAGCAACAGCCGCCA", "CAGCCGCCA"),
        ("HTT", "CAGCAACAGCCGCCA", "CAGCAACAGCAACAGCCGCCA"),
        *[("HTT", "CCACCGCCGCCG", "CCA" + "CCG" * copies) for copies in (2, 5, 6, 8)],
        ("FXN", "TACAAAAAAAAAA", "TAC" + "A" * 22),
        ("CNBP", "TGTGTGTGTGTCTGTCTG", "TG" * 11 + "TCTG" * 5),
    ],
)
def test_repeats_beside_the_tract_are_not_counted(name, usual, other, rng):
    read = allele(rng, name, 40)
    assert usual in read
    for turn in (str, oracle.reverse_complement):
        assert (
            motifscan.repeats({"s": turn(read.replace(usual, other, 1))}, locus=name)[0].copies
            == 40
        )


@pytest.mark.parametrize("name", ["HTT", "RFC1", "C9orf72", "PABPN1", "FMR1"])
def test_a_read_with_little_flank_is_sized_and_one_that_ends_in_the_repeat_is_not(name, rng):
    text, first = allele(rng, name, 30, around=0), len(CATALOG[name].fields["left"])
    stop = first + 30 * len(CATALOG[name].unit)
    reads = {n: text[first - n : stop + n] for n in (16, 20, 40)}
    reads |= {f"to {cut}": text[:cut] for cut in range(first, stop)}
    reads |= {f"from {cut}": text[cut:] for cut in range(first, stop)}
    assert [(r.seqid, r.copies) for r in motifscan.repeats(reads, locus=name)] == [
        (n, 30) for n in ("16", "20", "40")
    ]


@pytest.mark.parametrize(
    ("name", "tract", "kind"),
    [
        ("RFC1", "CCCTT" * 450, "pathogenic"),
        ("RFC1", "CTTTT" * 450, "normal"),
        ("RFC1", "CCTTT" * 450, "unclassified"),
        ("RFC1", "CCTTT" * 650, "pathogenic"),
        ("RFC1", "CCCAT" * 450, "unclassified"),
        ("SAMD12", "TTTTA" * 500, "unclassified"),
        ("SAMD12", "TTTTA" * 500 + "TTTCA" * 40, "pathogenic"),
        ("DAB1", "ATTTT" * 200, "normal"),
        ("DAB1", "ATTTT" * 70 + "ATTTC" * 40 + "ATTTT" * 70, "pathogenic"),
        ("FGF14", "TTCTCC" * 200, "unclassified"),
        ("HTT", "CTG" * 60, "unclassified"),
        ("VWA1", "GGCGCGGAGC", "pathogenic"),
        ("COMP", "GAC" * 4, "pathogenic"),
        ("POLG", "CAG" * 50, "unclassified"),
    ],
    ids=lambda value: value[:12],
)
def test_classes_respect_motifs_and_odd_ranges(name, tract, kind, rng):
    assert motifscan.repeats({"s": allele(rng, name, 1, tract)}, locus=name)["class"].tolist() == [
        kind
    ]


@pytest.mark.parametrize("seed", range(12))
def test_errors_are_mended_as_by_the_best_alignment_to_the_repeat(seed, rng):
    name = rng.choice(["ATXN2", "C9orf72", "ATXN10"])
    unit = CATALOG[name].fields["unit"]
    tract = unit * 2 + with_errors(rng, unit * 30, 0.06) + unit * 2
    row, cleaned = MotifRuns([CATALOG[name]]).of_sequence(0, tract.encode().translate(ENCODE))
    assert row[0, MAIN_MOTIF] == 0 and cleaned in (unit * 99).encode().translate(ENCODE)
    fewest = fewest_edits(tract, unit * 99)
    assert Levenshtein.distance(tract.encode().translate(ENCODE), cleaned) == fewest


def test_the_listing_serves_as_a_catalogue(rng, write):
    listing = run("repeats", "--list-loci").out
    assert len(listing.splitlines()) == 81 and {
        line.count("\t") for line in listing.splitlines()
    } == {8}
    reads = reads_of(rng, [allele(rng, name, 450) for name in ("RFC1", "HTT", "ZIC3")], 2, 0.002)
    assert rows(motifscan.repeats(reads, catalog=write(listing))) == rows(
        motifscan.repeats(reads, locus="all")
    )


@pytest.mark.parametrize("unit", ["CAG", "CCG"])
def test_a_flank_that_is_a_repeat_does_not_anchor_at_every_copy(unit, monkeypatch):
    anchors, pair = [], long_flanks._pair
    monkeypatch.setattr(
        long_flanks, "_pair", lambda *given: anchors.extend(given[3]) or pair(*given)
    )
    assert not motifscan.repeats({"s": unit * 1000}, locus=["AR", "HTT"])
    assert len(anchors) < 10


def test_names_of_loci():
    def listed(name):
        return [
            line.split()[0]
            for line in run(
                "repeats", "--list-loci", "--no-header", "--locus", name
            ).out.splitlines()
        ]

    assert listed("hd_htt") == ["HTT"] and listed("arx") == ["EIEE1_ARX", "PRTS_ARX"]


@pytest.mark.parametrize(
    "catalog",
    [
        "track name=x\n7\t300\t330\tCAG\tmine\n",
        "chr7\t300\t330\tID=mine;MOTIFS=CAG,CCG;STRUC=(CAG)n(CCG)n\n",
        json.dumps(
            [{"LocusId": "mine", "LocusStructure": "(CAG)*", "ReferenceRegion": "chr7:300-330"}]
        ),
    ],
    ids=["BED", "TRGT", "ExpansionHunter"],
)
def test_catalogues_of_coordinates(catalog, rng, write, tmp_path):
    left, right = bases(rng, 300), bases(rng, 300)
    reference, catalog = (
        write(fasta([("chr7", left + "CAG" * 10 + right)]), "ref.fa"),
        write(catalog),
    )
    found = motifscan.repeats(
        {"s": left + "CAG" * 33 + right}, catalog=catalog, reference=reference
    )
    assert [(row.locus, row.copies) for row in found] == [("mine", 33)] and len(
        list(tmp_path.iterdir())
    ) == 2
    with pytest.raises(motifscan.InputError, match="add --reference"):
        motifscan.repeats({}, catalog=catalog)


def test_a_reference_gives_a_marked_locus_long_flanks(rng, write):
    place, text = CATALOG["TYMS"].places["GRCh38"], allele(rng, "TYMS", 1, "ACCATC" * 123 + "ACC")
    genome = "N" * (place.start - 310) + oracle.reverse_complement(text)
    reads = reads_of(rng, [text], 20, 0.08)
    plain = motifscan.repeats(reads, locus="TYMS")
    better = motifscan.repeats(
        reads, locus="TYMS", reference=write(fasta([("18", genome)]), "ref.fa")
    )
    assert len(plain) < 12 and len(better) >= 19
