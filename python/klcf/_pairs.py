"""The functions on two sequences. Here a str is letters, unless it cannot be and names a file."""

from typing import Any, Never, Unpack

from . import _core
from ._genome import Genome, Sequence, encoded, encoded_pair, wrapped
from ._inputs import Genomes, inputs
from ._options import (Alphabet, Engine, Isa, Metric, Progress, RunOptions, Scoring, Strand, alphabet_named, count,
                       measure, refuse_keywords, request, scoring_named)
from ._results import (Alignment, CollectionStatistics, Distance, Identity, Match, MatchingStatistics, Table,
                       statistics_of, table_of)


def one_or_two(first: Sequence, second: Sequence | None,
               alphabet: Alphabet) -> tuple[_core.Genome, _core.Genome | None]:
    if second is None:
        return encoded(first, "a", alphabet_named(alphabet)), None
    return encoded_pair(first, second, alphabet)


def longest_match(first: Sequence, second: Sequence | None = None, *, mismatches: int = 5, strand: Strand = "both",
                  alphabet: Alphabet = "auto", **run: Unpack[RunOptions]) -> Match:
    """A longest common substring with at most that many mismatches, as `klcf lcf`. It is exact.

    Of one sequence, it is the longest repeat.
    """
    a, b = one_or_two(first, second, alphabet)
    return Match._make(_core.longest_match(a, b, request(mismatches, strand, **run)))


def matching_statistics(query: Sequence, target: Sequence | None = None, *, mismatches: int = 5,
                        strand: Strand = "both", alphabet: Alphabet = "auto", suffix: bool = False,
                        witness: bool = False, min_length: int = 0, **run: Unpack[RunOptions]) -> MatchingStatistics:
    """The length of the longest match that starts at each position of the query, as `klcf ms`. It is exact.

    With suffix, of the longest that ends there. Lengths below min_length become 0, which is far cheaper.
    Without a target, the matches are those in another place of the query.
    """
    a, b = one_or_two(query, target, alphabet)
    wanted = _core.StatisticsOptions(suffix, witness, count("min_length", min_length))
    return statistics_of(_core.matching_statistics(a, b, request(mismatches, strand, **run), wanted), witness)


def collection_statistics(query: Sequence, targets: Genomes, *, mismatches: int = 5, strand: Strand = "both",
                          alphabet: Alphabet = "auto", suffix: bool = False, witness: bool = False,
                          min_length: int = 0, per_record: bool = False, recursive: bool = False,
                          skip_empty: bool = False, memory: int | None = None,
                          **run: Unpack[RunOptions]) -> CollectionStatistics:
    """matching_statistics for the longest match in any of the targets, among which a str is a path."""
    wanted = _core.StatisticsOptions(suffix, witness, count("min_length", min_length))
    arrays, genomes, names = _core.collection_statistics(
        encoded(query, "a", alphabet_named(alphabet)),
        inputs(targets, None, alphabet, per_record, recursive, skip_empty, memory),
        request(mismatches, strand, **run), wanted)
    return CollectionStatistics(statistics_of(arrays, witness), genomes if witness else None, tuple(names))


def matches(query: Sequence, target: Sequence | None = None, *, min_length: int = 100, mismatches: int = 5,
            strand: Strand = "both", alphabet: Alphabet = "auto", **run: Unpack[RunOptions]) -> Table:
    """Every stretch that two sequences share, or without a target every repeat, as `klcf matches`. It is exact."""
    a, b = one_or_two(query, target, alphabet)
    return table_of(_core.matches(a, b, request(mismatches, strand, **run), count("min_length", min_length, 1)))


def distance(first: Sequence, second: Sequence, *, metric: Metric = "acs", sample: int | None = None,
             mismatches: int = 5, strand: Strand = "both", alphabet: Alphabet = "auto",
             **run: Unpack[RunOptions]) -> Distance:
    """One pair of `klcf dist`. With sample, acs is estimated from that many positions."""
    a, b = encoded_pair(first, second, alphabet)
    return Distance._make(_core.distance(a, b, request(mismatches, strand, **run), measure(metric, sample)))


def identity(first: Sequence, second: Sequence, *, scoring: Scoring = "auto", **run: Unpack[RunOptions]) -> Identity:
    """One pair of `klcf ani --all`."""
    a, b = encoded_pair(first, second, "dna")
    return Identity(*_core.identity(a, b, request(**run), scoring_named(scoring)))


def align(first: Sequence, second: Sequence, *, scoring: Scoring = "auto", **run: Unpack[RunOptions]) -> Alignment:
    """The one-to-one alignment behind a pair's identity, as `klcf align`."""
    a, b = encoded_pair(first, second, "dna")
    blocks, unaligned, figures = _core.align(a, b, request(**run), scoring_named(scoring))
    return Alignment(table_of(blocks), table_of(unaligned), Identity(*figures))


class Index:
    """A target that is kept for many queries, from any number of threads at once.

    Its structures are built by the first query that needs each. A pickle leaves them out.
    """

    def __init__(self, target: Sequence, *, mismatches: int = 5, strand: Strand = "both", alphabet: Alphabet = "auto",
                 threads: int | None = None, engine: Engine = "auto", isa: Isa = "auto", **unknown: Never) -> None:
        refuse_keywords(unknown)
        self._target = encoded(target, "b", alphabet_named(alphabet))
        self._options: dict[str, Any] = {"mismatches": mismatches, "strand": strand, "threads": threads,
                                         "engine": engine, "isa": isa}
        self._index = _core.index_of(self._target, request(mismatches, strand, threads=threads, engine=engine, isa=isa))

    @property
    def genome(self) -> Genome:
        return wrapped(self._target)

    def longest_match(self, query: Sequence, *, progress: Progress | None = None) -> Match:
        """The same as klcf.longest_match(query, target)."""
        a = encoded(query, "a", self._target.alphabet)
        return Match._make(self._index.longest_match(a, request(progress=progress)))

    def matching_statistics(self, query: Sequence, *, suffix: bool = False, witness: bool = False, min_length: int = 0,
                            progress: Progress | None = None) -> MatchingStatistics:
        """The same as klcf.matching_statistics(query, target)."""
        a = encoded(query, "a", self._target.alphabet)
        wanted = _core.StatisticsOptions(suffix, witness, count("min_length", min_length))
        return statistics_of(self._index.matching_statistics(a, request(progress=progress), wanted), witness)

    def __getstate__(self) -> tuple[Genome, dict[str, Any]]:
        return self.genome, self._options

    def __setstate__(self, state: tuple[Genome, dict[str, Any]]) -> None:
        Index.__init__(self, state[0], **state[1])

    def __repr__(self) -> str:
        return f"<klcf.Index of {self._target.name!r}, with {self._options['mismatches']} mismatches>"
