"""Genotypes as VCF 4.4, after the specification's section on tandem repeats.

A record holds all samples, so nothing is written until every input has been read.
"""

import os
import re
from collections import Counter
from collections.abc import Iterator

from motifscan import __version__
from motifscan.alphabet import reverse_complement_text
from motifscan.errors import UsageError, warn
from motifscan.formats import aligned
from motifscan.jobs.loci import places
from motifscan.jobs.loci.genotypes import Genotypes
from motifscan.jobs.loci.sample import Allele
from motifscan.patterns.loci import CLASSES, Locus, Place
from motifscan.rows.columns import Schema
from motifscan.sheets.locus_coordinates import OWN_ASSEMBLY
from motifscan.writers.template import Template

_DEFINITIONS = (
    ("INFO", "END", "1", "Integer", "Last base of the repeat in the reference"),
    ("INFO", "SVLEN", "A", "Integer", "Length of the repeat in the reference"),
    ("INFO", "CN", "A", "Float", "Length of the allele over that of the reference"),
    ("INFO", "RN", "A", "Integer", "Number of repeat sequences in the allele"),
    ("INFO", "RUS", ".", "String", "Commonest repeat unit of the allele"),
    ("INFO", "RUC", ".", "Float", "Copies of that unit that the allele's length holds"),
    ("INFO", "RB", ".", "Integer", "Bases in the allele"),
    ("INFO", "CIRUC", ".", "Float", "Range of the reads around RUC; open for a lower bound"),
    ("FORMAT", "GT", "1", "String", "Genotype; a single allele is given twice"),
    ("FORMAT", "COPIES", ".", "Integer", "Copies of the locus's unit, for each allele found"),
    ("FORMAT", "SPANNING", ".", "Integer", "Reads that reach both flanks"),
    ("FORMAT", "PARTIAL", ".", "Integer", "Reads that end in the repeat"),
    ("FORMAT", "CLASS", ".", "String", "Class of the allele; for research, not diagnosis"),
)
_TITLES = "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT"


def template(columns: Schema, feature: str) -> Template:
    if "spanning" not in columns:
        raise UsageError("VCF holds the genotypes of loci; add --genotype, or use another format")
    return Template(
        [], whole=lambda job: "".join(line + "\n" for line in _lines(job)), is_indexable=True
    )


def _lines(job: Genotypes) -> Iterator[str]:
    contigs = _contigs(job)
    calls = {(each.locus, each.source): each.alleles for each in job.genotypes}
    found = {
        number: _place(job.loci[number], contigs, job) for number in sorted({n for n, _ in calls})
    }
    for number, place in found.items():
        contigs.setdefault(
            place.chromosome,
            0 if job.loci[number].places else place.end + len(job.loci[number].fields["right"]),
        )
    yield from ("##fileformat=VCFv4.4", f"##source=motifscan {__version__}")
    for name, length in contigs.items():
        yield f"##contig=<ID={name}" + f",length={length}" * bool(length) + ">"
    yield '##ALT=<ID=CNV:TR,Description="Tandem repeat">'
    for section, key, count, kind, text in _DEFINITIONS:
        yield f'##{section}=<ID={key},Number={count},Type={kind},Description="{text}">'
    yield "\t".join([*_TITLES.split(), *_sample_names(job.sources)])
    order = {name: rank for rank, name in enumerate(contigs)}
    for number, place in sorted(
        found.items(), key=lambda item: (order[item[1].chromosome], item[1].start)
    ):
        samples = [calls.get((number, source), []) for source in range(len(job.sources))]
        yield _record(job.loci[number], place, samples)


def _contigs(job: Genotypes) -> dict[str, int]:
    """Those of the reference that a catalogue's coordinates are in, else of the reads' assembly."""
    if any(OWN_ASSEMBLY in locus.places for locus in job.loci):
        return dict(job.reference)
    known = [
        (header, found[0])
        for header in job.headers
        if header and (found := aligned.assembly_of(header))
    ]
    if len({assembly for _, assembly in known}) > 1:
        warn(f"the inputs are aligned to different assemblies; the VCF is on {known[0][1]}")
    if known:
        return dict(known[0][0])
    return aligned.chromosome_lengths("GRCh38") if any(each.places for each in job.loci) else {}


