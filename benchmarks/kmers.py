"""Counting all k-mers beside KMC and Jellyfish, and within a limit of memory."""

import contextlib
import os
import subprocess
import tempfile
import time
from pathlib import Path

from benchmarks.harness import Timing, agree, checksum, ours, output, rows, shell, tool


def kmc(bench, inputs):
    path = inputs.chromosome()
    for k in (12, 21):
        with tempfile.TemporaryDirectory(dir=inputs.folder) as folder:
            count = [tool("kmc"), f"-k{k}", "-ci1", "-cs4294967295", "-fm", "-t2", "-hp"]
            paths = path, f"{folder}/counts", folder
            dump = [tool("kmc_tools"), "-t2", "-hp", "transform", paths[1], "dump", "-s"]
            for our_flag, their_flags in (("", ["-b"]), ("--canonical", [])):
                output([*count, *their_flags, *paths])
                table = ours(f"kmers -k {k} {our_flag} --no-header", path)
                agree(f"{k}-mers", checksum(table), checksum([*dump, "/dev/stdout"]))
            histogram, listing, counting, dumping = bench.time(
                [*table, "--histogram"],
                table,
                [*count, *paths],
                [tool("kmc_dump"), paths[1], "/dev/null"],
            )
        bench.faster(f"`kmers -k {k} --histogram`", "KMC", histogram, counting, "≥ 2")
        both = Timing(counting.seconds + dumping.seconds, counting.megabytes)
        bench.faster(f"`kmers -k {k}`", "KMC and its dump", listing, both, "≥ 2")


def deep_reads(bench, inputs):
    """Of 20 Mb at a depth of 20. Both have 2 GB, which is the least that KMC takes."""
    reads = inputs.deep_reads(20, 20)
    for k in (21, 31):
        with tempfile.TemporaryDirectory(dir=inputs.folder) as folder:
            (spill := Path(folder, "spill")).mkdir()
            options = f"-k{k} -ci1 -cs4294967295 -m2 -t2 -hp".split()
            count = [tool("kmc"), *options, reads, f"{folder}/counts", spill]
            table = ours(f"kmers -k {k} --canonical --no-header --temp-dir {spill}", reads)
            bounded = [*table, "--memory", "2G"]
            their_space = _temporary_space(count, spill)
            dump = [tool("kmc_tools"), "-t2", "-hp", "transform", count[-2], "dump", "-s"]
            agree(f"{k}-mers", checksum(bounded), checksum([*dump, "/dev/stdout"]))
            times = bench.time([*bounded, "--histogram"], count)
            spaces = [
                _temporary_space([*table, "--memory", size], spill) for size in ("2G", "500M")
            ]
        job = f"`kmers -k {k} --histogram`, reads at a depth of 20"
        bench.faster(job, "KMC", *times, "≥ 4")
        detail = f"KMC {their_space:,.0f} MB; with `--memory 500M`, ours is {spaces[1]:,.0f} MB"
        bench.report(f"{job}, peak temporary space", spaces[0], "MB", "", detail)


def _temporary_space(command, folder):
    """The most megabytes that are seen in the folder, in files with names and without."""
    peak, quiet = 0, subprocess.DEVNULL
    with subprocess.Popen(list(map(str, command)), stdout=quiet, stderr=quiet) as process:
        while process.poll() is None:
            sizes = {}
            for path in [*folder.iterdir(), *Path(f"/proc/{process.pid}/fd").glob("*")]:
                with contextlib.suppress(OSError):
                    if os.path.realpath(path).startswith(str(folder.resolve())):
                        sizes[path.stat().st_ino] = path.stat().st_size
            peak = max(peak, sum(sizes.values()))
            time.sleep(0.02)
    return peak / 1e6


def repeated_sequence(bench, inputs):
    once, often = (ours("kmers -k 31 --histogram", inputs.repeated(n)) for n in (1, 400))
    agree(
        "31-mers",
        {(400 * int(n), kmers) for n, kmers in rows(once, 0, 1)},
        {(int(n), kmers) for n, kmers in rows(often, 0, 1)},
    )
    (timing,) = bench.time(often)
    label = "All 31-mers of 1 Mb repeated 400 times, peak memory"
    bench.report(label, timing.megabytes, "MB", "≤ 500", str(timing))


def jellyfish(bench, inputs):
    reads = inputs.reads(100_000, 150)
    for k in (12, 21):
        with tempfile.TemporaryDirectory(dir=inputs.folder) as folder:
            count = [
                tool("jellyfish"),
                "count",
                "-C",
                "-m",
                k,
                "-s",
                "20M",
                "-t",
                2,
                "-o",
                f"{folder}/counts",
                reads,
            ]
            output(count)
            dump = shell('"$1" dump -c -t "$2" | LC_ALL=C sort', count[0], f"{folder}/counts")
            table = ours(f"kmers -k {k} --canonical --no-header", reads)
            agree(f"{k}-mers of reads", checksum(table), checksum(dump))
            times = bench.time([*table, "--histogram"], count)
        bench.faster(f"`kmers -k {k} --histogram`, 100,000 reads", "Jellyfish", *times)


def within_memory(bench, inputs):
    free = ours("kmers -k 21", inputs.chromosome())
    agree("--memory", checksum(free), checksum([*free, "--memory", "300M"]))
    (timing,) = bench.time([*free, "--memory", "300M"])
    bench.report(
        "`kmers -k 21 --memory 300M`, peak memory", timing.megabytes, "MB", "≤ 330", str(timing)
    )
    job = "kmers -k 21 --canonical --histogram --memory 2G"
    larger = {
        "random": inputs.random(1000, 50),
        "all A": inputs.only("A", 1000),
        "80% AT": inputs.random(1000, 80),
    }
    small, *times = bench.time(
        *(ours(job, path) for path in [inputs.random(100, 50), *larger.values()])
    )
    for shape, timing in zip(larger, times, strict=True):
        label = f"`kmers -k 21 --memory 2G`, 1 Gb {shape}, against 100 Mb random"
        bench.report(
            label,
            timing.seconds / small.seconds / 10,
            "times as long a base",
            "≤ 2",
            f"{timing}; {small}",
        )


def a_million_patterns(bench, inputs):
    job = f"kmers --canonical --patterns {inputs.words(10**6, 31, 31)}"
    loading, scanning = bench.time(ours(job, inputs.plasmid()), ours(job, inputs.chromosome()))
    detail = f"a plasmid {loading}; one chromosome {scanning}"
    bench.report(
        "A million selected 31-mers, peak memory", scanning.megabytes, "MB", "≤ 1000", detail
    )


ALL = [kmc, deep_reads, repeated_sequence, jellyfish, within_memory, a_million_patterns]
