"""Files of patterns, regions and matrices, as people and spreadsheets save them."""

import gzip
import io
import warnings
import zipfile

import numpy as np
import openpyxl
import pytest
from support import rows

import motifscan
from motifscan.sheets import loci, matrices, regions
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


def listed(path):
    found = lists.gather(None, path, None)
    return found.names, found.texts


@saved_anyhow
@pytest.mark.parametrize(
    "text",
    [
        '"name" "pattern"\n"1" "EcoRI" "GAATTC"\n"2" "bäx" "AN(0,3)T"\n',
        "My sites, 2024\nName;Sequence\nEcoRI;GAATTC;cuts, well\nbäx;AN(0,3)T\n",
        "EcoRI,GAATTC\nbäx\tAN(0,3)T\n",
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
    assert listed(write(save(text))) == (["EcoRI", "bäx"], ["GAATTC", "AN(0,3)T"])


@pytest.mark.parametrize(
    ("text", "names", "patterns"),
    [
        ("GTA AAA CG\n", ["GTAAAACG"], ["GTAAAACG"]),
        ("GAATTC # EcoRI\n", ["GAATTC"], ["GAATTC"]),
        ("GTAAAACGACGG,BRCA\n", ["BRCA"], ["GTAAAACGACGG"]),
        ("E-box,CACGTG,MAX; MYC\n", ["E-box"], ["CACGTG"]),
        ("E-box;CACGTG;MAX, MYC\nb;GATA;GATA1, GATA2\n", ["E-box", "b"], ["CACGTG", "GATA"]),
        (
            "p1,KRAS,GATTACAGATTCC\np2,TP53,CAGCAGCAGCAG\n",
            ["p1", "p2"],
            ["GATTACAGATTCC", "CAGCAGCAGCAG"],
        ),
        ("CACGTG\tMYC\nTGACTCA\tBATF\n", ["MYC", "BATF"], ["CACGTG", "TGACTCA"]),
        ('a,GAATTC,"see\nalso,CAT"\nb,GATC,x\n', ["a", "b"], ["GAATTC", "GATC"]),
        ("GATA,WGATAR\n", ["GATA"], ["WGATAR"]),
        ("BamHI GGATCC\nMYC CAC GTG A\n", ["BamHI", "MYC"], ["GGATCC", "CACGTGA"]),
        ("f1 5'-GAT TAC AG-3' 60\n", ["f1"], ["5'-GATTACAG-3'"]),
        ("my primer GATTACA\nother GAATTC\n", ["my primer", "other"], ["GATTACA", "GAATTC"]),
        ("id,target,primer\np1,KRAS,GATTACAGATTCC\n", ["p1"], ["GATTACAGATTCC"]),
        ("GATTACA\t12\nGAATTCA\t3\n", ["GATTACA", "GAATTCA"], ["GATTACA", "GAATTCA"]),
        (
            "r\t1\t8\ta_1_LEFT\t1\t+\tGATTACA\nr\t9\t15\ta_1_RIGHT\t1\t-\tGAATTC\n",
            ["a_1_LEFT", "a_1_RIGHT"],
            ["GATTACA", "GAATTC"],
        ),
        ("TATA,TATAAA\n,CCAAT\n", ["TATA", "CCAAT"], ["TATAAA", "CCAAT"]),
    ],
)
@pytest.mark.filterwarnings("ignore:.*is not searched")
def test_names_that_could_be_patterns(text, names, patterns, write):
    assert listed(write(text)) == (names, patterns)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Gene,Forward,Reverse\nlacZ,GTAAAACG,CAGGAAAC\n", "line 2: CAGGAAAC is not searched"),
        ("tag,DNA\nlacZ,GTAAAACG\n", "'DNA' is taken for a column's title"),
        ("p1,KRAS,GTAAAACG\n", "taken from column 3 and not column 2"),
        ("code,bases\np1,GTAAAACG\n", "line 1: no pattern here, so it is taken for a title"),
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
        "s\t2e+00\t5\ns\t1e+03\t1.002e+03\n",
        "##gff-version "
        "3\ns\t.\tregion\t1\t2000\t.\t+\t.\tID=s\ns\t.\tgene\t3\t5\t.\t+\t.\tID=a;Note=b,c\n"
        "s\t.\tCDS\t1001\t1002\t.\t-\t0\tID=b\n##FASTA\n>s\nACGT\n",
        "#!build 1\ns\tx\tgene\t3\t5\t.\t+\t.\tgene_id "
        '"a";\ns\tx\texon\t1001\t1002\t.\t+\t.\tgene_id "b"; n "1";\n',
        "# MACS\nchr\tstart\tend\tlength\tabs_summit\ns\t3\t5\t3\t4\ns\t1001\t1002\t2\t1001\n",
        "GeneID\tChr\tStart\tEnd\tStrand\n1\ts\t3\t5\t+\n2\ts\t1001\t1002\t-\n",
        "a\ts\t3\t5\t+\nb\ts\t1001\t1002\t-\n",
        "# HOMER Peaks\n#PeakID\tchr\tstart\tend\tstrand\ns-1\ts\t3\t5\t+\ns-2\ts\t1001\t1002\t+\n",
        "motif_id\tmotif_alt_id\tsequence_name\tstart\tstop\tstrand\nM1\t\ts\t3\t5\t+\n"
        "M1\t\ts\t1001\t1002\t+\n\n# FIMO\n",
        "Gene stable ID,Gene start (bp),Gene end (bp),Chromosome/scaffold "
        "name\nG1,3,5,s\nG2,1001,1002,s\n",
        "@HD\tVN:1.6\n@SQ\tSN:s\tLN:2000\ns\t3\t5\t+\ta\ns\t1001\t1002\t+\tb\n",
        "##fileformat=VCFv4.3\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\ns\t3\t7\tAAA\tA\t.\t.\t.\n"
        "s\t1001\t.\tA\t<DEL>\t.\t.\tSVLEN=1;END=1002\n",
        "s:3-5\ns:1,001-1,002\tsecond\n",
        "chr start end width\ns 3 5 3\ns 1001 1002 2\n",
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
        "Protein: x  Seed k-mer: A.G  Enrichment Score: "
        "0.49\n\nA:\t0.5\t0\t0.05\nC:\t0.25\t0\t0.1\nG:\t0.25\t1\t0.15\nT:\t0\t0\t0.7\n",
        "; made by RSAT\na | 10 0 1\nc | 5 0 2\ng | 5 20 3\nt | 0 0 14\n//\n",
        '"","V1","V2","V3"\n"A",10,0,1\n"C",5,0,2\n"G",5,20,3\n"T",0,0,14\n',
        '"1" "2" "3"\n"A" 10 0 1\n"C" 5 0 2\n"G" 5 20 3\n"T" 0 0 14\n',
        "  [,1] [,2] [,3]\nA   10    0    1\nC    5    0    2\nG    5   20    3\nT    0    "
        "0   14\n",
        "      A C  G  T\n[1,] 10 5  5  0\n[2,]  0 0 20  0\n[3,]  1 2  3 14\n",
        '<?xml version="1.0" encoding="UTF-8"?>\n<STREME><motif id="m" nsites="20"><pos '
        'A="0.5" C="0.25" G="0.25" T="0"/>'
        '<pos A="0" C="0" G="1" T="0"/><pos A="0.05" C="0.1" G="0.15" T="0.7"/></motif></STREME>',
        "AC m\nXX\nP0 A C G T\n01 10 5 5 0 A\n02 0 0 20 0 G\n03 1 2 3 14 T\nXX\n//\n",
    ],
)
def test_matrices(text, save, write):
    ((name, counts, _),) = matrices.read_matrices(write(save(text), "m.txt"))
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
        ("patterns", "r\t1\t8\ta_LEFT\t1\t+\n", "no sequence in column 7"),
        ("regions", "s\t1.2E+07\t1.3E+07\n", "may have rounded"),
        ("matrix", "pos,A,C,G\n1,9,0,0\n2,0,9,0\n", "expected the bases"),
        ("matrix", "pos,A,C,G,T\n1,9,0,0,\n2,0,9,0,\n", "fewer numbers"),
        ("matrix", '<!DOCTYPE a [<!ENTITY b "c">]><MEME/>', "XML entities"),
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


