"""Files of regions, in any of the formats of region_formats.py or as lines of chr:start-end."""

import re
from collections.abc import Callable, Sequence
from itertools import compress, islice
from urllib.parse import unquote

import numpy as np

from motifscan import messages
from motifscan.alphabet import Array
from motifscan.errors import InputError, UsageError, warn
from motifscan.paths import PathLike
from motifscan.sheets import region_formats as formats
from motifscan.sheets import table
from motifscan.sheets.even_table import EvenTable
from motifscan.sheets.region_formats import NUMBER, RegionFormat
from motifscan.sheets.table import Row, Table, cell
from motifscan.sheets.text import read_text
from motifscan.structs import struct

_TO_THE_END = 1 << 60
_HEAD_BYTES = 1 << 16
_PLACE = r'"?([^\s"]+):(\d[\d,]{0,20})(?:(?:-|\u2013|\.\.)(\d[\d,]{0,20}))?(?::[-+]|\([-+.]\))?"?'
_COMMENTED_HEADER = (
    r"^# ?(?=[^\n]*(?:chromStart|txStart|genoStart)|(?:PeakID|pattern name|motif_id)\b)"
)
_NO_REGION = r"^(?:(?:track|browser)(?:[ \t][^\n]*)?|@[A-Z]{2}\t[^\n]*)$"
_WHOLE_SEQUENCES = frozenset(
    [
        "region",
        "chromosome",
        "contig",
        "supercontig",
        "scaffold",
        "source",
        "databank_entry",
        "remark",
        "plasmid",
        "sequence_assembly",
        "golden_path_region",
    ]
)


@struct
class Intervals:
    """Coordinates count from 0 and are half-open."""

    seqids: list[str]
    starts: Array
    ends: Array
    names: Callable[[], list[str]]  # empty or "." where a region has none
    strands: Callable[[], list[str]]


@struct
class _Body:
    """The rows of regions, by column."""

    numbers: Sequence[int]  # of their lines
    column: Callable[[int | None], list[str]]
    integers: Callable[[int], Array | None] = lambda _: None  # a column, if it is plain digits


def read(path: PathLike, features: Sequence[str] = ()) -> Intervals:
    return parse(read_text(path), path, features)


def parse(text: str, path: PathLike, features: Sequence[str] = ()) -> Intervals:
    start = text[:_HEAD_BYTES].lstrip()
    is_interval_list = start.startswith(("@HD\t", "@SQ\t")) or ".interval_list" in str(path)
    is_vcf = start.startswith("##fileformat=VCF")
    text = _without_preamble(text)
    top = list(islice(Table(_head(text), _sense), table.TITLE_ROWS + 20))
    found = (formats.VCF, top[0][0]) if is_vcf and top else _format(top, is_interval_list, path)
    if features and (not found or found[0] is not formats.GFF):
        raise UsageError(f"--feature chooses rows of a GFF3 or GTF file, and {path} is not one")
    if found:
        intervals = _intervals(_body(text, found[1]), found[0], path, features)
    else:
        intervals = _places(text, path)
    title = found[0].title if found else "a list of chr:start-end"
    base = found[0].first_base if found else 1
    messages.detail(
        f"{path}: read as {title}, counting from {base}; {len(intervals.starts):,} regions"
    )
    if not len(intervals.starts):
        warn(f"{path}: no regions in it, so nothing is found")
    return intervals


def _without_preamble(text: str) -> str:
    """Lines are emptied and not removed, so that the others keep their numbers."""
    if (sequence := text.find("\n##FASTA")) >= 0:
        text = text[:sequence]
    head = re.sub(_COMMENTED_HEADER, "", text[:_HEAD_BYTES], count=1, flags=re.M)
    text = head + text[_HEAD_BYTES:] if len(head) < len(text[:_HEAD_BYTES]) else text
    if "track" in text or "browser" in text or "@" in text:
        text = re.sub(_NO_REGION, "", text, flags=re.M)
    return text


