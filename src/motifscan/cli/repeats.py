"""The flags and help of repeats."""

from typing import Any

from motifscan.cli import options
from motifscan.cli.run import run
from motifscan.errors import UsageError

_EXAMPLES = """
    motifscan repeats -p CAG genome.fa
    motifscan repeats -p CAG --max-gap 3 --min-copies 20 gene.fa
    motifscan repeats -o microsatellites.gff3 genome.fa
    motifscan repeats --imperfect -o tandem.bed genome.fa
    motifscan repeats --locus HTT --genotype --plot htt.png amplicons.fq.gz
"""
_GROUPS = {
    "Runs": [
        options.value(
            "-p --pattern", "UNIT", "A unit, in IUPAC letters; may be repeated.", multiple=True
        ),
        options.value(
            "--min-copies", "N", "Default: 5. With no unit, one number or six: 10,6,5,5,5,5."
        ),
        options.number("--max-gap", "Join runs at most N bases apart, and show the structure."),
        options.flag("--summary", "Sum up each record instead: by unit, or with none by family."),
        options.strand(),
    ],
    "Repeats with errors": [
        options.flag(
            "--imperfect", "Allow substitutions, insertions and deletions, at any period."
        ),
        options.number("--min-score", "With +2 for a match and -7 for an error. Default: 50."),
        options.number("--max-period", "Default: 500; at most 2,000."),
    ],
    "Disease loci (for research, not diagnosis; an assembly shows one allele)": [
        options.value(
            "--locus", "NAME", "A gene such as HTT, or all; may be repeated.", multiple=True
        ),
        options.value(
            "--catalog",
            "FILE",
            "Your own loci: as --list-loci prints them, or BED or JSON with --reference.",
            type=options.FILE,
        ),
        options.flag("--genotype", "Print each file's alleles, in place of a row for each read."),
        options.flag("--list-loci", "Print the catalogue and stop."),
    ],
}
_NO_LOCUS = "no sequence spans a locus with both its flanks"


@options.command("repeats", _EXAMPLES, _GROUPS)
def command(list_loci: bool, **given: Any) -> None:
    """Find tandem repeats, and size disease loci.

    With --pattern it finds the runs of that unit; with --locus, a known repeat by its flanks; with
    neither, every perfect microsatellite of period 1 to 6. --imperfect finds repeats that have
    errors.
    """
    if not list_loci:
        run("repeats", given, _NO_LOCUS if given["locus"] or given["catalog"] else None)
        return
    from motifscan.jobs.loci import chosen_loci
    from motifscan.requests.repeats import RepeatsRequest
    from motifscan.sheets import loci
    from motifscan.writers.destination import format_for, open_output, refuse_inputs

    if (given["format"] or format_for(given["output"])) != "tsv":
        raise UsageError("--list-loci prints TSV only")
    names, catalog, reference = given["locus"] or None, given["catalog"], given["reference"]
    listed, _ = chosen_loci(
        RepeatsRequest(inputs=(), locus=names, catalog=catalog, reference=reference)
    )
    lines = [loci.COLUMNS] * (not given["no_header"]) + [
        tuple(each.fields.values()) for each in listed
    ]
    refuse_inputs(given["output"], [catalog, reference])
    with open_output(given["output"]) as file:
        file.write("".join("\t".join(line) + "\n" for line in lines).encode())
