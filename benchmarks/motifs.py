"""Patterns and repeats beside fuzznuc, seqkit and pytrf. Answers are compared on one chromosome."""

from collections import Counter

from benchmarks.harness import Disagreement, Timing, agree, ours, output, rows, tool

_P53 = "RRRCWWGYYYN(0,13)RRRCWWGYYY"
_PYTRF_COPIES = (12, 7, 5, 4, 4, 4)


def _fuzznuc(path, pattern, mismatches):
    options = f"-pattern {pattern} -pmismatch {mismatches} -rformat excel -stdout -auto"
    return [tool("fuzznuc"), "-sequence", path, *options.split()]


def fuzznuc(bench, inputs):
    one, genome = inputs.chromosome(), inputs.genome()
    for pattern, mismatches in [(_P53, 0), (_P53, 2), ("TTGACAN(15,19)TATAAT", 1)]:
        command = ours(f"find -p {pattern} -m {mismatches} --strand forward", one)
        agree(pattern, rows(command, 1, 2), rows(_fuzznuc(one, pattern, mismatches), 1, 2))
    times = bench.time(ours("p53", genome), _fuzznuc(genome, _P53, 0))
    bench.faster("`p53`", "fuzznuc", *times, "≥ 60")
    our_time, theirs = bench.time(ours("p53 -m 2", genome), _fuzznuc(one, _P53, 2))
    theirs = Timing(theirs.seconds * inputs.copies_in(1000))
    bench.faster("`p53 -m 2`", "fuzznuc (scaled from one chromosome)", our_time, theirs, "≥ 60")


def seqkit(bench, inputs):
    one, genome = inputs.chromosome(), inputs.genome()
    for job, flags, target in [
        ("find -p CAG --strand forward", "-P -p CAG", "≥ 20"),
        ("find -p TTAGGG", "-p TTAGGG", "≥ 5"),
    ]:
        locate = [tool("seqkit"), "locate", "-j", "2", *flags.split()]
        agree(job, rows(ours(job, one), 1, 2, 3), rows([*locate, one], 4, 5, 3))
        bench.faster(
            f"`{job}`", "seqkit", *bench.time(ours(job, genome), [*locate, genome]), target
        )


def plasmid(bench, inputs):
    find = ours("find -p CAG", inputs.plasmid())
    locate = [tool("seqkit"), "locate", "-j", "2", "-p", "CAG", inputs.plasmid()]
    agree("a plasmid", rows(find, 1, 3), rows(locate, 4, 3))
    bench.longer("`find -p CAG`, a plasmid", "seqkit", *bench.time(find, locate))


def every_position(bench, inputs):
    (timing,) = bench.time(ours("find -p N", inputs.chromosome()))
    bench.report(
        "`find -p N`, peak memory", timing.megabytes, "MB", "≤ 250", f"one chromosome, {timing}"
    )


def pytrf(bench, inputs):
    job = "repeats --min-copies " + ",".join(map(str, _PYTRF_COPIES))
    findstr = [tool("pytrf"), "findstr"]
    lines = map(str.split, output([*findstr, inputs.chromosome()]).splitlines())
    theirs = {(int(start), int(end), unit) for _, start, end, unit, *_ in lines}
    listed = rows(ours(job, inputs.chromosome()), 1, 2, 4)
    tracts = sorted((int(start), int(end), unit) for start, end, unit in listed)
    causes = _explain(tracts, theirs, inputs.bases.decode())
    detail = "; ".join(f"{count:,} {cause}" for cause, count in causes.most_common())
    bench.report("`repeats`, tracts on one chromosome", len(tracts), "tracts", "", detail)
    genome = inputs.genome()
    our_time, their_time, small = bench.time(
        ours(job, genome), [*findstr, genome], ours(job, inputs.genome(100))
    )
    bench.faster("`repeats`", "pytrf", our_time, their_time, "≥ 15")
    bench.report(
        "`repeats`, peak memory",
        our_time.megabytes,
        "MB",
        "",
        f"{small.megabytes:.0f} MB at 100 Mb",
    )


def _explain(tracts, theirs, bases):
    """pytrf goes on after the end of each tract that it reports. Apply that rule to ours."""
    causes, predicted, done = Counter(), set(), 0
    for start, _, unit in sorted(tracts, key=lambda tract: (tract[0], len(tract[2]))):
        period, first = len(unit), max(start, done + 1)
        stop = start - 1 + period
        while stop < len(bases) and bases[stop] == bases[stop - period]:
            stop += 1
        copies = (stop - first + 1) // period
        if copies < _PYTRF_COPIES[period - 1]:
            causes["too short for pytrf once cut where they overlap the one before"] += 1
            continue
        causes[
            "as in pytrf" if first == start else "cut by pytrf where they overlap the one before"
        ] += 1
        done = first - 1 + copies * period
        predicted.add((first, done, bases[first - 1 : first - 1 + period]))
    if predicted != theirs:
        raise Disagreement(
            f"no rule explains {sorted(predicted ^ theirs)[:10]} ({len(predicted ^ theirs)})"
        )
    return causes


ALL = [fuzznuc, seqkit, plasmid, every_position, pytrf]
