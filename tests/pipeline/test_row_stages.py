"""--by region, --best, --genes and --flanks, against plain Python."""

import gzip
import math
from collections import Counter

import oracle
import pytest
from support import any_cut, bases, rows, run

import motifscan
from motifscan.sheets import genes

pytestmark = pytest.mark.kernels
SCANS = {
    "find": lambda records, **more: motifscan.find(records, ["ACG", "TTAA"], mismatches=1, **more),
    "repeats": lambda records, **more: motifscan.repeats(records, "A", min_copies=2, **more),
    "microsatellites": lambda records, **more: motifscan.repeats(records, min_copies=3, **more),
}


@pytest.fixture
def records(rng):
    return {f"chr{n}": bases(rng, rng.randint(120, 200), "AACGTT") for n in range(3)}


def intervals(rng, names, count):
    starts = [(rng.choice(names), rng.randrange(110)) for _ in range(count)]
    return sorted({(name, start, start + rng.randint(1, 110)) for name, start in starts})


def bed_of(listed):
    return "".join("\t".join(map(str, fields)) + "\n" for fields in listed)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", SCANS)
def test_each_region_apart_and_its_best_row(kind, seed, records, rng, write):
    scan, places = SCANS[kind], intervals(rng, list(records), 9)
    bed = write(bed_of((*place, f"peak{n}") for n, place in enumerate(places)))
    expected = [
        (*row, f"peak{n}")
        for n, (name, start, end) in enumerate(places)
        for row in rows(scan(records))
        if row[0] == name and start <= row[1] and row[2] <= end
    ]
    assert rows(scan(records, regions=bed, by="region", **any_cut(rng))) == expected
    best = {}
    for row in expected:
        key, sign = (
            (row[-1], row[4] if kind != "microsatellites" else ""),
            1 if kind == "find" else -1,
        )
        best[key] = min(best.get(key, row), row, key=lambda each, sign=sign: sign * each[5])
    found = scan(records, regions=bed, by="region", best=True, **any_cut(rng))
    assert rows(found) == [row for row in expected if row in best.values()]


@pytest.mark.parametrize("seed", range(8))
def test_counts_for_each_region(seed, records, rng, write):
    places = intervals(rng, list(records), 7)
    options = {"regions": write(bed_of(places)), "by": "region"} | any_cut(rng)
    heads = [(n, s, min(e, len(records[n])), f"{n}:{s + 1}-{e}") for n, s, e in places]
    texts = [records[name][start:end] for name, start, end in places]
    assert rows(motifscan.find(records, "ACGT", count=True, **options)) == [
        (*head, "ACGT", text.count("ACGT")) for head, text in zip(heads, texts, strict=True)
    ]
    assert rows(motifscan.kmers(records, 1, **options)) == [
        (*head, *pair)
        for head, text in zip(heads, texts, strict=True)
        for pair in sorted(Counter(text).items())
    ]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", SCANS)
def test_flanks_and_genes(kind, seed, records, rng, write):
    listed = [
        (*place, f"g{n}", 0, rng.choice("+-"))
        for n, place in enumerate(intervals(rng, ["chr0", "chr2"], 6))
    ]
    size, best = rng.choice([0, 3, 90]), rng.random() < 0.3
    found = SCANS[kind](
        records, flanks=size, genes=write(bed_of(listed)), best=best, **any_cut(rng)
    )
    assert [row[:6] for row in rows(found)] == [
        row[:6] for row in rows(SCANS[kind](records, best=best))
    ]
    for row in found:
        text = records[row.seqid]
        sides = text[max(row.start - size, 0) : row.start], text[row.end : row.end + size]
        sides = tuple(map(oracle.reverse_complement, sides[::-1])) if row.strand == "-" else sides
        assert (row.upstream, row.downstream) == sides
        own = [gene for gene in listed if gene[0] == row.seqid]
        distances = {
            name: min(
                (at - start if sign == "+" else end - 1 - at for at in range(row.start, row.end)),
                key=abs,
            )
            for _, start, end, name, _, sign in own
        }
        if own:
            assert row.distance == distances[row.gene] and abs(row.distance) == min(
                map(abs, distances.values())
            )
        else:
            assert row.gene == "." and math.isnan(row.distance)
        assert row.within in ([g[3] for g in own if g[1] <= row.start and row.end <= g[2]] or ["."])


