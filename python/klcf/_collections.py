"""The functions on many genomes. Here a str is always a path, and never letters."""

import math
import os
import pathlib
import uuid
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Unpack

from . import _core
from ._inputs import Genomes, inputs
from ._options import (Alphabet, Columns, Metric, Path, RunOptions, Scoring, Strand, choice, count, measure,
                       memory_bytes, named_columns, replicate_count, request, scoring_named)
from ._results import DistanceMatrix, Table, matrix_of, table_of


class CollectionOptions(RunOptions, total=False):
    """How a collection is read and kept."""

    per_record: bool
    recursive: bool
    skip_empty: bool
    memory: int | None
    store: Path | None


def prepare(genomes: Genomes, query: Genomes | None = None, alphabet: Alphabet = "auto", mismatches: int = 0,
            strand: Strand = "both", query_per_record: bool = False, /, *, per_record: bool = False,
            recursive: bool = False, skip_empty: bool = False, memory: int | None = None, store: Path | None = None,
            **run: Unpack[RunOptions]) -> tuple[tuple[_core.Inputs, _core.Request], tuple[int, Path]]:
    """The first arguments of a call, and the last of its options."""
    how = request(mismatches, strand, **run)
    room = memory_bytes(memory), store or ""
    return (inputs(genomes, query, alphabet, per_record, recursive, skip_empty, memory, query_per_record), how), room


def thresholds(min_ani: float | None = None, min_aligned: float | None = None, min_total_ani: float | None = None,
               max_snps: int | None = None, min_aligned_both: float | None = None) -> _core.Thresholds:
    return _core.Thresholds(min_ani, min_aligned, min_total_ani,
                            None if max_snps is None else count("max_snps", max_snps), min_aligned_both)


def ani(genomes: Genomes, *, query: Genomes | None = None, min_ani: float | None = None,
        min_aligned: float | None = None, min_total_ani: float | None = None, max_snps: int | None = None,
        min_aligned_both: float | None = None, all: bool = False, scoring: Scoring = "auto", top: int | None = None,
        query_per_record: bool = False, **options: Unpack[CollectionOptions]) -> Table:
    """The related pairs, by alignment, as `klcf ani`. Its figures are estimates.

    Without min_total_ani, min_ani is 80 and min_aligned 0.15 by default. With all, every pair has a row.
    With query, the pairs are each of those genomes with each of the others, and with top only each
    query's best ones.
    """
    call, room = prepare(genomes, query, "auto", 0, "both", query_per_record, **options)
    limits = thresholds(min_ani, min_aligned, min_total_ani, max_snps, min_aligned_both)
    wanted = _core.AniOptions(limits, all, scoring_named(scoring), *room, 0 if top is None else count("top", top, 1))
    return table_of(_core.ani(*call, wanted))


def cluster(genomes: Genomes, *, min_ani: float | None = None, min_aligned: float | None = None,
            min_total_ani: float | None = None, max_snps: int | None = None, min_aligned_both: float | None = None,
            linkage: Literal["greedy", "single", "complete"] = "greedy",
            priority: Mapping[str, float] | Path | None = None,
            quality: Mapping[str, tuple[float, float]] | Path | None = None, min_completeness: float | None = None,
            max_contamination: float | None = None, keep: Table | Iterable[str] | Path = (),
            scoring: Scoring = "auto", columns: Columns | None = None, **options: Unpack[CollectionOptions]) -> Table:
    """Each genome with its representative, as `klcf cluster`.

    Without min_total_ani, min_ani is 95 and min_aligned 0.5 by default. priority is a file of scores, or a
    mapping from names to scores; the higher ones become representatives first. quality is CheckM's table, or a
    mapping from names to completeness and contamination. keep is an earlier result, its file, or some names.
    columns says where the files of priority and quality have things, as in {"name": 1, "score": "N50"}.
    """
    call, room = prepare(genomes, **options)
    wanted = _core.ClusterOptions(thresholds(min_ani, min_aligned, min_total_ani, max_snps, min_aligned_both),
                                  choice("linkage", _core.Linkage, linkage), scoring_named(scoring), *room,
                                  min_completeness, max_contamination)
    scores = path_in(priority) or {name: float(score) for name, score in items_of(priority) if not math.isnan(score)}
    qualities = path_in(quality) or {name: _core.Quality(*figures) for name, figures in items_of(quality)}
    names: Any = keep.representative if isinstance(keep, Table) else keep
    return table_of(_core.cluster(*call, wanted, scores, qualities, path_in(keep) or list(names),
                                  named_columns(columns)))


def path_in(value: object) -> pathlib.Path | None:
    return pathlib.Path(value) if isinstance(value, (str, os.PathLike)) else None


def items_of(mapping: Any) -> Iterable[tuple[str, Any]]:
    return () if mapping is None else mapping.items()


def pack(genomes: Genomes, path: Path, *, alphabet: Alphabet = "auto", per_record: bool = False,
         recursive: bool = False, skip_empty: bool = False, memory: int | None = None,
         **run: Unpack[RunOptions]) -> None:
    """Writes a collection as one new file, as `klcf pack`. Its path then serves wherever a folder's does."""
    target = pathlib.Path(path)
    if target.exists():
        raise _core.UsageError(f"{target} exists already; name another file, or remove it first")
    call, _ = prepare(genomes, None, alphabet, per_record=per_record, recursive=recursive, skip_empty=skip_empty,
                      memory=memory, **run)
    unfinished = target.with_name(f".klcf-{uuid.uuid4().hex}")
    try:
        with unfinished.open("xb") as file:
            _core.pack(*call, file.fileno())
            os.fsync(file.fileno())
        unfinished.rename(target)
    finally:
        unfinished.unlink(missing_ok=True)


def distances(genomes: Genomes, *, query: Genomes | None = None, metric: Metric = "acs", sample: int | None = None,
              max_distance: float | None = None, mismatches: int = 5, strand: Strand = "both",
              alphabet: Alphabet = "auto", **options: Unpack[CollectionOptions]) -> Table:
    """A row for each pair, as `klcf dist --format tsv`."""
    call, room = prepare(genomes, query, alphabet, mismatches, strand, **options)
    return table_of(_core.distances(*call, _core.DistanceOptions(measure(metric, sample), *room), max_distance))


def distance_matrix(genomes: Genomes, *, metric: Metric = "acs", sample: int | None = None, mismatches: int = 5,
                    strand: Strand = "both", alphabet: Alphabet = "auto", bootstrap: int = 0,
                    **options: Unpack[CollectionOptions]) -> DistanceMatrix:
    """The values of all pairs, as `klcf dist`. With bootstrap, its tree has supports from that many replicates."""
    call, room = prepare(genomes, None, alphabet, mismatches, strand, **options)
    wanted = _core.DistanceOptions(measure(metric, sample), *room)
    return matrix_of(_core.distance_matrix(*call, wanted, replicate_count(bootstrap)), metric)


def aligned_matrix(genomes: Genomes, *, distance: Literal["jc", "ani", "total-ani"] = "jc", scoring: Scoring = "auto",
                   bootstrap: int = 0, **options: Unpack[CollectionOptions]) -> DistanceMatrix:
    """The distances of all pairs by alignment, as `klcf ani --format phylip`: jc, or 1 less a share."""
    call, room = prepare(genomes, **options)
    wanted = _core.AniOptions(thresholds(), True, scoring_named(scoring), *room, 0)
    kind = choice("distance", _core.AniDistance, distance)
    square = _core.aligned_matrix(*call, wanted, kind, replicate_count(bootstrap))
    return matrix_of(square, "jc" if distance == "jc" else "share")
