"""What the functions return. All of it is read-only, and can be pickled."""

import dataclasses
import importlib
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._options import Metric


class Match(NamedTuple):
    """Two substrings of equal length. With length 0 there is no match, and the names are "."."""

    length: int
    mismatches: int
    strand: str
    name1: str
    start1: int
    end1: int
    name2: str
    start2: int
    end2: int


class Distance(NamedTuple):
    """The value of one pair, or nan. The figures that its metric does not give are 0."""

    value: float
    mean_ms1: float
    mean_ms2: float
    lcf_length: int
    stderr: float
    aligned_fraction1: float
    aligned_fraction2: float


class SixFigures(NamedTuple):
    ani: float
    aligned_fraction1: float
    aligned_fraction2: float
    total_ani: float
    snps: int
    jc: float


class Identity(SixFigures):
    """The figures of one pair's alignment. They are estimates, as any aligner's are.

    It unpacks into six. Like the later fields of os.stat_result, sites is reached only by name.
    """

    _sites: int = 0

    def __new__(cls, ani: float, aligned_fraction1: float, aligned_fraction2: float, total_ani: float, snps: int,
                jc: float, sites: int = 0) -> Self:
        self = super().__new__(cls, ani, aligned_fraction1, aligned_fraction2, total_ani, snps, jc)
        self._sites = sites
        return self

    @property
    def sites(self) -> int:
        """The columns that snps and jc are counted over."""
        return self._sites


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    view = array.view()
    view.flags.writeable = False
    return view


WITNESS = np.dtype({"names": ["record", "start", "reverse"], "formats": ["u4", "u4", "?"], "itemsize": 12,
                    "offsets": [0, 4, 8]})


@dataclasses.dataclass(frozen=True, eq=False)
class MatchingStatistics:
    """One entry for each position of the query, record after record.

    If asked for, witnesses says where each match lies in the target: the index of its "record", its
    "start", and whether it is on the "reverse" strand. All three are 0 where the length is.
    """

    lengths: NDArray[np.uint32]
    witnesses: NDArray[np.void] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "lengths", read_only(self.lengths))
        if self.witnesses is not None:
            object.__setattr__(self, "witnesses", read_only(self.witnesses))

    def __len__(self) -> int:
        return len(self.lengths)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.lengths, dtype) if copy else np.asarray(self.lengths, dtype)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.lengths, self.witnesses)


@dataclasses.dataclass(frozen=True, eq=False)
class DistanceMatrix:
    """The values of all pairs, as a square array. Those of the metric "ani" are identities in percent.

    After a bootstrap, replicates has a row for each pair, in the order of condensed(), and a column for each replicate.
    """

    values: NDArray[np.float64]
    names: tuple[str, ...]
    metric: Metric | Literal["snps", "share"] = "acs"
    replicates: NDArray[np.float32] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", read_only(np.asarray(self.values, np.float64)))

    def condensed(self) -> NDArray[np.float64]:
        """The distances as SciPy's linkage takes them. An ani of 95 becomes 0.05."""
        values: NDArray[np.float64] = self.values[np.triu_indices(len(self), 1)]
        return 1 - values / 100 if self.metric == "ani" else values

    def to_pandas(self) -> Any:
        """A DataFrame with the names as its index and its columns."""
        pandas = importlib.import_module("pandas")
        return pandas.DataFrame(self.values, index=list(self.names), columns=list(self.names), copy=True)

    def __len__(self) -> int:
        return len(self.names)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.values, self.names, self.metric, self.replicates)

    def __repr__(self) -> str:
        names = ", ".join(self.names[:6]) + (", ..." if len(self) > 6 else "")
        return f"<klcf.DistanceMatrix of {self.metric} for {len(self):,} genomes: {names}>\n{self.values}"


class Table(np.recarray[Any, np.dtype[np.record]]):
    """A NumPy record array with the columns of the program's table: table.ani, table[0].name1."""

    def __setstate__(self, state: Any, /) -> None:
        super().__setstate__(state)
        self.flags.writeable = False

    def __repr__(self) -> str:
        if self.ndim != 1 or self.dtype.names is None:
            return super().__repr__()
        shown = 10
        rows = [list(self.dtype.names)]
        rows += ([f"{v:.6g}" if isinstance(v, float) else str(v) for v in row] for row in self[:shown].tolist())
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([*lines, f"... {len(self):,} rows in all"] if len(self) > shown else lines)

    __str__ = __repr__


class Alignment(NamedTuple):
    """The blocks in the first genome's order, the parts of either that have no homologue, and the figures."""

    blocks: Table
    unaligned: Table
    identity: Identity


class CollectionStatistics(NamedTuple):
    """With witnesses, genomes says for each position which of the names has its match."""

    statistics: MatchingStatistics
    genomes: NDArray[np.uint32] | None
    names: tuple[str, ...]


def table_of(columns: Mapping[str, NDArray[Any] | list[str]]) -> Table:
    kinds = [(name, object if isinstance(column, list) else column.dtype) for name, column in columns.items()]
    rows = np.zeros(len(next(iter(columns.values()))), kinds)
    for name, column in columns.items():
        rows[name] = np.array(column, object) if isinstance(column, list) else column
    rows.flags.writeable = False
    return rows.view(Table)


def statistics_of(arrays: tuple[NDArray[np.uint32], NDArray[np.uint8]], witness: bool) -> MatchingStatistics:
    return MatchingStatistics(arrays[0], arrays[1].view(WITNESS) if witness else None)


def matrix_of(square: tuple[list[str], NDArray[np.float64], NDArray[np.float32]],
              metric: Metric | Literal["snps", "share"]) -> DistanceMatrix:
    names, values, drawn = square
    replicates = drawn.reshape(len(names) * (len(names) - 1) // 2, -1) if drawn.size else None
    return DistanceMatrix(values.reshape(len(names), len(names)), tuple(names), metric, replicates)