def _place(locus: Locus, contigs: dict[str, int], job: Genotypes) -> Place:
    """A locus without coordinates is its own contig: its flanks, with one copy between them."""
    start = len((locus.short_flanks or locus.long_flanks)[0][0])
    own = Place(
        re.sub(r"[^0-9A-Za-z!#$%&+./:;?@^_|~-]", "_", locus.name), start, start + len(locus.unit)
    )
    return places.place_in(contigs, locus, job.reference) or own


def _sample_names(files: list[str]) -> Iterator[str]:
    """The files' names without their folders, unless that makes two alike."""
    short = [os.path.basename(file) for file in files]
    seen = Counter[str]()
    for name in short if len(set(short)) == len(short) else files:
        seen[name] += 1
        text = os.fsencode(name).decode(errors="replace")
        yield re.sub(r"[\t\r\n]", "_", text) + f"_{seen[name]}" * (seen[name] > 1)


def _record(locus: Locus, place: Place, samples: list[list[Allele]]) -> str:
    alternatives: dict[tuple[str, int, bool], list[Allele]] = {}

    def number_of(allele: Allele) -> int:
        is_as_long = 2 * abs(allele.bases - (place.end - place.start)) < len(locus.unit)
        is_alike = allele.motif == (locus.reference_motif or locus.motifs[0].text)
        if locus.places and is_as_long and is_alike and allele.high is not None:
            return 0
        key = allele.motif, allele.copies, allele.high is None
        alternatives.setdefault(key, []).append(allele)
        return list(alternatives).index(key) + 1

    cells = [_sample(alleles, list(map(number_of, alleles))) for alleles in samples]
    described = [_info(alike, len(locus.unit), place) for alike in alternatives.values()]
    info = [f"END={place.end}"]
    info += [
        f"{key}={','.join(each[key] for each in described)}" for key in next(iter(described), ())
    ]
    flank = locus.fields["right"][:1] if place.is_minus else locus.fields["left"][-1:]
    before = _forward(flank, place) if flank.upper() in ("A", "C", "G", "T") else "N"
    fixed = [place.chromosome, str(place.start), re.sub(r"[\s;]", "_", locus.name), before]
    fixed += ",".join(["<CNV:TR>"] * len(alternatives)) or ".", ".", "PASS", ";".join(info)
    return "\t".join([*fixed, "GT:COPIES:SPANNING:PARTIAL:CLASS", *cells])


def _sample(alleles: list[Allele], numbers: list[int]) -> str:
    if not alleles:
        return "./.:.:.:.:."
    genotype = list(map(str, numbers))
    if len(alleles) == 1:  # with no spanning read, nothing is known of the other allele
        genotype.insert(0, genotype[0] if alleles[0].spanning else ".")
    values = zip(
        *((a.copies, a.spanning, a.partial, CLASSES[a.kind]) for a in alleles), strict=True
    )
    return ":".join(["/".join(genotype), *(",".join(map(str, each)) for each in values)])


def _info(alike: list[Allele], period: int, place: Place) -> dict[str, str]:
    """Of one alternative allele, which several samples may have."""
    first, size = alike[0], place.end - place.start
    scale = period / len(first.motif)
    low = (min(each.low for each in alike) - first.copies) * scale
    high = (max(each.high or 0 for each in alike) - first.copies) * scale
    return {
        "SVLEN": str(size),
        "CN": f"{first.bases / max(size, 1):.2f}",
        "RN": "1",
        "RUS": _forward(first.motif, place),
        "RUC": f"{round(first.copies * scale, 1):g}",
        "RB": str(first.bases),
        "CIRUC": "0,." if first.high is None else f"{low:g},{high:g}",
    }


def _forward(bases: str, place: Place) -> str:
    return reverse_complement_text(bases) if place.is_minus else bases.upper()
