"""Reads of a locus, with errors. The tests and the benchmarks of accuracy share them."""

import oracle

from motifscan.patterns.loci import CLASSES
from motifscan.sheets import loci

CATALOG = {locus.name: locus for locus in loci.read_catalog(None)}


def is_marked(name):
    return "short flanks" in CATALOG[name].fields["disease"]


def with_errors(rng, text, rate):
    """Substitutions, insertions and deletions in equal shares."""
    parts, done = [], 0
    while rate and (place := done + int(rng.expovariate(rate))) < len(text):
        other = rng.choice([base for base in "ACGT" if base != text[place]])
        parts += text[done:place], rng.choice([other, rng.choice("ACGT") + text[place], ""])
        done = place + 1
    return "".join([*parts, text[done:]])


def allele(rng, name, copies, motif=None, around=300):
    """Its flanks are the catalogue's, in random sequence."""
    fields = CATALOG[name].fields
    tract = "".join(
        rng.choice("ACGT") if b == "N" else b for b in (motif or fields["unit"]) * copies
    )
    before, after = ("".join(rng.choices("ACGT", k=around)) for _ in "ab")
    return before + fields["left"] + tract + fields["right"] + after


def reads_of(rng, alleles, depth, rate):
    """`depth` reads of each allele, on either strand."""
    turns = str, oracle.reverse_complement
    texts = [turns[n % 2](with_errors(rng, text, rate)) for text in alleles for n in range(depth)]
    return {f"read{number}": text for number, text in enumerate(texts)}


def carrier(name):
    """The copies, motif and class of a usual allele, and of a pathogenic one if there is any."""
    locus = CATALOG[name]
    by_class = {CLASSES[kind]: (fewest, most) for fewest, most, kind in locus.ranges}
    if "pathogenic" not in by_class:
        return None
    fewest, most = by_class["pathogenic"]
    expanded = min(fewest + fewest // 10 + 2, max(most, fewest + fewest // 10)), None, "pathogenic"
    motif = locus.reference_motif if "motif" in locus.counted else None
    if "normal" not in by_class:
        return (12, motif, "unclassified"), expanded
    return (sum(by_class["normal"]) // 2, motif, "normal"), expanded
