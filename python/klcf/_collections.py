"""The functions on many genomes. Here a str is always a path, and never letters."""

import math
from collections.abc import Mapping
from typing import Literal, Unpack

from . import _core
from ._inputs import Genomes, inputs
from ._options import (Alphabet, Metric, Path, RunOptions, Scoring, Strand, choice, count, measure, request,
                       scoring_named)
from ._results import DistanceMatrix, Table, matrix_of, table_of


class CollectionOptions(RunOptions, total=False):
    """How a collection is read and kept."""

    per_record: bool
    recursive: bool
    skip_empty: bool
    memory: int | None
    store: Path | None


def prepare(genomes: Genomes, query: Genomes | None = None, alphabet: Alphabet = "auto", mismatches: int = 0,
            strand: Strand = "both", /, *, per_record: bool = False, recursive: bool = False, skip_empty: bool = False,
            memory: int | None = None, store: Path | None = None,
            **run: Unpack[RunOptions]) -> tuple[tuple[_core.Inputs, _core.Request], tuple[int, Path]]:
    """The first arguments of a call, and the last of its options."""
    how = request(mismatches, strand, **run)
    room = 0 if memory is None else count("memory", memory, 1), store or ""
    return (inputs(genomes, query, alphabet, per_record, recursive, skip_empty), how), room


def thresholds(min_ani: float | None = None, min_aligned: float | None = None, min_total_ani: float | None = None,
               max_snps: int | None = None) -> _core.Thresholds:
    return _core.Thresholds(min_ani, min_aligned, min_total_ani,
                            None if max_snps is None else count("max_snps", max_snps))


def ani(genomes: Genomes, *, query: Genomes | None = None, min_ani: float | None = None,
        min_aligned: float | None = None, min_total_ani: float | None = None, max_snps: int | None = None,
        all: bool = False, scoring: Scoring = "auto", **options: Unpack[CollectionOptions]) -> Table:
    """The related pairs, by alignment, as `klcf ani`. Its figures are estimates.

    Without min_total_ani, min_ani is 80 and min_aligned 0.15 by default. With all, every pair has a row.
    With query, the pairs are each of those genomes with each of the others.
    """
    call, room = prepare(genomes, query, **options)
    limits = thresholds(min_ani, min_aligned, min_total_ani, max_snps)
    wanted = _core.AniOptions(limits, all, scoring_named(scoring), *room)
    return table_of(_core.ani(*call, wanted))


def cluster(genomes: Genomes, *, min_ani: float | None = None, min_aligned: float | None = None,
            min_total_ani: float | None = None, max_snps: int | None = None,
            linkage: Literal["greedy", "single"] = "greedy", priority: Mapping[str, float] | Path | None = None,
            scoring: Scoring = "auto", **options: Unpack[CollectionOptions]) -> Table:
    """Each genome with its representative, as `klcf cluster`.

    Without min_total_ani, min_ani is 95 and min_aligned 0.5 by default. priority is a file of scores, or a
    mapping from names to scores; the higher ones become representatives first.
    """
    call, room = prepare(genomes, **options)
    wanted = _core.ClusterOptions(thresholds(min_ani, min_aligned, min_total_ani, max_snps),
                                  choice("linkage", _core.Linkage, linkage), scoring_named(scoring), *room)
    if priority is None or not hasattr(priority, "items"):
        return table_of(_core.cluster(*call, wanted, {}, priority))
    scores = {name: float(score) for name, score in priority.items() if not math.isnan(score)}
    return table_of(_core.cluster(*call, wanted, scores, None))


def distances(genomes: Genomes, *, query: Genomes | None = None, metric: Metric = "acs", sample: int | None = None,
              max_distance: float | None = None, mismatches: int = 5, strand: Strand = "both",
              alphabet: Alphabet = "auto", **options: Unpack[CollectionOptions]) -> Table:
    """A row for each pair, as `klcf dist --format tsv`."""
    call, room = prepare(genomes, query, alphabet, mismatches, strand, **options)
    return table_of(_core.distances(*call, _core.DistanceOptions(measure(metric, sample), *room), max_distance))


def distance_matrix(genomes: Genomes, *, metric: Metric = "acs", sample: int | None = None, mismatches: int = 5,
                    strand: Strand = "both", alphabet: Alphabet = "auto",
                    **options: Unpack[CollectionOptions]) -> DistanceMatrix:
    """The values of all pairs, as `klcf dist`."""
    call, room = prepare(genomes, None, alphabet, mismatches, strand, **options)
    return matrix_of(_core.distance_matrix(*call, _core.DistanceOptions(measure(metric, sample), *room)), metric)


def aligned_matrix(genomes: Genomes, *, scoring: Scoring = "auto",
                   **options: Unpack[CollectionOptions]) -> DistanceMatrix:
    """The jc of all pairs by alignment, as `klcf ani --format phylip`."""
    call, room = prepare(genomes, **options)
    wanted = _core.AniOptions(thresholds(), True, scoring_named(scoring), *room)
    return matrix_of(_core.aligned_matrix(*call, wanted), "jc")


def tree(matrix: DistanceMatrix, *, threads: int | None = None) -> str:
    """The neighbour-joining tree, as a line of Newick. A nan in the matrix is an Error."""
    metric = choice("metric", _core.Metric, "acs" if matrix.metric == "snps" else matrix.metric)
    return _core.tree(matrix.names, matrix.values, metric, request(threads=threads))
