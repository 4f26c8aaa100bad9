"""Ordinary neighbours of the main jobs, each beside the job that it should cost no more than."""

from benchmarks.harness import agree, checksum, ours, rows


def regions(bench, inputs):
    genome, job = inputs.chromosome(), "find -p TTAGGG"
    sites = [(int(start), int(end)) for start, end in rows(ours(job, genome), 1, 2)]
    for count, target in ((100_000, "≤ 2.5"), (1_000_000, "≤ 10")):
        listed = inputs.regions(count, 200)
        starts = {int(line.split()[1]) for line in listed.read_text().splitlines()}
        inside = {(a, b) for a, b in sites if not starts.isdisjoint(range(b - 200, a))}
        command = ours(f"{job} --regions {listed}", genome)
        agree("regions", inside, {(int(a), int(b)) for a, b in rows(command, 1, 2)})
        times = bench.time(command, ours(job, genome))
        bench.longer(f"{count:,} regions of 200 bases", "the whole chromosome", *times, target)


def short_reads(bench, inputs):
    job, fastq, fasta = (
        "find -p TTAGGG",
        inputs.reads(10**6, 150),
        inputs.reads_in_fasta(10**6, 150),
    )
    linear, circular = ours(job, fasta), ours(f"{job} --circular", fasta)
    agree("FASTQ", checksum(linear), checksum(ours(job, fastq)))
    inside = [row for row in rows(circular, 0, 1, 2) if int(row[2]) <= 150]
    agree("--circular", rows(linear, 0, 1, 2), inside)
    plain, round_, scored = bench.time(linear, circular, ours(job, fastq))
    bench.longer("`--circular`, a million reads", "linear", round_, plain, "≤ 2")
    bench.longer("A million reads in FASTQ", "FASTA", scored, plain, "≤ 1.5")


def small_files(bench, inputs):
    files, one = inputs.small_files(2000, 50), inputs.contigs(2000, 50)
    for job in ("p53", "find -p TTAGGG --with-filename", "repeats", "kmers -k 4 --by record"):
        agree(job, rows(ours(job, one), 0, 1, 2), rows(ours(job, *files), 0, 1, 2))
        times = bench.time(ours(job, *files), ours(job, one))
        bench.longer(f"`{job}`, 2,000 files", "the same in one file", *times, "≤ 1.7")


ALL = [regions, short_reads, small_files]
