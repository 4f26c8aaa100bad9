"""Tracts between flanks that are matched by edit distance: see kernels/flanks.py."""

from itertools import islice

import numpy as np

from motifscan import limits
from motifscan.alphabet import PADDING, Array, reverse_complement
from motifscan.chunker.chunk import Chunk, Layout
from motifscan.engines.search import ProbeSearch
from motifscan.kernels.protocol import (
    ANCHOR_COLUMNS,
    BORDER,
    CLOSES,
    EVERY_PART,
    EXACT,
    EXACT_ALONE,
    FLANK_WINDOWS,
    INNER_IS_ENOUGH,
    KIND,
    LOCUS_COLUMNS,
    TOLD_APART,
    WHOLE,
    WINDOW,
)
from motifscan.native import Kernel
from motifscan.patterns.loci import LONG_FLANK, Locus
from motifscan.patterns.probes import compile_probes
from motifscan.patterns.syntax import every_length
from motifscan.scratch import Scratch

_find_anchors = Kernel("flanks.find_anchors")
_pair = Kernel("flanks.pair")

_SHORT_SEED, _SEED = 10, 12
_SEEDED_BASES, _SEEDS = 108, 18  # of a flank
_MOST_SHORT_FORMS = 4
_WORDS = 1 << 16


class LongFlanks:
    def __init__(self, loci: list[Locus]) -> None:
        rows: list[tuple[int, ...]] = []
        masks, differences, seeds, placed = [], [], [], []
        for number, locus in enumerate(loci):
            for minus in (0, 1):
                unit = reverse_complement(locus.unit) if minus else locus.unit
                opening, closing = (_forms(locus, side, minus) for side in (minus, 1 - minus))
                firsts = (
                    len(rows),
                    len(rows) + len(opening),
                    len(rows) + len(opening) + len(closing),
                )
                for closes, forms in enumerate([opening, closing]):
                    partners = firsts[1 - closes]
                    count = sum(rule < EXACT for _, rule in (opening if closes else closing))
                    side = closes ^ minus
                    common = locus.common_words[side]
                    for flank, rule in forms:
                        outward = flank if closes else flank[::-1]
                        masks.append(_masks(outward))
                        differences.append(_differences(outward, unit if closes else unit[::-1]))
                        for offset, size in _seeds(outward, rule, common, side):
                            seed = outward[offset : offset + size]
                            seeds.append(seed if closes else seed[::-1])
                            placed.append((len(rows), -offset if closes else offset + size))
                        rows.append(
                            (
                                2 * number + minus,
                                closes,
                                len(flank),
                                rule,
                                len(unit),
                                partners,
                                partners + count,
                            )
                        )
        self._tables = np.array(rows), np.array(masks), np.array(differences)
        self._seed_flanks, self._to_border = np.array(placed).T.copy()
        self._periods = np.array([len(locus.unit) for locus in loci]).repeat(2)
        self.search = ProbeSearch(compile_probes(seeds, strand="forward"), "auto")

    def tracts(self, chunk: Chunk, scratch: Scratch) -> Array:
        """Rows of LOCUS_COLUMNS, whose places are those in the chunk's codes."""
        tried, seen = np.full(len(self._tables[0]), -99), scratch.array("seen_words", _WORDS + 1)
        seen[:], seen[-1] = 0, 1 << 30
        found = []
        for hits in self.search.batches(_with_overlap_as_own(chunk), scratch):
            seeds = hits.ranks >> 1
            borders = chunk.starts[hits.segments] + hits.starts + self._to_border[seeds]
            room = scratch.array("anchors", 4 * len(hits) * ANCHOR_COLUMNS)
            count = _find_anchors(
                *(chunk.codes, chunk.starts, hits.segments, self._seed_flanks[seeds], borders),
                *(*self._tables, limits.LOCUS_TRACT, tried, seen, room),
            )
            found.append(room[: count * ANCHOR_COLUMNS].reshape(-1, ANCHOR_COLUMNS).copy())
        anchors = np.concatenate(found)
        anchors = anchors[np.lexsort(anchors.T[[CLOSES, BORDER, KIND]])]
        anchors = anchors[np.diff(anchors, axis=0, prepend=-1).any(axis=1)]
        tracts = np.zeros((len(anchors), LOCUS_COLUMNS), np.int64)
        arguments = chunk.codes, chunk.starts, chunk.own, anchors, self._periods, limits.LOCUS_TRACT
        return tracts[: _pair(*arguments, tracts)]


