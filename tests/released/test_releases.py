"""Programs and files made with any release keep working. docs/contributing.md tells how to add."""

import io
import pickle

import pytest
import recording
from recording import RELEASES, call, described, transcript, working_copy

import motifscan

every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def recorded(name, prompt):
    return [
        pytest.param(release, typed, answer, id=f"{release.name} {typed[:70]}")
        for release in RELEASES
        for typed, answer in transcript(release / name, prompt)
    ]


@pytest.mark.parametrize(("release", "command", "answer"), recorded("commands.txt", "$"))
def test_a_command_prints_the_same_bytes_and_status(release, command, answer, tmp_path):
    assert recording.command_result(command, working_copy(release, tmp_path)) == answer


@pytest.mark.filterwarnings("ignore::motifscan.InputWarning")
@pytest.mark.parametrize(("release", "text", "answer"), recorded("calls.txt", ">>>"))
def test_a_call_gives_the_same_columns_types_and_rows(release, text, answer, monkeypatch):
    monkeypatch.chdir(release / "files")
    assert described(call(text)) == answer
    with call(text, motifscan.stream) as stream:
        assert [tuple(row) for part in stream for row in part] == list(map(tuple, call(text)))


@every_release
def test_every_name_and_keyword_is_still_there(release):
    names = set((release / "names.txt").read_text().splitlines())
    assert names and names - set(recording.public_names()) == set()


@every_release
def test_a_pickled_table_opens_whole(release, monkeypatch):
    monkeypatch.chdir(release / "files")
    table = pickle.loads((release / "table.pickle").read_bytes())
    assert type(table) is motifscan.Table and len(table[1:].to_pandas()) == len(table) - 1 > 0
    assert described(table) == described(call(recording.PICKLED_CALL))
    assert described(pickle.loads(pickle.dumps(table))) == described(table)


def test_a_stream_is_written_as_the_command_prints():
    motifscan.stream.find({"s": "GAATTC"}, "GAATTC").write(
        file := io.BytesIO(), format="bed", header=False, plot=None
    )
    assert file.getvalue() == b"s\t0\t6\tGAATTC\t0\t.\n"
