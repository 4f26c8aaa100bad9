"""Glushkov automata, for patterns that cannot be written as a few plain forms.

A state is one letter of the pattern, with the list of the states that may come next. A count is
written out, but a group's choices are not multiplied, so the size grows only with the pattern's
span.
"""

import functools
import operator

import numpy as np

from motifscan import limits
from motifscan.alphabet import Array, N
from motifscan.errors import UsageError
from motifscan.kernels.protocol import ACCEPT
from motifscan.patterns import expressions
from motifscan.patterns.expressions import Choice, Expression, Repeat
from motifscan.strings import PackedStrings

_LONGEST_OPENING = 64


class Automata:
    """Any number of them in one table. Each has an entry: a state that reads no letter."""

    def __init__(self) -> None:
        self._classes = [0]  # state 0 is ACCEPT
        self._next: list[list[int]] = [[]]
        self._steps = 0
        self.span = 0
        self.usual_walk = 0  # letters read from one candidate, roughly

    def add(self, tree: Expression) -> tuple[int, bytes]:
        """The entry; and the classes that any hit opens with, which an engine can look for."""
        self._steps = 0
        _, longest, is_open = expressions.lengths(tree)
        self.span = max(self.span, limits.PATTERN_SPAN if is_open else longest)
        self.usual_walk = max(self.usual_walk, min(longest, 100))
        entry = self._state(0, self._build(tree, [ACCEPT]))
        return entry, self._opening(entry)

    def arrays(self) -> tuple[Array, Array, Array]:
        """The class of each state; where its list of next states ends; those lists."""
        ends = np.cumsum([0, *map(len, self._next)])
        lists = np.array([state for states in self._next for state in states], np.int64)
        return PackedStrings.of_bytes([bytes(self._classes)]).blob, ends, lists

    def _state(self, code: int, following: list[int]) -> int:
        self._spend(1 + len(following))
        self._classes.append(code)
        self._next.append(following)
        return len(self._next) - 1

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > limits.AUTOMATON_STEPS:
            raise UsageError(
                f"a pattern's groups and counts take more than the limit of "
                f"{limits.AUTOMATON_STEPS:,} steps; use smaller counts"
            )

    def _build(self, tree: Expression, following: list[int]) -> list[int]:
        """Add the tree's states, last letter first. Returns those at which a match may start."""
        if isinstance(tree, int):
            return [self._state(tree, following)]
        if isinstance(tree, Repeat):
            return self._repeat(tree, following)
        if isinstance(tree, Choice):
            return self._union(*(self._build(part, following) for part in tree.parts))
        for part in reversed(tree.parts):
            following = self._build(part, following)
        return following

    def _repeat(self, tree: Repeat, following: list[int]) -> list[int]:
        if tree.most is None:
            firsts = self._loop(tree.part, following)
        else:
            firsts = following
            for _ in range(tree.most - tree.fewest):
                firsts = self._union(self._build(tree.part, firsts), following)
        for _ in range(tree.fewest):
            firsts = self._build(tree.part, firsts)
        return firsts

    def _loop(self, part: Expression, following: list[int]) -> list[int]:
        """Any number of copies. `again` stands in for their first states until those are known."""
        first = len(self._next)
        again = -first - self._steps
        self._spend(1)
        built = self._build(part, [again])
        firsts = self._union([state for state in built if state != again], following)
        for state in range(first, len(self._next)):
            if again in self._next[state]:
                self._next[state] = self._union(
                    [s for s in self._next[state] if s != again], firsts
                )
        if all(code == N for code in self._classes[first:]):
            self.usual_walk = limits.PATTERN_SPAN
        return firsts

    def _union(self, *lists: list[int]) -> list[int]:
        self._spend(sum(map(len, lists)))
        return list(dict.fromkeys(state for states in lists for state in states))

    def _opening(self, entry: int) -> bytes:
        classes, states = bytearray(), set(self._next[entry])
        while ACCEPT not in states and len(classes) < _LONGEST_OPENING:
            classes.append(functools.reduce(operator.or_, (self._classes[s] for s in states)))
            states = {later for state in states for later in self._next[state]}
        return bytes(classes.rstrip(bytes([N])) or [N])
