"""A bar for each read at a locus, sorted by length and coloured by motif, over its ranges."""

from collections import Counter, defaultdict
from typing import Any

from motifscan.alphabet import DECODE
from motifscan.jobs.loci import structure
from motifscan.jobs.loci.genotypes import DRAWN_READS, PANELS, Genotype
from motifscan.patterns.loci import CLASSES, NORMAL, PATHOGENIC
from motifscan.plots.loci import SHADES, shade_ranges
from motifscan.plots.picture import COLOURS, Picture, count_axis, say_empty
from motifscan.plots.subject import label
from motifscan.rows.columns import Rows

_MOTIF_COLOURS = COLOURS[:7]
_OTHER = "0.55"


class Drawing(Picture):
    def start(self) -> None:
        # By locus, so that a motif has one colour in the panels of all samples.
        self._colours: dict[int, dict[str, str]] = defaultdict(dict)

    def add(self, rows: Rows) -> None:
        """The job keeps the reads, as its rows are alleles."""

    def draw(self, figure: Any) -> str:
        from matplotlib.patches import Patch

        every = self.job.genotypes
        drawable = [each for each in every if each[:2] in self.job.drawn or not each.alleles]
        shown = sorted(sorted(drawable, key=_urgency)[:PANELS], key=lambda each: each[:2])
        columns = 1 + (len(shown) > 1) + (len(shown) > 6)
        lines = max(-(-len(shown) // columns), 1)
        figure.set_size_inches(max(8, 3.9 * columns), max(4.2, 1 + 2.3 * lines))
        for place, genotype in enumerate(shown, 1):
            self._draw_locus(figure.add_subplot(lines, columns, place), genotype)
        if not shown:
            say_empty(figure.subplots(), "no read reaches a locus")
        patches = [Patch(color=shade, label=f"{name} range") for name, shade in SHADES.items()]
        patches.append(Patch(color=_OTHER, label="other bases and read errors"))
        figure.legend(handles=patches, loc="outside lower center", ncols=4, frameon=False)
        left_out = f"; {len(shown)} of {len(every):,} genotypes, those not normal first" * (
            len(every) > len(shown)
        )
        return f"A bar for each read{left_out}; for research, not diagnosis"

    def _draw_locus(self, axes: Any, genotype: Genotype) -> None:
        locus = self.job.loci[genotype.locus]
        reads = sorted(
            self.job.drawn.get(genotype[:2], []), key=lambda read: (len(read[0]), read[1])
        )
        period, known = len(locus.unit), [motif.text for motif in locus.motifs]
        known += [each.motif for each in genotype.alleles if each.motif not in known]
        runs = [structure.known_runs(codes.translate(DECODE).decode(), known) for codes, _ in reads]
        bases = Counter[str]()
        for motif, start, end in (run for each in runs for run in each):
            bases[motif] += end - start
        common = [m for m, n in bases.most_common(5) if 50 * n >= bases.total()]
        lengths = [len(codes) / period for codes, _ in reads]
        height = 0.8 if len(reads) < 60 else 1
        axes.barh(range(1, len(reads) + 1), lengths, height, color=_OTHER, linewidth=0)
        bars = []
        colours = self._colours[genotype.locus]
        for motif in sorted(common, key=known.index):
            colour = colours.setdefault(motif, _MOTIF_COLOURS[len(colours) % len(_MOTIF_COLOURS)])
            spans = [
                (n, run) for n, each in enumerate(runs, 1) for run in each if run.motif == motif
            ]
            bars.append((_boxes(axes, spans, period, height, colour), label(motif)))
        ends = [(length, n) for n, length in enumerate(lengths, 1) if reads[n - 1][1]]
        if ends:
            marks = axes.plot(
                *zip(*ends, strict=True), ">", color="black", markersize=3, clip_on=False
            )
            bars.append((marks[0], "read ends here"))
        nearest = [
            fewest for fewest, _, _ in locus.ranges if fewest <= 2.5 * max(lengths, default=0)
        ]
        widest = 1.25 * max([10, *lengths, *nearest])
        shade_ranges(axes, locus, widest)
        sizes = " / ".join("\u2265" * (a.high is None) + f"{a.copies:,}" for a in genotype.alleles)
        file = label(self.job.sources[genotype.source].rpartition("/")[2])
        classes = " / ".join(CLASSES[allele.kind] for allele in genotype.alleles)
        found = f"{sizes} copies, {classes}" if sizes else "no allele"
        axes.set_title(f"{label(locus.name)}: {found}\n{file}", fontsize=9)
        by_motif = " (the ranges are for the pathogenic motif)" * ("motif" in locus.counted)
        axes.set(xlim=(0, widest), ylim=(0.3, len(reads) + 0.7), xlabel="copies" + by_motif)
        axes.set_ylabel(f"the first {DRAWN_READS} reads" if len(reads) == DRAWN_READS else "reads")
        count_axis(axes.yaxis)
        count_axis(axes.xaxis)
        if bars:
            axes.legend(*zip(*bars, strict=True), loc="lower right", fontsize=7)
        else:
            say_empty(axes, "no reads")


def _boxes(
    axes: Any, spans: list[tuple[int, structure.Run]], period: int, height: float, colour: str
) -> Any:
    from matplotlib.collections import PolyCollection
    from matplotlib.patches import Patch

    corners = [
        [
            (x / period, line + y * height / 2)
            for x, y in ((run.start, -1), (run.end, -1), (run.end, 1), (run.start, 1))
        ]
        for line, run in spans
    ]
    axes.add_collection(
        PolyCollection(corners, color=colour, linewidth=0, rasterized=len(spans) > 2000)
    )
    return Patch(color=colour)


def _urgency(genotype: Genotype) -> tuple[bool, bool, bool]:
    kinds = {allele.kind for allele in genotype.alleles}
    return PATHOGENIC not in kinds, kinds <= {NORMAL}, not kinds