GFF = "s\tx\t{}\t{}\t{}\t.\t{}\t.\t{}\n".format
FEATURES = """\
     gene            complement(join(11..14,
                     17..20))
                     /gene="a"
     CDS             complement(11..19)
                     /gene="a"
     gene            <31..>40
                     /locus_tag="b"
"""
GENCODE = (
    GFF("gene", 11, 20, "-", 'gene_id "E1"; gene_name "a";')
    + GFF("exon", 1, 2, "-", 'gene_id "E1";')
    + GFF("gene", 31, 40, "+", 'gene_id "b";')
)
ANNOTATIONS = {
    "GTF": GENCODE,
    "GFF3": GFF("region", 1, 50, "+", "ID=s")
    + GFF("gene", 11, 20, "-", "ID=1;Name=a")
    + GFF("pseudogene", 31, 40, "+", "ID=b"),
    "exons": "".join(
        GFF("exon", *each[:3], f'gene_id "{each[3]}";')
        for each in [(11, 12, "-", "a"), (18, 20, "-", "a"), (31, 40, "+", "b")]
    ),
    "BED": "s\t10\t20\ta\t0\t-\ns\t30\t40\tb\t0\t+\n",
    "GenBank": "LOCUS       s 50 bp\nFEATURES             "
    f"Location/Qualifiers\n{FEATURES}ORIGIN\n//\n",
    "EMBL": "ID   s standard; DNA\n"
    + "".join("FT" + line[2:] for line in FEATURES.splitlines(True))
    + "//\n",
}


@pytest.mark.parametrize("sifted", [False, True])
@pytest.mark.parametrize("kind", ANNOTATIONS)
def test_files_of_genes(kind, sifted, write, monkeypatch):
    monkeypatch.setattr(genes, "_SIFTED_BYTES", 0 if sifted else 1 << 30)
    read = genes.read(write(gzip.compress(ANNOTATIONS[kind].encode())))
    columns = read.seqids, read.starts, read.ends, read.is_minus, read.names
    assert list(zip(*columns, strict=True)) == [("s", 10, 20, True, "a"), ("s", 30, 40, False, "b")]


def test_a_gene_across_the_origin_starts_once(write):
    text = (
        "LOCUS       s\nFEATURES     \n     CDS             join(41..50,1..9)\n              "
        "       /gene=a\n"
    )
    found = motifscan.find({"s": "AACC" + "A" * 40 + "CCAAAA"}, "CC", genes=write(text))
    assert [row[-3:] for row in found] == [("a", -37, "a"), ("a", 4, "a")]


def test_as_text(write):
    text, flags = b">s\nAAAAAACCTTAA\n>t\nCC\n", ("find", "-p", "CC", "--no-header")
    bed = write("s\t9\t12\tg\t0\t+\n")
    lines = run(*flags, "--genes", bed, "-f", "bed", input=text).out.splitlines()
    assert [line.split("\t")[6:] for line in lines] == [["g", "-2", "."], [".", ".", "."]]
    assert '"distance":null' in run(*flags, "--genes", bed, "-f", "jsonl", input=text).out
    done = run(*flags, "--flanks", "2", "--best", "-f", "fasta", input=text)
    assert done.out.splitlines()[1::2] == ["AACCTT", "CC"]
    assert "no row got a gene" in run(*flags, "--genes", bed, input=b">u\nCC\n").err
    assert "--regions" in run(*flags, "--by", "region", input=text, status=2).err
    assert "each hit" in run(*flags, "--count", "--best", input=text, status=2).err


@pytest.mark.parametrize("size", [1, 3])
def test_text_before_the_first_record_is_no_record(size, write):
    path = write("\n\n\n\n>r\nAC\n")
    assert rows(motifscan.find(path, "AC", count=True, chunk_size=size)) == [("r", "AC", 1)]
    assert len(motifscan.kmers(path, 1, by="record", min_count=0, chunk_size=size)) == 4


def test_no_format_has_an_empty_field_or_drops_a_column():
    done = run("find", "-p", "GAATTC", "--flanks", "2", "-f", "bed", input=b"GAATTCAAGAATTC")
    assert [line.split("\t")[6:] for line in done.out.splitlines()] == [[".", "AA"], ["AA", "."]]
    flags = "repeats", "--imperfect", "-f", "trf", "--with-filename"
    assert "no place for file" in run(*flags, input=b"ACGT", status=2).err
