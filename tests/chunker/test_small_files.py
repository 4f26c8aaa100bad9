"""Files that share a chunk give what each gives alone."""

import gzip
import warnings

import pytest
from support import MATRIX, bases, embl, fasta, fastq, genbank, random_records, rows

import motifscan
from motifscan import stream

pytestmark = pytest.mark.kernels

SCANS = [
    lambda files, **o: motifscan.find(files, ["AAC", "TN(0,2)A"], **o),
    lambda files, **o: motifscan.find(files, "AACNNNNA", circular=True, **o),
    lambda files, **o: motifscan.find(files, "AACAAC", edits=1, best=True, **o),
    lambda files, **o: motifscan.find(files, ["AC", "T"], count=True, no_overlap=True, **o),
    lambda files, **o: motifscan.find(files, "AC", window=40, skip_masked=True, **o),
    lambda files, **o: motifscan.pcr(files, "AAC", "TTT", max_size=40, circular=True, **o),
    lambda files, **o: motifscan.pwm(files, MATRIX, min_score=-20, **o),
    lambda files, **o: motifscan.repeats(files, min_copies=3, **o),
    lambda files, **o: motifscan.repeats(files, min_copies=3, summary=True, **o),
    lambda files, **o: motifscan.repeats(files, "A", max_gap=2, **o),
    lambda files, **o: motifscan.repeats(files, "AC", summary=True, **o),
    lambda files, **o: motifscan.repeats(files, imperfect=True, min_score=20, **o),
    lambda files, **o: motifscan.repeats(files, locus="HTT", **o),
    lambda files, **o: motifscan.kmers(files, 2, min_count=0, **o),
    lambda files, **o: motifscan.kmers(files, 13, top=2, **o),
    lambda files, **o: motifscan.kmers(files, 3, by="record", **o),
    lambda files, **o: motifscan.kmers(files, pattern=["AC", "TT"], **o),
    lambda files, **o: motifscan.kmers(files, 2, by="file", wide=True, **o),
]
HTT = "TTGCCAAGTCCTTC" + "CAG" * 24 + "CAACAGCCGCCACCG"
ODD = [
    ">\nAACA\n",
    "AACAAC",
    ">a\n",
    ">g\nAA-CA\n",
    ">n\nAAC\n>?3\nAAC",
    "title\n>t\nAAC",
    "\n",
    "",
]


def told(scan, files, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", motifscan.InputWarning)
        found = rows(scan(files, with_filename=True, **options))
    return found, [str(w.message) for w in caught if w.category is motifscan.InputWarning]


@pytest.mark.parametrize("scan", range(len(SCANS)))
@pytest.mark.parametrize("seed", range(8))
def test_together_as_alone(seed, scan, rng, write):
    files, form = [], fasta
    for number in range(12):
        form = rng.choice([form, form, form, fasta, fastq, genbank, embl])
        text = form([*random_records(rng), ("last", rng.choice([HTT, bases(rng, 9)]))])
        text = rng.choice(ODD) if rng.random() < 0.1 else rng.choice([text, text.rstrip("\n")])
        files.append(write(rng.choice([bytes, bytes, gzip.compress])(text.encode()), f"f{number}"))
    alone = [told(SCANS[scan], [file]) for file in files]
    options = rng.choice([{"threads": 1}, {"threads": 3, "chunk_size": 2000}, {"cores": 2}])
    found, messages = told(SCANS[scan], files, **options)
    assert found == [row for each, _ in alone for row in each]
    assert messages == [message for _, each in alone for message in each]


def test_small_files_share_a_chunk(write):
    files = [write(f">r{n}\nGATTACA\n", f"{n}.fa") for n in range(50)]
    assert [len(table) for table in stream.find(files, "GATTACA")] == [50]


def test_a_fault_names_its_own_file(write):
    files = [write(f">r{n}\nGATT{'AZ'[n == 3]}CA\n", f"{n}.fa") for n in range(6)]
    with pytest.raises(motifscan.InputError, match=r"3\.fa: record r3, base 5"):
        motifscan.find(files, "GATTACA")
