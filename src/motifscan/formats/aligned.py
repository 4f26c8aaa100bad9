"""What the header and the index of a BAM or CRAM file tell about where its reads lie."""

import os
import warnings
from typing import NamedTuple

_CHROMOSOMES = [f"chr{name}" for name in (*range(1, 23), "X", "Y")]
_LENGTHS = {
    "GRCh38": """248956422 242193529 198295559 190214555 181538259 170805979 159345973 145138636
        138394717 133797422 135086622 133275309 114364328 107043718 101991189 90338345 83257441
        80373285 58617616 64444167 46709983 50818468 156040895 57227415""",
    "GRCh37": """249250621 243199373 198022430 191154276 180915260 171115067 159138663 146364022
        141213431 135534747 135006516 133851895 115169878 107349540 102531392 90354753 81195210
        78077248 59128983 63025520 48129895 51304566 155270560 59373566""",
    "T2T": """248387328 242696752 201105948 193574945 182045439 172126628 160567428 146259331
        150617247 134758134 135127769 133324548 113566686 101161492 99753195 96330374 84276897
        80542538 61707364 66210255 45090682 51324926 154259566 62460029""",
}


class Header(NamedTuple):
    lengths: dict[str, int]  # of its reference sequences
    is_indexed: bool


def chromosome_lengths(assembly: str) -> dict[str, int]:
    return dict(zip(_CHROMOSOMES, map(int, _LENGTHS[assembly].split()), strict=True))


def assembly_of(lengths: dict[str, int]) -> tuple[str, dict[str, str]] | None:
    """The human assembly, and the header's name for each of its chromosomes.

    They are told by their lengths, as names vary: chr1, 1 and NC_060925.1.
    """
    by_length = {length: name for name, length in lengths.items()}
    for assembly in _LENGTHS:
        known = chromosome_lengths(assembly)
        names = {own: by_length[length] for own, length in known.items() if length in by_length}
        others = [
            own for own in known.keys() - names.keys() - {"chrY"} if {own, own[3:]} & lengths.keys()
        ]
        if names.keys() - {"chrY"} and not others:
            return assembly, names
    return None


def read_header(path: str) -> Header | None:
    """None if it is no BAM or CRAM file. A fault is left for the scan to report."""
    with open(path, "rb") as file:
        start = file.read(4)
    if start not in (b"\x1f\x8b\x08\x04", b"CRAM", b"@HD\t", b"@SQ\t"):
        return None
    import pysam

    stems = path, os.path.splitext(path)[0]
    indexes = [stem + ending for stem in stems for ending in (".bai", ".csi", ".crai")]
    # An index that is older than its file may be that of another, and would lose reads.
    is_fresh = [os.path.getmtime(i) >= os.path.getmtime(path) for i in indexes if os.path.exists(i)]
    verbosity = pysam.set_verbosity(0)
    try:
        with (
            warnings.catch_warnings(action="error"),
            pysam.AlignmentFile(path, check_sq=False) as file,
        ):
            lengths = dict(zip(file.references, file.lengths, strict=True))
            return Header(
                lengths, bool(is_fresh) and all(is_fresh) and file.has_index() and _is_whole(path)
            )
    except (OSError, ValueError, Warning):
        return None
    finally:
        pysam.set_verbosity(verbosity)


def _is_whole(path: str) -> bool:
    """pysam has checked the end of a BAM file, but not that of a CRAM file."""
    with open(path, "rb") as file:
        is_cram = file.read(4) == b"CRAM"
        file.seek(max(os.path.getsize(path) - 38, 0))
        return not is_cram or b"EOF" in file.read()
