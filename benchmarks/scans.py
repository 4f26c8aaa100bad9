"""The three main jobs: beside `cat`, at start-up, in memory, and on each kind of worker."""

import os
import statistics
import sys
import tempfile
import time

import motifscan
from benchmarks.harness import Timing, agree, checksum, ours, shell

JOBS = {"p53": "≤ 4", "repeats -p CAG": "≤ 5", "kmers --preset regex-dna": "≤ 6"}
_CALLS = {
    "p53": motifscan.stream.p53,
    "repeats -p CAG": lambda path, **k: motifscan.stream.repeats(path, "CAG", **k),
    "kmers --preset regex-dna": lambda path, **k: motifscan.stream.kmers(
        path, preset="regex-dna", **k
    ),
    "find -p TTAGGG": lambda path, **k: motifscan.stream.find(path, "TTAGGG", **k),
    "repeats": motifscan.stream.repeats,
}


def beside_cat(bench, inputs):
    genome, others = inputs.genome(), ("--cores 2", "--threads 48")
    for job, target in JOBS.items():
        commands = [ours(job, genome, workers=workers) for workers in ("-t 2", *others)]
        agree(job, *map(checksum, commands))
        cat, small, two, *times = bench.time(
            ["cat", genome], ours(job, inputs.genome(100)), *commands
        )
        bench.longer(f"`{job}`, 1 Gb", "`cat`", two, cat, target)
        bench.report(
            f"`{job}`, peak memory",
            two.megabytes,
            "MB",
            "≤ 250",
            f"{small.megabytes:.0f} MB at 100 Mb",
        )
        for workers, timing in zip(others, times, strict=True):
            bench.longer(f"`{job} {workers}`", "two threads", timing, two, "≤ 1.3")
    large = inputs.genome(3000)
    bench.longer("`p53`, 3 Gb", "`cat`", *bench.time(ours("p53", large), ["cat", large]), "≤ 2")


def start_up(bench, inputs):
    command = ours("p53", inputs.plasmid())
    checksum(command)
    times = bench.time(command, [sys.executable, "-c", "import numpy, click"])
    bench.longer("`p53`, a plasmid", "importing NumPy and click", *times, "≤ 1.3")
    for job in JOBS:
        with tempfile.TemporaryDirectory() as folder:
            script = 'MOTIFSCAN_CACHE_DIR=$(mktemp -d "$1/XXXXXX") "${@:2}"'
            (first,) = bench.time(shell(script, folder, *ours(job, inputs.chromosome())))
        bench.report(f"`{job}`, first run, one chromosome", first.seconds, "s", "≤ 5")


def scaling(bench, inputs):
    """Inside one process, so that start-up is left out."""
    genome = inputs.genome()
    for job, call in _CALLS.items():
        shares = []

        def scan(threads, call=call, shares=shares):
            parent, process = time.thread_time(), time.process_time()
            call(genome, threads=threads).write(os.devnull)
            if threads > 1:
                shares.append((time.thread_time() - parent) / (time.process_time() - process))

        scan(1)
        one, two = bench.time(lambda scan=scan: scan(1), lambda scan=scan: scan(2))
        bench.report(
            f"`{job}`, two threads against one",
            one.seconds / two.seconds,
            "times as fast",
            "≥ 1.7",
            f"{two}; {one}",
        )
        bench.report(
            f"`{job}`, the parent's share of CPU time", 100 * statistics.median(shares), "%", "≤ 1"
        )
    alone = ours("p53", genome, genome, genome, workers="-t 1")
    one, both = bench.time(alone, shell('"$@" & "$@"; wait', *alone))
    bench.report(
        "The machine: two separate runs at once against one",
        2 * one.seconds / both.seconds,
        "times the work",
        "",
        f"{Timing(both.seconds)}; {Timing(one.seconds)}",
    )


def shapes(bench, inputs):
    size = 250
    others = {
        "100,000 contigs": [inputs.contigs(100_000, size)],
        "One unwrapped line": [inputs.one_line(size)],
        "Soft-masked": [inputs.soft_masked(size)],
        "All N": [inputs.only("N", size)],
        "80% AT": [inputs.random(size, 80)],
        "2,000 files": inputs.small_files(2000, size),
    }
    ratios = {shape: {} for shape in others}
    for job in (*JOBS, "repeats", "kmers -k 8"):
        usual, *times = bench.time(
            *(ours(job, *paths) for paths in [[inputs.genome(size)], *others.values()])
        )
        for shape, timing in zip(others, times, strict=True):
            ratios[shape][job] = timing.seconds / usual.seconds
    for shape, by_job in ratios.items():
        worst = max(by_job, key=by_job.get)
        detail = f"the worst of five jobs, `{worst}`; the best {min(by_job.values()):.2f}"
        bench.report(
            f"{shape}, against chromosomes, 250 Mb", by_job[worst], "times as long", "", detail
        )


ALL = [beside_cat, start_up, scaling, shapes]
