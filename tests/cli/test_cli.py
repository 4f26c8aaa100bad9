"""The real command line: what it prints, and how it ends."""

import subprocess
import sys

import pytest
from support import COMMAND, ENGINES, SAMPLE, run

COMMANDS = ["find", "p53", "repeats", "kmers", "pwm"]
HALF = "GGGCTTGCCC"


def table(done):
    return [line.replace("\t", " ") for line in done.out.splitlines()]


@pytest.mark.parametrize(
    ("arguments", "text", "expected"),
    [
        ("find -p ATATC", ">s\nGATATATCG", ["s 1 5 - ATATC 0 ATATC", "s 4 8 + ATATC 0 ATATC"]),
        ("find -p AAGAA", ">s\nAAGAAGAA", ["s 1 5 + AAGAA 0 AAGAA", "s 4 8 + AAGAA 0 AAGAA"]),
        ("find -p AAGCTT", ">s\ncaagcttg", ["s 2 7 . AAGCTT 0 AAGCTT"]),
        ("find -p CCNG -p CCRG --strand forward", ">s\nCCNG", ["s 1 4 + CCNG 0 CCNG"]),
        ("find -p TYGGCA -m 1", ">s\nATCGACAA", ["s 2 7 + TYGGCA 1 TCGACA"]),
        ("find -p CTGCAG --circular", ">s\nAGTTTTCTGC", ["s 7 12 . CTGCAG 0 CTGCAG"]),
        (
            "find -p GGT --count",
            ">a 1\nGGT\n>a 2\nTT\n>\nACC",
            ["a GGT 1", "a GGT 0", "unnamed_3 GGT 1"],
        ),
        ("find -p GGT --window 4", ">s\nAAAGGTA", ["s 1 4 GGT 1", "s 5 7 GGT 0"]),
        ("find -p GGU --with-filename", "1 aag\n4 gu\n", ["unnamed_1 3 5 + GGU 0 GGT -"]),
        ("p53", f">a\n{HALF}{'N' * 13}{HALF}", [f"a 1 33 . 13 0 {HALF}{'N' * 13}{HALF}"]),
        ("p53", f">a\n{HALF}{'A' * 14}{HALF}\n>b\n{HALF}\n>c\n{'N' * 50}", []),
        ("p53 --half-sites", f">a\nT{HALF}", [f"a 2 11 . . 0 {HALF}"]),
        ("repeats -p CCG", ">s\nT" + "CGG" * 6, ["s 2 19 - CCG 6"]),
        ("repeats -p TTC", ">s\n" + "T" * 9 + "TTC" * 5, ["s 10 24 + TTC 5"]),
        ("repeats -p AC --summary", ">s\nACACTAC", ["s AC + 3 2 1", "s AC - 0 0 ."]),
        (
            "repeats -p CAG --max-gap 3",
            ">s\n" + "CAG" * 4 + "CAACAG",
            ["s 1 18 + CAG 5 4 (CAG)4CAA(CAG)1"],
        ),
        ("repeats", ">s\nC" + "T" * 14 + "G", ["s 2 15 + T 14 A"]),
        ("kmers -k 3", ">s\r\nGG\r\n" + "G" * 70_000 + "T\r\n", ["GGG 70000", "GGT 1"]),
        ("kmers -k 2 --canonical", ">s\nGATT", ["AA 1", "AT 1", "GA 1"]),
        ("kmers -k 1 --by record --histogram", ">a\nAAC\n>b\nT", ["a 1 1", "a 2 1", "b 1 1"]),
        ("kmers -p TG -p GTGT -p C --chunk-size 3", ">s\nTGTGTGTG", ["TG 4", "GTGT 2", "C 0"]),
        ("kmers", "", []),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_small_cases(arguments, text, expected):
    assert table(run(*arguments.split(), "--no-header", input=text)) == expected


def test_the_sample_has_what_its_readme_says():
    assert len(table(run("p53", "--no-header", SAMPLE))) == 5
    assert "\nPCNA\t10821\t10840\t" in run("p53", "-m", 2, "--spacer", 0, SAMPLE).out
    assert "CAG_run 5969 5998 + CAG 10" in table(run("repeats", "-p", "CAG", SAMPLE))


def test_the_worked_example_of_riza_et_al():
    text, options = (
        "CTACTGCTGCTACATCTGCTGCTGAT",
        ["--engine", "kmp", "--chunk-size", 9, "--no-header"],
    )
    assert table(run("find", "-p", "ATCT", *options, input=text))[0].split()[1] == "14"
    assert table(run("repeats", "-p", "CTG", "--summary", *options, input=text))[0].endswith(
        "+ 5 3 16"
    )


@pytest.mark.parametrize("job", ["p53", "repeats -p CAG --summary", "kmers --preset regex-dna"])
def test_every_engine_prints_the_same_bytes(job):
    outputs = {run(*job.split(), SAMPLE, "--engine", name).stdout for name in ["auto", *ENGINES]}
    assert len(outputs) == 1 and outputs.pop().count(b"\n") > 3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("find", "nothing to look for"),
        ("find -p ACXT", "position 3"),
        ("find -p A[^N]", "can match nothing"),
        ("find -p N(0,3)", "empty string"),
        ("find -p AN(10000)", "limit of 10,000"),
        ("find -p ACGT -m 1 --engine kmp", "auto, bitplane, dfa, coex"),
        ("find -p A -t 2 --cores 2", "do not go together"),
        ("find -p A -t 0", "at least 1"),
        ("find -p A -t 5000", "limit of 4,096"),
        ("find -p A --chunk-size big", "a size such as"),
        ("find -p A --count -f bed", "use tsv or jsonl"),
        ("find -p A --region s:9-2", "the start comes first"),
        ("find -p A --plot x.gif", ".png, .svg or .pdf"),
        ("p53 --spacer 9-2", "MIN-MAX"),
        ("p53 --colour", "No such option"),
        ("repeats --max-gap 3", "needs --pattern"),
        ("repeats --locus HD", "there are AR, HTT"),
        ("repeats --engine dfa", "auto, bitplane"),
        ("kmers -k 33", "limit of 32"),
        ("kmers -k 13 --min-count 0", "k = 12"),
        ("pwm", "with --matrix"),
        ("pwm -m 1", "a larger --pvalue"),
        ("repeats -m 1", "repeats has no option -m; to allow errors, add --imperfect"),
        ("repeats --locus Huntington", "HTT"),
        ("repeats --locus HTT,FXN", "repeat --locus for each"),
        ("find -p ACGTACGT --pam SpCas9", "--pam NGG for SpCas9"),
        ("find -p A --feature gene", "give one with --regions"),
        ("p53 --min-score 5", "--predict"),
        ("pcr -p ACGT", "give --forward and --reverse"),
        ("pcr --forward ACGT", "use find -p"),
    ],
)
def test_wrong_usage(arguments, cause):
    done = run(*arguments.split(), input=">s\nACGT\n", status=2)
    assert (
        cause in done.err and len(done.err.splitlines()) <= 2 + ("^" in done.err) and not done.out
    )


