"""Files of patterns, regions and matrices, as people and spreadsheets save them."""

import gzip

import numpy as np
import pytest
from support import rows

import motifscan
from motifscan.sheets import matrices
from motifscan.sheets import patterns as lists

SAVINGS = {
    "plain": str.encode,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Latin-1": lambda text: text.rstrip().encode("latin-1"),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}
saved_anyhow = pytest.mark.parametrize("save", SAVINGS.values(), ids=SAVINGS)


@saved_anyhow
@pytest.mark.parametrize(
    "text",
    [
        "EcoRI\tGAATTC\nbäx\tAN(0,3)T\n",
        "# mine\nEcoRI GAATTC\nbäx AN(0,3)T\n",
        "name,pattern\nEcoRI,GAATTC\nbäx,AN(0,3)T\n",
        'sep=;\n"Sequence";"Name";"Note"\n"GAATTC";"EcoRI";"a;b"\n"AN(0,3)T";"bäx";\n',
        '"","name","pattern"\n"1","EcoRI","GAATTC"\n"2","bäx","AN(0,3)T"\n',
        ",EcoRI,GAATTC\n,bäx,AN(0,3)T\n",
        ">EcoRI enzyme\nGAA\nTTC\n>bäx\nAN(0,3)T\n",
    ],
)
def test_patterns(text, save, write):
    assert lists.gather(None, write(save(text)), None) == (["EcoRI", "bäx"], ["GAATTC", "AN(0,3)T"])


@pytest.mark.parametrize(
    ("text", "names", "patterns"),
    [
        ("GTA AAA CG\n", ["GTAAAACG"], ["GTAAAACG"]),
        ("GAATTC # EcoRI\n", ["GAATTC"], ["GAATTC"]),
        ("GTAAAACGACGG,BRCA\n", ["BRCA"], ["GTAAAACGACGG"]),
        ("TATA,TATAAA\n,CCAAT\n", ["TATA", "CCAAT"], ["TATAAA", "CCAAT"]),
    ],
)
def test_names_that_could_be_patterns(text, names, patterns, write):
    assert lists.gather(None, write(text), None) == (names, patterns)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Gene,Forward,Reverse\nlacZ,GTAAAACG,CAGGAAAC\n", "line 2: CAGGAAAC is not searched"),
        ("tag,DNA\nlacZ,GTAAAACG\n", "'DNA' is taken for a column's title"),
        (b"\xe4,GTAAAACG", "not UTF-8"),
    ],
)
def test_a_guess_is_told(content, cause, write):
    with pytest.warns(motifscan.InputWarning, match=cause):
        assert lists.gather(None, write(content), None).texts == ["GTAAAACG"]


def test_our_own_output_serves_as_regions(tmp_path):
    text = {"s": "TTGAATTCAAGAATTC"}
    motifscan.stream.find(text, "GAATTC").write(path := tmp_path / "hits.tsv")
    with pytest.warns(motifscan.InputWarning, match="count from 1"):
        assert motifscan.find(text, "GAATTC", regions=path)["start"].tolist() == [2, 10]


def test_no_regions_give_no_rows(write):
    with pytest.warns(motifscan.InputWarning, match="no regions"):
        assert len(motifscan.find({"s": "AA"}, "A", regions=write("# no peaks\n"))) == 0


@pytest.mark.filterwarnings("ignore:.*past the end")
@saved_anyhow
@pytest.mark.parametrize(
    "text",
    [
        "s\t2\t5\ns\t1000\t1002\n",
        'track name="x"\nbrowser hide all\n# note\ns 2 5 peak\ns 1000 1002 peak\n',
        'chrom,start,end\ns,2,5\n"s","1,000","1,002"\n',
        "s 2 5 geneA,geneB\ns 1000 1002.0 c\ns 1e+05 2e+05\n",
        ",chrom,start,end\n0,s,2,5\n1,s,1000,1002\n",
        "#bin\tchrom\tchromStart\tchromEnd\n9\ts\t2\t5\n9\ts\t1000\t1002\n",
        "End;Start;Chromosome\n5;2;s\n1002;1000;s\n",
    ],
)
def test_regions(text, save, write):
    found = motifscan.find({"s": "A" * 2000}, "AA", regions=write(save(text)))
    assert found["start"].tolist() == [2, 3, 1000]


