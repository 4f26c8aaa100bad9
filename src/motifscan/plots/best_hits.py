"""--best among many peaks or reads: how many have a hit, and how good it is."""

from collections import Counter
from typing import Any

import numpy as np

from motifscan.chunker.chunk import Layout
from motifscan.plots import bars, density
from motifscan.plots.picture import place_noun, tally
from motifscan.plots.subject import counted
from motifscan.rows.columns import Rows


class Drawing(density.Drawing):
    """In a few sequences, the places of the hits say more, and so they are drawn."""

    def start(self) -> None:
        super().start()
        self._by_pattern: Counter[int] = Counter()
        self._by_quality: Counter[int] = Counter()
        self._quality = "score" if "score" in self.job.columns else "mismatches"
        self._records, self._noun = 0, "sequence"

    def see(self, layout: Layout) -> None:
        super().see(layout)
        self._records += int(layout.records[-1])

    def add(self, rows: Rows) -> None:
        super().add(rows)
        self._noun = place_noun(rows)
        tally(self._by_quality, np.rint(rows.numbers(self._quality)).astype(np.int64))
        if self.job.pattern_column:
            tally(self._by_pattern, rows.numbers(self.job.pattern_column))

    def draw(self, figure: Any) -> str:
        if self._records <= bars.MOST_NAMED or not self._by_quality:
            return super().draw(figure)
        nouns, searched = f"{self._noun}s", counted(self._records, self._noun)
        if self.pattern_count() == 1:
            faults = "edits" if "cigar" in self.job.columns else "mismatches"
            value = "score (bits)" if self._quality == "score" else faults
            bars.draw_histogram(figure, self._by_quality, f"{value} of the best hit", nouns)
            having = self._by_quality.total()
            return f"A hit in {having:,} of {searched} ({having / self._records:.1%})"
        patterns, counts = zip(*self._by_pattern.most_common(bars.MOST_NAMED), strict=True)
        bars.draw_named(figure, map(self.name_of, patterns), list(counts), f"{nouns} with a hit")
        found = (
            f"{len(self._by_pattern):,} of {self.pattern_count():,} patterns occur in {searched}"
        )
        is_cut = len(patterns) < len(self._by_pattern)
        return found + f"; only the {len(patterns)} most frequent are shown" * is_cut
