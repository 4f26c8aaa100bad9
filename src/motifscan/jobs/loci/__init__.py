"""Known repeat loci in reads or assemblies: the size of each tract, or each sample's genotype.

tracts.py finds the tracts between the flanks (long_flanks.py, short_flanks.py) and measures them
(motif_runs.py). sizes.py prints a row for each. genotypes.py sums them up into alleles
(alleles.py), each with a consensus (consensus.py) and its structure.
"""

from motifscan.jobs.job import Job, Setting
from motifscan.patterns.loci import Locus
from motifscan.requests.repeats import RepeatsRequest
from motifscan.sheets import loci


def make_job(request: RepeatsRequest, setting: Setting) -> Job:
    chosen, lengths = chosen_loci(request)
    if request.genotype:
        from motifscan.jobs.loci.genotypes import Genotypes

        named = [name for name in request.locus_names if str(name).lower() != "all"]
        names = {locus.name for locus in loci.select(chosen, named)}
        return Genotypes(chosen, lengths, setting.regions, names)
    from motifscan.jobs.loci.sizes import LocusSizes

    return LocusSizes(chosen, lengths, setting.regions)


def chosen_loci(request: RepeatsRequest) -> tuple[list[Locus], dict[str, int]]:
    """The loci, and the lengths of the reference's records if there is one."""
    names = request.locus_names or ["all"]
    if request.reference_path is None:
        return loci.select(loci.read_catalog(request.catalog), names), {}
    from motifscan.formats import reference

    with reference.opened(request.reference_path) as genome:
        return loci.select(loci.read_catalog(request.catalog, genome.fetch), names), genome.lengths
