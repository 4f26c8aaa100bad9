import json

import numpy as np
import pytest
from support import bases

from motifscan.rows.columns import Kmers, Labels, Rows, schema_of, to_array
from motifscan.strings import PackedStrings
from motifscan.writers import jsonl, template, tsv

pytestmark = pytest.mark.kernels


def lines(columns, format=tsv):
    schema = schema_of(columns)
    renderer = template.Renderer(format.template(schema, ""), schema)
    return b"".join(renderer.render(Rows(columns))).decode().split("\n")[:-1]


def test_integers_of_every_length(rng):
    values = [10**n + step for n in range(19) for step in (-1, 0, 1)] + [2**63 - 1]
    values += [rng.getrandbits(rng.randint(1, 62)) for _ in range(5000)]
    assert lines({"count": np.array([-1, *values])}) == [".", *map(str, values)]


def test_scores_and_pvalues(rng):
    scores = [0, 0.5, -0.5, 9.999, -12345.678, *(rng.uniform(-100, 100) for _ in range(3000))]
    assert lines({"score": np.array(scores)}) == [f"{round(s, 2) + 0:.2f}" for s in scores]
    chances = [
        1,
        0.1,
        1e-4,
        9.996e-5,
        9.994e-5,
        1e-300,
        *(10 ** rng.uniform(-120, 0) for _ in range(3000)),
    ]
    assert lines({"pvalue": np.array(chances)}) == [f"{chance:.2e}" for chance in chances]


@pytest.mark.parametrize("k", range(1, 33))
def test_kmers(k, rng):
    words = ["T" * k, *(bases(rng, k) for _ in range(20))]
    values = np.array(
        [int(word.translate(str.maketrans("ACGT", "0123")), 4) for word in words], np.uint64
    )
    assert lines({"kmer": Kmers(values, k)}) == words == to_array(Kmers(values, k)).tolist()


def test_rows_longer_than_the_buffer_and_any_text(rng, monkeypatch):
    monkeypatch.setattr(template, "_BUFFER_BYTES", 300)
    names = ["", 'q"\\\t\n\x00é遺\u2028', *(bases(rng, n) for n in (1, 7, 8, 9, 290, 5000))]
    indices = np.array(rng.choices(range(len(names)), k=300))
    columns = {
        "seqid": Labels(PackedStrings.of(names), indices),
        "start": indices,
        "spacer": indices - 1,
    }
    assert [json.loads(line) for line in lines(columns, jsonl)] == [
        {"seqid": names[i], "start": i + 1, "spacer": i - 1 if i else None}
        for i in indices.tolist()
    ]


@pytest.mark.parametrize("seed", range(40))
def test_fields_that_seldom_or_never_change(seed, rng, monkeypatch):
    monkeypatch.setattr(template, "MANY_ROWS", 1)
    count = rng.choice([1, 2, 3, 50])

    def column(values):
        usual, odd = rng.choices(values, k=2)
        listed = [usual] * count
        listed[rng.randrange(count)] = rng.choice([usual, odd])
        return listed

    names, texts = ["", "chr1", "x" * 70], ["", "A", "AA", "AC", "ACGTACGTA", "ACGTACGTC"]
    indices, numbers, matches = column(range(3)), column([-1, 0, 7, 10**12]), column(texts)
    columns = {
        "seqid": Labels(PackedStrings.of(names), np.array(indices)),
        "match": PackedStrings.of(matches),
        "spacer": np.array(numbers),
    }
    assert lines(columns) == [
        f"{names[index]}\t{match}\t{'.' if number < 0 else number}"
        for index, match, number in zip(indices, matches, numbers, strict=True)
    ]


@pytest.mark.parametrize("seed", range(40))
def test_rows_of_one_width_and_those_that_nearly_are(seed, rng, monkeypatch):
    monkeypatch.setattr(template, "MANY_ROWS", 1)
    monkeypatch.setattr(template, "_BUFFER_BYTES", rng.choice([200, 1 << 20]))
    count, digits = rng.choice([2, 128, 300]), rng.choice([1, 2, 7, 8, 9, 10, 16, 17])
    names = [bases(rng, size) for size in [rng.choice([1, 8, 9, 70])] * 3 + [5]]
    size, spare = rng.choice([1, 7, 8, 17]), seed % 5 == 1
    indices = [rng.randrange(3 + spare) for _ in range(count)]
    edges = 10 ** (digits - 1), 10**digits - 1 + (seed % 5 == 2)
    starts = [rng.choice([*edges, rng.randint(*edges)]) for _ in range(count)]
    matches = [bases(rng, size + (seed % 5 == 3) * rng.randrange(2)) for _ in range(count)]
    spacers = [rng.randrange(-(seed % 5 == 4), 10) for _ in range(count)]
    columns = {
        "seqid": Labels(PackedStrings.of(names), np.array(indices)),
        "start": np.array(starts) - 1,
        "spacer": np.array(spacers),
        "match": PackedStrings.of(matches),
    }
    assert lines(columns) == [
        f"{names[index]}\t{start}\t{'.' if spacer < 0 else spacer}\t{match}"
        for index, start, spacer, match in zip(indices, starts, spacers, matches, strict=True)
    ]
