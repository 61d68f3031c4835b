"""Genomes, their readers, and what else may stand for one."""

import functools
import os
import re
import sys
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Protocol, SupportsBytes, TypeAlias, cast

from . import _core
from ._options import Alphabet, Path, alphabet_named


class SeqRecord(Protocol):
    """What klcf needs of Biopython's class."""

    @property
    def id(self) -> str | None: ...
    @property
    def seq(self) -> SupportsBytes | None: ...


LIKE_A_PATH = re.compile(r"\S{1,500}[./]\w{1,20}")
Letters: TypeAlias = str | bytes | bytearray | SupportsBytes | SeqRecord


class Record(NamedTuple):
    """One contig. Its position p is at offset + p in arrays over the whole genome."""

    name: str
    offset: int
    length: int


def is_letters(value: object) -> bool:
    if isinstance(value, os.PathLike):  # It has __bytes__ too.
        return False
    return isinstance(value, (str, bytes, bytearray)) or hasattr(value, "__bytes__") or hasattr(value, "seq")


def named_letters(sequence: Any, name: str) -> tuple[str, bytes]:
    """A SeqRecord has a name of its own."""
    if isinstance(sequence, str):
        return name, sequence.encode("utf-8", "surrogateescape")
    if not is_letters(sequence):
        raise TypeError(f"expected a sequence, not {type(sequence).__name__}; klcf.read_genome reads a file")
    if hasattr(sequence, "seq"):
        return named_letters(sequence.seq, sequence.id or name)
    return name, bytes(sequence)


def warn_of_words(genome: _core.Genome, text: object) -> None:
    """Many words are spelt in IUPAC codes alone, and as DNA those match nothing."""
    if not isinstance(text, str) or genome.alphabet is not _core.Alphabet.dna:
        return
    others = text.encode("utf-8", "surrogateescape").translate(None, b"ACGTUacgtu")
    codes = len(others.translate(None, b"Nn"))
    if codes > 0 and 4 * len(others) > len(text) and 10 * codes > len(text):
        frame, level = sys._getframe(), 1
        while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(f"{text[:30]!r} is read as DNA, in which only A, C, G and T match; for text pass "
                      'alphabet="bytes", and for a protein alphabet="protein"', _core.DataWarning, level)


class Genome:
    """A named list of records, which never changes. No match crosses a record's end.

    It is made from one sequence, a mapping of names to sequences, or an iterable of sequences.
    With alphabet="auto", the letters decide between DNA and protein.
    """

    _genome: _core.Genome

    def __init__(self, sequences: Letters | Mapping[str, Letters] | Iterable[Letters], *, name: str | None = None,
                 alphabet: Alphabet = "auto") -> None:
        if isinstance(sequences, Mapping):
            records = [(key, named_letters(value, key)[1]) for key, value in sequences.items()]
        elif isinstance(sequences, Iterable) and not is_letters(sequences):
            records = [named_letters(value, str(number)) for number, value in enumerate(sequences, 1)]
        else:
            records = [named_letters(sequences, name or "sequence")]
        if name is None:
            name = records[0][0] if records else "sequence"
        self._genome = from_records(name, records, alphabet_named(alphabet))
        if alphabet == "auto":
            warn_of_words(self._genome, sequences)

    @property
    def name(self) -> str:
        return self._genome.name

    @property
    def alphabet(self) -> Alphabet:
        return cast(Alphabet, self._genome.alphabet.name)

    @property
    def records(self) -> tuple[Record, ...]:
        return self._records

    @functools.cached_property
    def _records(self) -> tuple[Record, ...]:
        return tuple(map(Record._make, self._genome.records()))

    def letters(self, record: str | int | None = None, start: int | None = None, end: int | None = None) -> str:
        """A slice of one record, given by its name or its index, or else of all the records end to end.

        DNA and protein come back in upper case, with N or X for each letter that matches nothing.
        """
        if isinstance(record, str):
            _, offset, length = self._by_name[record]
        else:
            _, offset, length = Record("", 0, len(self)) if record is None else self.records[record]
        span = range(offset, offset + length)[start:end]
        return self._genome.letters(span.start, len(span)).decode("utf-8", "surrogateescape")

    @functools.cached_property
    def _by_name(self) -> dict[str, Record]:
        return {record.name: record for record in reversed(self.records)}

    def __len__(self) -> int:
        return self._genome.size

    def __getstate__(self) -> tuple[str, list[tuple[str, bytes]], Alphabet]:
        letters = self._genome.spelling()
        records = [(name, letters[offset:offset + length]) for name, offset, length in self.records]
        return self.name, records, self.alphabet

    def __setstate__(self, state: tuple[str, list[tuple[str, bytes]], Alphabet]) -> None:
        name, records, alphabet = state
        self._genome = _core.genome_from(name, records, alphabet_named(alphabet))

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, Genome)
                and (self.name, self.records, self.alphabet) == (other.name, other.records, other.alphabet)
                and self._genome.letters(0, len(self)) == other._genome.letters(0, len(other)))

    def __hash__(self) -> int:
        return hash((self.name, len(self)))

    def __repr__(self) -> str:
        records = "1 record" if len(self.records) == 1 else f"{len(self.records):,} records"
        return f"<klcf.Genome {self.name!r}: {len(self):,} letters of {self.alphabet} in {records}>"


