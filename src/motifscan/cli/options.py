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
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """The examples stand before the options."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Examples"):
            formatter.write("".join(f"{line}\n" for line in str(self.epilog).split("\n")[2:]))
        groups = defaultdict(list)
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                groups[getattr(parameter, "group", Option.group)].append(record)
        for title, records in groups.items():
            with formatter.section(title):
                formatter.write_dl(records, col_max=24)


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


def file(names: str, help: str, **settings: Any) -> Option:
    return value(names, "FILE", help, type=FILE, **settings)


def repeatable(names: str, metavar: str, help: str, **settings: Any) -> Option:
    return value(names, metavar, f"{help} May be repeated.", multiple=True, **settings)


def patterns(verb: str) -> list[Option]:
    return [
        repeatable("-p --pattern", "PATTERN", f"{verb} this pattern."),
        file("--patterns", f"{verb} the patterns in a list, a table or a FASTA file."),
    ]


def preset() -> Option:
    return choice("--preset", ["regex-dna"], "NAME", "Use the nine 8-mers of regex-dna.")


def mismatches(where: str) -> Option:
    return number("-m --mismatches", f"Allow N substitutions {where}. Default: 0.", default=0)


def strand() -> Option:
    help = "Search both (default), forward or reverse."
    return choice("--strand", ["both", "forward", "reverse"], "WHICH", help, default="both")


def circular() -> Option:
    return flag("--circular", "Take records as circles, so that a hit may cross the origin.")


def counting() -> list[Option]:
    return [
        flag("--count", "Print the number of hits in each record."),
        value("--window", "SIZE", "Print the number of hits in each window, such as 500 or 10K."),
    ]


@functools.cache
def _common() -> dict[str, list[Option]]:
    return {
        "Output": [
            file(
                "-o --output",
                "Write to this file. The endings .bed, .gff3 and .jsonl choose the format.",
            ),
            choice(
                "-f --format",
                list(OUTPUT_FORMATS),
                "NAME",
                "Write tsv (default), csv, jsonl, bed, gff3, fasta or bedgraph. There are also vcf "
                "for --genotype, trf for --imperfect, and fimo for pwm.",
            ),
            file("--plot", "Also draw a picture, as PNG, SVG or PDF."),
            flag("--with-filename", "Add a column with the name of the input file."),
            flag("--no-header", "Leave out the header line."),
            flag("-q --quiet", "Show no progress bar and no notes."),
            flag("-v --verbose", "Tell how each file was read, and how fast the scan was."),
        ],
        "Where to search": [
            repeatable("--region", "CHR:START-END", "Search only this region."),
            file("--regions", "Search only the regions in a BED, GFF3, GTF or peak file."),
            repeatable("--feature", "TYPE", "Use only the GFF3 or GTF rows of this type."),
            choice(
                "--by",
                ["record", "region"],
                "WHAT",
                "With `region`, report each region separately and add its name.",
            ),
            flag("--skip-masked", "Treat lower-case and masked bases as N."),
            flag("--degap", "Remove the gaps of an alignment before the search."),
            file("--reference", "Read CRAM files and the flanks of loci with this genome."),
        ],
        "Choosing and describing hits": [
            flag("--best", "Keep only each pattern's best hit in each record or region."),
            flag("--no-overlap", "Of hits that overlap, keep only the leftmost and longest."),
            file("--genes", "Add the nearest gene from a GFF3, GTF, BED or GenBank file."),
            number("--flanks", "Add the N bases on each side of each hit."),
        ],
        "Speed (the output stays the same)": [
            number("-t --threads", "Use N threads. Default: one for each usable CPU."),
            number("--cores", "Use N processes instead of threads."),
            flag("--mpi", "Use the ranks of mpiexec or srun instead of threads."),
            value("--chunk-size", "BYTES", "Give workers chunks of this size, such as 512K."),
            number("--batches", "Split each file into N chunks, instead of giving --chunk-size."),
            choice(
                "--engine",
                ["auto", *ENGINES],
                "NAME",
                f"Search with auto (default), {', '.join(ENGINES)}.",
                default="auto",
            ),
        ],
    }
