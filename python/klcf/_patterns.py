"""The search for primers, probes and guides."""

import pathlib
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar, Unpack

from . import _core
from ._genome import Letters, is_letters, named_letters
from ._inputs import Genomes, inputs
from ._options import Alphabet, Columns, Path, RunOptions, Strand, alphabet_named, count, named_columns, request
from ._results import Table, table_of


class Pattern(NamedTuple):
    """In DNA an IUPAC code matches each of its bases, and I and N match all four."""

    name: str
    letters: str


ROLES = ("forward", "reverse", "probe")
Oligos: TypeAlias = Letters | Pattern | Sequence[Letters | None] | Mapping[str, Letters]
Patterns: TypeAlias = Letters | Pattern | Iterable[Oligos] | Mapping[str, Oligos]
Entry = TypeVar("Entry")


def read_patterns(path: Path, *, alphabet: Alphabet = "auto", columns: Columns | None = None) -> list[Pattern]:
    """FASTA, a primer BED, or a table of names and sequences. columns is as in {"name": "ID", "sequence": 3}."""
    return [Pattern(each.name, each.letters)
            for each in _core.read_patterns(path, alphabet_named(alphabet), named_columns(columns))]


def pattern_of(value: object, name: str = "") -> _core.Pattern:
    if not is_letters(value):
        raise TypeError(f"expected a pattern, not {type(value).__name__}; klcf.read_patterns reads a file")
    own_name, letters = named_letters(value, "")
    return _core.Pattern(name or own_name or letters.decode(), letters.decode())


def is_oligo(value: object) -> bool:
    """Rather than a name."""
    return not isinstance(value, str) or _core.spells_oligo(value)


def patterns_in(value: object, name: str = "") -> list[_core.Pattern]:
    """One pattern, a name and a pattern, or the oligos of an assay with or without its name first."""
    if isinstance(value, Pattern):
        return [pattern_of(value.letters, name or value.name)]
    if isinstance(value, Mapping):
        return [pattern_of(oligo, f"{name}_{role}" if name else role) for role, oligo in value.items()]
    if not isinstance(value, (tuple, list)):
        return [pattern_of(value, name)]
    oligos = list(value)
    if len(oligos) > 1 and (not is_oligo(oligos[0]) or oligos[0] == oligos[1]):
        own_name, *oligos = oligos
        name = name or own_name
    if len(oligos) == 1:
        return [pattern_of(oligos[0], name)]
    roles = ROLES if len(oligos) <= len(ROLES) else range(1, len(oligos) + 1)
    return [pattern_of(oligo, name and f"{name}_{role}") for role, oligo in zip(roles, oligos, strict=False)
            if oligo is not None]


def is_data_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_csv")


def read_frame(frame: Any, read: Callable[[Path, None, tuple[()]], list[Entry]]) -> list[Entry]:
    """Its columns are told apart as those of a file are."""
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "DataFrame.csv")
        frame.to_csv(path, index=frame.index.dtype.kind == "O")
        return read(path, None, ())


def patterns_of(patterns: Patterns) -> list[_core.Pattern]:
    if is_data_frame(patterns):
        return read_frame(patterns, _core.read_patterns)
    if isinstance(patterns, Mapping):
        return [pattern for name, value in patterns.items() for pattern in patterns_in(value, name)]
    if isinstance(patterns, Iterable) and not isinstance(patterns, Pattern) and not is_letters(patterns):
        return [pattern for value in patterns for pattern in patterns_in(value)]
    return patterns_in(patterns)


def find(patterns: Patterns, genomes: Genomes, *, mismatches: int = 0, exact_start: int = 0, exact_end: int = 0,
         circular: bool = False, summary: bool = False, strand: Strand = "both", alphabet: Alphabet = "auto",
         per_record: bool = False, recursive: bool = False, skip_empty: bool = False, memory: int | None = None,
         **run: Unpack[RunOptions]) -> Table:
    """Every site of each pattern, as `klcf find`. It is exact.

    Among the patterns a str is letters, named by themselves. Among the genomes it is a path.
    A DataFrame is read as a table of patterns is.
    {"N1": (forward, reverse, probe)} is three patterns, N1_forward and so on. With summary there is a row for
    each genome and pattern, and fewest_mismatches is nan where there is no hit.
    """
    how = request(mismatches, strand, **run)
    wanted = _core.FindOptions(count("exact_start", exact_start), count("exact_end", exact_end), circular)
    searched = inputs(genomes, None, alphabet, per_record, recursive, skip_empty, memory)
    return table_of((_core.count_sites if summary else _core.find)(patterns_of(patterns), searched, how, wanted))
