"""Markers and assays. Among the genomes a str is a path."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias, Unpack

from . import _core
from ._inputs import Genomes, inputs
from ._options import Alphabet, Columns, Path, RunOptions, Strand, count, named_columns, request
from ._patterns import ROLES, is_data_frame, is_oligo, read_frame
from ._results import Table, table_of

Alternates: TypeAlias = str | Sequence[str]


class Assay(NamedTuple):
    """Each oligo is its letters, or a list of alternates."""

    name: str
    forward: Alternates
    reverse: Alternates
    probe: Alternates | None = None


Oligos: TypeAlias = Sequence[Alternates | None] | Mapping[str, Alternates]
Assays: TypeAlias = Path | Iterable[Alternates | None] | Iterable[Oligos] | Mapping[str, Oligos]


def read_assays(path: Path, *, columns: Columns | None = None) -> list[Assay]:
    """A table with an assay on each row, or a primer scheme. columns is as in {"assay": "Target", "role": 2}."""
    return [Assay(each.name, tuple(each.forward), tuple(each.reverse), tuple(each.probes))
            for each in _core.read_assays(path, None, named_columns(columns))]


def assay_in(value: object, name: str | None, number: int) -> _core.Assay:
    """The oligos in the order of ROLES, with or without a name first; or a mapping from roles to them."""
    if isinstance(value, Mapping) and {"forward", "reverse"} <= value.keys() <= {"name", *ROLES}:
        value = Assay(**{"name": name, **value})
    fields = list(value) if isinstance(value, (tuple, list)) else []
    if isinstance(value, Assay) or (name is None and fields and (len(fields) > len(ROLES) or not is_oligo(fields[0]))):
        own_name, *fields = fields
        name = name or own_name
    if not 2 <= len(fields) <= len(ROLES):
        raise TypeError(f"an assay is (forward, reverse) or (forward, reverse, probe), not {value!r}")
    forward, reverse, *probe = ([oligo] if isinstance(oligo, str) else list(oligo or ()) for oligo in fields)
    return _core.Assay(name or f"assay{number}", forward, reverse, probe[0] if probe else [])


def assays_of(assays: Assays) -> list[_core.Assay]:
    if isinstance(assays, (str, os.PathLike)):
        return _core.read_assays(assays, None, ())
    if is_data_frame(assays):
        return read_frame(assays, _core.read_assays)
    if isinstance(assays, Mapping):
        return [assay_in(value, name, number) for number, (name, value) in enumerate(assays.items(), 1)]
    values = list(assays)
    if values and isinstance(values[0], str):
        return [assay_in(assays, None, 1)]
    return [assay_in(value, None, number) for number, value in enumerate(values, 1)]


def pcr(assays: Assays, genomes: Genomes, *, mismatches: int = 0, max_size: int = 3000, exact_end: int = 0,
        circular: bool = False, summary: bool = False, sequences: bool = False, per_record: bool = False,
        recursive: bool = False, skip_empty: bool = False, memory: int | None = None,
        **run: Unpack[RunOptions]) -> Table:
    """The products of each assay, as `klcf pcr`. It is exact.

    The assays are a file, a DataFrame, or as in {"N1": (forward, reverse, probe)}. With summary there is a row
    for each genome and assay, with its status. With sequences, a last column has each product's letters.
    """
    wanted = _core.PcrOptions(count("max_size", max_size, 1), count("exact_end", exact_end), circular)
    searched = inputs(genomes, None, "auto", per_record, recursive, skip_empty, memory)
    how = request(mismatches, "both", **run)
    return table_of(_core.pcr(assays_of(assays), searched, how, wanted, summary, sequences))


def unique(targets: Genomes, exclude: Genomes | None = None, *, length: int = 25, mismatches: int = 2,
           target_mismatches: int = 0, min_targets: float = 1, once: bool = False, min_length: int = 0,
           strand: Strand = "both", alphabet: Alphabet = "auto", per_record: bool = False, recursive: bool = False,
           skip_empty: bool = False, memory: int | None = None, **run: Unpack[RunOptions]) -> Table:
    """The regions of the first target that all targets have and no excluded genome has, as `klcf unique`."""
    wanted = _core.MarkerOptions(count("length", length, 1), count("target_mismatches", target_mismatches),
                                 min_targets, once, count("min_length", min_length))
    ours, theirs = (_core.in_memory([], []) if group is None
                    else inputs(group, None, alphabet, per_record, recursive, skip_empty, memory)
                    for group in (targets, exclude))
    return table_of(_core.unique(ours, theirs, request(mismatches, strand, **run), wanted))
