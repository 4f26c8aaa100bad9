"""Known answers on public files, which are not part of the project."""

import csv
import gzip
import json
import os
import warnings

import oracle
import pytest
from Bio import SeqIO
from support import SHARED, needs_shared, rows, run

import motifscan
from motifscan.alphabet import DECODE, ENCODE
from motifscan.jobs.pwm.enrichment import shuffle
from motifscan.strings import PackedStrings

DATA, KNOWN = SHARED / "data", SHARED / "data" / "known"
CHR20 = os.environ.get("MOTIFSCAN_CHR20")
needs_chr20 = pytest.mark.skipif(not CHR20, reason="MOTIFSCAN_CHR20 does not name chromosome 20")


def lines_of(path):
    return path.read_text().splitlines() if path.exists() else []


@needs_shared
@pytest.mark.parametrize("case", [*map(json.loads, lines_of(SHARED / "cases.jsonl"))])
def test_reported_cases(case, write):
    assert run(*case["args"], write(case["input"])).out == case["stdout"]


@needs_shared
@pytest.mark.parametrize(
    "case", [*map(json.loads, lines_of(SHARED / "more-cases.jsonl"))], ids=lambda case: case["why"]
)
def test_reported_cases_of_patterns_and_side_files(case, write, tmp_path):
    for name, text in case["files"].items():
        write(text, name)
    done = run(*case["args"], cwd=tmp_path, status=int(not case["stdout"]))
    is_told = "warning" in done.err or "error" in done.err
    assert done.out == case["stdout"] != "" or (
        is_told and any(w in done.err for w in case["or_tells"])
    )


@needs_shared
@pytest.mark.filterwarnings("ignore::motifscan.InputWarning")
@pytest.mark.parametrize("row", [*csv.DictReader(lines_of(DATA / "expected.tsv"), delimiter="\t")])
def test_files_of_every_format(row):
    try:
        counts = dict(rows(motifscan.kmers(DATA / row["file"], 1, min_count=0)))
    except motifscan.InputError as error:
        assert row["outcome"] != "read" and row["file"] in str(error)
    else:
        assert row["outcome"] != "refuse"
        assert all(counts[base] == int(row[base]) for base in "ACGT" if row[base])


@needs_shared
def test_the_two_elements_of_p21():
    path = KNOWN / "CDKN1A_promoter_20kb.fa"
    assert len(motifscan.p53(path)) == 0
    sites = motifscan.p53(path, mismatches=2, spacer=0, score=True)
    assert [(s.start + 1, s.end, round(s.score, 2)) for s in sites] == [
        (7771, 7790, 22.24),
        (8653, 8672, 8.51),
    ]


@needs_shared
@pytest.mark.parametrize("turn", [str, oracle.reverse_complement])
def test_huntingtin(turn):
    genes = {
        r.id: turn(str(r.seq)) for r in SeqIO.parse(KNOWN / "HTT_gene_GRCh38_T2T.fna", "fasta")
    }
    with warnings.catch_warnings(action="error"):
        found = motifscan.repeats(genes, locus="all")
    assert [row[-3:] for row in found] == [("HTT", 19, "normal"), ("HTT", 28, "intermediate")]
    assert turn is not str or [(row.start + 1, row.end) for row in found] == [
        (197, 253),
        (197, 280),
    ]


@needs_shared
@pytest.mark.filterwarnings("error")
def test_no_reference_allele_is_pathogenic():
    found = motifscan.repeats(KNOWN / "STRchive_hg38_loci.fa", locus="all")
    # These three are cut out with fewer than ten bases beyond the tract that we count.
    assert len({*found["locus"], "EIF4A3", "LRP12", "PHOX2B"}) == len(found) + 3 == 80
    assert all(row.seqid.endswith(row.locus) for row in found)
    assert set(found["class"]) == {"normal", "unclassified"}


@needs_shared
@pytest.mark.filterwarnings("ignore::motifscan.InputWarning")
@pytest.mark.parametrize(
    "row", [*csv.DictReader(lines_of(DATA / "reads" / "alleles.tsv"), delimiter="\t")]
)
def test_alleles_in_real_reads(row):
    catalog = DATA / "reads" / "A673_loci.tsv" if "A673" in row["file"] else None
    path = DATA / "reads" / row["file"]
    found = motifscan.repeats(path, locus=row["locus"], catalog=catalog, genotype=True)
    sizes = [int(size) for size in row["copies"].split(",")]
    assert len(found) == len(sizes) or (len(found), sizes[-1] - sizes[0]) == (1, 1)
    for size, called in zip(sizes, (found[0], found[-1]), strict=False):
        assert abs(called.copies - size) <= max(1, 0.03 * size) and row["motif"] in (
            "any",
            called.motif,
        )
        assert (
            called.class_ == "normal" if row["class"] == "normal" else called.class_ != "pathogenic"
        )


@needs_shared
@pytest.mark.filterwarnings("ignore:.*not sized")
def test_single_reads_and_assembled_alleles():
    reads = motifscan.repeats(DATA / "reads" / "HG002_hifi_10_loci.bam", locus="all")
    assert len(reads) >= 222 and len(set(reads["locus"])) == 10
    assert set(reads[reads["locus"] == "AR"]["class"]) == {"normal"}
    alleles = motifscan.repeats(DATA / "reads" / "RFC1_assembled_alleles.fa", locus="RFC1")
    assert [row.seqid[:7] for row in alleles if row.class_ == "pathogenic"] == ["HG01175"]


