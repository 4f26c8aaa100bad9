"""Imports point one way."""

import ast
import graphlib
import re
import tomllib

import pytest
from support import ROOT

SOURCE = ROOT / "src" / "motifscan"
MAY_IMPORT = {  # beside the modules at the top, and a kernel's constants
    "cli": {"chunker", "jobs", "native", "parallel", "pipeline", "requests", "sheets", "writers"},
    "pipeline": {
        *("chunker", "formats", "jobs", "parallel", "plots", "requests", "rows", "sheets"),
        "writers",
    },
    "plots": {"chunker", "jobs", "patterns", "requests", "rows"},
    "jobs": {
        "chunker",
        "formats",
        "engines",
        "native",
        "parallel",
        "patterns",
        "requests",
        "rows",
        "sheets",
    },
    "engines": {"chunker", "native", "patterns"},
    "writers": {"formats", "jobs", "native", "patterns", "rows", "sheets"},
    "rows": {"chunker", "native"},
    "sheets": {"patterns", "requests"},
    "chunker": {"formats", "native"},
    "formats": {"native"},
    "native": {"kernels"},
    "requests": {"patterns"},
    "parallel": set(),
    "patterns": set(),
    "kernels": set(),
}


def imports(room):
    for path in (SOURCE / room).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_the_rooms_form_no_circle():
    rooms = {path.parent.name for path in SOURCE.glob("*/__init__.py")}
    assert set(graphlib.TopologicalSorter(MAY_IMPORT).static_order()) == rooms


@pytest.mark.parametrize("room", MAY_IMPORT)
def test_a_room_imports_only_what_lies_below_it(room):
    names = [name.split(".") for name in imports(room) if "kernels.protocol" not in name]
    rooms = {name[1] for name in names if name[0] == "motifscan"} & MAY_IMPORT.keys()
    assert rooms - {room} <= MAY_IMPORT[room]
    libraries = {name[0] for name in names}
    assert "click" not in libraries or room == "cli"
    assert "numba" not in libraries or room in ("kernels", "native")


def test_the_libraries_whose_private_parts_we_use_are_bounded():
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    bounded = {re.split("[<>]", each)[0] for each in needed if ",<" in each}
    assert bounded >= {"numba", "llvmlite"}
