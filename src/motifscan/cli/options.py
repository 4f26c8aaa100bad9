"""Options that commands share, and help that shows them in groups."""

import functools
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import click

from motifscan.choices import ENGINES, OUTPUT_FORMATS

Decorator = Callable[[Any], Any]

FILE = click.Path(readable=False)  # completes as a path; the scan checks it


class Option(click.Option):
    group = "Other"


class Command(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups = defaultdict(list)
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                groups[getattr(parameter, "group", Option.group)].append(record)
        for title, records in groups.items():
            with formatter.section(title):
                formatter.write_dl(records, col_max=26)


def command(name: str, examples: str, groups: dict[str, list[Option]]) -> Decorator:
    """A command with these groups of options, then the common ones."""
    parameters: list[click.Parameter] = [
        click.Argument(["inputs"], nargs=-1, type=FILE, metavar="[INPUT]...")
    ]
    for title, listed in (groups | _common()).items():
        taken = {parameter.name for parameter in parameters}
        options = [each for each in listed if each.name not in taken]  # a command's own form wins
        for member in options:
            member.group = title
        parameters += options
    epilog = "\b\nExamples:\n" + "\n".join(
        f"  {line.strip()}" for line in examples.strip().split("\n")
    )
    return click.command(name, cls=Command, params=parameters, epilog=epilog)


def value(names: str, metavar: str, help: str, **settings: Any) -> Option:
    return Option(names.split(), metavar=metavar, help=help, **settings)


def number(names: str, help: str, **settings: Any) -> Option:
    return value(names, "N", help, type=int, **settings)


def flag(names: str, help: str) -> Option:
    return Option(names.split(), is_flag=True, help=help)


def choice(names: str, choices: list[str], metavar: str, help: str, **settings: Any) -> Option:
    return value(names, metavar, help, type=click.Choice(choices), **settings)


def patterns() -> list[Option]:
    return [
        value("-p --pattern", "PATTERN", "A pattern; may be given many times.", multiple=True),
        value("--patterns", "FILE", "One pattern a line, name and pattern, or FASTA.", type=FILE),
        choice("--preset", ["regex-dna"], "NAME", "regex-dna: the nine 8-mers of that benchmark."),
    ]


def mismatches(help: str) -> Option:
    return number("-m --mismatches", help, default=0)


def strand() -> Option:
    names = ["both", "forward", "reverse"]
    return choice("--strand", names, "WHICH", "both (default), forward or reverse.", default="both")


def circular() -> Option:
    return flag("--circular", "Records are circles: a hit may cross the origin.")


def counting() -> list[Option]:
    return [
        flag("--count", "Print the number of hits in each record instead."),
        value("--window", "SIZE", "Print the number in each window, such as 500 or 10K."),
    ]


@functools.cache
def _common() -> dict[str, list[Option]]:
    return {
        "Input (FASTA, FASTQ, BAM, GenBank and more; none or - is standard input)": [
            value(
                "--region",
                "CHR:START-END",
                "Only hits wholly inside; may be repeated.",
                multiple=True,
            ),
            value(
                "--regions", "FILE", "The same, from BED, GFF3, GTF, peaks or a table.", type=FILE
            ),
            value(
                "--feature",
                "TYPE",
                "Of a GFF3 or GTF file, only these rows; may be repeated.",
                multiple=True,
            ),
            flag("--skip-masked", "Lower-case and masked bases count as N."),
            flag("--degap", "Drop the gaps of an alignment before the search."),
            value(
                "--reference",
                "FILE",
                "The FASTA file of the genome, for CRAM and for loci.",
                type=FILE,
            ),
        ],
        "Rows": [
            flag("--no-overlap", "Keep the leftmost, longest hit, and go on from its end."),
            choice(
                "--by",
                ["record", "region"],
                "WHAT",
                "region: take each of the regions apart, and name it.",
            ),
            flag("--best", "Keep the best row of each pattern in each record or region."),
            value(
                "--genes",
                "FILE",
                "Append the nearest gene, from GFF3, GTF, BED, GenBank or EMBL.",
                type=FILE,
            ),
            number("--flanks", "Append N bases from each side of the row."),
        ],
        "Output": [
            value(
                "-o --output", "FILE", "Its ending chooses the format; .gz compresses.", type=FILE
            ),
            choice(
                "-f --format",
                list(OUTPUT_FORMATS),
                "NAME",
                "tsv (default), csv, jsonl; for intervals bed, gff3, fasta, bedgraph; vcf "
                "for genotypes; fimo for pwm; trf for --imperfect.",
            ),
            flag("--no-header", "Drop the header line."),
            flag("--with-filename", "Append a column with the input's name."),
            value("--plot", "FILE", "Also draw a picture: PNG, SVG or PDF.", type=FILE),
            flag("-q --quiet", "No progress bar and no notes."),
            flag("-v --verbose", "Tell the engine, the workers and the rate."),
        ],
        "Speed (the output stays the same)": [
            number("-t --threads", "Worker threads. Default: one for each usable CPU."),
            number("--cores", "Worker processes instead."),
            flag("--mpi", "The ranks of mpiexec or srun instead."),
            value("--chunk-size", "BYTES", "Size of a piece of work, such as 512K."),
            number("--batches", "Or the number of pieces in each file."),
            choice(
                "--engine",
                ["auto", *ENGINES],
                "NAME",
                f"auto (default), {', '.join(ENGINES)}.",
                default="auto",
            ),
        ],
    }
