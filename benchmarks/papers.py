"""The claims of the three papers, tested."""

import numpy as np

import motifscan
from benchmarks.harness import agree, checksum, library, ours
from benchmarks.libraries import hyperscan_search, race
from motifscan import engines
from motifscan.alphabet import ENCODE, PADDING
from motifscan.patterns import p53
from motifscan.patterns.probes import compile_probes
from motifscan.scratch import Scratch
from motifscan.sheets import patterns as lists


def bap4bit(bench, inputs):
    """Matching alone, on codes in memory."""
    from benchmarks import baselines

    codes = np.frombuffer(inputs.clean_bases.translate(ENCODE) + bytes(PADDING), np.uint8)
    size, out = len(codes) - PADDING, np.empty(len(codes) // 16, np.int64)
    arguments = codes, size, baselines.class_masks(p53.HALF_SITE), len(p53.HALF_SITE)

    def search(name):
        engine = engines.choose(name, compile_probes([p53.HALF_SITE]))[1]
        return lambda: engine.find(codes, 0, size, out, Scratch())

    rivals = {
        "Shift-Or": lambda: baselines.shift_or(*arguments),
        "BNDM": lambda: baselines.bndm(*arguments),
        "bitplane": search("bitplane"),
    }
    expected = len(motifscan.p53(inputs.clean_chromosome(), half_sites=True))
    # An engine's candidates may include one that runs into the padding.
    for name, rival in {"BAP4Bit": search("bap4bit"), **rivals}.items():
        agree(name, rival() - expected in range(1 + 9 * (name in ("BAP4Bit", "bitplane"))))
    ours_, *times = bench.time(search("bap4bit"), *rivals.values())
    for name, timing in zip(rivals, times, strict=True):
        rates = (f"{size / each.seconds / 1e9:.2f} Gb/s" for each in (ours_, timing))
        bench.report(
            f"BAP4Bit on half sites, against {name}",
            ours_.seconds / timing.seconds,
            "times as long",
            "",
            "; ".join(rates),
        )


def kmp(bench, inputs):
    for unit in ("CCG", "CAG", "TTAGGG"):
        job = f"repeats -p {unit} --summary --strand forward"
        commands = [
            ours(f"{job} --engine kmp --batches {n}", inputs.chromosome())
            for n in (50, 100, 500, 2500)
        ]
        commands.append(ours(job, inputs.chromosome()))
        agree(job, *map(checksum, commands))
        *times, auto = (timing.seconds for timing in bench.time(*commands))
        listed = ", ".join(f"{seconds:.2f}" for seconds in times)
        detail = f"50, 100, 500, 2,500 batches: {listed} s; `auto` {auto:.2f} s"
        bench.report(
            f"KMP for {unit}, 2,500 batches against 50",
            times[-1] / times[0],
            "times as long",
            "",
            detail,
        )


def automata(bench, inputs):
    text, patterns = inputs.clean_bases, [p.upper().encode() for p in lists.PRESETS["regex-dna"]]
    expression = library("re2").compile(b"|".join(patterns))

    def with_re2():
        ends, at = [], 0
        while match := expression.search(text, at):
            ends.append(match.end())
            at = match.start() + 1
        return ends

    peers = {"RE2": with_re2, "Hyperscan": hyperscan_search(patterns, text)}
    for engine in ("coex", "dfa", "bitplane"):
        found = motifscan.kmers(
            inputs.clean_chromosome(), preset="regex-dna", positions=True, engine=engine
        )
        for peer, search in peers.items():
            agree(peer, found["end"].tolist(), sorted(search()))
            race(
                bench,
                inputs,
                f"regex-dna by `{engine}`",
                f"kmers --preset regex-dna --engine {engine}",
                peer,
                search,
            )


ALL = [bap4bit, kmp, automata]
