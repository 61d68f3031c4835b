"""The search for primers, probes and guides."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias, Unpack

from . import _core
from ._genome import Letters, is_letters, named_letters
from ._inputs import Genomes, inputs
from ._options import Alphabet, Path, RunOptions, Strand, alphabet_named, count, request
from ._results import Table, table_of


class Pattern(NamedTuple):
    """In DNA an IUPAC code matches each of its bases, and I and N match all four."""

    name: str
    letters: str


Patterns: TypeAlias = Letters | Pattern | Iterable[Letters | Pattern] | Mapping[str, Letters]


def read_patterns(path: Path, *, alphabet: Alphabet = "auto") -> list[Pattern]:
    """FASTA, a primer BED, or a table of names and sequences."""
    return [Pattern(each.name, each.letters) for each in _core.read_patterns(path, alphabet_named(alphabet), False)]


def pattern_of(value: object, name: str = "") -> _core.Pattern:
    if isinstance(value, tuple):
        return pattern_of(value[1], name or value[0])
    if not is_letters(value):
        raise TypeError(f"expected a pattern, not {type(value).__name__}; klcf.read_patterns reads a file")
    own_name, letters = named_letters(value, "")
    return _core.Pattern(name or own_name or letters.decode(), letters.decode())


def patterns_of(patterns: Patterns) -> list[_core.Pattern]:
    if isinstance(patterns, Mapping):
        return [pattern_of(value, name) for name, value in patterns.items()]
    if isinstance(patterns, Iterable) and not isinstance(patterns, Pattern) and not is_letters(patterns):
        return [pattern_of(value) for value in patterns]
    return [pattern_of(patterns)]


def find(patterns: Patterns, genomes: Genomes, *, mismatches: int = 0, exact_start: int = 0, exact_end: int = 0,
         circular: bool = False, summary: bool = False, strand: Strand = "both", alphabet: Alphabet = "auto",
         per_record: bool = False, recursive: bool = False, skip_empty: bool = False,
         **run: Unpack[RunOptions]) -> Table:
    """Every place of each pattern, as `klcf find`. It is exact.

    Among the patterns a str is letters, named by themselves. Among the genomes it is a path. With summary
    there is a row for each genome and pattern, and fewest_mismatches is nan where there is no hit.
    """
    how = request(mismatches, strand, **run)
    wanted = _core.FindOptions(count("exact_start", exact_start), count("exact_end", exact_end), circular)
    searched = inputs(genomes, None, alphabet, per_record, recursive, skip_empty)
    return table_of((_core.count_sites if summary else _core.find)(patterns_of(patterns), searched, how, wanted))
