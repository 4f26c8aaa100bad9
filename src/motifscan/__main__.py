"""The entry point of the command."""

import gc
import os
import sys

from motifscan.errors import MotifscanError, require_supported_system


def main() -> None:
    try:
        require_supported_system()
    except MotifscanError as error:
        sys.exit(f"motifscan: error: {error}")
    # Both shorten the imports, which are most of a small run. cli/run.py turns collecting on again.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()
    try:
        from motifscan import cli
    except KeyboardInterrupt:
        os._exit(130)
    cli.main()


if __name__ == "__main__":
    main()
