"""The name of a file, as the public functions take it."""

import os

PathLike = str | os.PathLike[str]