def test_a_faulty_pattern_is_pointed_at():
    message, mark = run("find", "-p", "GATJC", status=2).err.splitlines()
    assert message[mark.index("^")] == "J"


def test_an_enzymes_name_that_is_also_a_pattern_is_told():
    assert "give --enzyme BamHI" in run("find", "-p", "BamHI", input="GGATCC").err
    assert not run("find", "-p", "GGATCC", input="GGATCC").err


def test_notes_go_to_standard_error_unless_quiet():
    assert "--predict" in run("p53", input="ACGT").err
    assert run("p53", "-q", input="ACGT").err == run("p53", SAMPLE).err == ""
    assert "engine bitplane; threads: 1; 420,000 bases" in run("p53", "-v", "-t", 1, SAMPLE).err


def test_a_reader_that_leaves_early_is_no_error():
    command = [*COMMAND, "find", "-p", "N", SAMPLE]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(100), process.stderr.read()) == (0, b"")


def test_process_substitution_and_standard_input_together():
    script = '"$@" <(echo ">a"; echo GGT) - <<< GGTGGT'
    done = run("find", "-p", "GGT", "--count", "--no-header", prefix=["bash", "-c", script, "bash"])
    assert table(done) == ["a GGT 1", "unnamed_1 GGT 2"]


@pytest.mark.parametrize("command", COMMANDS)
def test_help_is_grouped_and_loads_nothing_heavy(command):
    done = run(command, "--help", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "click" in done.err and "numpy" not in done.err and "numba" not in done.err
    assert done.out.index(f"\nExamples:\n  motifscan {command} ") < done.out.index("\nOutput:\n")


def test_shell_completion():
    words = {"COMP_WORDS": "motifscan find --engine b", "COMP_CWORD": "3"}
    done = run(env={"_MOTIFSCAN_COMPLETE": "bash_complete", **words})
    assert done.out.split() == ["plain,bitplane", "plain,bap4bit"]


def test_a_warm_run_does_not_import_numba():
    run("p53", SAMPLE)
    imports = run("p53", SAMPLE, env={"PYTHONPROFILEIMPORTTIME": "1"}).err
    assert "llvmlite" in imports and "numba" not in imports


@pytest.mark.skipif(sys.platform != "linux", reason="other systems count memory otherwise")
@pytest.mark.parametrize(
    ("arguments", "megabytes"),
    [
        ("find -p N", 250),
        ("repeats -p A --summary", 250),
        ("repeats -p N", 250),
        ("repeats -p A --max-gap 100", 300),
        ("kmers -k 27 --memory 200M", 220),
    ],
)
def test_memory_is_bounded(arguments, megabytes, write, rng):
    path = write(b">s\n" + rng.randbytes(20_000_000).translate(b"ACGT" * 64))
    measure = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    options = [*arguments.split(), "-t", 2, "-o", "/dev/null"]
    run(*options, path)  # the compiler is a process of its own, which the limit is not for
    assert int(run(*options, path, prefix=[sys.executable, "-c", measure]).out) < megabytes * 1000


@pytest.mark.parametrize(
    ("arguments", "text", "status"),
    [
        ("kmers", ">\x7f\u009b31m\u202e\nAC!", 1),
        ("kmers", "LOCUS       \x1b[2J 9 bp DNA\nORIGIN\n 1 acgt\n//\n", 0),
        ("kmers --region x", "LOCUS       a\x9b2J 4 bp DNA\nORIGIN\n 1 acgt\n//\n", 1),
        ("kmers -o \x1b[2J/out", "ACGT", 1),
    ],
    ids=["error", "warning", "suggestion", "file name"],
)
def test_control_characters_do_not_reach_the_terminal(arguments, text, status):
    message = run(*arguments.split(), input=text, status=status).err
    assert "\\x" in message and message.rstrip("\n").isprintable()


def test_windows_is_refused_in_one_line():
    program = (
        "import runpy, signal, sys, os; sys.platform = 'win32';"
        "del signal.SIGHUP, os.register_at_fork; runpy.run_module('motifscan', run_name='__main__')"
    )
    done = subprocess.run([sys.executable, "-c", program, "--help"], capture_output=True, text=True)
    assert done.returncode == 1 and done.stderr.count("\n") == 1 and "WSL" in done.stderr
