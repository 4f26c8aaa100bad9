"""The flags and help of find."""

from typing import Any

from motifscan.cli import options
from motifscan.cli.run import run

_EXAMPLES = """
    motifscan find --enzyme EcoRI --enzyme BamHI --circular --plot map.png plasmid.gb
    motifscan find -p 'TTGACAN(15,19)TATAAT' -m 1 -o promoters.bed genome.fa
    motifscan find -p GAGTCCGAGCAGAAGAAGAA --pam NGG -m 3 genome.fa
    motifscan find --patterns primers.csv --edits 2 --best reads.fq.gz
    motifscan find -p TTAGGG --window 10K --plot telomeres.png -o telomeres.tsv genome.fa
"""
_GROUPS = {
    "What to find": [
        *options.patterns("Find"),
        options.repeatable("--enzyme", "NAME", "Find a restriction enzyme's site."),
        options.preset(),
    ],
    "Matching": [
        options.mismatches("in a hit"),
        options.number("-e --edits", "Allow N substitutions, insertions and deletions instead."),
        options.value("--pam", "BASES", "Require this PAM after each pattern, such as NGG."),
        options.value("--pam5", "BASES", "Require this PAM before each pattern, such as TTTV."),
        options.strand(),
        options.circular(),
    ],
    "Counting instead of listing": options.counting(),
}
_NO_TARGET = "no site was found; if a guide includes its PAM, remove that; a larger -m finds more"


@options.command("find", _EXAMPLES, _GROUPS)
def command(**given: Any) -> None:
    """Find motifs, restriction sites, guides and barcodes.

    A pattern is made of IUPAC letters, classes such as [ACG] or (A/G), counts such as N(0,13) or
    (CAG){10,}, and | between alternatives. Every hit is reported, overlapping ones too.
    Each INPUT is a file of sequence; with none, standard input is read.
    """
    run("find", given, _NO_TARGET if given["pam"] or given["pam5"] else None)
