"""The options that every command has, and those that several share."""

import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, BinaryIO, ClassVar, TypedDict, TypeVar, dataclass_transform, get_origin

from motifscan import limits
from motifscan.choices import ENGINES
from motifscan.errors import InputError, UsageError
from motifscan.paths import PathLike
from motifscan.requests import checks

Inputs = PathLike | BinaryIO | Mapping[str, Any] | Iterable[Any]
Patterns = str | Iterable[str] | Mapping[str, str]
Matrices = PathLike | Iterable[PathLike] | Mapping[str, Any]
Fields = TypeVar("Fields")


@dataclass_transform(frozen_default=True, kw_only_default=True, eq_default=False)
def request(cls: type[Fields]) -> type[Fields]:
    """Frozen, and made of keywords. A dataclass would compile its methods at every start."""
    own = [name for name, kind in cls.__annotations__.items() if get_origin(kind) is not ClassVar]
    made: Any = cls
    made._fields = frozenset([*getattr(cls, "_fields", ()), *own])
    made.__init__, made.__setattr__ = _take_keywords, _refuse_change
    return cls


def _take_keywords(self: Any, **given: Any) -> None:
    for name in given.keys() - self._fields:
        raise TypeError(f"got an unexpected keyword argument {name!r}")
    self.__dict__.update(given)  # the class has the defaults


def _refuse_change(self: Any, name: str, value: Any) -> None:
    raise AttributeError(f"a request cannot be changed, so neither can its {name}")


class Options(TypedDict, total=False):
    """The keywords that every public function takes: the fields of Request."""

    region: str | Iterable[str] | None
    regions: PathLike | None
    feature: str | Iterable[str] | None
    skip_masked: bool
    degap: bool
    reference: PathLike | None
    no_overlap: bool
    flanks: int | None
    genes: PathLike | None
    best: bool
    with_filename: bool
    threads: int | None
    cores: int | None
    mpi: bool
    chunk_size: int | str | None
    batches: int | None
    engine: str


@request
class Request:
    command: ClassVar[str]  # also the module of jobs/ whose `make_job` takes this request

    groupings: ClassVar[tuple[str, ...]] = ("record", "region")  # what --by takes

    inputs: Inputs
    region: str | Iterable[str] | None = None
    regions: PathLike | None = None
    feature: str | Iterable[str] | None = None
    skip_masked: bool = False
    degap: bool = False
    reference: PathLike | None = None
    no_overlap: bool = False
    flanks: int | None = None
    genes: PathLike | None = None
    best: bool = False
    by: str | None = None
    with_filename: bool = False
    threads: int | None = None
    cores: int | None = None
    mpi: bool = False
    chunk_size: int | str | None = None
    batches: int | None = None
    engine: str = "auto"

    def check(self) -> None:
        checks.at_most_one(threads=self.threads, cores=self.cores, mpi=self.mpi)
        checks.at_most_one(chunk_size=self.chunk_size, batches=self.batches)
        for name, workers in (("threads", self.threads), ("cores", self.cores)):
            if checks.is_given(workers):
                checks.whole(name, workers, 1, limits.WORKERS)
        if checks.is_given(self.batches):
            checks.whole("batches", self.batches, 1)
        if self.engine_name not in ("auto", *ENGINES):
            known = ", ".join(ENGINES)
            raise UsageError(f"there is no engine {self.engine!r}; there are auto, {known}")
        if self.regions is not None and not checks.is_path(self.regions):
            raise UsageError("regions takes the path of a file; give others as region='chr1:1-100'")
        if self.regions is None:
            checks.refuse(
                "chooses rows of a GFF3 or GTF file; give one with --regions", feature=self.feature
            )
        if self.flanks is not None:
            checks.whole("flanks", self.flanks, 0, limits.FLANKS)
        if self.genes is not None and not checks.is_path(self.genes):
            raise UsageError("genes takes the path of a file")
        if self.by is not None:
            checks.one_of("by", self.by, self.groupings)
        if self.by == "region" and not self.has_regions:
            raise UsageError("--by region needs --regions or --region")
        # A property checks the value that it parses.
        for name in dir(type(self)):
            if isinstance(getattr(type(self), name), cached_property):
                getattr(self, name)

    def side_files(self) -> list[Any]:
        """The values that may name a file to read, beside the inputs. Output must spare those."""
        return [self.regions, self.reference, self.genes]

    @property
    def engine_name(self) -> str:
        return self.engine or "auto"

    @property
    def has_regions_apart(self) -> bool:
        return self.by == "region"

    @property
    def has_regions(self) -> bool:
        return bool(self.region_texts) or self.regions is not None

    @cached_property
    def feature_types(self) -> list[str]:
        return checks.listed(self.feature)

    @cached_property
    def reference_path(self) -> str | None:
        if self.reference is None:
            return None
        if not checks.is_path(self.reference) or not os.path.isfile(self.reference):
            raise InputError(f"--reference {self.reference}: there is no such file")
        return os.path.abspath(self.reference)

    @cached_property
    def region_texts(self) -> list[str]:
        return checks.listed(self.region if checks.is_given(self.region) else None)

    @cached_property
    def chunk_bytes(self) -> int | None:
        if self.chunk_size is None or self.chunk_size is False:
            return None
        return checks.size("chunk_size", self.chunk_size)

    def require_engine(self, job: str, *able: str) -> None:
        if self.engine_name not in ("auto", *able):
            names = ", ".join(["auto", *able])
            raise UsageError(f"engine {self.engine} cannot {job}; these can do the job: {names}")


@request
class HitRequest(Request):
    """Of a command whose hits can be listed or counted."""

    circular: bool = False
    count: bool = False
    window: int | str | None = None

    @property
    def is_counting(self) -> bool:
        return bool(self.count) or self.window is not None

    @cached_property
    def window_bases(self) -> int | None:
        return None if self.window is None else checks.size("window", self.window, step=1000)