def _head(text: str) -> str:
    """Whole lines, well past any comments."""
    comments = re.match(r"(?:#[^\n]*+\n|\n)*+", text)
    stop = text.find("\n", (comments.end() if comments else 0) + _HEAD_BYTES)
    return text if stop < 0 else text[:stop]


def _sense(fields: list[str]) -> float:
    return 2.0 if formats.of_row(fields, False) else 1.0 if formats.of_header(fields) else 0.0


def _format(
    top: list[Row], is_interval_list: bool, path: PathLike
) -> tuple[RegionFormat, int] | None:
    """The format, and the number of the first line that may be a region."""
    faulty = None
    for index, (number, fields) in enumerate(top):
        if found := formats.of_row(fields, is_interval_list):
            if faulty:
                raise _bad_line(path, faulty)
            if found is formats.BED and len(fields) == 5 and fields[3] in ("+", "-"):
                warn(f"{path}: read as BED; an interval list counts from 1, and needs its @ header")
            return found, number
        below = top[index + 1 :]
        if found := formats.of_header(header := table.over_row_names(fields, below)):
            return _with_first_base(found, header, below, path), number + 1
        if re.search(r"\d", "".join(fields[1:3])) or re.fullmatch(_PLACE, fields[0]):
            faulty = faulty or number  # it was a title only if a header follows
    return None


def _with_first_base(
    found: RegionFormat, header: list[str], rows: list[Row], path: PathLike
) -> RegionFormat:
    """Where the header is of no known format, a column of lengths may still tell."""
    if found.title == formats.SEQID_TABLE:
        warn(f"{path}: by its header this is not BED, so starts are taken to count from 1")
    if found.title != formats.UNKNOWN_TABLE or not rows:
        return found
    columns = found.start, found.end, table.find_column(header, "^(width|length|size)$")
    triples = [[cell(row, column) for column in columns] for _, row in rows]
    if all(re.fullmatch(r"\d{1,18}", text) for triple in triples for text in triple):
        if all(int(end) - int(start) + 1 == int(size) for start, end, size in triples):
            messages.note(f"{path}: by its column of lengths, starts count from 1")
            return found._replace(first_base=1)
    elif not re.match("chrom$", cell(header, found.seqid), re.I):
        messages.note(f"{path}: starts are taken to count from 0, as in BED")
    return found


def _body(text: str, first_line: int) -> _Body:
    """A table that has tabs alone, and as many in each line, is split all at once."""
    *skipped, rest = text.split("\n", first_line - 1)
    rest = rest.rstrip("\n") if len(skipped) == first_line - 1 else ""
    if even := EvenTable.of(rest):
        return _Body(range(first_line, first_line + even.rows), even.column, even.integers)
    rows = [row for row in Table(text, _sense) if row[0] >= first_line]
    return _Body([number for number, _ in rows], lambda c: [cell(row, c) for _, row in rows])


def _intervals(
    body: _Body, found: RegionFormat, path: PathLike, features: Sequence[str]
) -> Intervals:
    seqids = body.column(found.seqid)
    starts, ends = (_numbers(body, column, path) for column in (found.start, found.end))
    if found is formats.VCF:
        messages.note(f"{path}: a VCF, so each region is the reference bases of one variant")
        stated = (re.search(r"(?:^|;)END=(\d{1,18})", info) for info in body.column(7))
        ends += np.array(list(map(len, body.column(3)))) - 1
        ends = np.maximum(ends, [int(end[1]) if end else 0 for end in stated])
    for faults, cause in (
        (ends < starts - found.first_base, "the end comes before the start"),
        (starts < found.first_base, f"this is {found.title}, in which starts count from 1"),
    ):
        if faults.any():
            raise InputError(f"{path}: line {body.numbers[int(faults.argmax())]}: {cause}")
    starts -= found.first_base
    if found is not formats.GFF:
        return Intervals(
            seqids, starts, ends, lambda: body.column(found.name), lambda: body.column(found.strand)
        )
    kept = _chosen_features(body, starts, features, path)
    return Intervals(
        [unquote(seqid) for seqid in compress(seqids, kept)],
        starts[kept],
        ends[kept],
        lambda: list(map(feature_name, compress(body.column(found.name), kept))),
        lambda: list(compress(body.column(found.strand), kept)),
    )


