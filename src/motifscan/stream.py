"""The six scans in streaming form: each returns a Stream of Tables.

`inputs` is a path, several paths, an open binary file, a mapping of names to sequences, or
Biopython or pyfaidx records. A string is always a path. Keywords are the command's options.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Unpack

from motifscan.paths import PathLike
from motifscan.pipeline.results import Stream
from motifscan.pipeline.scan import Scan
from motifscan.pipeline.signatures import spell_out_options
from motifscan.requests.common import Inputs, Matrices, Options, Patterns

# Each function imports its own request, as making the others would slow every start.
__all__ = ["find", "kmers", "p53", "pcr", "pwm", "repeats"]


@spell_out_options
def find(
    inputs: Inputs,
    pattern: Patterns | None = None,
    *,
    patterns: PathLike | Patterns | None = None,
    preset: str | None = None,
    enzyme: str | Iterable[str] | None = None,
    mismatches: int = 0,
    strand: str = "both",
    edits: int | None = None,
    pam: str | None = None,
    pam5: str | None = None,
    circular: bool = False,
    count: bool = False,
    window: int | str | None = None,
    by: str | None = None,
    **options: Unpack[Options],
) -> Stream:
    """Find patterns of IUPAC letters, classes, gaps and alternatives.

    `pattern` is one pattern, a list of them, or a mapping of names to patterns. So is `patterns`,
    except that there a string is a file's path.
    """
    from motifscan.requests.find import FindRequest

    request = FindRequest(
        inputs=inputs,
        pattern=pattern,
        patterns=patterns,
        preset=preset,
        enzyme=enzyme,
        mismatches=mismatches,
        strand=strand,
        edits=edits,
        pam=pam,
        pam5=pam5,
        circular=circular,
        count=count,
        window=window,
        by=by,
        **options,
    )
    return Stream(Scan(request))


@spell_out_options
def p53(
    inputs: Inputs,
    *,
    spacer: int | str | tuple[int, int] | None = None,
    mismatches: int = 0,
    strict_core: bool = False,
    half_sites: bool = False,
    score: bool = False,
    predict: bool = False,
    min_score: float | None = None,
    circular: bool = False,
    count: bool = False,
    window: int | str | None = None,
    by: str | None = None,
    **options: Unpack[Options],
) -> Stream:
    """Find p53 response elements: two half sites RRRCWWGYYY, by default 0 to 13 bases apart.

    With `predict` they are weighed instead, which finds far more of those that cells use.
    """
    from motifscan.requests.p53 import P53Request

    request = P53Request(
        inputs=inputs,
        spacer=spacer,
        mismatches=mismatches,
        strict_core=strict_core,
        half_sites=half_sites,
        score=score,
        predict=predict,
        min_score=min_score,
        circular=circular,
        count=count,
        window=window,
        by=by,
        **options,
    )
    return Stream(Scan(request))


@spell_out_options
def repeats(
    inputs: Inputs,
    pattern: Patterns | None = None,
    *,
    min_copies: int | str | Sequence[int] | None = None,
    strand: str = "both",
    summary: bool = False,
    max_gap: int | None = None,
    locus: str | Iterable[str] | None = None,
    catalog: PathLike | None = None,
    genotype: bool = False,
    imperfect: bool = False,
    min_score: int | None = None,
    max_period: int | None = None,
    by: str | None = None,
    **options: Unpack[Options],
) -> Stream:
    """Find the runs of repeat units, size known loci, or with neither find all microsatellites.

    Sizes of loci are for research, not for diagnosis.
    """
    from motifscan.requests.repeats import RepeatsRequest

    request = RepeatsRequest(
        inputs=inputs,
        pattern=pattern,
        min_copies=min_copies,
        strand=strand,
        summary=summary,
        max_gap=max_gap,
        locus=locus,
        catalog=catalog,
        genotype=genotype,
        imperfect=imperfect,
        min_score=min_score,
        max_period=max_period,
        by=by,
        **options,
    )
    return Stream(Scan(request))


@spell_out_options
def kmers(
    inputs: Inputs,
    k: int | None = None,
    *,
    pattern: Patterns | None = None,
    patterns: PathLike | Patterns | None = None,
    preset: str | None = None,
    canonical: bool = False,
    by: str | None = None,
    positions: bool = False,
    min_count: int | None = None,
    top: int | None = None,
    histogram: bool = False,
    wide: bool = False,
    memory: int | str | None = None,
    temp_dir: PathLike | None = None,
    **options: Unpack[Options],
) -> Stream:
    """Count all k-mers of a length, or selected ones, which are given as to `find`."""
    from motifscan.requests.kmers import KmersRequest

    request = KmersRequest(
        inputs=inputs,
        k=k,
        pattern=pattern,
        patterns=patterns,
        preset=preset,
        canonical=canonical,
        by=by,
        positions=positions,
        min_count=min_count,
        top=top,
        histogram=histogram,
        wide=wide,
        memory=memory,
        temp_dir=temp_dir,
        **options,
    )
    return Stream(Scan(request))


@spell_out_options
def pwm(
    inputs: Inputs,
    matrix: Matrices,
    *,
    pvalue: float | None = None,
    min_score: float | None = None,
    background: str | float | Sequence[float] = "uniform",
    strand: str = "both",
    motif: str | Iterable[str] | None = None,
    names: bool = False,
    qvalue: bool = False,
    pseudocount: float | None = None,
    enrichment: bool = False,
    control: Inputs | None = None,
    circular: bool = False,
    count: bool = False,
    window: int | str | None = None,
    by: str | None = None,
    **options: Unpack[Options],
) -> Stream:
    """Score weight matrices, by default down to a p-value of 1e-4.

    `matrix` is a file, several files, or a mapping of names to counts with a row for each position
    and the columns A, C, G, T.
    """
    from motifscan.requests.pwm import PwmRequest

    request = PwmRequest(
        inputs=inputs,
        matrix=matrix,
        pvalue=pvalue,
        min_score=min_score,
        background=background,
        strand=strand,
        motif=motif,
        names=names,
        qvalue=qvalue,
        pseudocount=pseudocount,
        enrichment=enrichment,
        control=control,
        circular=circular,
        count=count,
        window=window,
        by=by,
        **options,
    )
    return Stream(Scan(request))


@spell_out_options
def pcr(
    inputs: Inputs,
    forward: str | None = None,
    reverse: str | None = None,
    *,
    primers: PathLike | Mapping[str, tuple[str, str]] | None = None,
    mismatches: int = 0,
    exact_end: int = 0,
    max_size: int = 5000,
    circular: bool = False,
    by: str | None = None,
    **options: Unpack[Options],
) -> Stream:
    """Find the products of primer pairs. `primers` is a file, or {name: (forward, reverse)}."""
    from motifscan.requests.pcr import PcrRequest

    request = PcrRequest(
        inputs=inputs,
        forward=forward,
        reverse=reverse,
        primers=primers,
        mismatches=mismatches,
        exact_end=exact_end,
        max_size=max_size,
        circular=circular,
        by=by,
        **options,
    )
    return Stream(Scan(request))
