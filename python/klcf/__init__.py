"""Exact matches with k mismatches, and the identity of whole genomes.

Each function gives what the klcf command of the same job gives, with the same column names.
Coordinates are 0-based and half-open, within the record, on the forward strand.
"""

import inspect as _inspect

from . import _collections, _core, _options
from ._assays import Assay, pcr, read_assays, unique
from ._collections import aligned_matrix, ani, cluster, distance_matrix, distances, pack
from ._core import DataWarning, Error, UsageError
from ._genome import Genome, Record, read_genome, read_genomes, read_records
from ._inputs import InputFile, read_list
from ._pairs import Index, align, collection_statistics, distance, identity, longest_match, matches, matching_statistics
from ._patterns import Pattern, find, read_patterns
from ._results import (Alignment, CollectionStatistics, Distance, DistanceMatrix, Identity, Match, MatchingStatistics,
                       Table)
from ._snps import Core, SnpCalls, read_mask, snps
from ._trees import tree, tree_plot

__version__: str = _core.version

__all__ = [
    "Alignment", "Assay", "CollectionStatistics", "Core", "DataWarning", "Distance", "DistanceMatrix", "Error",
    "Genome", "Identity", "Index", "InputFile", "Match", "MatchingStatistics", "Pattern", "Record", "SnpCalls", "Table",
    "UsageError", "align", "aligned_matrix", "ani", "cluster", "collection_statistics", "distance", "distance_matrix",
    "distances", "find", "identity", "longest_match", "matches", "matching_statistics", "pack", "pcr", "read_assays",
    "read_genome", "read_genomes", "read_list", "read_mask", "read_patterns", "read_records", "snps", "tree",
    "tree_plot", "unique",
]

# Pickles and help() name the public place of each, which will not change.
for _name in __all__:
    globals()[_name].__module__ = __name__
    if _inspect.isfunction(globals()[_name]):
        _options.show_keywords(globals()[_name], _collections.prepare, _options.new_request)
_options.show_keywords(Index.__init__)
