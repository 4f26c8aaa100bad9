"""Where the loci lie in the assembly that a file of reads was aligned to."""

from motifscan import messages
from motifscan.formats import aligned
from motifscan.formats.reference import spellings_of
from motifscan.formats.sources import Source
from motifscan.patterns.loci import Locus, Place
from motifscan.sheets.locus_coordinates import OWN_ASSEMBLY

# An aligner may end a read this far from a repeat that it cannot cross, and clip the rest.
_NEAR = 1000


def narrow(
    source: Source, loci: list[Locus], reference: dict[str, int], reads_all: bool
) -> dict[str, int] | None:
    """Have only the reads near the loci read, if an index allows. Returns the header's lengths."""
    header = aligned.read_header(source.path) if source.path else None
    if header is None or not header.lengths:
        return None
    if header.is_indexed and not reads_all:
        found = [place_in(header.lengths, locus, reference) for locus in loci]
        if all(found):
            source.wanted = [
                f"{place.chromosome}\t{max(place.start - _NEAR, 0)}\t{place.end + _NEAR}"
                for place in found
                if place and place.chromosome in header.lengths
            ]
        else:
            messages.note(
                f"{source.name}: where the loci lie in its assembly is not known, so all "
                "reads are scanned"
            )
    return header.lengths


def place_in(lengths: dict[str, int], locus: Locus, reference: dict[str, int]) -> Place | None:
    """The locus's place, by the names of a header that has these lengths."""
    if place := locus.places.get(OWN_ASSEMBLY):
        spellings = spellings_of(place.chromosome)
        length = next((reference[name] for name in spellings if name in reference), None)
        name = next((name for name in spellings if lengths.get(name, -1) == length), None)
        return place._replace(chromosome=name) if name else None
    assembly, names = aligned.assembly_of(lengths) or ("", {})
    place = locus.places.get(assembly)
    return place and place._replace(chromosome=names.get(place.chromosome, place.chromosome))
