import sys
from pathlib import Path

import click

from benchmarks import (
    binding,
    cliffs,
    formats,
    kmers,
    libraries,
    loci,
    motifs,
    oligos,
    papers,
    scans,
    tandem,
)
from benchmarks.harness import Bench, Disagreement, Missing
from benchmarks.inputs import Inputs

_PARTS = {
    part.__name__: part
    for module in (
        scans,
        cliffs,
        motifs,
        binding,
        oligos,
        tandem,
        libraries,
        loci,
        kmers,
        formats,
        papers,
    )
    for part in module.ALL
}
_PATH = click.Path(path_type=Path)


@click.command(epilog=f"Parts: {', '.join(_PARTS)}.")
@click.argument("parts", nargs=-1, type=click.Choice(list(_PARTS)), metavar="[PART]...")
@click.option("--genome", type=_PATH, help="A FASTA file to use in place of human chromosome 20.")
@click.option(
    "--work", type=_PATH, default=Path(__file__).with_name("work"), help="For inputs, 14 GB."
)
@click.option("--repeats", default=5, help="Runs of each command, of which the median counts.")
@click.option("--chart", type=_PATH, help="Draw the ratios to the peers in this file.")
def main(parts, genome, work, repeats, chart):
    """Run motifscan and its peers in turn, check that they agree, and print the figures."""
    bench, inputs, agreed = Bench(repeats), Inputs(work, genome), True
    print("| What | Measured | Target | Ours; theirs |\n|---|---|---|---|")
    for name in parts or _PARTS:
        try:
            _PARTS[name](bench, inputs)
        except Missing as peer:
            print(f"| {name} | not run: {peer} is missing | | |")
        except Disagreement as error:
            print(f"| {name} | **wrong**: {error} | | |")
            agreed = False
    if chart:
        from benchmarks.chart import draw

        draw(bench.speedups, chart)
    sys.exit(not agreed)


main(prog_name="benchmarks/run")
