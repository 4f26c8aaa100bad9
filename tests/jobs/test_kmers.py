import io
import json
import warnings

import numpy as np
import oracle
import pytest
from support import any_cut, as_file, bases, fasta, random_records, rows

import motifscan
from motifscan.jobs.kmers import (
    counts,
    dense,
    memory,
    partitioned,
    parts,
    store,
    tally,
    views,
    wide,
)

pytestmark = pytest.mark.kernels


@pytest.fixture
def small_blocks(rng, monkeypatch):
    block = rng.choice([2, 50, counts.BLOCK])
    for module in (counts, views):
        monkeypatch.setattr(module, "BLOCK", block)
    monkeypatch.setattr(partitioned, "WORTH_DEALING", rng.choice([40, partitioned.WORTH_DEALING]))
    monkeypatch.setattr(partitioned, "SMALL_TASK", rng.choice([20, partitioned.SMALL_TASK]))


@pytest.fixture
def spills(monkeypatch):
    """A budget of next to nothing. Yields the sizes that temporary files have had."""
    sizes, append = [], parts.SpillFile.append
    monkeypatch.setattr(memory, "share_out", lambda *_: 40_000)
    monkeypatch.setattr(partitioned, "WORTH_DEALING", 500)
    monkeypatch.setattr(partitioned, "SMALL_TASK", 64)
    monkeypatch.setattr(parts, "PIECE", 50)
    monkeypatch.setattr(tally, "FEWEST_SLOTS", 16)
    monkeypatch.setattr(
        parts.SpillFile, "append", lambda f, words: (append(f, words), sizes.append(f.size))
    )
    return sizes


@pytest.mark.parametrize("seed", range(160))
@pytest.mark.usefixtures("small_blocks")
def test_all_kmers(seed, rng):
    files = [random_records(rng) if rng.random() < 0.9 else [] for _ in range(2)]
    k = rng.choice([1, 2, 3, 4, 5, 9, 11, 13, 16, 21, 22, 30, 31, 32])
    options = {
        "canonical": rng.random() < 0.5,
        "min_count": rng.choice([1, 1, 2, 0 if k < 5 else 3]),
    }
    options |= rng.choice([{}, {}, {"top": rng.choice([1, 4, 1000])}, {"histogram": True}])

    def expected(records):
        return oracle.kmers([text for _, text in records], k, **options)

    def counted(by):
        inputs = [as_file(fasta(records)) for records in files]
        return rows(motifscan.kmers(inputs, k, by=by, **options, **any_cut(rng)))

    every = [*files[0], *files[1]]
    assert counted(None) == expected(every)
    assert counted("file") == [("<stream>", *row) for records in files for row in expected(records)]
    assert counted("record") == [
        (record[0], *row) for record in every for row in expected([record])
    ]


@pytest.mark.parametrize("k", [9, 21, 32])
@pytest.mark.parametrize("shape", ["random", "skewed", "deep", "one base"])
def test_spilling_changes_nothing(k, shape, rng, spills, tmp_path):
    text = {
        "random": bases(rng, 20_000),
        "skewed": bases(rng, 20_000, "TTTTTTTTTA"),
        "deep": bases(rng, 70) * 300,
        "one base": "A" * 20_000,
    }[shape]
    canonical = rng.random() < 0.5
    options = {"canonical": canonical, "temp_dir": tmp_path, "chunk_size": 1000, "threads": 3}
    assert rows(motifscan.kmers({"s": text}, k, **options)) == oracle.kmers([text], k, canonical)
    assert (spills or shape in ("deep", "one base")) and not list(tmp_path.iterdir())


@pytest.mark.parametrize("k", [3, 12, 21, 32])
@pytest.mark.parametrize("options", [{}, {"top": 5}, {"histogram": True}, {"by": "record"}])
def test_the_counts_of_processes_are_merged(k, options, rng):
    text = bases(rng, 3000) * 2
    found = motifscan.kmers({"s": text}, k, cores=3, chunk_size=500, **options)
    expected = oracle.kmers([text], k, **{n: value for n, value in options.items() if n != "by"})
    assert [row[-2:] for row in rows(found)] == expected


def test_tables_are_emptied_before_they_can_wrap(monkeypatch, rng):
    monkeypatch.setattr(dense, "TABLE_LIMIT", 100)
    text = bases(rng, 1000, "AAC")
    assert rows(motifscan.kmers({"s": text}, 2, chunk_size=30)) == oracle.kmers([text], 2)


def test_counts_pass_32_bits():
    from motifscan.scratch import Scratch

    counter = dense.DenseCounter(1)
    nearly_full = np.array([2**32 - 2, 0, 0, 0], np.uint32)
    counter._idle.append((nearly_full, 2**32 - 2))
    codes = np.frombuffer(bytes([1] * 5 + [0] * 128), np.uint8)
    counter.count(counts.KmerRanges(codes, np.array([0]), np.array([5]), 1, False), Scratch())
    (block,) = [block for task in counter.tasks(1) for block in task]
    assert block.counts.tolist() == [2**32 + 3]


