"""repeats --imperfect beside Tandem Repeats Finder."""

import random
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.harness import ours, output, rows, shell, tool
from benchmarks.inputs import record

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))


def trf(path, longest=500):
    """Its exit status is the number of sequences."""
    return shell('"$@" || true', tool("trf"), path, 2, 7, 7, 80, 10, 50, longest, "-h", "-ngs")


def calls_of_both(path, longest=500):
    lines = (line.split()[:3] for line in output(trf(path, longest)).splitlines() if line[0] != "@")
    own = rows(ours(f"repeats --imperfect --max-period {longest}", path), 1, 2, 6)
    return np.array(list(lines), np.int64) - [1, 0, 0], np.array(own, np.int64) - [1, 0, 0]


def covered(calls, size):
    mask = np.zeros(size, bool)
    for start, end, _ in calls:
        mask[start:end] = True
    return mask


def compare(bench, label, path, size):
    theirs, own = calls_of_both(path)
    mask = covered(own, size)
    half = np.mean([mask[start:end].mean() >= 0.5 for start, end, _ in theirs])
    detail = f"{len(own):,} rows; {len(theirs):,}"
    bench.report(f"{label}: TRF's calls that are half covered", 100 * half, "%", "≥ 93", detail)
    bench.report(
        f"{label}: TRF's bases covered", 100 * mask[covered(theirs, size)].mean(), "%", "≥ 93"
    )
    agrees = []
    for start, end, period in own:
        shared = np.minimum(theirs[:, 1], end) - np.maximum(theirs[:, 0], start)
        if (same := 2 * shared >= np.maximum(theirs[:, 1] - theirs[:, 0], end - start)).any():
            agrees.append((abs(theirs[same, 2] - period) <= period // 50).any())
    bench.report(f"{label}: the period agrees, within 2%", 100 * np.mean(agrees), "%")


def tandem_repeats(bench, inputs):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "a.fa")).write_bytes(record("a", inputs.bases[10**6 : 6 * 10**6]))
        compare(bench, "5 Mb of chromosome 20", path, 5 * 10**6)
        one, two, theirs = bench.time(
            ours("repeats --imperfect", inputs.chromosome(), workers="-t 1"),
            ours("repeats --imperfect", inputs.chromosome()),
            trf(path),
        )
    theirs.seconds *= len(inputs.clean_bases) / 5e6
    bench.faster(
        "`--imperfect`, one chromosome, one thread", "TRF (scaled from 5 Mb)", one, theirs, "≥ 20"
    )
    bench.faster("`--imperfect`, two threads", "one", two, one, "≥ 1.7")


def whole_chromosome_beside_trf(bench, inputs):
    compare(bench, "Chromosome 20", inputs.chromosome(), len(inputs.bases))


def planted_repeats(bench, inputs):
    from simulation import with_errors

    rng = random.Random(1)

    def bases(count, letters="ACGT"):
        return "".join(rng.choices(letters, k=count))

    def plant(periods, letters):
        text, planted = "", []
        for period in periods:
            text += bases(1500, letters)
            size = int(max(period * rng.uniform(2.1, 6), rng.uniform(40, 200)))
            tract = with_errors(rng, (bases(period, letters) * size)[:size], rng.uniform(0, 0.15))
            planted.append((len(text), len(text := text + tract)))
        path.write_bytes(record("a", text.encode()))
        return text, planted

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.fa")
        text, planted = plant([int(2000 ** rng.random()) for _ in range(500)], "ACGT")
        masks = [covered(calls, len(text)) for calls in calls_of_both(path, 2000)]
        theirs, own = (np.mean([m[a:b].mean() >= 0.5 for a, b in planted]) * 100 for m in masks)
        bench.report(
            "Planted repeats that are half covered",
            own,
            "%",
            f"≥ {theirs:.1f}",
            "the target is TRF's share",
        )
        text, _ = plant([int(60 ** rng.random()) for _ in range(200)], "AAAAACGTTTTT")
        compare(bench, "Simulated, 83% AT", path, len(text))

        monomer = bases(171)
        order = "".join(with_errors(rng, monomer, 0.1) for _ in range(6))
        array = with_errors(rng, order * (3_000_000 // len(order)), 0.01)
        path.write_bytes(record("a", (bases(9999) + array + bases(9999)).encode()))
        found = rows(command := ours("repeats --imperfect", path), 1, 2, 6)
        start, end, period = max(np.array(found, int), key=lambda row: row[1] - row[0])
        (timing,) = bench.time(command)
        detail = f"{timing}; one row of period {period} has {(end - start) / len(array):.1%} of it"
        bench.report("A simulated centromere of 3 Mb", timing.seconds, "s", "≤ 10", detail)


ALL = [tandem_repeats, whole_chromosome_beside_trf, planted_repeats]
