"""The options that many functions share, and their checks."""

import enum
import functools
import inspect
import operator
import os
import sys
from collections.abc import Callable, Mapping
from typing import Literal, SupportsIndex, TypeAlias, TypedDict, TypeVar, Unpack, get_args

from . import _core

Path: TypeAlias = str | os.PathLike[str]
Alphabet: TypeAlias = Literal["auto", "dna", "protein", "bytes"]
Strand: TypeAlias = Literal["both", "forward"]
Metric: TypeAlias = Literal["acs", "jc", "ani", "log-acs"]
Scoring: TypeAlias = Literal["auto", "anim", "anib"]
Engine: TypeAlias = Literal[
    "auto", "scalar", "constant-space", "lce", "suffix-tree", "queue", "bitslice", "seed", "sweep", "join"
]
Isa: TypeAlias = Literal["auto", "sse2", "avx2", "avx512", "neon"]
Columns: TypeAlias = Mapping[str, str | int]
Progress: TypeAlias = Callable[[int], object]
Choice = TypeVar("Choice", bound=enum.Enum)


class RunOptions(TypedDict, total=False):
    """How a call runs. None of these changes its result."""

    threads: int | None
    engine: Engine
    isa: Isa
    progress: Progress | None


def count(option: str, value: SupportsIndex, least: int = 0, most: int = sys.maxsize) -> int:
    """Values above `most` mean the same as it."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{option} must be an integer, not {value!r}") from None
    if number < least:
        raise _core.UsageError(f"{option} must be at least {least}, not {number}")
    return number if number < most else most


def choice(option: str, kind: type[Choice], name: str) -> Choice:
    try:
        return kind[name]
    except KeyError:
        raise _core.UsageError(f"{option} must be one of {', '.join(kind.__members__)}, not {name!r}") from None


def alphabet_named(name: Alphabet) -> _core.Alphabet | None:
    return None if name == "auto" else choice("alphabet, unless auto,", _core.Alphabet, name)


def scoring_named(name: Scoring) -> _core.Scoring:
    return choice("scoring", _core.Scoring, name)


def memory_bytes(memory: int | None) -> int:
    return 0 if memory is None else count("memory", memory, 1)


def replicate_count(bootstrap: int) -> int:
    return count("bootstrap", bootstrap, 0, 2**32)


def named_columns(columns: Columns | None) -> list[tuple[str, str]]:
    """Each role's column is a heading, or a number from 1."""
    return [(role, str(column)) for role, column in (columns or {}).items()]


def measure(metric: Metric, sample: int | None) -> _core.Measure:
    return _core.Measure(choice("metric", _core.Metric, metric), 0 if sample is None else count("sample", sample, 2))


def refuse_keywords(unknown: Mapping[str, object]) -> None:
    usual = {"k": "mismatches", "t": "threads", "n_jobs": "threads", "length": "min_length", "strands": "strand"}
    for name in unknown:
        advice = f"klcf calls it {usual[name]!r}" if name in usual else "help() lists the keywords of each function"
        raise TypeError(f"unexpected keyword argument {name!r}; {advice}")


def show_keywords(function: Callable[..., object], *sources: Callable[..., object]) -> None:
    """Puts in the signature, for help() and editors, the keywords that its ** passes on to the sources."""
    signature = inspect.signature(function)
    *own, rest = signature.parameters.values()
    if rest.kind is not rest.VAR_KEYWORD:
        return
    passed_on = getattr(next(iter(get_args(rest.annotation)), None), "__annotations__", {})
    more = [parameter for source in sources for parameter in inspect.signature(source).parameters.values()
            if parameter.name in passed_on]
    function.__signature__ = signature.replace(parameters=own + more)  # type: ignore[attr-defined]


def request(mismatches: int = 0, strand: Strand = "both", /, **run: Unpack[RunOptions]) -> _core.Request:
    """Calls on short sequences would spend a tenth of their time here, were the usual requests not kept."""
    return (kept_request if run.get("progress") is None else new_request)(mismatches, strand, **run)


def new_request(mismatches: int, strand: Strand, /, *, threads: int | None = None, engine: Engine = "auto",
                isa: Isa = "auto", progress: Progress | None = None, **unknown: object) -> _core.Request:
    refuse_keywords(unknown)
    return _core.Request(count("mismatches", mismatches), choice("strand", _core.Strands, strand),
                         choice("engine", _core.Engine, engine), choice("isa", _core.Isa, isa),
                         0 if threads is None else count("threads", threads, 1, 1 << 16), progress)


kept_request = functools.lru_cache(typed=True)(new_request)