def _with_overlap_as_own(chunk: Chunk) -> Chunk:
    """A tract that the chunk owns may close anywhere in the overlap."""
    own, layout = len(chunk.codes) - PADDING, chunk.layout
    lengths = layout.lengths.copy()
    lengths[-1] = own - chunk.starts[-1]
    wide = Layout(layout.provenance, layout.names, layout.offsets, lengths, layout.records)
    return Chunk(chunk.codes, own, chunk.starts, wide)


def _forms(locus: Locus, side: int, minus: int) -> list[tuple[bytes, int]]:
    """The forms of one flank as a read of this strand has them, each with its rule."""
    rule = EVERY_PART if locus.is_in_element else INNER_IS_ENOUGH if locus.is_built_in else WHOLE
    forms = [
        (flank, rule if len(flank) >= LONG_FLANK else EXACT) for flank in locus.long_flanks[side]
    ]
    if locus.short_flanks:  # those find whole tracts themselves, but not reads that start in one
        forms += [
            (flank, EXACT_ALONE)
            for flank in islice(every_length(locus.short_flanks[side]), _MOST_SHORT_FORMS)
        ]
    longest = FLANK_WINDOWS * WINDOW
    forms = [(flank[:longest] if side else flank[-longest:], rule) for flank, rule in forms]
    forms.sort(key=lambda form: form[1] >= EXACT)
    return [(reverse_complement(flank) if minus else flank, rule) for flank, rule in forms]


def _masks(outward: bytes) -> Array:
    """For each window and code, the bases that the code fits. The innermost is the highest bit."""
    bases = np.frombuffer(outward.ljust(FLANK_WINDOWS * WINDOW, b"\0"), np.uint8).reshape(
        -1, 1, WINDOW
    )
    codes = np.arange(16)[:, None]
    return ((codes | bases == bases) & (codes > 0)) @ (1 << np.arange(WINDOW)[::-1])


def _differences(outward: bytes, unit: bytes) -> Array:
    """In how many places the flank's first bases differ from more of the repeat, at the least."""
    bases = np.frombuffer(outward[:TOLD_APART].ljust(TOLD_APART, b"\0"), np.uint8)
    places = np.arange(len(unit))[:, None] + np.arange(TOLD_APART)
    repeated = np.frombuffer(unit, np.uint8)[places % len(unit)]
    return (bases | repeated != repeated).cumsum(axis=1).min(axis=0)


def _seeds(outward: bytes, rule: int, common: frozenset[int], side: int) -> list[tuple[int, int]]:
    """Their offsets from the tract, and their sizes.

    Two short ones lie next to the tract, for reads that have only twenty bases of the flank.
    """
    if rule >= EXACT:
        return [(0, min(len(outward), _SEED))]
    size = _SEED if len(outward) > _SEEDED_BASES // 2 else _SHORT_SEED

    def is_telling(offset: int, size: int) -> bool:
        start = offset if side else len(outward) - offset - _SEED
        return start not in common and not _is_periodic(outward[offset : offset + size])

    offsets = [at for at in range(2, len(outward) - size + 1) if is_telling(at, size)][
        :_SEEDED_BASES
    ]
    spread = [(offset, size) for offset in offsets[:: max(len(offsets) // _SEEDS, 1)]]
    second = [(_SHORT_SEED, _SHORT_SEED)] * is_telling(_SHORT_SEED, _SHORT_SEED)
    return list(dict.fromkeys([(0, _SHORT_SEED), *second, *spread]))


def _is_periodic(seed: bytes) -> bool:
    return any(seed[period:] == seed[:-period] for period in range(1, len(seed) // 2 + 1))
