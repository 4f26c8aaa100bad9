import os
import random

import pytest
from support import ROOT, fasta

# The tests keep out of the user's own cache.
os.environ.setdefault("MOTIFSCAN_CACHE_DIR", str(ROOT / ".pytest_cache" / "kernels"))
SEED = os.environ.get("MOTIFSCAN_TEST_SEED", "")


def pytest_addoption(parser):
    parser.addoption("--few-seeds", action="store_true", help="Run every fourth seeded case.")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--few-seeds"):
        items[:] = [
            i
            for i in items
            if not hasattr(i, "callspec") or i.callspec.params.get("seed", 0) % 4 == 0
        ]


@pytest.fixture(autouse=True)
def every_kernel_links(monkeypatch):
    """One that needs Numba's runtime would still run, but import Numba at every start."""
    from motifscan import native

    def link(code, link=native._link):
        try:
            return link(code)
        except RuntimeError:
            if "NUMBA_BOUNDSCHECK" in os.environ:  # a failed check raises
                raise
            pytest.fail("a kernel cannot be linked without Numba")

    monkeypatch.setattr(native, "_link", link)


@pytest.fixture(autouse=True)
def every_kernel_is_compiled_ahead(monkeypatch):
    from motifscan.native import Kernel, ahead

    def address(kernel, kinds, address=Kernel._address):
        if (kernel.name, kinds) not in ahead.variants():
            pytest.fail(f"add the line '{kernel.name} {kinds}' to native/variants.txt")
        return address(kernel, kinds)

    monkeypatch.setattr(Kernel, "_address", address)


@pytest.fixture
def rng(request):
    """Seeded by the test's name. Set MOTIFSCAN_TEST_SEED to try other input."""
    return random.Random(request.node.name + SEED)


@pytest.fixture
def write(tmp_path):
    def write(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def saved(rng, write):
    """Records as a FASTA file of any line width and line end."""
    return lambda records: write(
        fasta(records, rng.choice([1, 7, 60, 10**6]), rng.choice(["\n", "\n", "\r\n"]))
    )


@pytest.fixture
def small_batches(rng, monkeypatch):
    """Make every internal buffer and block overflow."""
    from motifscan.engines import search
    from motifscan.jobs import bins
    from motifscan.jobs.repeats import interrupted, stitching

    monkeypatch.setattr(search, "BATCH_HITS", 512)
    monkeypatch.setattr(search, "_CALL_NS", rng.choice([1, 10, 1e8]))
    monkeypatch.setattr(stitching, "_WORTH_SETTLING", rng.choice([0, 0, 4096]))
    monkeypatch.setattr(interrupted, "_WORTH_FOLDING", rng.choice([1, 2, 256]))
    monkeypatch.setattr(bins, "_BLOCK_WORDS", rng.choice([1, 20, 1 << 17]))
