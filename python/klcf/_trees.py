"""Neighbour-joining trees."""

from collections.abc import Iterable

import numpy as np

from . import _core
from ._options import choice, request
from ._results import DistanceMatrix


def text_of_tree(matrix: DistanceMatrix, outgroup: str | Iterable[str], midpoint: bool, title: str | None,
                 threads: int | None) -> str:
    metric = choice("metric", _core.Metric, "acs" if matrix.metric in ("snps", "share") else matrix.metric)
    replicates = np.empty((0, 0), np.float32) if matrix.replicates is None else matrix.replicates
    names = [outgroup] if isinstance(outgroup, str) else list(outgroup)
    return _core.tree(matrix.names, matrix.values, metric, replicates, names, midpoint, title, request(threads=threads))


def tree(matrix: DistanceMatrix, *, outgroup: str | Iterable[str] = (), midpoint: bool = False,
         threads: int | None = None) -> str:
    """The neighbour-joining tree, as a line of Newick. A nan in the matrix is an Error.

    If the matrix was made with bootstrap, each inner node is labelled with its support in percent.
    The tree is unrooted, unless outgroup names some genomes or midpoint is set.
    """
    return text_of_tree(matrix, outgroup, midpoint, None, threads)


def tree_plot(matrix: DistanceMatrix, *, title: str = "", outgroup: str | Iterable[str] = (), midpoint: bool = False,
              threads: int | None = None) -> str:
    """That tree as SVG, with its names, its supports and a scale bar."""
    return text_of_tree(matrix, outgroup, midpoint, title, threads)
