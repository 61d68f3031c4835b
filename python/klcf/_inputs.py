"""The genomes of a collection: files, which are read as they are needed, or sequences in memory."""

import os
from collections.abc import Iterable, Mapping
from typing import NamedTuple, SupportsBytes, TypeAlias

from . import _core
from ._genome import Genome, SeqRecord, encoded, is_letters
from ._options import Alphabet, Path, alphabet_named, memory_bytes


class InputFile(NamedTuple):
    """A file, a folder or an archive, and the name of its genome if that is not the file's."""

    path: Path
    name: str = ""


Member: TypeAlias = Path | InputFile | Genome | SeqRecord | SupportsBytes
Genomes: TypeAlias = Member | Iterable[Member] | Mapping[str, Member]


def read_list(path: Path) -> list[InputFile]:
    """A list with a path on each line, and optionally a tab and a name."""
    return [InputFile(file.path, file.name) for file in _core.read_list(path, None, False)]


def members_of(genomes: Genomes, alphabet: _core.Alphabet | None) -> list[_core.InputFile | _core.Genome]:
    def member(value: Member, name: str, number: int) -> _core.InputFile | _core.Genome:
        if isinstance(value, InputFile):
            return _core.InputFile(value.path, name or value.name)
        if isinstance(value, (str, os.PathLike)):
            return _core.InputFile(value, name)
        genome = encoded(value, name or str(number), alphabet)
        return genome.renamed(name) if name else genome

    if isinstance(genomes, Mapping):
        return [member(value, name, 0) for name, value in genomes.items()]
    if isinstance(genomes, Iterable) and not isinstance(genomes, InputFile) and not is_letters(genomes):
        return [member(value, "", number) for number, value in enumerate(genomes, 1)]
    return [member(genomes, "", 1)]  # type: ignore[arg-type]


def inputs(genomes: Genomes, query: Genomes | None, name: Alphabet, per_record: bool, recursive: bool,
           skip_empty: bool, memory: int | None, query_per_record: bool = False) -> _core.Inputs:
    alphabet = alphabet_named(name)
    groups = [members_of(genomes, alphabet), [] if query is None else members_of(query, alphabet)]
    if not groups[0] or (query is not None and not groups[1]):
        raise _core.UsageError("no genomes were given")
    files = [[member for member in group if isinstance(member, _core.InputFile)] for group in groups]
    if files == groups:
        return _core.files(files[0], files[1], alphabet, per_record, skip_empty, recursive, query_per_record,
                           memory_bytes(memory))
    if recursive or skip_empty:
        raise _core.UsageError("recursive and skip_empty are for collections of files alone")

    def load(member: _core.InputFile | _core.Genome, per_record: bool) -> list[_core.Genome]:
        if isinstance(member, _core.Genome):
            return records_of(member) if per_record else [member]
        if member.name and not per_record:
            return [_core.read_genome(member.path, alphabet, False).renamed(member.name)]
        return (_core.read_records if per_record else _core.read_genomes)(member.path, alphabet, False)

    loaded = [[genome for member in group for genome in load(member, apart)]
              for group, apart in zip(groups, (per_record, per_record or query_per_record), strict=True)]
    return _core.in_memory(loaded[0], loaded[1])


def records_of(genome: _core.Genome) -> list[_core.Genome]:
    return [_core.genome_from(name, [(name, genome.letters(offset, length))], genome.alphabet)
            for name, offset, length in genome.records()]