def feature_name(attributes: str) -> str:
    """From the last column of GFF3, which has key=value, or of GTF, which has key "value"."""
    for key in ("Name", "gene_name", "gene", "locus_tag", "ID", "gene_id"):
        if found := re.search(rf'(?:^|;) *{key}(?:=([^;]+)| +"?([^";]+))', attributes):
            return unquote(found[1]) if found[1] else found[2]
    return ""


def _chosen_features(body: _Body, starts: Array, features: Sequence[str], path: PathLike) -> Array:
    types = body.column(2)
    if not features:
        pairs = zip(types, body.column(1), strict=True)
        is_whole = [kind in _WHOLE_SEQUENCES and source != "motifscan" for kind, source in pairs]
        return ~(np.array(is_whole, bool) & (starts == 0))
    known = {kind.lower(): kind for kind in set(types)}
    for feature in features:
        if feature.lower() not in known:
            listed = ", ".join(sorted(known.values())[:20])
            raise InputError(f"{path}: no row has the type {feature!r}; it has {listed}")
    wanted = {feature.lower() for feature in features}
    return np.array([kind.lower() in wanted for kind in types], bool)


def _numbers(body: _Body, column: int, path: PathLike) -> Array:
    if (numbers := body.integers(column)) is not None:
        return numbers
    pairs = zip(body.column(column), body.numbers, strict=True)
    return np.array([_number(*each, path) for each in pairs], np.int64)


def _number(text: str, line: int, path: PathLike) -> int:
    if text.isascii() and text.isdecimal() and len(text) < 19:
        return int(text)
    if re.fullmatch(NUMBER, text):
        if "e" not in text:
            return int(re.sub(r"\.0+$|\D", "", text))
        if float(text).is_integer():
            return int(float(text))
    if re.fullmatch(formats.ROUNDED, text):
        cause = f"a spreadsheet may have rounded {text}; format the column as whole numbers"
        raise InputError(f"{path}: line {line}: {cause}")
    raise InputError(
        f"{path}: line {line}: expected a name and two whole numbers, not {text[:30]!r}"
    )


def _places(text: str, path: PathLike) -> Intervals:
    """Lines of chr:start-end, each perhaps with a name; or of a record's name alone."""
    seqids, starts, ends, names = [], [], [], []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line.strip(",;") or line.startswith("#"):
            continue
        if found := re.fullmatch(_PLACE + r'(?:[\s,;]+"?([^\t"]*?)"?(?:\t.*)?)?', line):
            start, end = (
                int(each.replace(",", "")[:18]) for each in (found[2], found[3] or found[2])
            )
            if not 0 < start <= end:
                raise InputError(
                    f"{path}: line {number}: positions count from 1, and the start comes first"
                )
            seqid, name = found[1], found[4] or ""
        elif re.fullmatch(r"[^\s,;:>]+", line):
            seqid, start, end, name = line, 1, _TO_THE_END, ""
        else:
            raise _bad_line(path, number)
        seqids.append(seqid)
        starts.append(start - 1)
        ends.append(end)
        names.append(name)
    arrays = np.array(starts, np.int64), np.array(ends, np.int64)
    return Intervals(seqids, *arrays, lambda: names, lambda: [""] * len(names))


def _bad_line(path: PathLike, number: int) -> InputError:
    return InputError(
        f"{path}: line {number}: expected a name and two whole numbers, as in BED; "
        "GFF3, GTF, VCF, SAF, chr:start-end and tables with a header are read too"
    )
