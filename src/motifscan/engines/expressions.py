"""The search for patterns of which some are automata, as those with open counts are.

An engine looks for the letters that such a pattern must open with. The automaton reads on from
there.
"""

import numpy as np

from motifscan.alphabet import Array
from motifscan.choices import STRANDS
from motifscan.chunker.chunk import Chunk
from motifscan.engines.search import ProbeSearch
from motifscan.kernels.protocol import FULL, PROBE_BITS
from motifscan.native import Kernel
from motifscan.patterns import expressions
from motifscan.patterns.automata import Automata
from motifscan.patterns.probes import Probes, compile_probes
from motifscan.patterns.syntax import Parsed
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings

_verify = Kernel("expressions.verify")

_STEP_NS = 10


class ExpressionSearch(ProbeSearch):
    def __init__(
        self, parsed: Parsed, strand: str, mismatches: int, engine: str, merge_strands: bool
    ) -> None:
        positions: list[bytes] = []
        ranks: list[int] = []
        symmetric = np.zeros(parsed.count, bool)
        if parsed.forms:
            plain = compile_probes(parsed.forms, parsed.owners, strand=strand)
            positions, ranks = plain.positions.split(), plain.ranks.tolist()
            symmetric[: len(plain.symmetric)] = plain.symmetric
        automata, entries = Automata(), [0] * len(ranks)
        for number, tree in parsed.trees.items():
            symmetric[number] = expressions.is_palindrome(tree)
            for minus in (0,) if symmetric[number] else STRANDS[strand]:
                entry, opening = automata.add(expressions.backwards(tree, True) if minus else tree)
                entries.append(entry)
                positions.append(opening)
                ranks.append(2 * number + minus)
        probes = Probes(PackedStrings.of_bytes(positions), np.array(ranks), symmetric, mismatches)
        super().__init__(probes, engine, merge_strands)
        self._entries, self._tables = np.array(entries), automata.arrays()
        self.in_order = False
        cost = self._engine.cost + _STEP_NS * self.chance * automata.usual_walk
        self._size_keys(max(probes.span, automata.span), 2 * parsed.count - 1, mismatches, cost)

    def verify(
        self, chunk: Chunk, begin: int, candidates: Array, keys: Array, scratch: Scratch
    ) -> int:
        is_plain = self._entries[candidates & (1 << PROBE_BITS) - 1] == 0
        count = 0
        if is_plain.any():
            count = super().verify(chunk, begin, candidates[is_plain], keys, scratch)
            if count == FULL:
                return FULL
        states = len(self._tables[1]) - 1
        work = scratch.array("states", 4 * states)
        more = _verify(
            *(chunk.codes, begin, candidates[~is_plain], self._entries, self.probes.ranks),
            *(*self._tables, self.span, self.probes.mismatches, self.shifts),
            *(work[:states], work[states : 2 * states], work[2 * states :], keys[count:]),
        )
        return FULL if more == FULL else count + more
