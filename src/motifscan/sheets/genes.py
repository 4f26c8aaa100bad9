"""Files of genes: GFF3, GTF, GenBank, EMBL, or any file of regions."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote

import numpy as np

from motifscan import messages
from motifscan.errors import InputError, warn
from motifscan.paths import PathLike
from motifscan.sheets import regions
from motifscan.sheets.text import blocks_of, read_text

_SIFTED_BYTES = 1 << 22  # a larger annotation is never held whole
_GFF_ROW = r"^[^\t\n#]+\t[^\t\n]*\t[^\t\n]*\t\d+\t\d+\t[^\t\n]*\t[-+.?]\t[^\t\n]*\t"
_GENE_TYPES = ("gene", "pseudogene", "ncRNA_gene", "protein_coding_gene")
_GENE_PARTS = re.compile("transcript|.*RNA|CDS|exon")  # they stand in where no row is a gene


class _Gene(NamedTuple):
    seqid: str
    start: int
    end: int
    is_minus: bool
    name: str
    has_start: bool = True


class Genes:
    def __init__(self, genes: list[_Gene]) -> None:
        seqids, starts, ends, is_minus, _, has_start = zip(*genes, strict=True)
        self.seqids, self.starts, self.ends = list(seqids), np.array(starts), np.array(ends)
        self.is_minus, self.has_start = np.array(is_minus), np.array(has_start)
        self.names = [
            gene.name if gene.name.strip(".") else f"{gene.seqid}:{gene.start + 1}-{gene.end}"
            for gene in genes
        ]


def read(path: PathLike) -> Genes:
    text = _gene_rows(path) or read_text(path)
    if re.search(r"^(FEATURES {5}|FT   \S)", text, re.M):
        title, genes = "GenBank or EMBL", list(_of_flat_file(text))
    elif re.search(_GFF_ROW, text, re.M):
        title, genes = "GFF3 or GTF", _of_gff(text, path)
    elif re.match(r"\s*(>|LOCUS )", text):
        raise InputError(f"{path}: this is sequence with no genes marked; give its annotation")
    else:
        title, genes = "a table", _of_regions(regions.parse(text, path), path)
    if not genes:
        raise InputError(f"{path}: no genes in it")
    messages.detail(f"{path}: read as {title}; {len(genes):,} genes")
    return Genes(genes)


def _gene_rows(path: PathLike) -> str:
    """Of a large GFF3 or GTF file that has such rows; else nothing."""
    if not os.path.isfile(path) or os.path.getsize(path) < _SIFTED_BYTES:
        return ""
    rows: list[bytes] = []
    for block in blocks_of(path):
        for found in re.finditer(rb"gene\t\d+\t\d+\t[^\n]*\n", block):
            rows.append(block[block.rfind(b"\n", 0, found.start()) + 1 : found.end()])
        if not rows:
            break
    return b"".join(rows).decode(errors="replace").replace("\r", "")


def _of_gff(text: str, path: PathLike) -> list[_Gene]:
    genes: list[_Gene] = []
    parts: dict[tuple[str, str, str], _Gene] = {}
    for line in text.partition("\n##FASTA")[0].split("\n"):
        if not line.strip() or line.startswith(("#", "track ", "browser ")):
            continue
        if not re.match(_GFF_ROW, line):
            raise InputError(f"{path}: expected the nine columns of GFF3 or GTF, not {line[:60]!r}")
        seqid, _, kind, start, end, _, strand, _, attributes = line.split("\t")[:9]
        is_gene = kind in _GENE_TYPES
        if not is_gene and (genes or not _GENE_PARTS.fullmatch(kind)):
            continue
        name = regions.feature_name(attributes.strip('"'))
        gene = _Gene(unquote(seqid), int(start) - 1, int(end), strand == "-", name)
        if is_gene:
            genes.append(gene)
            continue
        owner = re.search(r"\b(?:gene_id|Parent)[ =]([^;]+)", attributes)
        key = seqid, strand, owner[1] if owner else line
        seen = parts.get(key, gene)
        parts[key] = seen._replace(start=min(seen.start, gene.start), end=max(seen.end, gene.end))
    return genes or list(parts.values())


def _of_regions(found: regions.Intervals, path: PathLike) -> list[_Gene]:
    strands = found.strands()
    if strands and not {"+", "-", "1", "-1"} & set(strands):
        warn(f"{path}: it gives no strands, so each gene is taken to start at its left end")
    is_minus = [strand in ("-", "-1") for strand in strands]
    ends = np.maximum(found.ends, found.starts + 1).tolist()
    columns = found.seqids, found.starts.tolist(), ends, is_minus, found.names()
    return [_Gene(*fields) for fields in zip(*columns, strict=True)]


def _of_flat_file(text: str) -> Iterator[_Gene]:
    for record in re.split(r"^//.*\n?", text, flags=re.M):
        table = re.search(r"^(?:FEATURES.*\n|(?=FT   ))((?:(?:FT|  )   .*\n|\s*\n)+)", record, re.M)
        if not table:
            continue
        lines = re.sub("^FT", "  ", table[1], flags=re.M)
        features = re.findall(
            r"^ {5}(\S+) +([^/\n]*(?:\n {6,}[^/\s].*)*)((?:\n {6}.*)*)", lines, re.M
        )
        genes = [feature for feature in features if feature[0] == "gene"]
        seqid = _record_name(record[: table.start()])
        for _, location, notes in genes or [f for f in features if _GENE_PARTS.fullmatch(f[0])]:
            keys = ("gene", "locus_tag", "label", "product")
            names = (re.search(rf'/{key}="?([^"\n]+)', notes) for key in keys)
            yield from _located(seqid, location, next((name[1] for name in names if name), ""))


def _record_name(head: str) -> str:
    """As formats/flatfile.py names it."""
    if found := re.search(r"^ID   ([^;\s]+); SV (\d+)", head, re.M):
        return f"{found[1]}.{found[2]}"
    for line in (r"(?:VERSION|SV) +(\S+\.\d+)", r"LOCUS +(\S+)", r"ID +([^;\s]+)"):
        if found := re.search(f"^{line}", head, re.M):
            return found[1]
    return ""


def _located(seqid: str, location: str, name: str) -> Iterator[_Gene]:
    """Two parts, if it crosses the origin."""
    local = re.sub(r"[\w.]+:[<\d.>]+", "", "".join(location.split()))
    spans = [(int(a) - 1, int(b or a)) for a, b in re.findall(r"(\d+)(?:\.\.>?(\d+))?", local)]
    is_minus = "complement" in local
    if local.startswith("complement"):
        spans.reverse()
    parts = spans[:1]
    for start, end in spans[1:]:
        if (start < parts[-1][0]) == is_minus:
            parts[-1] = min(start, parts[-1][0]), max(end, parts[-1][1])
        else:
            parts.append((start, end))
    for number, (start, end) in enumerate(parts):
        yield _Gene(seqid, start, end, is_minus, name, has_start=not number)
