"""SAM, BAM and CRAM, as htslib writes them."""

import http.server
import threading

import oracle
import pysam
import pytest
from support import any_cut, as_file, bases, fasta, rows, run

import motifscan
from motifscan.formats import sources

pytestmark = pytest.mark.kernels


def everything(source, **options):
    return rows(motifscan.find(source, "N", count=False, **options))


@pytest.fixture
def aligned(rng, write):
    """The reads as sequenced, their SAM file, and its reference."""
    reference = bases(rng, 500)
    lines, reads = ["@HD\tVN:1.6", "@SQ\tSN:ref\tLN:500"], []
    for number in range(30):
        flags, start = rng.choice([0, 16, 4, 256, 2048, 2064, 77, 141]), rng.randrange(300)
        stored = reference[start : start + rng.randint(1, 150)] + bases(
            rng, rng.randint(0, 3), "ANRC"
        )
        place = "*\t0\t0\t*" if flags & 4 else f"ref\t{start + 1}\t60\t{len(stored)}M"
        quality = rng.choice(["*", "I" * len(stored)])
        lines.append(f"r{number}\t{flags}\t{place}\t*\t0\t0\t{stored}\t{quality}\tXX:Z:a")
        if not flags & 0x900:
            reads.append(
                (f"r{number}", oracle.reverse_complement(stored) if flags & 16 else stored)
            )
    return (
        reads,
        write("\n".join(lines) + "\n", "a.sam"),
        write(fasta([("ref", reference)]), "ref.fa"),
    )


def converted(sam, ending, *options):
    path = sam.with_suffix(ending)
    pysam.view(*map(str, [*options, "-o", path, sam]), catch_stdout=False)
    return path


@pytest.mark.parametrize("seed", range(16))
def test_each_read_comes_once_and_as_sequenced(seed, aligned, rng, monkeypatch):
    monkeypatch.setattr(sources, "BLOCK_SIZE", rng.choice([37, 1 << 20]))
    monkeypatch.setattr(sources, "FIRST_BLOCK", 3)
    reads, sam, _ = aligned
    bam = converted(sam, ".bam", "-b")
    headless = sam.read_text().split("\n", 2)[2]
    for source in (sam, bam, as_file(bam.read_bytes()), as_file(headless.rstrip())):
        assert everything(source, **any_cut(rng) | {"chunk_size": 99}) == everything(dict(reads))


def test_cram_with_its_reference_or_needing_none(aligned, tmp_path):
    reads, sam, reference = aligned
    cram = converted(sam, ".cram", "-C", "-T", reference)
    alone = converted(sam, ".own.cram", "-C", "--output-fmt-option", "no_ref=1")
    moved = reference.rename(tmp_path / "moved.fa")
    before = sorted(tmp_path.iterdir())
    expected = everything(dict(reads))
    assert everything(cram, reference=moved) == everything(alone) == expected
    assert everything(as_file(cram.read_bytes()), reference=moved) == expected
    assert sorted(tmp_path.iterdir()) == before


def test_a_missing_reference_is_named_and_never_downloaded(aligned, write):
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    _, sam, reference = aligned
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        sam.write_text(sam.read_text().replace("LN:500", f"LN:500\tUR:{url}/ref.fa"))
        cram = converted(sam, ".cram", "-C", "-T", reference)
        reference.unlink()
        for options in ([], ["--reference", write(">other\nACGT\n", "other.fa")]):
            done = run("kmers", cram, *options, env={"REF_PATH": f"{url}/%s"}, status=1)
            assert "--reference" in done.err and done.err.count("\n") == 1
        server.shutdown()
    assert not asked


@pytest.mark.parametrize(
    ("ending", "cuts"), [(".bam", (28, 40)), (".cram", (38, 99)), (".sam", (170,))]
)
def test_a_cut_file_is_an_error(ending, cuts, aligned, write):
    _, sam, reference = aligned
    sam.write_text(sam.read_text() + f"z\t4\t*\t0\t0\t*\t*\t0\t0\t{'A' * 200}\t{'I' * 200}\n")
    data = (sam if ending == ".sam" else converted(sam, ending, "-T", reference)).read_bytes()
    for cut in cuts:
        with pytest.raises(motifscan.InputError, match="cut short"):
            motifscan.kmers(write(data[:-cut]), reference=reference)
