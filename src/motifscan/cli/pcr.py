"""The flags and help of pcr."""

from typing import Any

from motifscan.cli import options
from motifscan.cli.run import run

_EXAMPLES = """
    motifscan pcr --forward GTGYCAGCMGCCGCGGTAA --reverse GGACTACNVGGGTWTCTAAT -f fasta genome.fa
    motifscan pcr --primers pairs.csv -m 2 --exact-end 3 genome.fa
"""
_GROUPS = {
    "Primers (each from 5' to 3')": [
        options.value("--forward", "PRIMER", "In IUPAC letters."),
        options.value("--reverse", "PRIMER", "Its partner."),
        options.value(
            "--primers",
            "FILE",
            "A pair in each row, or primers named as x_F and x_R.",
            type=options.FILE,
        ),
    ],
    "Products": [
        options.mismatches("Substitutions allowed in each primer. Default: 0."),
        options.number(
            "--exact-end", "Allow none in a primer's last N bases. Default: 0.", default=0
        ),
        options.number("--max-size", "The longest product. Default: 5000.", default=5000),
        options.circular(),
    ],
}


@options.command("pcr", _EXAMPLES, _GROUPS)
def command(**given: Any) -> None:
    """Find the products of primer pairs.

    Every product is a row, primers included. Its strand is + where the forward primer is on the
    forward strand.
    """
    run("pcr", given)
