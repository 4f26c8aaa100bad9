"""The search with insertions and deletions: see kernels/myers.py and kernels/edits.py.

With one piece more than there are edits, one piece of a probe matches exactly. With half as many
pieces, one has at most one edit. Where neither filters well, every start is tried instead, for 16
probes at a time.
"""

from itertools import pairwise

import numpy as np

from motifscan.alphabet import PADDING, STRICT, Array, N
from motifscan.chunker.chunk import Chunk
from motifscan.engines.bitplane import Bitplane, OneEdit
from motifscan.engines.search import Hits, ProbeSearch, Search, Thinner
from motifscan.errors import UsageError
from motifscan.kernels.protocol import EDIT_BITS, FULL, PROBE_BITS, PROBE_SHIFT
from motifscan.native import Kernel
from motifscan.patterns.probes import Probes, compile_probes
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings

_in_lanes = Kernel("myers.in_lanes")
_near_guesses = Kernel("myers.near_guesses")
_choose = Kernel("edits.choose")
_uncovered = Kernel("edits.uncovered")
_write_cigars = Kernel("edits.write_cigars")

_GROUP_NS, _GUESS_NS = 4, 120
_LONGEST_PIECE = 24
_CODES = np.arange(16)[:, None]


class _Guesser:
    """Finds where probes may start, by pieces of them that have no edit, or at most one."""

    def __init__(self, forms: list[bytes], edits: int, in_each: int) -> None:
        self._count = count = edits // (in_each + 1) + 1
        cuts = [[len(form) * n // count for n in range(count + 1)] for form in forms]
        self._pieces = compile_probes(
            [
                bytes(position & N for position in form[first : min(stop, first + _LONGEST_PIECE)])
                for form, own in zip(forms, cuts, strict=True)
                for first, stop in pairwise(own)
            ],
            strand="forward",
        )
        self._offsets = np.array(cuts)[:, :-1].ravel()
        self._inexact = OneEdit(self._pieces) if in_each else None
        if self._inexact:
            self.cost = self._inexact.cost + _GUESS_NS * self._inexact.chance
        else:
            self.cost = min(Bitplane(self._pieces).cost, 2) + _GUESS_NS * self._pieces.chance()

    def prepare(self) -> None:
        if self._inexact:
            self._inexact.prepare()
        else:
            self._exact = ProbeSearch(self._pieces, "auto")

    def find(self, chunk: Chunk, begin: int, stop: int, out: Array, scratch: Scratch) -> int:
        """The guesses in order, as kernels/myers.py takes them. Returns their number, or FULL."""
        if self._inexact:
            count = self._inexact.find(chunk.codes, begin, stop, out, scratch)
            found = out[: max(count, 0)]
            places, ranks = found >> PROBE_BITS, self._pieces.ranks[found & (1 << PROBE_BITS) - 1]
        else:
            count, _ = self._exact.find(chunk, begin, stop, out, scratch)
            found, shifts = out[: max(count, 0)], self._exact.shifts
            places, ranks = (
                begin + (found >> shifts[2]),
                (found & (1 << shifts[1]) - 1) >> shifts[0],
            )
        pieces = ranks >> 1
        places = np.maximum(places - self._offsets[pieces], 0)
        found[:] = pieces // self._count << PROBE_SHIFT | places << EDIT_BITS
        found.sort()
        return count


class EditSearch(Search):
    def __init__(self, probes: Probes, edits: int) -> None:
        """Each rank has one probe, of one length."""
        self.probes, self._edits = probes, edits
        forms = probes.positions.split()
        if min(map(len, forms)) <= 2 * edits:
            raise UsageError(
                f"--edits {edits} would match almost anywhere; each pattern needs more than "
                f"{2 * edits} letters"
            )
        self._has_pam = bool((probes.positions.blob & STRICT).any())
        self._numbers = np.zeros(2 * len(probes.symmetric), np.int64)  # of each rank's probe
        self._numbers[probes.ranks] = np.arange(len(probes))
        self._guesser = min(
            (
                _Guesser(forms, edits, each)
                for each in (0, 1)[: 1 + (edits > 0 and len(forms) < 256)]
            ),
            key=lambda guesser: guesser.cost,
        )
        cost, lanes_cost = self._guesser.cost, _GROUP_NS * -(-len(forms) // 16)
        self._groups = None
        if probes.span <= 32 and lanes_cost < cost:
            self._groups, cost = _groups(forms), lanes_cost
        else:
            self._guesser.prepare()
            masks = [_masks(form) for form in forms]
            self._masks = np.cumsum([0, *map(len, masks)]), np.concatenate(masks)
        self._ahead = edits * probes.span  # as far as a chain of ever better starts can reach
        super().__init__(self._ahead + probes.span + edits, len(self._numbers) - 1, edits, cost)

    def find(
        self, chunk: Chunk, begin: int, stop: int, keys: Array, scratch: Scratch
    ) -> tuple[int, int]:
        codes, positions, edits = chunk.codes, self.probes.positions, self._edits
        last, load = min(stop + self._ahead, len(codes) - PADDING), 0
        starts = scratch.array("edit_starts", len(keys))
        if self._groups is None:
            reach = min(last + self.probes.span + edits, len(codes) - PADDING)
            if (load := self._guesser.find(chunk, begin, reach, keys, scratch)) <= 0:
                return load, load
            guesses = keys[:load]
            state = scratch.array("edit_state", self.probes.span // 32 + 2)
            plan = positions.ends, *self._masks, edits, state
            count = _near_guesses(codes, begin, last, guesses, *plan, starts)
        else:
            spill = scratch.array("spill", 64, np.uint8)
            count = _in_lanes(codes, begin, last, edits, self._groups, spill, starts)
        if count == FULL:
            return FULL, FULL
        probes = positions.blob, positions.ends, self.probes.ranks, edits, int(self._has_pam)
        table = scratch.array("edit_table", self._table_size)
        chosen = _choose(
            codes, begin, stop, np.sort(starts[:count]), *probes, table, self.shifts, keys
        )
        return chosen, max(load, count)

    @property
    def _table_size(self) -> int:
        return (self.probes.span + 2) * (2 * self._edits + 3)

    def thinner(self) -> Thinner:
        reach = np.zeros(len(self._numbers) * (self._edits + 2), np.int64)

        def thin(*columns: Array) -> Array:
            is_kept = np.empty(len(columns[0]), np.uint8)
            _uncovered(*map(np.ascontiguousarray, columns), self._edits + 1, reach, is_kept)
            return is_kept > 0

        return thin

    def cigars(self, chunk: Chunk, hits: Hits) -> PackedStrings:
        positions, bounds = self.probes.positions, np.zeros(len(hits) + 1, np.int64)
        text = np.empty(int((8 * hits.mismatches + 6).sum()) + PADDING, np.uint8)
        _write_cigars(
            *(chunk.codes, chunk.starts[hits.segments] + hits.starts, self._numbers[hits.ranks]),
            *(
                np.ascontiguousarray(hits.mismatches),
                positions.blob,
                positions.ends,
                self.probes.ranks,
            ),
            *(np.empty(self._table_size, np.int64), np.empty(2 * self.probes.span, np.uint8)),
            *(bounds, text),
        )
        return PackedStrings(text, bounds)


def _fits(form: bytes) -> Array:
    """For each code, the letters that it fits, the last first."""
    letters = np.frombuffer(form[::-1], np.uint8) & N
    return _CODES | letters == letters


def _masks(form: bytes) -> Array:
    bits = np.pad(_fits(form), [(0, 0), (0, -len(form) % 64)])
    return np.packbits(bits, axis=1, bitorder="little").view(np.int64).T.ravel()


def _groups(forms: list[bytes]) -> Array:
    lanes = np.zeros((-(-len(forms) // 16) * 16, 18), np.uint32)
    lanes[:, 17] = 255  # a lane with no probe never comes near
    for lane, form in zip(lanes, forms, strict=False):
        unused = (1 << 32 - len(form)) - 1
        lane[:16] = _fits(form) @ (1 << np.arange(32 - len(form), 32)) | unused
        lane[16:18] = 0xFFFFFFFF ^ unused, len(form)
    lanes[len(forms) :, :16] = 0xFFFFFFFF
    return lanes.reshape(-1, 16, 18).transpose(0, 2, 1).copy().view(np.uint8).ravel()
