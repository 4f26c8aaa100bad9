"""The flags and help of kmers."""

from typing import Any

from motifscan.cli import options
from motifscan.cli.run import run

_EXAMPLES = """
    motifscan kmers -k 4 --canonical --by record --wide contigs.fa
    motifscan kmers -k 21 --canonical --histogram --memory 8G reads.fq.gz
    motifscan kmers -k 8 --top 20 --plot top.png genome.fa
    motifscan kmers --preset regex-dna genome.fa
"""
_GROUPS = {
    "Counting": [
        options.value(
            "-k k", "K", "Count all k-mers of this length, 1 to 32. Default: 4.", type=int
        ),
        options.flag("--canonical", "Count each k-mer together with its reverse complement."),
        options.flag("--histogram", "Print how many k-mers have each count."),
        options.number("--top", "Print only the N most frequent k-mers."),
        options.number("--min-count", "Print only k-mers that occur N times or more. Default: 1."),
        options.choice(
            "--by", ["record", "file", "region"], "WHAT", "Count each record, file or region apart."
        ),
        options.flag("--wide", "With --by, print a column for each k-mer. K is at most 8."),
        options.value(
            "--memory", "SIZE", "Use at most this much, such as 4G. Default: half of all."
        ),
        options.value(
            "--temp-dir",
            "FOLDER",
            "Keep here what does not fit in memory. Default: TMPDIR.",
            type=options.FILE,
        ),
    ],
    "Selected k-mers (instead of -k)": [
        *options.patterns("Count"),
        options.preset(),
        options.flag("--positions", "List where they are, as find does."),
    ],
}


@options.command("kmers", _EXAMPLES, _GROUPS)
def command(**given: Any) -> None:
    """Count all k-mers, or selected ones.

    Only the forward strand is counted, so give --canonical for reads. Counts are exact, with no
    upper limit, and k-mers that occur once are kept.
    """
    run("kmers", given)
