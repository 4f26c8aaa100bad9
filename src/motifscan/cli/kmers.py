"""The flags and help of kmers."""

from typing import Any

from motifscan.cli import options
from motifscan.cli.run import run

_EXAMPLES = """
    motifscan kmers -k 4 --by record contigs.fa
    motifscan kmers -k 21 --canonical --histogram --memory 8G reads.fq.gz
    motifscan kmers -k 8 --top 20 --plot top.png genome.fa
    motifscan kmers --preset regex-dna genome.fa
"""
_GROUPS = {
    "All k-mers": [
        options.value("-k k", "K", "Their length, 1 to 32. Default: 4.", type=int),
        options.number("--min-count", "Default: 1. 0 lists absent ones too, for k up to 12."),
        options.number("--top", "Only the N most frequent."),
        options.flag("--histogram", "Print how many k-mers have each count instead."),
        options.value("--memory", "SIZE", "Such as 4G. Default: half of what may be used."),
        options.value(
            "--temp-dir", "FOLDER", "Where to spill past that. Default: TMPDIR.", type=options.FILE
        ),
    ],
    "Selected k-mers": [
        *options.patterns(),
        options.flag("--positions", "List where they are, as find does."),
    ],
    "Either": [
        options.flag("--canonical", "Merge each k-mer with its reverse complement."),
        options.choice(
            "--by", ["record", "file", "region"], "WHAT", "Count each record, file or region apart."
        ),
        options.flag("--wide", "With --by, print a column for each k-mer."),
    ],
}


@options.command("kmers", _EXAMPLES, _GROUPS)
def command(**given: Any) -> None:
    """Count all k-mers, or selected ones.

    The forward strand is counted unless --canonical is given. Counts are exact: none saturates, and
    single k-mers stay.
    """
    run("kmers", given)
