"""Patterns as papers, catalogues and regular expressions write them."""

import re

import oracle
import pytest
from support import ENGINES, any_cut, bases, rows

import motifscan
from motifscan.patterns import expressions, syntax

pytestmark = pytest.mark.kernels

SAME = {
    "GATTACA": [
        *(
            "5'-GATTACA-3'",
            "5\u2032\u2013GAT TAC A\u20133\u2032",
            "3'-ACATTAG-5'",
            "5'GATTACA",
            "5-GATTACA-3",
        ),
        *(
            "GAT^TACA",
            "G/ATTACA",
            "GAT\u2193TA\u2191CA",
            "^GATTACA",
            "GATTACA(8/-2)",
            "(10/12)GATTACA",
        ),
        *("rGrArUrUrArCrA", "mG*mA*mUmUmAmCmA", "+G+ATTACA", "/5Phos/G*ATTA/iMe-dC/A/3BHQ_1/"),
        *(
            "FAM-GATTACA-TAMRA",
            "[6FAM]GATTACA[TAMRA]",
            "5'-d(GATTACA)-3'",
            "G-A-T(2)-A-C-A.",
            "GAT2ACA",
        ),
    ],
    "GCN(5)GC": [
        "GCN5GC",
        "GC.{5}GC",
        "G-C-x(5)-G-C",
        "GC(N)5GC",
        "GCIIIIIGC",
        "GCN\u2085GC",
        "GCXXXXXGC",
    ],
    "AN(2,4)T": ["AN2-4T", "AN(2-4)T", "A(N2-4)T", "ANN.?.?T", "AN{2,4}?T", "ANNN{,2}T"],
    "RRCWY": ["PuPuC(A/T)Py", "[A/G](G|A)C[A,T]Y", "A/G A/G C A/T C/T"],
    "MCGTG": ["mCGTG"],
    "GATTACAGATTCC": ["G*A*TTACAGATTCC", "GA+TT+AC+AGATTCC"],
    "CAGCAG|CAGCAGCAG": ["(CAG){2,3}", "(?:CAG)(2,3)", "(CAG)2(CAG)?"],
    "(CAG){1,}": ["(CAG)+", "(CAG)n"],
    "GA{0,}T": ["GA*T"],
}


@pytest.mark.parametrize(("plain", "text"), [(p, t) for p, texts in SAME.items() for t in texts])
def test_notations(plain, text):
    assert syntax.parse(text) == syntax.parse(plain)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("GA*TC", "as a count"),
        ("G*A*TTACAGATTCC", "order form"),
        ("G/AATTC", "enzyme's cut"),
        ("A/GA/G", "a choice"),
        ("rGrArUrUrArC", "vendor's marks of RNA"),
        ("ACATrGrGrG", "read as IUPAC codes"),
        ("GATA3", "as if written A(3)"),
    ],
)
def test_a_mark_with_two_readings_gets_a_note(text, told, caplog):
    with caplog.at_level("INFO"):
        motifscan.find({"s": "A"}, text)
    assert told in caplog.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"(CAG)\1", "back reference"),
        ("A(?=C)", "look-ahead"),
        ("ATG$", "anchors"),
        ("<A-T-G", "anchors"),
        ("AC/iSp18/GT", "not known whether"),
        ("5'-ACGT-5'", "both ends"),
        ("(A" * 21 + ")" * 21, "limit of 20"),
        ("((AC){100}){100}", "limit of 10,000"),
        ("A((C|GT)?){3000}", "limit of 200,000"),
        ("(AC)*", "empty string"),
        ("A(C", "never closed"),
        ("A{2}{3}", "a count is written"),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(text, cause):
    with pytest.raises(motifscan.UsageError, match=cause):
        motifscan.find({"s": "A"}, text)


def random_expression(rng, depth=0):
    parts = []
    for _ in range(rng.randint(1, 3)):
        part = rng.choice(["A", "C", "T", "A", "[AG]", "."])
        if depth < 2 and rng.random() < 0.35:
            part = (
                f"({'|'.join(random_expression(rng, depth + 1) for _ in range(rng.randint(1, 2)))})"
            )
        counts = ["", "", "", "?", "{2}", "{1,2}"] + ["{1,}", "{0,}", "{2,}"] * (
            "," not in part and "?" not in part and "|" not in part
        )
        parts.append(part + rng.choice(counts))
    return "".join(parts)


def fewest_mismatches(pattern, word, allowed):
    if re.fullmatch(pattern, word):
        return 0
    changed = (word[:at] + base + word[at + 1 :] for at in range(len(word)) for base in "ACGT")
    return 1 if allowed and any(re.fullmatch(pattern, each) for each in changed) else None


@pytest.mark.parametrize("seed", range(80))
@pytest.mark.usefixtures("small_batches")
def test_expressions_against_pythons_own(seed, rng, saved, monkeypatch):
    monkeypatch.setattr(expressions, "_MOST_FORMS", rng.choice([1, 16]))
    patterns = [rng.choice("AC") + random_expression(rng) + "C" for _ in range(2)]
    patterns, allowed = list(dict.fromkeys(patterns)), seed % 3 == 0
    records = [(name, bases(rng, 14, "AACTG")) for name in "ab"]
    expected = []
    for name, text in records:
        for start in range(len(text)):
            for end in range(start + 1, len(text) + 1):
                for pattern in patterns:
                    for strand, turn in (("+", str), ("-", oracle.reverse_complement)):
                        word = turn(text[start:end])
                        if (count := fewest_mismatches(pattern, word, allowed)) is not None:
                            expected.append((name, start, end, strand, pattern, count, word))
    found = motifscan.find(saved(records), patterns, mismatches=int(allowed), **any_cut(rng))
    assert rows(found) == expected


@pytest.mark.parametrize("engine", ENGINES)
def test_an_open_count_reaches_as_far_as_the_span(engine):
    found = motifscan.find({"s": "T" + "CAG" * 3400}, "T(CAG){10,}", engine=engine, chunk_size=999)
    assert found["end"].tolist() == list(range(31, 10_001, 3))


def test_an_expression_that_is_its_own_reverse_complement_is_found_once():
    assert motifscan.find({"s": "GATATC"}, "G(AT)+C")["strand"].tolist() == ["."]


def test_any_text_is_a_pattern_or_our_own_error(rng):
    parts = [
        *"AACGTN()[]{}|?*+,-/^.x1239 rm'",
        "5'",
        "/5Phos/",
        "(?",
        "\\",
        "\u00b2",
        "99999999999",
    ]
    accepted = 0
    for _ in range(4000):
        text = "".join(rng.choices(parts, k=rng.randint(0, 9)))
        try:
            motifscan.stream.find({"s": "A"}, text).close()
            accepted += 1
        except motifscan.UsageError as error:
            assert "pattern" in str(error)
    assert 100 < accepted < 3000


def test_enzymes():
    found = motifscan.find({"s": "GAATTCGAGACC"}, enzyme=["ecori", "BsaI-HFv2"])
    assert [row[1:5] for row in found] == [(0, 6, ".", "EcoRI"), (6, 12, "-", "BsaI")]
    with pytest.raises(motifscan.UsageError, match="did you mean EcoRI"):
        motifscan.find({"s": "A"}, enzyme="EcoR1")
