"""The command that fills the cache of kernels."""

import click

from motifscan.parallel import machine

_EXAMPLES = """\b
Examples:
  motifscan compile
"""


@click.command("compile", epilog=_EXAMPLES)
def command() -> None:
    """Compile everything now, so that no scan has to.

    The first scan of each kind compiles what it needs, which takes a few seconds. Run this once
    when you build a container image, or before you start many jobs on a cluster. The code goes to
    the folder that MOTIFSCAN_CACHE_DIR names, or else to your own cache folder.
    """
    from tqdm import tqdm

    from motifscan.native import ahead, cache

    compiled = ahead.compile_missing(min(machine.usable_cpus(), 8))
    shown = tqdm(compiled, "compiling", len(ahead.variants()), False, unit="kernel", disable=None)
    click.echo(f"motifscan: {sum(1 for _ in shown)} kernels are in {cache.folder()}", err=True)