@pytest.mark.parametrize("seed", range(24))
def test_deep_reads_are_merged_as_they_come(seed, rng, spills, monkeypatch):
    monkeypatch.setattr(memory, "share_out", lambda *_: rng.choice([60_000, 400_000]))
    genome = bases(rng, rng.choice([300, 3000]), rng.choice(["ACGT", "AAAAAAAC"]))
    starts = (rng.randrange(len(genome)) for _ in range(1200))
    reads = [genome[at : at + 100] + bases(rng, at % 2) for at in starts]
    k, canonical = rng.choice([13, 21, 22, 32]), rng.random() < 0.5
    options = rng.choice([{}, {}, {"top": 7}, {"histogram": True}])
    cut = {"chunk_size": 4000, "threads": rng.choice([1, 3])}
    found = motifscan.kmers(dict(enumerate(reads)), k, canonical=canonical, **options, **cut)
    assert rows(found) == oracle.kmers(reads, k, canonical, **options)


@pytest.mark.parametrize("budget", [400_000, 1 << 30], ids=["in files", "in memory"])
@pytest.mark.parametrize("k", [21, 31])
def test_space_grows_with_the_distinct_kmers(k, budget, monkeypatch, tmp_path):
    monkeypatch.setattr(store, "UNMERGED_BYTES", 200_000)
    monkeypatch.setattr(store, "SAMPLED_WORDS", 200 if k == 31 else 1 << 16)
    distinct = np.random.default_rng(k).integers(4**k, size=100_000, dtype=np.uint64)
    kept, peak = store.Store(k, budget, 1, str(tmp_path)), 0
    for kmers in np.split(np.tile(distinct, 40), 160):
        kept.add(parts.Batch.of(kmers, k))
        peak = max(peak, kept.reader().sizes.sum())
        assert kept.held <= budget
    assert peak < (4 if budget < 1 << 30 else 7) * 8 * len(distinct)  # merging waits if it can


@pytest.mark.parametrize("count", [1, 127, 128, 129, 128**2, 2**32 + 3, 2**55 + 128])
def test_counted_words_hold_any_count(count):
    digits = [(count >> 7 * power) % 128 for power in range(8)]
    words = np.array([5 | d - 1 << 54 | p << 61 for p, d in enumerate(digits) if d], np.uint64)
    table = tally.Tally(1 << 20, parts.COUNTED)
    merged = list(table.words(lambda: [words[:1], words[1:]], 1))
    (block,) = table.counts(lambda: merged, 1, 1 << 63, in_order=True)
    assert (block.keys.tolist(), block.counts.tolist()) == ([2**63 + 5], [count])


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.usefixtures("small_batches")
def test_the_wide_table_holds_the_long_one(seed, rng, monkeypatch):
    monkeypatch.setattr(wide, "TABLE_WORDS", rng.choice([1, 100, wide.TABLE_WORDS]))
    files = [random_records(rng) for _ in range(2)]
    k, canonical = rng.choice([1, 2, 3, 4]), rng.random() < 0.5
    regions = {"r0:2-40": files[0][0][1][1:40], "r0:9-20": files[0][0][1][8:20]}
    groups = {
        "record": [[text] for records in files for _, text in records],
        "file": [[text for _, text in records] for records in files],
        "region": [[text] for text in regions.values()],
    }
    for by, texts in groups.items():
        expected = [dict(oracle.kmers(each, k, canonical, min_count=0)) for each in texts]
        names = list(expected[0])
        inputs = [as_file(fasta(records)) for records in files[: 1 if by == "region" else 2]]
        options = {"region": list(regions)} if by == "region" else {}
        options |= {"k": k} if canonical or rng.random() < 0.5 else {"pattern": names}
        with warnings.catch_warnings(action="ignore"):
            table = motifscan.kmers(
                inputs, canonical=canonical, by=by, wide=True, **options, **any_cut(rng)
            )
        assert list(table.columns[-len(names) :]) == names
        assert [row[-len(names) :] for row in rows(table)] == [tuple(e.values()) for e in expected]


def test_names_in_the_wide_header_stay_text():
    def written(format, names):
        counted = motifscan.stream.kmers({"s": "ACAC"}, pattern=names, by="record", wide=True)
        counted.write(out := io.BytesIO(), format=format)
        return out.getvalue().decode()

    names = {"=a,b": "AC", 'c"d': "CA"}
    assert written("csv", names) == """seqid,"'=a,b","c""d"\ns,2,1\n"""
    assert json.loads(written("jsonl", names)) == {"seqid": "s", "=a,b": 2, 'c"d': 1}
    with pytest.raises(motifscan.UsageError, match="another column named 'start'"):
        written("tsv", {"start": "ATG"})
