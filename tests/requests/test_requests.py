"""An option is a flag, a keyword and a field, with one name and one default."""

import dataclasses
import inspect

import pytest

import motifscan
from motifscan.cli import commands
from motifscan.requests.common import Options, Request

ABOUT_WRITING = {"output", "format", "no_header", "plot", "quiet", "verbose", "list_loci"}


def request_of(name):
    module = __import__(f"motifscan.requests.{name}", fromlist=["*"])
    return getattr(module, f"{name.capitalize()}Request")


@pytest.mark.parametrize("name", commands.commands)
def test_flags_keywords_and_fields_agree(name):
    flags = {parameter.name for parameter in commands.commands[name].params} - ABOUT_WRITING
    keywords = inspect.signature(getattr(motifscan, name)).parameters
    fields = {field.name: field.default for field in dataclasses.fields(request_of(name))}
    assert flags == set(keywords) == set(fields)
    for keyword in keywords.values():
        assert keyword.default in (keyword.empty, fields[keyword.name])


@pytest.mark.parametrize("name", commands.commands)
def test_every_keyword_reaches_its_field(name, monkeypatch):
    monkeypatch.setattr(motifscan.stream, "Scan", lambda request: request)
    given = {field.name: object() for field in dataclasses.fields(request_of(name))}
    assert vars(getattr(motifscan.stream, name)(**given)._scan) == given


def test_the_common_keywords_are_the_common_fields():
    fields = {field.name: field.type for field in dataclasses.fields(Request)}
    assert fields == Options.__annotations__ | {"inputs": fields["inputs"]}


def test_a_request_cannot_be_changed():
    with pytest.raises(dataclasses.FrozenInstanceError):
        request_of("find")(inputs="a.fa").mismatches = 1
