"""The flags and help of find."""

from typing import Any

from motifscan.cli import options
from motifscan.cli.run import run

_EXAMPLES = """
    motifscan find -p GAATTC --circular plasmid.gb
    motifscan find -p 'TTGACAN(15,19)TATAAT' -m 1 -o promoters.bed genome.fa
    motifscan find --patterns primers.csv -m 2 --count reads.fq.gz
    motifscan find -p TTAGGG --window 10K --plot telomeres.png genome.fa
"""
_GROUPS = {
    "Patterns": [
        *options.patterns(),
        options.value(
            "--enzyme",
            "NAME",
            "A restriction enzyme, such as EcoRI; may be repeated.",
            multiple=True,
        ),
    ],
    "Matching": [
        options.mismatches("Substitutions allowed. Default: 0."),
        options.number("-e --edits", "Or substitutions, insertions and deletions; appends cigar."),
        options.value("--pam", "BASES", "They follow each pattern, with no mismatch; such as NGG."),
        options.value("--pam5", "BASES", "The same before each pattern; such as TTTV."),
        options.strand(),
        options.circular(),
    ],
    "Counting": options.counting(),
}


@options.command("find", _EXAMPLES, _GROUPS)
def command(**given: Any) -> None:
    """Find any motif, with IUPAC codes, gaps and mismatches.

    A pattern is made of IUPAC letters, classes such as [ACG] or (A/G), counts such as N(0,13) or
    (CAG){10,}, and | between alternatives. Every hit is reported, overlapping ones too.
    """
    run("find", given)
