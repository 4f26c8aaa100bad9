"""Binding sites: p53 --predict, a database of matrices, and the stages that annotate rows.

The parts that need public files take them from the folder that MOTIFSCAN_PUBLIC_DATA names.
"""

import gzip
import os
import sys
import tempfile
from pathlib import Path

import motifscan
from benchmarks.harness import Missing, agree, library, ours, output, rows, shell, tool

_LIGHTMOTIF = """
import gzip, sys, lightmotif
text = lightmotif.stripe("".join(open(sys.argv[2]).read().split()[1:]))
for motif in gzip.open(sys.argv[1], "rt").read().split(">")[1:]:
    lines = motif.replace("[", " ").replace("]", " ").strip().splitlines()[1:]
    counts = {line[0]: [round(float(n)) for n in line.split()[1:]] for line in lines}
    forward = lightmotif.CountMatrix(counts).normalize(0.25).log_odds()
    threshold = forward.score(1e-4)
    for weights in (forward, forward.reverse_complement()):
        list(lightmotif.scan(weights, text, threshold=threshold))
"""


def public(name):
    path = Path(os.environ.get("MOTIFSCAN_PUBLIC_DATA", "/nonexistent"), name)
    if not path.exists():
        raise Missing(name)
    return path


def predicted_p53(bench, inputs):
    times = bench.time(ours("p53 --predict", inputs.genome()), ours("p53", inputs.genome()))
    bench.longer("`p53 --predict`, 1 Gb", "`p53`", *times, "≤ 4")


def p53_peaks(bench, inputs):
    """500 bases around each peak's middle, against those 4 to 20 kb to either side."""
    text = inputs.bases.decode()
    places = [line.split()[1:3] for line in public("p53/chr20_peaks.bed").read_text().splitlines()]
    starts = [(int(a) + int(b)) // 2 - 250 for a, b in places if int(b) < len(text) - 30_000]
    beside = [at + 4000 * step for at in starts for step in range(-5, 6) if step]
    peaks, controls = (
        {at: window for at in each if "N" not in (window := text[at : at + 500])}
        for each in (starts, beside)
    )
    for score in (4, 6.2, 8, 10, 14):
        found, by_chance = (
            100 * len(motifscan.p53(each, predict=True, min_score=score, best=True)) / len(each)
            for each in (peaks, controls)
        )
        sites = len(motifscan.p53(inputs.chromosome(), predict=True, min_score=score))
        detail = f"{by_chance:.1f}% of controls; {1e6 * sites / len(inputs.clean_bases):.1f} a Mb"
        bench.report(
            f"Peaks with a site of {score} bits", found, "%", "≥ 66" * (score == 6.2), detail
        )


def matrix_database(bench, inputs):
    library("lightmotif")
    matrices = public("jaspar/JASPAR2024_CORE_vertebrates.jaspar.gz")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "a.fa")).write_bytes(b">a\n" + inputs.clean_bases[10**6 :][: 10**5])
        scan, p53, theirs = bench.time(
            ours("pwm --matrix", matrices, path, workers=""),
            ours("p53", path),
            [sys.executable, "-c", _LIGHTMOTIF, matrices, path],
        )
    bench.faster("879 matrices on 100 kb", "lightmotif", scan, theirs, "≥ 1")
    bench.longer("879 matrices on 100 kb", "`p53`", scan, p53, "≤ 5")
    peaks = public("p53/TAp73alpha_peaks.fa.gz")
    (timing,) = bench.time(ours("pwm --enrichment --matrix", matrices, peaks, workers=""))
    bench.report("`--enrichment`, 879 matrices on 1,000 peaks", timing.seconds, "s", "≤ 5")


def annotation(bench, inputs):
    """A GTF of GENCODE's size: 60,000 genes among 3.4 million rows."""
    bedtools, genome = tool("bedtools"), inputs.chromosome()
    notes = 'gene_id "G{0}"; gene_name "g{0}"; ' + 'tag "some words that fill the line"; ' * 11
    with tempfile.TemporaryDirectory() as folder:
        gtf, starts, peaks, sites = (
            Path(folder, n) for n in ("g.gtf.gz", "g.bed", "p.bed", "s.bed")
        )
        genes = [(1031 * n, 1031 * n + 1500, "+-"[n % 3 == 0]) for n in range(60_000)]
        with gzip.open(gtf, "wt", compresslevel=1) as file:
            for n, (start, end, strand) in enumerate(genes):
                rest = f"\t{start + 1}\t{end}\t.\t{strand}\t.\t{notes.format(n)}\n"
                file.write(f"chr1\tx\tgene{rest}" + f"chr1\tx\texon{rest}" * 56)
        firsts = sorted((start if sign == "+" else end - 1, sign) for start, end, sign in genes)
        starts.write_text("".join(f"chr1\t{at}\t{at + 1}\t.\t0\t{sign}\n" for at, sign in firsts))
        peaks.write_text("".join(f"chr1\t{a}\t{b}\tp{a}\n" for a, b, _ in genes))
        output(ours("find -p GATTACAG -o", sites, genome, workers=""))
        annotated = ours("find -p GATTACAG --flanks 7 --genes", gtf, genome, workers="")
        # bedtools counts the bases between as one more, and so gives the same size.
        closest = shell(
            'echo; "$@"', bedtools, "closest", "-t", "first", "-d", "-a", sites, "-b", starts
        )
        agree(
            "closest",
            [(int(end), abs(int(distance))) for end, distance in rows(annotated, 2, 8)],
            [(int(end), int(distance)) for end, distance in rows(closest, 2, 12)],
        )
        inside = shell(
            'echo; "$@"', bedtools, "intersect", "-f", 1, "-wo", "-a", sites, "-b", peaks
        )
        apart = ours("find -p GATTACAG --by region --regions", peaks, genome, workers="")
        agree("intersect", rows(apart, 2, 7), rows(inside, 2, 9))
        Path(folder, "c.fa").symlink_to(genome.resolve())
        widen = """awk -v OFS='\\t' '{$2-=7; $3+=7} 1' "$1" | "$2" getfasta -s -fi "$3" -bed -"""
        agree(
            "getfasta",
            output(ours("find -p GATTACAG --flanks 7 -f fasta", genome)).splitlines()[1::2],
            output(shell(widen, sites, bedtools, Path(folder, "c.fa"))).splitlines()[1::2],
        )
        (timing,) = bench.time(annotated)
    bench.report("`--genes` with a GTF of 1.6 GB, gzipped", timing.seconds, "s", "", str(timing))


ALL = [predicted_p53, p53_peaks, matrix_database, annotation]
