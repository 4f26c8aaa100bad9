"""An option is a flag, a keyword and a field, with one name and one default."""

import inspect

import pytest

import motifscan
from motifscan.cli import SCANS
from motifscan.requests.common import Options, Request

ABOUT_WRITING = {"output", "format", "no_header", "plot", "quiet", "verbose", "list_loci"}


def request_of(name):
    module = __import__(f"motifscan.requests.{name}", fromlist=["*"])
    return getattr(module, f"{name.capitalize()}Request")


@pytest.mark.parametrize("name", SCANS)
def test_flags_keywords_and_fields_agree(name):
    flags = {parameter.name for parameter in SCANS[name].params} - ABOUT_WRITING
    keywords = inspect.signature(getattr(motifscan, name)).parameters
    fields = {field: getattr(request_of(name), field, None) for field in request_of(name)._fields}
    assert flags == set(keywords) == set(fields)
    for keyword in keywords.values():
        assert keyword.default in (keyword.empty, fields[keyword.name])


@pytest.mark.parametrize("name", SCANS)
def test_every_keyword_reaches_its_field(name, monkeypatch):
    monkeypatch.setattr(motifscan.stream, "Scan", lambda request: request)
    given = {field: object() for field in request_of(name)._fields}
    assert vars(getattr(motifscan.stream, name)(**given)._scan) == given


def test_the_common_keywords_are_the_common_fields():
    fields = {name: Request.__annotations__[name] for name in Request._fields}
    del fields["inputs"], fields["by"]  # what `by` takes differs among the commands
    assert fields == Options.__annotations__


def test_a_request_cannot_be_changed():
    with pytest.raises(AttributeError, match="cannot be changed"):
        request_of("find")(inputs="a.fa").mismatches = 1
