"""What a release does, in a form that can be recorded once and compared ever after.

Run as a program, this fills in the folder of a new release from the motifscan that is installed.
"""

import inspect
import os
import pickle
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import motifscan

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/commands.txt"))
PICKLED_CALL = "find('a.fa', ['GATTACA', 'GAATTC'])"


def transcript(path, prompt):
    """Pairs of a line that was typed after the prompt, and the text that answered it."""
    _, *parts = re.split(f"^{re.escape(prompt)} (.*)\n", path.read_text("utf-8"), flags=re.M)
    return list(zip(parts[::2], parts[1::2], strict=True))


def working_copy(release, folder):
    return shutil.copytree(release, Path(folder, "release")) / "files"


def command_result(command, folder):
    """Standard output and the exit status. Messages are free to get better."""
    script = f'motifscan() {{ "$PYTHON" -m motifscan "$@"; }}; {command}'
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", script],
        cwd=folder,
        env=os.environ | {"PYTHON": sys.executable},
        input=b"",
        capture_output=True,
        timeout=200,
    )
    return f"{done.stdout.decode()}[exit {done.returncode}]\n"


def call(text, module=motifscan):
    return eval(f"module.{text}", {"module": module})


def described(table):
    """The columns with their types, then the rows."""
    lines = [" ".join(f"{name}:{table[name].dtype}" for name in table.columns)]
    for row in table:
        lines.append(" ".join(f"{v:.9g}" if isinstance(v, float) else repr(v) for v in row))
    return "".join(line + "\n" for line in lines)


def public_names():
    """A line for each public name, base class, member and parameter."""
    things = {name: getattr(motifscan, name) for name in motifscan.__all__}
    things |= {f"stream.{n}": getattr(motifscan.stream, n) for n in motifscan.stream.__all__}
    for name in ("Stream", "Table"):
        members = vars(things[name]).items()
        things |= {f"{name}.{n}": m for n, m in members if n[0] != "_" or n in _PROTOCOLS}
    for name, thing in things.items():
        yield name
        if inspect.isclass(thing):
            yield from (f"{name} is a {base.__name__}" for base in thing.__mro__[1:-1])
        elif inspect.isfunction(thing) and "__" not in name:
            for place, given in enumerate(inspect.signature(thing).parameters.values()):
                default = "" if given.default is given.empty else f"={given.default!r}"
                if given.kind == given.POSITIONAL_OR_KEYWORD:
                    yield f"{name} takes {given.name}{default} in place {place}"
                elif given.kind == given.KEYWORD_ONLY:
                    yield f"{name} takes {given.name}{default}"


_PROTOCOLS = ("__len__", "__getitem__", "__iter__", "__enter__", "__exit__")


def record(release):
    listing = [sys.executable, "-m", "motifscan", "repeats", "--list-loci"]
    (release / "catalogue.tsv").write_bytes(subprocess.check_output(listing))
    (release / "names.txt").write_text("".join(line + "\n" for line in public_names()))
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(files := working_copy(release, folder))
        for name, prompt, answer in (
            ("commands.txt", "$", lambda command: command_result(command, files)),
            ("calls.txt", ">>>", lambda text: described(call(text))),
        ):
            typed = [line for line, _ in transcript(release / name, prompt)]
            text = "".join(f"{prompt} {line}\n{answer(line)}" for line in typed)
            (release / name).write_text(text, "utf-8")
        (release / "table.pickle").write_bytes(pickle.dumps(call(PICKLED_CALL)))


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
