"""The flags and help of pwm."""

from typing import Any

from motifscan.cli import options
from motifscan.cli.run import run

_EXAMPLES = """
    motifscan pwm --matrix MA0106.3.jaspar promoters.fa
    motifscan pwm --matrix motifs.meme --pvalue 1e-6 --background 0.41 -o sites.bed genome.fa
    motifscan pwm --matrix motifs.meme --regions peaks.bed --count genome.fa
    motifscan pwm --matrix motifs.meme --enrichment --plot top.png promoters.fa
"""
_GROUPS = {
    "Matrices": [
        options.value(
            "--matrix",
            "FILE",
            "JASPAR, MEME, HOMER, TRANSFAC or counts; may be repeated.",
            type=options.FILE,
            multiple=True,
        ),
        options.value(
            "--motif", "NAME", "Only this matrix, by ID or factor; may be repeated.", multiple=True
        ),
        options.value("--pvalue", "P", "The largest p-value of a hit. Default: 1e-4.", type=float),
        options.value("--min-score", "BITS", "Or the lowest score.", type=float),
        options.value(
            "--background",
            "FREQS",
            "uniform (default), input, a GC share, or A,C,G,T.",
            default="uniform",
        ),
        options.value("--pseudocount", "X", "Added to each count. Default: 0.25.", type=float),
        options.flag("--names", "Append the factor's name."),
        options.flag("--qvalue", "Append the q-value; rows then come when the scan has ended."),
        options.strand(),
        options.circular(),
    ],
    "Counting": [
        *options.counting(),
        options.flag(
            "--enrichment", "Rank the motifs by how many more sequences have a site than controls."
        ),
        options.value(
            "--control",
            "FILE",
            "The control sequences. Default: the input, shuffled.",
            type=options.FILE,
        ),
    ],
}


@options.command("pwm", _EXAMPLES, _GROUPS)
def command(**given: Any) -> None:
    """Scan with position weight matrices.

    The score is log2 odds. Each strand is scored apart, and a window
    with a letter other than A, C, G or T is skipped.
    """
    run("pwm", given)
