"""The flags and help of p53."""

from typing import Any

from motifscan.cli import options
from motifscan.cli.run import run

_EXAMPLES = """
    motifscan p53 --predict promoter.fa
    motifscan p53 genome.fa
    motifscan p53 -m 2 --spacer 0 --score promoter.fa
    motifscan p53 -m 1 --window 1M --plot density.png genome.fa
"""
_GROUPS = {
    "Sites": [
        options.flag("--predict", "Weigh sites as p53 binds them, in place of the consensus."),
        options.value(
            "--min-score", "BITS", "The threshold of --predict. Default: 6.2.", type=float
        ),
        options.value(
            "--spacer", "MIN-MAX", "Bases between the halves, or one number. Default: 0-13."
        ),
        options.mismatches("Substitutions allowed over both halves. Default: 0."),
        options.flag("--strict-core", "Allow none at the C and G."),
        options.flag("--half-sites", "List lone half sites instead."),
        options.flag("--score", "Append the log odds against JASPAR MA0106.3."),
        options.circular(),
    ],
    "Counting": options.counting(),
}
_NO_SITE = "no exact site; most real p53 elements differ from the consensus, so try --predict"


@options.command("p53", _EXAMPLES, _GROUPS)
def command(**given: Any) -> None:
    """Find p53 binding sites.

    A site is two half sites RRRCWWGYYY with a short spacer. Most sites that cells use differ
    from that consensus: --predict finds them. A hit is a candidate, not proof of binding, as chance
    alone gives many.
    """
    is_exact = not (given["mismatches"] or given["half_sites"] or given["predict"])
    run("p53", given, _NO_SITE if is_exact else None)
