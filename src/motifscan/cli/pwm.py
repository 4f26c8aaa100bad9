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
        options.repeatable(
            "--matrix", "FILE", "Use this JASPAR, MEME or HOMER file.", type=options.FILE
        ),
        options.repeatable("--motif", "NAME", "Use only the matrix with this ID or factor."),
        options.flag("--names", "Add the factor's name to each hit."),
    ],
    "Scores": [
        options.value("--pvalue", "P", "Require this p-value or less. Default: 1e-4.", type=float),
        options.value(
            "--min-score", "BITS", "Require this score instead of a p-value.", type=float
        ),
        options.flag("--qvalue", "Add q-values. No row is printed until the scan has ended."),
        options.value(
            "--background",
            "FREQS",
            "Score against uniform (default), input, a GC share such as 0.41, or frequencies "
            "A,C,G,T.",
            default="uniform",
        ),
        options.value("--pseudocount", "X", "Add X to each count. Default: 0.25.", type=float),
        options.strand(),
        options.circular(),
    ],
    "Counting instead of listing": [
        options.flag("--enrichment", "Rank the motifs by how enriched they are over controls."),
        options.file("--control", "Use these controls. Default: the input, shuffled."),
        *options.counting(),
    ],
}


@options.command("pwm", _EXAMPLES, _GROUPS)
def command(**given: Any) -> None:
    """Find the sites of transcription factors, with weight matrices.

    The score is in bits (log2 odds). Each strand is scored separately, and a place with a letter
    other than A, C, G or T is skipped.
    """
    run("pwm", given)
