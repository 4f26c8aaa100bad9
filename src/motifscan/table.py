"""Where the pickles of version 1.0 look for Table."""

from motifscan.rows.table import Table

__all__ = ["Table"]
