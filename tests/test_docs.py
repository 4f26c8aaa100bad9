"""The documented commands run, and print what the docs say."""

import gzip
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import MATRIX, ROOT, SAMPLE, fastq, genbank

from motifscan import limits
from motifscan.cli import commands

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def blocks(language):
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(
            re.findall(f"```{language}\n(.*?)```", page.read_text(), re.S)
        )
    ]


@pytest.fixture
def shell(tmp_path, write):
    """Runs a script among stand-ins for the user's files."""
    (tmp_path / "data").symlink_to(SAMPLE.parent)
    (tmp_path / "genomes").mkdir()
    for name in ("genome", "promoter", "promoters", "gene", "contigs", "genomes/one"):
        (tmp_path / f"{name}.fa").symlink_to(SAMPLE)
    reads = fastq([("read", "TTGCCAAGTCCTTC" + "CAG" * 21 + "CAACAGCCGCCACCG")]).encode()
    for name, content in {
        "reads.fq.gz": gzip.compress(reads),
        "amplicons.fq.gz": gzip.compress(reads),
        "genome.fa.gz": gzip.compress(b">s\nACGT\n"),
        "plasmid.gb": genbank([("p", "TTCAAGAA")]),
        "primers.csv": "forward,CAAGTCCTTC\n",
        "pairs.csv": "name,forward,reverse\nx,GAACAAGTCCGGGCATATGT,ACATATGCCCGGACTTGTTC\n",
        "peaks.bed": "PCNA\t10000\t12000\n",
        "genes.gtf": 'PCNA\tx\tgene\t9000\t15000\t.\t+\t.\tgene_name "PCNA";\n',
        "motifs.meme": MATRIX.read_text(),
        MATRIX.name: MATRIX.read_text(),
    }.items():
        write(content, name)

    def shell(script, program=("bash", "-e", "-o", "pipefail", "-c")):
        if "mpiexec" in script and not shutil.which("mpiexec", path=PATH):
            pytest.skip("there is no mpiexec")
        done = subprocess.run(
            [*program, script.replace("scripts/run", "motifscan")],
            cwd=tmp_path,
            env=os.environ | {"PATH": PATH},
            input="",
            capture_output=True,
            text=True,
            timeout=200,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return shell


@pytest.mark.parametrize("block", blocks("console"))
def test_shown_output_is_real(block, shell):
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.M):
        assert shell(command) == shown


@pytest.mark.parametrize("block", blocks("sh"))
def test_commands_succeed(block, shell):
    shell(block)


@pytest.mark.parametrize("block", blocks("python"))
def test_programs_succeed(block, shell):
    shell(block, program=(sys.executable, "-c"))


@pytest.mark.parametrize("command", [commands, *commands.commands.values()], ids=lambda c: c.name)
def test_the_examples_of_help_succeed(command, shell):
    shell(command.epilog.partition("Examples:")[2])


def test_every_option_and_limit_is_documented():
    page = (ROOT / "docs" / "commands.md").read_text()
    flags = {flag for c in commands.commands.values() for p in c.params for flag in p.opts}
    entries = {
        word for entry in re.findall(r"^\| `(-.*?)`", page, re.M) for word in re.split(",? ", entry)
    }
    assert {flag for flag in flags if flag.startswith("-")} - entries == set()
    for limit in (limits.PATTERN_SPAN, limits.PROBES, limits.MISMATCHES, limits.WORKERS):
        assert f"| {limit:,}" in page


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [title.lower().replace("'", "").replace(" ", "-") for title in titles]
