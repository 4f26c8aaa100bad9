"""What the streaming functions return."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Self

from motifscan.paths import PathLike
from motifscan.pipeline import writing
from motifscan.pipeline.scan import Scan
from motifscan.rows.columns import to_array
from motifscan.writers.destination import Output

if TYPE_CHECKING:
    from motifscan.rows.table import Table


class Stream:
    """The results of a scan as a series of Tables, for results too large to hold.

    It can be read once. Use it in a `with` block to stop the workers when you leave it early.
    """

    def __init__(self, scan: Scan) -> None:
        self._scan = scan

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(self._scan.schema)

    def __iter__(self) -> Iterator["Table"]:
        from motifscan.rows.table import Table

        return self._scan.results(
            lambda rows: [Table({name: to_array(rows.columns[name]) for name in self.columns})]
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._scan.close()

    def write(
        self,
        output: Output = None,
        *,
        format: str | None = None,
        header: bool = True,
        plot: PathLike | None = None,
    ) -> None:
        """Write the rows as the command does: to a path, a binary file or standard output."""
        with self:
            writing.write(self._scan, output, format, header, plot)
