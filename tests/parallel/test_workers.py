"""Threads, processes and MPI ranks give the same bytes, and none outlives a failure."""

import gzip
import os
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from support import COMMAND, MATRIX, SAMPLE, fastq, rows, run, wait_until

import motifscan
from motifscan.parallel import machine
from motifscan.parallel.threads import ThreadPool, in_flight

MPIEXEC = shutil.which("mpiexec", path=f"{Path(sys.executable).parent}:{os.environ['PATH']}")
needs_mpi = pytest.mark.skipif(not MPIEXEC, reason="there is no mpiexec")
needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")

JOBS = [
    "find -p CAGN(0,2)TTA -m 1 --circular",
    "find -p CAG --window 1K --with-filename",
    "p53 -m 2 --score",
    "repeats -p CA --summary",
    "repeats -p CAG --max-gap 3",
    "repeats",
    "repeats --locus all",
    "repeats --locus HTT --genotype",
    "kmers --preset regex-dna",
    "kmers -k 5 --top 9",
    "kmers -k 21 --canonical",
    "kmers -k 13 --by file --histogram",
    f"pwm --matrix {MATRIX}",
]


@pytest.fixture
def inputs(write):
    read = "TTGCCAAGTCCTTC" + "CAG" * 21 + "CAACAGCCGCCACCG"
    packed = write(gzip.compress(SAMPLE.read_bytes()[:99_000]), "part.gz")
    return [SAMPLE, packed, write(fastq([("read", read)]))]


@pytest.mark.parametrize("job", JOBS)
def test_every_kind_of_worker_prints_the_same_bytes(job, inputs):
    expected = run(*job.split(), *inputs, "-t", 1).stdout
    assert expected.count(b"\n") > 1
    arguments = [*job.split(), *inputs, "--chunk-size", "50K"]
    assert run(*arguments, "--cores", 2).stdout == expected
    assert run(*arguments, "--cores", 2, env={"MOTIFSCAN_START_METHOD": "spawn"}).stdout == expected
    if MPIEXEC:
        assert run(*arguments, "--mpi", prefix=[MPIEXEC, "-n", "3"]).stdout == expected


def test_48_threads(monkeypatch):
    monkeypatch.setattr(machine, "usable_cpus", lambda: 48)
    for scan in (motifscan.repeats, motifscan.kmers):
        assert rows(scan(SAMPLE, batches=500)) == rows(scan(SAMPLE, threads=1))


def test_the_pool_keeps_order_and_runs_no_further_ahead_than_its_bound():
    started, pool = [], ThreadPool(3)

    def task(number):
        started.append(number)
        yield from [number] * 2000

    for place, number in enumerate(pool.ordered(map(task, range(50)))):
        assert number == place // 2000 and max(started) < number + in_flight(3)
    pool.close()
    wait_until(lambda: not any(t.name == "motifscan" for t in threading.enumerate()))


def family(process):
    """The live processes of its session."""
    members = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, _, session = path.read_text().rpartition(")")[2].split()[:4]
        except (OSError, ValueError):
            continue
        if int(session) == process.pid and state != "Z":
            members.append(int(path.parent.name))
    return members


