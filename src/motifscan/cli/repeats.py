"""The flags and help of repeats."""

from typing import Any

from motifscan.cli import options
from motifscan.cli.run import run
from motifscan.errors import UsageError

_EXAMPLES = """
    motifscan repeats --imperfect -o tandem.bed genome.fa
    motifscan repeats --imperfect --summary genome.fa
    motifscan repeats -o microsatellites.gff3 genome.fa
    motifscan repeats -p CAG --max-gap 3 --min-copies 20 gene.fa
    motifscan repeats --locus HTT --genotype --plot htt.png amplicons.fq.gz
"""
_GROUPS = {
    "Repeats": [
        options.repeatable("-p --pattern", "UNIT", "Find only the repeats of this unit."),
        options.flag("--imperfect", "Allow errors, and units of up to 500 bases, as TRF does."),
        options.flag("--summary", "Print a row for each family or unit in each record."),
        options.strand(),
    ],
    "Thresholds": [
        options.value(
            "--min-copies",
            "N",
            "Require N perfect copies. Default: 5 with -p; otherwise 10,6,5,5,5,5 for units of 1 "
            "to 6 bases.",
        ),
        options.number("--max-gap", "With -p, join runs that are at most N bases apart."),
        options.number("--min-score", "With --imperfect, require this score. Default: 50."),
        options.number("--max-period", "With --imperfect, allow units of N bases, up to 2,000."),
    ],
    "Disease loci (for research, not diagnosis)": [
        options.repeatable("--locus", "NAME", "Size the repeat of a gene such as HTT, or of all."),
        options.flag("--genotype", "Print each file's alleles instead of a row for each read."),
        options.flag("--list-loci", "Print the catalogue of loci and stop."),
        options.file("--catalog", "Use your own catalogue of loci."),
    ],
}
_NO_LOCUS = "no sequence spans a locus with both its flanks"


@options.command("repeats", _EXAMPLES, _GROUPS)
def command(list_loci: bool, **given: Any) -> None:
    """Find tandem repeats, and size disease loci.

    With no option, it finds every perfect repeat of a unit of 1 to 6 bases. Real repeats have
    errors and often longer units, and --imperfect finds those. --locus sizes a known repeat in
    reads or in an assembly, by its flanks.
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
