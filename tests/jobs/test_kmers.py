import numpy as np
import oracle
import pytest
from support import any_cut, as_file, bases, fasta, random_records, rows

import motifscan
from motifscan.jobs.kmers import counts, dense, memory, partitioned, store, views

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
    """A budget of next to nothing. Yields the sizes that were spilled."""
    sizes, spill = [], store.Store.spill
    monkeypatch.setattr(memory, "share_out", lambda *_: 40_000)
    monkeypatch.setattr(partitioned, "WORTH_DEALING", 500)
    monkeypatch.setattr(partitioned, "SMALL_TASK", 64)
    monkeypatch.setattr(store.Store, "spill", lambda self, n: (sizes.append(n), spill(self, n)))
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
    assert len(spills) > 1 and not list(tmp_path.iterdir())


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