def test_a_missing_value_is_still_a_pattern_but_is_told(write):
    with pytest.warns(motifscan.InputWarning, match="line 3: NA is searched"):
        assert listed(write("name,pattern\na,GAATTC\nb,NA\n"))[1] == ["GAATTC", "NA"]


def test_a_pattern_may_have_its_own_mismatches_as_for_fuzznuc(write):
    patterns = write(">loose <mismatch=1>\nGAATTG\n>exact\nGAATTG\n")
    found = motifscan.find({"s": "GAATTC"}, patterns=patterns, strand="forward")
    assert [(row.pattern, row.mismatches) for row in found] == [("loose", 1)]


def test_features_of_one_type(write):
    gff = write("s\t.\tgene\t1\t4\t.\t+\t.\tID=a\ns\t.\tCDS\t2\t3\t.\t+\t0\tID=b\n")
    assert motifscan.find({"s": "AAAA"}, "AA", regions=gff, feature="cds")["start"].tolist() == [1]
    with pytest.raises(motifscan.InputError, match="it has CDS, gene"):
        motifscan.find({"s": "AAAA"}, "AA", regions=gff, feature="exon")


def test_log_odds_are_scored_as_they_are(write):
    matrix = write("A -1.5 2\nC 1.25 -3\nG -2 -3\nT -1 -3\n")
    found = motifscan.pwm({"s": "CA"}, matrix, min_score=0)
    assert [(row.score, row.pvalue) for row in found] == [(3.25, 1 / 16)]