Sequence: TypeAlias = Genome | Letters | os.PathLike[str]


def wrapped(genome: _core.Genome) -> Genome:
    wrapper = Genome.__new__(Genome)
    wrapper._genome = genome
    return wrapper


def from_records(name: str, records: list[tuple[str, bytes]], alphabet: _core.Alphabet | None) -> _core.Genome:
    try:
        return _core.genome_from(name, records, alphabet)
    except _core.Error as error:
        if alphabet is None and str(error).endswith(" letter"):
            raise _core.Error(f'{error}; for plain text pass alphabet="bytes"') from None
        raise


def encoded(sequence: Sequence, name: str, alphabet: _core.Alphabet | None) -> _core.Genome:
    """Bare letters take this name and alphabet, and a file this alphabet. A Genome has its own, which must agree."""
    if isinstance(sequence, os.PathLike):
        return _core.read_genome(sequence, alphabet, False)
    if not isinstance(sequence, Genome):
        record = named_letters(sequence, name)
        try:
            genome = from_records(record[0], [record], alphabet)
        except _core.Error as error:
            if isinstance(sequence, str) and os.path.exists(sequence):
                return _core.read_genome(sequence, alphabet, False)
            if not isinstance(sequence, str) or not LIKE_A_PATH.fullmatch(sequence):
                raise
            raise _core.Error(f"{sequence} is neither a file nor a sequence: {error}") from None
        if alphabet is None:
            warn_of_words(genome, sequence)
        return genome
    if alphabet is not None and sequence._genome.alphabet is not alphabet:
        raise _core.Error(f"{sequence.name} is {sequence.alphabet}, where {alphabet.name} is expected")
    return sequence._genome


def encoded_pair(first: Sequence, second: Sequence, name: Alphabet) -> tuple[_core.Genome, _core.Genome]:
    """Bare letters take the alphabet of a Genome beside them."""
    alphabet = alphabet_named(name)
    if alphabet is None and isinstance(first, Genome) != isinstance(second, Genome):
        alphabet = cast(Genome, first if isinstance(first, Genome) else second)._genome.alphabet
    return encoded(first, "a", alphabet), encoded(second, "b", alphabet)


def read_genome(path: Path, *, alphabet: Alphabet = "auto", raw: bool = False) -> Genome:
    """One file as one genome, named by the file. With raw, the file is one string of bytes."""
    return wrapped(_core.read_genome(path, alphabet_named(alphabet), raw))


def read_genomes(path: Path, *, alphabet: Alphabet = "auto", raw: bool = False) -> list[Genome]:
    """Every genome of a folder or an archive."""
    return list(map(wrapped, _core.read_genomes(path, alphabet_named(alphabet), raw)))


def read_records(path: Path, *, alphabet: Alphabet = "auto") -> list[Genome]:
    """Each record as a genome, named by the first word of its header."""
    return list(map(wrapped, _core.read_records(path, alphabet_named(alphabet), False)))
