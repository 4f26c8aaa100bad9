"""The flags and help of pcr."""

from typing import Any

from motifscan.cli import options
from motifscan.cli.run import run

_EXAMPLES = """
    motifscan pcr --forward GTGYCAGCMGCCGCGGTAA --reverse GGACTACNVGGGTWTCTAAT -f fasta genome.fa
    motifscan pcr --primers pairs.csv -m 2 --exact-end 3 genome.fa
"""
_GROUPS = {
    "Primers (each written from 5' to 3')": [
        options.value("--forward", "PRIMER", "Use this forward primer, in IUPAC letters."),
        options.value("--reverse", "PRIMER", "Use this reverse primer."),
        options.file("--primers", "Use a table of pairs, or of primers named as x_F and x_R."),
    ],
    "Products": [
        options.mismatches("in each primer"),
        options.number("--exact-end", "Allow no mismatch in a primer's last N bases.", default=0),
        options.number("--max-size", "Allow products of N bases. Default: 5000.", default=5000),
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
