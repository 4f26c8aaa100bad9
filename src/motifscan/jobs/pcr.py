"""The products of primer pairs."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from motifscan import messages
from motifscan.chunker.chunk import Chunk
from motifscan.engines.products import MISMATCH_BITS, ProductSearch
from motifscan.engines.search import Hits, ProbeSearch
from motifscan.errors import UsageError
from motifscan.jobs.hits import HitList
from motifscan.jobs.job import ChunkResults, Job, RowTask, Setting, later
from motifscan.patterns.probes import compile_probes, plain_form, strict
from motifscan.requests import checks
from motifscan.requests.pcr import PcrRequest
from motifscan.rows.columns import Column, Labels
from motifscan.scratch import Scratch
from motifscan.sheets import primers
from motifscan.sheets.primers import Pair
from motifscan.strings import PackedStrings

_MOST_NOTES = 20
_CHECK_DIRECTION = "check that both are written from 5' to 3', or raise --max-size"


def make_job(request: PcrRequest, setting: Setting) -> Job:
    pairs = _pairs(request)
    forms = [plain_form(text, "a primer") for pair in pairs for text in pair[1:]]
    cuts = (max(len(form) - int(request.exact_end), 0) for form in forms)
    forms = [form[:cut] + strict(form[cut:]) for form, cut in zip(forms, cuts, strict=True)]
    # Even a palindrome must be told apart by its strand.
    probes = compile_probes(
        forms, mismatches=int(request.mismatches), is_symmetric=lambda *_: False
    )
    names = {name: number for number, name in enumerate(dict.fromkeys(pair.name for pair in pairs))}
    numbers = np.array([names[pair.name] for pair in pairs])
    search = ProductSearch(ProbeSearch(probes, request.engine_name), numbers, int(request.max_size))
    return Products(search, pairs, list(names), request)


def _pairs(request: PcrRequest) -> list[Pair]:
    pairs, given = [], request.primers
    if request.forward is not None:
        texts = str(request.forward), str(request.reverse)
        pairs.append(Pair("/".join(texts), *texts))
    if isinstance(given, Mapping) and all(len(both) == 2 for both in given.values()):
        pairs += [Pair(str(name), str(both[0]), str(both[1])) for name, both in given.items()]
    elif checks.is_path(given):
        pairs += primers.read(str(given))
    if not pairs:
        raise UsageError("primers takes the path of a file, or {name: (forward, reverse)}")
    return list(dict.fromkeys(pairs))


class Products(HitList):
    columns = (
        "seqid",
        "start",
        "end",
        "strand",
        "pair",
        "size",
        "forward_mismatches",
        "reverse_mismatches",
    )
    pattern_column = "pair"
    feature = "PCR_product"

    def __init__(
        self, search: ProductSearch, pairs: list[Pair], names: list[str], request: PcrRequest
    ) -> None:
        super().__init__(search, np.zeros(len(names), bool), request.circular)
        self._products, self._pairs, self._max_size = search, pairs, request.max_size
        self._names, self._labels = names, PackedStrings.of(names)

    def scan(self, chunk: Chunk, scratch: Scratch) -> Iterator[Any]:
        self._products.bindings(scratch)[:] = 0
        yield from super().scan(chunk, scratch)
        yield self._products.bindings(scratch).copy()

    def describe(self, hits: Hits) -> dict[str, Column]:
        forward, reverse = np.divmod(hits.mismatches, 1 << MISMATCH_BITS)
        return {
            "pair": Labels(self._labels, hits.ranks >> 1),
            "size": hits.ends - hits.starts,
            "forward_mismatches": forward,
            "reverse_mismatches": reverse,
            "mismatches": forward + reverse,  # for --best
        }

    def reduce(self, chunks: ChunkResults) -> Iterator[RowTask]:
        bindings = np.zeros(2 * len(self._pairs), np.int64)
        has_product = np.zeros(len(self._names), bool)
        for layout, results in chunks:
            for found in results:
                if isinstance(found, np.ndarray):
                    bindings += found
                else:
                    has_product[found.hits.ranks >> 1] = True
                    yield later(self._rows, layout, found)
        barren = {self._names[number] for number in np.flatnonzero(~has_product)}
        told = [n for n, pair in enumerate(self._pairs) if pair.name in barren]
        for number in told[:_MOST_NOTES]:
            messages.note(
                f"{self._pairs[number].name}: no product of up to {self._max_size:,} bases; sites "
                f"of the forward primer: {bindings[2 * number]:,}, and of the reverse one: "
                f"{bindings[2 * number + 1]:,}; "
                + (_CHECK_DIRECTION if bindings[2 * number :][:2].all() else "-m allows mismatches")
            )
        if len(told) > _MOST_NOTES:
            messages.note(f"{len(told) - _MOST_NOTES:,} more pairs have no product")
