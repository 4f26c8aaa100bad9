"""Disease loci: speed on sequence that has none, and accuracy on simulated reads."""

import random
import sys
import warnings
from pathlib import Path

from benchmarks.harness import ours


def all_loci(bench, inputs):
    large, p53, small = bench.time(
        ours("repeats --locus all", inputs.genome()),
        ours("p53", inputs.genome()),
        ours("repeats --locus all", inputs.genome(100)),
    )
    bench.longer("`repeats --locus all`, 1 Gb", "`p53`", large, p53, "≤ 15")
    detail = f"{small.megabytes:.0f} MB at 100 Mb"
    bench.report("`repeats --locus all`, peak memory", large.megabytes, "MB", "", detail)


def simulated_carriers(bench, inputs):
    """At each locus, 15 reads of a usual allele and 15 of a pathogenic one, from three seeds."""
    sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
    from simulation import CATALOG, allele, carrier, is_marked, reads_of

    import motifscan

    warnings.simplefilter("ignore", motifscan.InputWarning)
    for rate in (0.003, 0.02, 0.08):
        names = [n for n in CATALOG if carrier(n) and (rate < 0.01 or not is_marked(n))]
        right = sized = 0
        for seed, name in ((seed, name) for seed in range(3) for name in names):
            rng, period = random.Random(f"{seed}{name}"), len(CATALOG[name].unit)
            reads = reads_of(rng, [allele(rng, name, n, m) for n, m, _ in carrier(name)], 15, rate)
            truth = sorted(
                (n * (len(m) if m else period) // period, k) for n, m, k in carrier(name)
            )
            found = motifscan.repeats(reads, locus=name, genotype=True)
            sized += len(set(motifscan.repeats(reads, locus=name)["seqid"]))
            right += len(found) == 2 and all(
                abs(row.copies - copies) <= max(1, 0.03 * copies) and row.class_ == kind
                for row, (copies, kind) in zip(found, truth, strict=True)
            )
        samples = 3 * len(names)
        detail = f"{right} of {samples} genotypes right"
        share = 100 * sized / (30 * samples)
        bench.report(f"Simulated reads with {rate:.1%} errors, sized", share, "%", "≥ 90", detail)


ALL = [all_loci, simulated_carriers]