def test_a_square_matrix_is_told_unless_its_sums_settle_it(write):
    with pytest.warns(motifscan.InputWarning, match="4 by 4 matrix can be read either way"):
        matrices.read_matrices(write("0 9 0 0\n0 0 9 0\n0 0 0 9\n9 0 0 0\n"))
    with warnings.catch_warnings(action="error"):
        (found,) = matrices.read_matrices(write("0 9 0 0\n0 9 0 0\n0 0 0 9\n9 0 0 0\n"))
    assert found.counts.argmax(axis=1).tolist() == [1, 1, 3, 0]


def workbook(*lines):
    book = openpyxl.Workbook()
    for line in lines:
        book.active.append(line)
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_workbooks(write):
    patterns = workbook(["Primers"], [], [None, "Name", "Sequence"], [None, 'a "b"', "GAA TTC"])
    assert listed(write(patterns)) == (['a "b"'], ["GAA TTC"])
    peaks = write(workbook(["chrom", "start", "end"], [20, 1.0, 4]))
    assert motifscan.find({"20": "AAAAA"}, "AAA", regions=peaks)["start"].tolist() == [1]


@pytest.mark.parametrize(
    ("content", "cause"), [(b" " * 9999, "limit of 0 MiB"), (b'<!ENTITY a "b">', "XML entities")]
)
def test_a_workbook_that_would_blow_up_is_refused(content, cause, write, monkeypatch):
    monkeypatch.setattr("motifscan.limits.WORKBOOK_BYTES", 999)
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", content)
    with pytest.raises(motifscan.InputError, match=cause):
        listed(write(file.getvalue()))


WORDS = [
    "GATTACA",
    "MYC",
    "name",
    "pattern",
    "start",
    "end",
    "s",
    "5",
    "90",
    "1e+03",
    "A",
    "0.5",
    "+",
]
MARKS = [*',;\t "\n\n#>(){}:-', "\r\n", "sep=", "//", "\u00b2"]


@pytest.mark.filterwarnings("ignore::motifscan.InputWarning")
@pytest.mark.parametrize("read", [listed, regions.read, matrices.read_matrices, loci.read_catalog])
def test_any_text_gives_a_result_or_our_own_error(read, rng, write):
    refusals = 0
    for _ in range(1500):
        usual = rng.choice(",;\t ")
        marks = [usual] * 30 + ["\n"] * 10 + MARKS
        text = "".join(
            rng.choice(WORDS) * rng.choice([0, 1, 1, 1, 1]) + rng.choice(marks)
            for _ in range(rng.randint(0, 12))
        )
        try:
            read(write(text))
        except motifscan.InputError:
            refusals += 1
    assert refusals


@pytest.mark.filterwarnings("ignore::motifscan.InputWarning")
@pytest.mark.parametrize("read", [listed, regions.read, matrices.read_matrices])
@pytest.mark.parametrize("mark", ['",', "(1,", " ", "(", "A ", "1,", "{ ", "s:1", "/A"])
def test_a_long_line_of_one_mark_does_not_hang(read, mark, write):
    with pytest.raises(motifscan.InputError):
        read(write("x," + mark * 20_000 + "!\n!"))