COUNTS = [[10, 5, 5, 0], [0, 0, 20, 0], [1, 2, 3, 14]]


@saved_anyhow
@pytest.mark.parametrize(
    "text",
    [
        ">m first\nA [ 10 0 1 ]\nC [ 5 0 2 ]\nG [ 5 20 3 ]\nT [ 0 0 14 ]\n",
        ">m\nT 0 0 14\nG 5 20 3\nC 5 0 2\nA 10 0 1\n",
        "10 0 1\n5 0 2\n5 20 3\n0 0 14\n",
        "0 10 5 5 0\n1 0 0 20 0\n2 1 2 3 14\n",
        "1e1 0e0 1e0\n5 0 2\n5 20 3\n0 0 14\n",
        "pos,A,C,G,T\n1,10,5,5,0\n2,0,0,20,0\n3,1,2,3,14\n",
        ">AGT\tm\t5.1\n0.5\t0.25\t0.25\t0\n0\t0\t1\t0\n0.05\t0.1\t0.15\t0.7\n",
        "MEME version 4\nALPHABET= ACGT\nMOTIF m x\nletter-probability matrix: alength= 4 w= 3 "
        "nsites= 2e+01\n0.5 0.25 0.25 0\n0 0 1 0\n0.05 0.1 0.15 0.7\nURL x\n",
        "AC m\nXX\nP0 A C G T\n01 10 5 5 0 A\n02 0 0 20 0 G\n03 1 2 3 14 T\nXX\n//\n",
    ],
)
def test_matrices(text, save, write):
    ((name, counts),) = matrices.read_matrices(write(save(text), "m.txt"))
    assert name == "m" and np.allclose(counts, COUNTS)


def test_homer_always_holds_probabilities(write):
    (matrix,) = matrices.read_matrices(write(">GA\tx\t5\n0 0 1 0\n1 0 0 0\n"))
    assert matrix.counts.tolist() == [[0, 0, 20, 0], [20, 0, 0, 0]]


def test_many_matrices_in_a_file(write):
    path = write(">x\n9 0\n0 9\n0 0\n0 0\n>y\n0 0 0\n0 0 0\n9 9 9\n0 0 0\n")
    found = motifscan.pwm({"s": "ACGGG"}, path, min_score=3, strand="forward")
    assert [(row[1], row[4]) for row in rows(found)] == [(0, "x"), (2, "y")]


@pytest.mark.parametrize(
    ("keyword", "content", "cause"),
    [
        ("patterns", "ACGT\nACJT\n", "line 2: pattern ACJT, position 3"),
        ("patterns", "name,pattern\nTATA,\n", "line 2: the pattern is missing"),
        ("regions", "s;1.000;2.000\n", "line 1: expected a name and two whole numbers"),
        ("matrix", "# a\n" + "9 0 0 1\n" * 3 + "# b\n" + "9 0 0 1\n" * 3, "line 6: if another"),
        ("matrix", "A\t1,200\t0\nC\t1\t1\nG\t1\t1\nT\t1\t1\n", "1,200 may be"),
        ("matrix", "0.5 0.5 0.5 0\n0 0 1 0\n", "do not add up"),
        ("matrix", "P0 A C G T\n01³ 1 2 3 4\n", "line 2: expected position 1"),
        ("patterns", "# nothing\n", "no patterns"),
        ("patterns", b"PK\x03\x04", "a spreadsheet"),
        ("regions", "s\t1\t5\ns\t9\n", "line 2: expected a name and two whole numbers"),
        ("regions", "s\t9\t5\n", "line 1: the end comes before the start"),
        ("matrix", ">m\n1 2\n1 2\n1 2\n1\n", "line 1: the rows of this matrix differ"),
        ("matrix", ">m\n1 2\n1 -2\n1 2\n1 2\n", "not log odds"),
        ("matrix", "MEME version 4\nALPHABET= ACDEFGHIKLMNPQRSTVWY\n", "line 2: the alphabet"),
    ],
)
def test_a_faulty_file_is_refused(keyword, content, cause, write):
    scan = motifscan.pwm if keyword == "matrix" else motifscan.kmers
    with pytest.raises(motifscan.InputError, match=cause):
        scan({"s": "ACGT"}, **{keyword: write(content)})
