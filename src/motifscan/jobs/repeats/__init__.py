"""The jobs of repeats: runs of a given unit, all microsatellites, and repeats that have errors.

A repeat may be longer than a chunk. So workers report the parts that they see, and the reducer
stitches those together (stitching.py).
"""

import numpy as np

from motifscan.choices import STRANDS
from motifscan.engines.search import ProbeSearch
from motifscan.errors import UsageError
from motifscan.jobs.job import Job, Setting
from motifscan.jobs.repeats.perfect import Microsatellites, NamedRuns
from motifscan.jobs.repeats.unit_runs import UnitRuns
from motifscan.patterns import units
from motifscan.patterns.probes import compile_probes
from motifscan.requests.repeats import RepeatsRequest
from motifscan.sheets import patterns
from motifscan.strings import PackedStrings

_DEFAULT_COPIES = 5
_PROBE_LENGTH = 24  # enough to make a chance match rare


def make_job(request: RepeatsRequest, setting: Setting) -> Job:
    if request.imperfect:
        from motifscan.jobs.repeats.imperfect import ImperfectRepeats

        wanted = {} if request.pattern is None else _wanted_units(request)
        named = [(name, units.parse_unit(text)) for (name, _), text in wanted.items()]
        strands = STRANDS[request.strand]
        return ImperfectRepeats(request.longest_period, request.lowest_score, named, strands)
    if request.pattern is not None:
        return _runs_of_units(request)
    if request.locus_names:
        from motifscan.jobs import loci

        return loci.make_job(request, setting)
    thresholds = request.copy_thresholds or units.MISA_COPIES
    return Microsatellites(np.resize(thresholds, units.LONGEST_PERIOD))


def _wanted_units(request: RepeatsRequest) -> dict[tuple[str, str], str]:
    given = patterns.gather(request.pattern, None, None)
    if not given.texts:
        raise UsageError("the list of units is empty; give None to find all microsatellites")
    return {  # each name and unit once, in upper case
        (name.upper() if name == text else name, units.bare_unit(text).upper()): text
        for name, text in zip(given.names, given.texts, strict=True)
    }


def _runs_of_units(request: RepeatsRequest) -> Job:
    wanted = _wanted_units(request)
    min_copies = (request.copy_thresholds or [_DEFAULT_COPIES])[0]
    parsed = [units.parse_unit(text) for text in wanted.values()]
    # Where single copies do not matter, the search is for several in a row, which are much rarer.
    most = 1 if request.summary or request.max_gap is not None else min_copies
    probed = [max(1, min(most, _PROBE_LENGTH // len(unit))) for unit in parsed]
    probes = compile_probes(
        [unit * count for unit, count in zip(parsed, probed, strict=True)],
        strand=request.strand,
        is_symmetric=units.is_rotation,
    )
    finder = UnitRuns(ProbeSearch(probes, request.engine_name), list(map(len, parsed)))
    names = PackedStrings.of(name for name, _ in wanted)
    if request.summary:
        from motifscan.jobs.repeats.summary import Summary

        return Summary(finder, names)
    if request.max_gap is None:
        return NamedRuns(finder, names, probed, min_copies)
    from motifscan.jobs.repeats.interrupted import InterruptedRuns

    texts = PackedStrings.of(text for _, text in wanted)
    return InterruptedRuns(finder, names, texts, min_copies, int(request.max_gap))
