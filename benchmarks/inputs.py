"""The files that the benchmarks read. Each is made when first needed, and kept."""

import functools
import gzip
import zlib
from pathlib import Path

import numpy as np
from Bio import SeqIO

from benchmarks.harness import output, tool

_SCRIPTS = Path(__file__).parent.parent / "scripts"
_LETTERS = np.frombuffer(b"ACGT", np.uint8)


def kept(ending):
    """Turn a method that yields bytes into one that gives the path of a file with them."""

    def decorate(make):
        def path_of(self, *arguments):
            path = self.folder / ("-".join([make.__name__, *map(str, arguments)]) + ending)
            if not path.exists():
                with open(draft := path.with_suffix(".draft"), "wb") as file:
                    file.writelines(make(self, *arguments))
                draft.rename(path)
            return path

        return path_of

    return decorate


def record(name, bases, width=60):
    whole = len(bases) // width * width
    lines = np.frombuffer(bases, np.uint8)[:whole].reshape(-1, width)
    wrapped = np.pad(lines, [(0, 0), (0, 1)], constant_values=ord("\n")).tobytes()
    return f">{name}\n".encode() + wrapped + (bases[whole:] + b"\n") * (whole < len(bases))


class Inputs:
    """All are made from one sequence: the longest of the given genome, or human chromosome 20."""

    def __init__(self, folder, source):
        folder.mkdir(parents=True, exist_ok=True)
        self._source = source or folder / "chr20.fa.gz"
        if not source and not self._source.exists():
            output([_SCRIPTS / "fetch-chr20", self._source])
        self.folder = folder / f"{zlib.crc32(bytes(self._source.resolve())):08x}"
        self.folder.mkdir(exist_ok=True)

    @functools.cached_property
    def bases(self):
        with open(self._source, "rb") as file:
            opener = gzip.open if file.read(2) == b"\x1f\x8b" else open
        with opener(self._source, "rt") as file:
            return bytes(max(SeqIO.parse(file, "fasta"), key=len).seq).upper()

    @functools.cached_property
    def clean_bases(self):
        return self.bases.translate(None, bytes(set(range(256)) - set(b"ACGT")))

    def copies_in(self, megabases):
        return max(1, round(megabases * 1e6 / len(self.bases)))

    def chromosome(self):
        return self.copies(1)

    def genome(self, megabases=1000):
        return self.copies(self.copies_in(megabases))

    @kept(".fa")
    def copies(self, count):
        return (record(f"chr{number + 1}", self.bases) for number in range(count))

    @kept(".fa")
    def clean_chromosome(self):
        yield record("chr1", self.clean_bases)

    @kept(".fa")
    def plasmid(self):
        yield record("plasmid", self.clean_bases[:5000])

    @kept(".fa")
    def random(self, megabases, at_percent):
        rng = np.random.default_rng(megabases)
        letters = _LETTERS.repeat([at_percent, 100 - at_percent, 100 - at_percent, at_percent])
        for number in range(megabases // 10):
            yield record(number, letters[rng.integers(200, size=10**7, dtype=np.uint8)].tobytes())

    @kept(".fa")
    def only(self, letter, megabases):
        return (record(number, letter.encode() * 10**7) for number in range(megabases // 10))

    @kept(".fa")
    def contigs(self, count, megabases):
        bases = (self.bases * -(-megabases * 10**6 // len(self.bases)))[: megabases * 10**6]
        size = len(bases) // count
        return (record(f"contig{n}", bases[n * size : (n + 1) * size]) for n in range(count))

    @kept(".fa")
    def one_line(self, megabases):
        yield from [b">all\n", *[self.bases] * self.copies_in(megabases), b"\n"]

    @kept(".fa")
    def soft_masked(self, megabases):
        sizes = np.random.default_rng(0).geometric(1 / 300, len(self.bases) // 100)
        cases = np.resize(
            (np.arange(len(sizes), dtype=np.uint8) % 2 * 32).repeat(sizes), len(self.bases)
        )
        masked = (np.frombuffer(self.bases, np.uint8) | cases).tobytes()
        return (record(f"chr{n}", masked) for n in range(self.copies_in(megabases)))

    def small_files(self, count, megabases):
        folder = self.folder / f"small-{count}-{megabases}"
        paths = [folder / f"{number}.fa" for number in range(count)]
        if not paths[-1].exists():
            folder.mkdir(exist_ok=True)
            texts = self.contigs(count, megabases).read_bytes().split(b">")[1:]
            for path, text in zip(paths, texts, strict=True):
                path.write_bytes(b">" + text)
        return paths

    @kept(".fq")
    def reads(self, count, length):
        starts = np.random.default_rng(0).integers(len(self.clean_bases) - length, size=count)
        for number, start in enumerate(starts.tolist()):
            bases = self.clean_bases[start : start + length]
            yield b"@read%d\n%s\n+\n%s\n" % (number, bases, b"F" * length)

    @kept(".fa")
    def reads_in_fasta(self, count, length):
        lines = self.reads(count, length).read_bytes().split(b"\n")
        for title, bases in zip(lines[::4], lines[1::4], strict=False):
            yield b">%s\n%s\n" % (title[1:], bases)

    @kept(".fq")
    def deep_reads(self, megabases, depth):
        """Reads of 150 bases from both strands, with 0.5% substitutions."""
        rng, size = np.random.default_rng(depth), megabases * 10**6
        genome = np.searchsorted(_LETTERS, np.frombuffer(self.clean_bases[:size], np.uint8))
        for first in range(0, size * depth // 150, 10_000):
            reads = genome[rng.integers(size - 150, size=(10_000, 1)) + np.arange(150)]
            reads[::2] = 3 - reads[::2, ::-1]
            reads += (rng.random(reads.shape) < 0.005) * rng.integers(1, 4, reads.shape)
            for number, read in enumerate(_LETTERS[reads % 4], first):
                yield b"@read%d\n%s\n+\n%s\n" % (number, read.tobytes(), b"F" * 150)

    @kept(".fa")
    def repeated(self, times):
        """One megabase, again and again."""
        return (record(number, self.clean_bases[: 10**6]) for number in range(times))

    @kept(".bed")
    def regions(self, count, size):
        starts = np.random.default_rng(count).integers(len(self.bases) - size, size=count)
        for number, start in enumerate(starts.tolist()):
            yield b"chr1\t%d\t%d\tpeak%d\n" % (start, start + size, number)

    def unaligned(self, count, length, ending):
        """The same reads in SAM, BAM or CRAM, as samtools writes them."""
        path = self.reads(count, length).with_suffix(ending)
        if not path.exists():
            output([tool("samtools"), "import", "-0", self.reads(count, length), "-o", path])
        return path

    @kept(".gb")
    def genbank(self, megabases):
        tens = [self.bases[at : at + 10].lower() for at in range(0, len(self.bases), 10)]
        lines = b"".join(
            b"%9d %s\n" % (10 * n + 1, b" ".join(tens[n : n + 6])) for n in range(0, len(tens), 6)
        )
        for number in range(self.copies_in(megabases)):
            yield b"LOCUS       chr%d %d bp DNA linear\nORIGIN\n" % (number + 1, len(self.bases))
            yield lines + b"//\n"

    @kept(".fa.gz")
    def gzipped(self, megabases):
        from isal import igzip

        yield igzip.compress(self.genome(megabases).read_bytes(), 3)

    @kept(".txt")
    def words(self, count, shortest, longest):
        rng = np.random.default_rng(count)
        letters = _LETTERS[rng.integers(4, size=(count, longest))]
        for word, length in zip(letters, rng.integers(shortest, longest + 1, count), strict=True):
            yield word[:length].tobytes() + b"\n"
