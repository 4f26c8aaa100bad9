"""Edits, guides and primer pairs."""

import random
import re
import tempfile
import time
from pathlib import Path

import motifscan
from benchmarks.harness import Timing, agree, library, ours, output, rows, shell, tool
from benchmarks.inputs import record
from benchmarks.libraries import race

_COMPLEMENT = str.maketrans("ACGT", "TGCA")


def words(inputs, count, size):
    rng, text = random.Random(count), inputs.clean_bases
    return [text[at : at + size].decode() for at in rng.sample(range(len(text) - size), count)]


def are_covered(found, matches):
    spans = list(
        zip(
            found["start"].tolist(),
            found["end"].tolist(),
            found["mismatches"].tolist(),
            strict=True,
        )
    )
    return [
        any(s < m.text_end and m.text_start < e and n <= m.cost for s, e, n in spans)
        for m in matches
    ]


def edits(bench, inputs):
    text, searcher = inputs.clean_bases, library("sassy").Searcher("dna", rc=False)
    guide = text[len(text) // 2 :][:23]
    found = motifscan.find(inputs.clean_chromosome(), guide.decode(), edits=3, strand="forward")
    agree("Sassy", set(are_covered(found, searcher.search(guide, text, 3))), {True})
    job = f"find -p {guide.decode()} -e 3 --strand forward"
    race(
        bench,
        inputs,
        "23 bases, 3 edits",
        job,
        "Sassy",
        lambda: searcher.search(guide, text, 3),
        "≥ 1",
    )

    rng = random.Random(1)
    barcodes = [bytes(rng.choices(b"ACGT", k=24)) for _ in range(96)]
    reads = [
        text[5000 * n : 5000 * n + 4947] + barcodes[n % 96][1:] + b"T" * 30 for n in range(8000)
    ]

    joined = b"".join(reads)  # one long text is Sassy's best case

    def search():
        hits = ((hit, code) for code in barcodes for hit in searcher.search(code, joined, 4))
        return {((hit.text_end - 1) // len(reads[0]), code) for hit, code in hits}

    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "r.fa")).write_bytes(
            b"".join(record(n, r) for n, r in enumerate(reads))
        )
        (listed := Path(folder, "b.txt")).write_bytes(b"\n".join(barcodes))
        command = ours("find -e 4 --strand forward --patterns", listed, "-t", 1, path, workers="")
        agree("barcodes", search(), {(int(n), b.encode()) for n, b in rows(command, 0, 4)})
        bench.faster(
            "96 barcodes, 4 edits, 40 Mb of reads", "Sassy", *bench.time(command, search), "≥ 2"
        )


def guides(bench, inputs):
    genome, rng = inputs.chromosome(), random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        for count, allowed, target in ((1000, 3, 10), (10_000, 3, 25), (1000, 4, 25)):
            listed = Path(folder, f"{count}.txt")
            listed.write_text(
                "".join("".join(rng.choices("ACGT", k=20)) + "\n" for _ in range(count))
            )
            command = ours(f"find --pam NGG -m {allowed} --patterns", listed, genome, workers="")
            times = bench.time(command, ours("p53", genome))
            bench.longer(
                f"{count:,} guides, `--pam NGG -m {allowed}`", "`p53`", *times, f"≤ {target}"
            )


def guides_beside_bowtie(bench, inputs):
    """On 10 Mb, as its index takes long. It is given the 20 bases, and the PAM is checked after."""
    text = inputs.clean_bases[: 10**7].decode()
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "a.fa")).write_bytes(record("a", text.encode()))
        (listed := Path(folder, "g.txt")).write_text("\n".join(chosen := words(inputs, 1000, 20)))
        started = time.perf_counter()
        output([tool("bowtie-build"), "--threads", 2, path, index := Path(folder, "a")])
        indexing = time.perf_counter() - started
        bowtie = [tool("bowtie"), "-p", 2, "-v", 3, "-a", "-r", "-x", index, listed]
        hits = (line.split("\t") for line in output(bowtie).splitlines())
        theirs = {
            (chosen[int(n)], sign, str(int(at) + (1 if sign == "+" else -2)))
            for n, sign, _, at, *_ in hits
            if (
                text[int(at) + 21 : int(at) + 23] == "GG"
                if sign == "+"
                else text[int(at) - 3 : int(at) - 1] == "CC"
            )
        }
        command = ours("find --pam NGG -m 3 --patterns", listed, path, workers="")
        agree("bowtie", theirs, set(rows(command, 4, 3, 1)))
        peer = f"bowtie, without its {indexing:.0f} s of indexing"
        bench.faster("1,000 guides from the genome, on 10 Mb", peer, *bench.time(command, bowtie))


def primer_pairs(bench, inputs):
    """The peers are timed on 300 kb, and scaled to the chromosome."""
    text = inputs.clean_bases[10**6 : 10**6 + 300_000].decode()
    starts = range(0, len(text), len(text) // 100)
    pairs = [
        (text[at : at + 22], text[at + 378 : at + 400].translate(_COMPLEMENT)[::-1])
        for at in starts
    ]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "a.fa")).write_bytes(record("a", text.encode()))
        (sheet := Path(folder, "p.tsv")).write_text(
            "".join(f"p{n}\t{f}\t{r}\n" for n, (f, r) in enumerate(pairs))
        )
        seqkit = [tool("seqkit"), "amplicon", "-j", 2, "-m", 2, "--bed", "-p", sheet, path]
        emboss = [tool("primersearch"), path, sheet, 10, "-outfile", "stdout", "-auto"]
        own = {
            (name, int(a) - 1, int(b) - int(a) + 1)
            for name, a, b in rows(ours("pcr -m 2 --primers", sheet, path, workers=""), 4, 1, 2)
        }
        # seqkit gives only the longest product of a pair and strand, whatever its size.
        listed = {
            (name, int(a), int(b) - int(a))
            for name, a, b in rows(shell('echo; "$@"', *seqkit), 3, 1, 2)
        }
        agree("seqkit amplicon", short := {each for each in listed if each[2] <= 5000}, short & own)
        agree("primersearch", own, set(_of_primersearch(output(emboss))))
        command = ours("pcr -m 2 --primers", sheet, inputs.chromosome(), workers="")
        timing, *theirs = bench.time(command, seqkit, emboss)
    for name, other in zip(("seqkit amplicon", "primersearch"), theirs, strict=True):
        scaled = Timing(other.seconds * len(inputs.clean_bases) / len(text))
        bench.faster(
            "`pcr -m 2`, 100 pairs, one chromosome",
            f"{name} (scaled from 300 kb)",
            timing,
            scaled,
            "≥ 10",
        )


def _of_primersearch(report):
    for block in report.split("Primer name ")[1:]:
        for start, size in re.findall(
            r"hits forward strand at (\d+).*?Amplimer length: (\d+)", block, re.S
        ):
            if int(size) <= 5000:
                yield block.split()[0], int(start) - 1, int(size)


ALL = [edits, guides, guides_beside_bowtie, primer_pairs]
