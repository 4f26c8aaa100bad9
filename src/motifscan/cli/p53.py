"""The flags and help of p53."""

from typing import Any

from motifscan.cli import options
from motifscan.cli.run import run

_EXAMPLES = """
    motifscan p53 --predict promoter.fa
    motifscan p53 --predict --regions peaks.bed --by region --best genome.fa
    motifscan p53 -m 2 --spacer 0 --score promoter.fa
    motifscan p53 -m 1 --window 1M --plot density.png -o density.tsv genome.fa
"""
_GROUPS = {
    "Sites": [
        options.flag("--predict", "Score sites by how p53 binds them. Use this for real elements."),
        options.value(
            "--min-score", "BITS", "With --predict, require this score. Default: 6.2.", type=float
        ),
        options.value(
            "--spacer", "MIN-MAX", "Allow so many bases between the half sites. Default: 0-13."
        ),
        options.circular(),
    ],
    "The consensus (without --predict)": [
        options.mismatches("in both half sites together"),
        options.flag("--strict-core", "Allow no mismatch at the C and G of a half site."),
        options.flag("--half-sites", "List every half site, whether it has a partner or not."),
        options.flag("--score", "Add each site's score against JASPAR's matrix MA0106.3."),
    ],
    "Counting instead of listing": options.counting(),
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
