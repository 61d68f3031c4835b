"""The SNP distances of an outbreak."""

import contextlib
import os
import pathlib
import tempfile
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias, Unpack

from . import _core
from ._genome import Genome, encoded, wrapped
from ._inputs import Genomes, inputs
from ._options import Columns, Path, RunOptions, count, memory_bytes, named_columns, replicate_count, request
from ._results import DistanceMatrix, Table, matrix_of, table_of

Region: TypeAlias = tuple[str, int, int]


class Core(NamedTuple):
    """The variable sites that all good genomes have, and the numbers of constant A, C, G and T."""

    fasta: str
    constant: tuple[int, int, int, int]


class SnpCalls:
    """What klcf.snps returns. Its methods give the outputs of `klcf snps`, with no further alignment."""

    def __init__(self, calls: _core.SnpCalls, how: _core.Request) -> None:
        self._calls = calls
        self._how = how
        self.reference: Genome = wrapped(calls.reference)
        self.min_spacing: int = calls.min_spacing
        self.trim_ends: int = calls.trim_ends
        self.genomes: Table = table_of(calls.genomes())

    def pairs(self, max_snps: int | None = None) -> Table:
        """A row for each pair, or for each within max_snps."""
        return table_of(self._calls.pairs(self._how, optional_count("max_snps", max_snps)))

    def clusters(self, max_snps: int | Iterable[int], *, keep: Table | Path | None = None) -> Table:
        """By single linkage, at one threshold or several. A poor or mixed genome has nan.

        They are numbered from 1 by falling size. With keep, an earlier result or its file, they keep its numbers.
        """
        with file_of(keep) as earlier:
            return table_of(self._calls.clusters(self._how, thresholds_in(max_snps), earlier))

    def mst(self) -> Table:
        """The minimum spanning tree of the genomes that are neither poor nor mixed."""
        return table_of(self._calls.mst(self._how))

    def report(self, max_snps: int | Iterable[int], *, keep: Table | Path | None = None, metadata: Path | None = None,
               columns: Columns | None = None) -> str:
        """One HTML page on those clusters. metadata is a table with a genome's name on each row."""
        with file_of(keep) as earlier:
            return self._calls.report(self._how, thresholds_in(max_snps), earlier, metadata, named_columns(columns))

    def matrix(self, *, bootstrap: int = 0) -> DistanceMatrix:
        """The snps between the genomes that are neither poor nor mixed, which klcf.tree takes."""
        return matrix_of(self._calls.matrix(self._how, replicate_count(bootstrap)), "snps")

    def tracts(self) -> Table:
        """The runs of dense differences that snps leaves out, for the pairs that the spanning tree joins."""
        return table_of(self._calls.tracts(self._how))

    def genome_table(self) -> Table:
        """Each genome's calls, status and nearest relative."""
        return table_of(self._calls.genome_table(self._how))

    def vcf(self) -> str:
        """The substitutions, with a haploid genotype for each genome."""
        return self._calls.vcf(self._how)

    def core(self) -> Core:
        return Core._make(self._calls.core(self._how))

    def alignment(self) -> str:
        """FASTA of the reference's length, with N for no call."""
        return self._calls.alignment(self._how)

    def __getstate__(self) -> bytes:
        """The options of the run, such as threads, stay behind."""
        return self._calls.saved()

    def __setstate__(self, saved: bytes) -> None:
        SnpCalls.__init__(self, _core.saved_calls(saved), request())

    def __repr__(self) -> str:
        return f"<klcf.SnpCalls of {len(self.genomes):,} genomes on {self.reference.name!r}>"


def thresholds_in(max_snps: int | Iterable[int]) -> list[int]:
    return [count("max_snps", each) for each in (max_snps if isinstance(max_snps, Iterable) else [max_snps])]


@contextlib.contextmanager
def file_of(table: Table | Path | None) -> Iterator[Path | None]:
    if not isinstance(table, Table):
        yield table
        return
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "keep")
        rows = [table.dtype.names or (), *table.tolist()]
        path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")
        yield path


def optional_count(option: str, value: int | None) -> int | None:
    return None if value is None else count(option, value)


def read_mask(path: Path) -> list[Region]:
    """The record, start and end of each region of a BED, GFF, GTF or VCF file, counted as in BED."""
    return [(region.record, region.start, region.end) for region in _core.read_mask(path, None, False)]


def snps(genomes: Genomes, *, reference: Genome | Path | None = None, min_spacing: int | None = None,
         trim_ends: int | None = None, mask: Iterable[Region] | Path = (), per_record: bool = False,
         recursive: bool = False, skip_empty: bool = False, memory: int | None = None,
         **run: Unpack[RunOptions]) -> SnpCalls:
    """Aligns each genome to one reference, as `klcf snps`. Here a str is always a path."""
    if isinstance(reference, (str, os.PathLike)):
        chosen: _core.Genome | None = _core.read_genome(reference, None, False)
    else:
        chosen = None if reference is None else encoded(reference, "reference", None)
    regions = read_mask(mask) if isinstance(mask, (str, os.PathLike)) else mask
    most = 2**32 - 1
    masked = [_core.MaskedRegion(record, count("a mask's start", start, 0, most), count("a mask's end", end, 0, most))
              for record, start, end in regions]
    wanted = _core.SnpOptions(chosen, optional_count("min_spacing", min_spacing),
                              optional_count("trim_ends", trim_ends), masked, memory_bytes(memory))
    how = request(**run)
    isolates = inputs(genomes, None, "auto", per_record, recursive, skip_empty, memory)
    return SnpCalls(_core.snps(isolates, how, wanted), how)