@pytest.fixture
def endless(tmp_path):
    """Starts a scan that never runs out of input, and waits until it has written rows."""
    started = []

    def start(*options):
        run("find", "-p", "GGATCC", input="GGATCC")
        (tmp_path / "out.tsv").write_text("as it was")
        feeder = subprocess.Popen(["yes", "GGATCC" + "A" * 99], stdout=subprocess.PIPE)
        command = [*COMMAND, "find", "-p", "GGATCC", "-o", tmp_path / "out.tsv", *options]
        process = subprocess.Popen(
            command,
            stdin=feeder.stdout,
            stderr=subprocess.PIPE,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        started.extend([feeder, process])
        wait_until(lambda: any(path.stat().st_size for path in tmp_path.glob(".motifscan*")))
        return process

    yield start
    for process in started:
        process.kill()
        process.communicate()


def assert_left_nothing(process, folder):
    wait_until(lambda: not family(process))
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [
        ("out.tsv", "as it was")
    ]


@needs_proc
@pytest.mark.parametrize("workers", ["--threads", "--cores"])
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_everything(workers, stop, endless, tmp_path):
    process = endless(workers, "2")
    (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)
    assert (process.wait(100), process.stderr.read()) == (128 + stop, b"")
    assert_left_nothing(process, tmp_path)


@needs_proc
def test_a_worker_that_dies_is_an_error(endless, tmp_path):
    process = endless("--cores", "2")
    os.kill(max(set(family(process)) - {process.pid}), signal.SIGKILL)
    assert process.wait(100) == 1 and b"a worker process died" in process.stderr.read()
    assert_left_nothing(process, tmp_path)


@needs_proc
def test_workers_end_when_their_parent_is_killed(endless):
    process = endless("--cores", "2")
    assert len(family(process)) >= 3
    process.kill()
    wait_until(lambda: not family(process))


@needs_mpi
@pytest.mark.parametrize("ranks", ["1", "2"])
def test_few_ranks(ranks):
    assert run("p53", SAMPLE, "--mpi", prefix=[MPIEXEC, "-n", ranks]).out == run("p53", SAMPLE).out


@needs_mpi
@pytest.mark.parametrize("fault", ["letter", "gzip", "missing", "option", "no --mpi"])
def test_a_failure_under_mpi_is_one_message(fault, write, tmp_path):
    text = SAMPLE.read_bytes()
    arguments, status, cause = {
        "letter": (["--mpi", write(text + b"AC?T\n", "a")], 1, "'?' is not a DNA letter"),
        "gzip": (["--mpi", write(gzip.compress(text)[:-99], "b")], 1, "cut short"),
        "missing": (["--mpi", tmp_path / "absent"], 1, "No such file"),
        "option": (["--mpi", "-m", "-1"], 2, "at least 0"),
        "no --mpi": ([], 2, "add --mpi"),
    }[fault]
    done = run("p53", SAMPLE, *arguments, prefix=[MPIEXEC, "-n", "3"], status=status)
    assert done.err.count("motifscan: error") == 1 and cause in done.err


@needs_mpi
def test_an_interrupt_under_mpi_leaves_no_draft(tmp_path):
    command = [*COMMAND, "repeats", "--mpi", "--chunk-size", "9", SAMPLE, "-o", tmp_path / "out"]
    with subprocess.Popen([MPIEXEC, "-n", "3", *command], stdin=subprocess.DEVNULL) as launcher:
        wait_until(lambda: os.listdir(tmp_path))
        launcher.terminate()
        launcher.wait(100)
    assert not os.listdir(tmp_path)


SLURM_STEP = {"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "4"}


@pytest.mark.parametrize("option", ["-m0", "--colour"])
def test_no_rank_of_a_task_farm_ends_without_a_word(option):
    done = run("p53", SAMPLE, option, env=SLURM_STEP | {"SLURM_PROCID": "3"}, status=2)
    assert "rank 3: error" in done.err and not done.out


@pytest.mark.parametrize(
    "variables",
    [{"SLURM_PTY_PORT": "4000"}, {"SLURM_PROCID": "3", "MOTIFSCAN_INDEPENDENT_RANKS": "1"}],
    ids=["interactive shell", "task farm"],
)
def test_a_rank_that_is_on_its_own_runs(variables):
    assert run("p53", SAMPLE, env=SLURM_STEP | variables).out.count("\n") == 6


@needs_mpi
@pytest.mark.parametrize("rank", ["0", "1"])
def test_an_mpi_library_that_does_not_match_the_launcher(rank):
    done = run("p53", "--mpi", SAMPLE, env=SLURM_STEP | {"SLURM_PROCID": rank}, status=2)
    assert "4 ranks were launched, but the MPI library sees 1" in done.err and not done.out


def test_without_mpi4py_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "mpi4py", None)
    with pytest.raises(motifscan.UsageError, match=r"pip install '\.\[mpi\]'"):
        motifscan.p53(SAMPLE, mpi=True)


def test_a_cgroup_limits_cpus_and_memory(monkeypatch, tmp_path, write):
    write("50000 100000\n", "cpu.max"), write("300000000\n", "memory.max")
    monkeypatch.setattr(machine, "_cgroups", lambda _: [str(tmp_path)])
    assert (machine.usable_cpus(), machine.usable_memory()) == (1, 300_000_000)
    write("200000000\n", "memory.high")
    assert machine.usable_memory() == 200_000_000
