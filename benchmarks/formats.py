"""Other input than plain FASTA."""

import sys

from benchmarks.harness import agree, checksum, ours, output, rows, shell, tool

_INFLATE = """
import sys
from isal import igzip
with igzip.open(sys.argv[1]) as file:
    while file.read(1 << 17):
        pass
"""
_LONG_RECORD = """
import sys
mebibase = (b"A" * 63 + b"C\\n") * (1 << 14)
sys.stdout.buffer.writelines([b">long\\n", *[mebibase] * 4097, b"GAATTC\\n"])
"""


def gzip(bench, inputs):
    command = ours("p53", inputs.gzipped(1000))
    agree("gzip", checksum(ours("p53", inputs.genome())), checksum(command))
    times = bench.time(command, [sys.executable, "-c", _INFLATE, inputs.gzipped(1000)])
    bench.longer("`p53`, 1 Gb in gzip", "inflating with python-isal", *times, "≤ 1.3")


def genbank(bench, inputs):
    commands = ours("p53", inputs.genbank(1000)), ours("p53", inputs.genome())
    agree("GenBank", *map(checksum, commands))
    bench.longer("`p53`, 1 Gb in GenBank", "FASTA", *bench.time(*commands), "≤ 3")


def fastq(bench, inputs):
    reads = inputs.reads(5_000_000, 150)
    find, locate = (
        ours("find -p TTAGGG", reads),
        [tool("seqkit"), "locate", "-j", 2, "-p", "TTAGGG", reads],
    )
    agree("FASTQ", rows(find, 0, 1, 3), rows(locate, 0, 4, 3))
    bench.faster("`find -p TTAGGG`, 5 million reads", "seqkit", *bench.time(find, locate), "≥ 4")


def many_records(bench, inputs):
    few, many = bench.time(
        *(ours("find -p CAG --count", inputs.reads(n, 30)) for n in (10**6, 10**7))
    )
    detail = f"{few.megabytes:.0f} MB for one million"
    bench.report(
        "`find --count`, ten million records, peak memory", many.megabytes, "MB", "≤ 250", detail
    )


def long_record(bench, inputs):
    find = ours("find -p GAATTC --no-header")
    command = shell('"$1" -c "$2" | "${@:3}"', sys.executable, _LONG_RECORD, *find)
    agree("64-bit coordinates", str((4097 << 20) + 1), output(command).split()[1])
    (timing,) = bench.time(command)
    bench.report(
        "A record of over 2^32 bases from a pipe, peak memory",
        timing.megabytes,
        "MB",
        "≤ 250",
        str(timing),
    )


def reads_from_htslib(bench, inputs):
    for count, length in ((2_000_000, 150), (20_000, 15_000)):
        for name in ("BAM", "CRAM", "SAM"):
            path = inputs.unaligned(count, length, f".{name.lower()}")
            direct = ours("find -p TTAGGG", path)
            script = '"$1" fasta "$2" 2>/dev/null | "${@:3}"'
            piped = shell(script, tool("samtools"), path, *ours("find -p TTAGGG"))
            agree(name, checksum(direct), checksum(piped))
            job = f"`find`, {count:,} reads of {length:,} bases in {name}"
            bench.faster(job, "a pipe from `samtools fasta`", *bench.time(direct, piped), "≥ 0.8")


ALL = [reads_from_htslib, gzip, genbank, fastq, many_records, long_record]