@needs_shared
def test_small_genomes():
    sites = motifscan.find(
        KNOWN / "lambda_NC_001416.gb", ["GAATTC", "GGATCC", "AAGCTT"], count=True
    )
    assert sites["count"].tolist() == [5, 5, 6]
    summary = motifscan.repeats(KNOWN / "lambda_NC_001416.gb", "CAG", summary=True)
    assert summary["occurrences"].tolist() == [1132, 1170]
    assert motifscan.kmers(KNOWN / "NC_012920.gb", pattern="CAG")[0][1] == 199
    assert (
        motifscan.find(KNOWN / "NC_012920.gb", "N", region="NC_012920.1:3107-3107")[0].match == "N"
    )
    counts = motifscan.kmers(DATA / "regexdna" / "regexdna-input.txt", preset="regex-dna")["count"]
    assert counts.tolist() == [0, 3, 9, 8, 10, 3, 4, 3, 5]


@needs_shared
def test_public_matrices():
    found = motifscan.pwm(
        KNOWN / "CDKN1A_promoter_20kb.fa", sorted((DATA / "matrices").iterdir()), pvalue=1e-3
    )
    assert len(set(found["motif"])) >= 7
    assert max(found[found["motif"] == "MA0106.3"], key=lambda hit: hit.score)[1:3] == (7771, 7789)


@needs_chr20
def test_p53_on_chromosome_20():
    exact = motifscan.p53(CHR20)
    assert (len(exact), exact[0][1:3], sum(exact["spacer"] == 0)) == (103, (1142634, 1142659), 20)
    options = (
        {"mismatches": 1},
        {"mismatches": 2},
        {"half_sites": True},
        {"mismatches": 2, "spacer": 0},
    )
    found = [motifscan.p53(CHR20, **each) for each in options]
    assert list(map(len, found)) == [2125, 27545, 17370, 1932] and 5100820 in found[-1]["start"]


@needs_chr20
def test_kmers_on_chromosome_20():
    counts = motifscan.kmers(CHR20, preset="regex-dna")["count"].tolist()
    assert counts == [1966, 4297, 6648, 6028, 7727, 13668, 5578, 4920, 3945]
    for k, expected in {12: (6_435_182, 59_505_454), 21: (52_667_828, 59_505_400)}.items():
        bins = motifscan.kmers(CHR20, k, canonical=True, histogram=True)
        assert (bins["kmers"].sum(), bins["kmers"] @ bins["count"]) == expected


@needs_chr20
def test_repeats_on_chromosome_20():
    units = ["CAG", "CCG", "TTAGGG"]
    runs = [(row.unit, row.strand) for row in motifscan.repeats(CHR20, units)]
    assert [
        (row.occurrences, row.longest_copies, row.longest_start + 1, runs.count(row[1:3]))
        for row in motifscan.repeats(CHR20, units, summary=True)
    ] == [
        (1_356_718, 10, 23315969, 31),
        (1_364_007, 13, 20065046, 37),
        (211_812, 12, 30865510, 27),
        (211_048, 13, 35374484, 24),
        (11_452, 8, 62918665, 3),
        (10_834, 2, 3121166, 0),
    ]
    assert motifscan.repeats(CHR20, locus="all")["locus"].tolist() == ["NOP56", "PRNP"]


@needs_shared
def test_predicted_sites_are_those_that_were_tested():
    listed = csv.DictReader(lines_of(DATA / "p53" / "elements.tsv"), delimiter="\t")
    elements = {row["gene"]: f"ACGTAC{row['element']}ACGTAC" for row in listed}
    assert len(set(motifscan.p53(elements, predict=True)["seqid"])) >= 17
    sites = motifscan.p53(KNOWN / "CDKN1A_promoter_20kb.fa", predict=True)
    assert {7770, 8652} <= set(sites["start"])


@needs_shared
def test_fimo_s_own_sites():
    folder = DATA / "fimo"
    theirs = [line.split("\t") for line in lines_of(folder / "results.tsv") if line[:2] == "MX"]
    matrix = folder / "prodoric_mx000001_meme.txt"
    found = motifscan.pwm(folder / "mibig-genes.fna", matrix, pseudocount=0.025, background=0.45)
    assert {(r.seqid, str(r.start + 1), r.strand) for r in found} == {
        (f[2], f[3], f[5]) for f in theirs
    }


@needs_shared
@pytest.mark.filterwarnings("ignore:no sequence can pass")
def test_the_p53_family_is_enriched_in_its_peaks_and_nothing_once_they_are_shuffled():
    matrices, path = next((DATA / "jaspar").iterdir()), DATA / "p53" / "TAp73alpha_peaks.fa.gz"
    assert set(motifscan.pwm(path, matrices, enrichment=True)["name"][:3]) == {
        "TP53",
        "TP63",
        "TP73",
    }
    with gzip.open(path, "rt") as file:
        peaks = [
            str(record.seq).encode().translate(ENCODE) for record in SeqIO.parse(file, "fasta")
        ]
    lowest = []
    for seed in range(2, 12):
        shuffle(codes := PackedStrings.of_bytes(peaks), seed)
        texts = {n: text.translate(DECODE).decode() for n, text in enumerate(codes.split())}
        lowest.append(motifscan.pwm(texts, matrices, enrichment=True)["qvalue"].min())
    assert sorted(lowest)[1] >= 0.05
