#!/usr/bin/env python3
"""find and matches beside bowtie, Vmatch and sassy (from PyPI: sassy-rs). It also checks that their rows agree."""

import collections
import importlib.util
import pathlib
import random
import time

from common import BIN, KLCF, Missing, bacterium, data, main, records, report, run


def letters_of(record: str) -> str:
    return record.partition("\n")[2].replace("\n", "").upper()


def write_patterns(sources: list[str], count: int, length: int, ending: str = "") -> list[str]:
    """Cuts patterns from random places of the sources, into patterns.fa."""
    chance = random.Random(1)
    patterns: list[str] = []
    while len(patterns) < count:
        source = chance.choice(sources)
        start = chance.randrange(len(source))
        letters = source[start:start + length]
        if len(letters) == length and not letters.strip("ACGT"):
            patterns.append(letters + ending)
    pathlib.Path("patterns.fa").write_text("".join(f">p{i}\n{letters}\n" for i, letters in enumerate(patterns)))
    return patterns


def primers() -> None:
    genome = bacterium("E.Coli/MG1655-K12")
    write_patterns([letters_of(records(bacterium("E.Coli/DH1"))[0])], 10_000, 20)
    seconds = run("bowtie-build", genome, "index").seconds
    aligned = run("bowtie", "-v", 3, "-a", "-f", "-x", "index", "patterns.fa")
    theirs = {tuple(line.split("\t")[i] for i in (0, 1, 3)) for line in aligned.output.read_text().splitlines()}
    ours = run(KLCF, "find", "patterns.fa", genome, "-k", 3, "-t", 1, repeats=3)
    assert {(row["pattern"], row["strand"], row["start"]) for row in ours.rows()} == theirs, "the hits differ"
    report(f"10,000 20-mers in E. coli, k=3: {len(theirs):,} hits", ours, "bowtie", seconds + aligned.seconds)


def guides() -> None:
    if importlib.util.find_spec("sassy") is None:
        raise Missing("sassy-rs is not installed")
    import sassy

    run(BIN / "klcf-simulate", "part.fa", 1, 100_000_000, 0)
    part = letters_of(pathlib.Path("part.fa").read_text())
    patterns = [letters.encode() for letters in write_patterns([part], 100, 20, "NGG")]
    seconds = []
    for mode in "single", "batch_patterns":
        start = time.perf_counter()
        sassy.Searcher("iupac").search_many(patterns, [part.encode()], 4, 1, mode)
        seconds.append(time.perf_counter() - start)
    search = KLCF, "find", "patterns.fa", "-k", 4, "-t", 1
    report("100 guides with NGG in 100 Mb, k=4", run(*search, "part.fa", repeats=3), "sassy", min(seconds))
    report("the same, `--exact-end 3`", run(*search, "--exact-end", 3, "part.fa", repeats=3))
    run(BIN / "klcf-simulate", "whole.fa", 24, 125_000_000, 1, 1)
    report("the same in 3 Gb, with mismatches in NGG too", run(*search, "whole.fa"))


def probes() -> None:
    genomes = data("ebola1525.fa.gz")
    write_patterns([letters_of(record) for record in records(genomes)], 10_000, 100)
    report("10,000 100-mers in 1,525 Ebola genomes, k=5",
           run(KLCF, "find", "patterns.fa", "-i", genomes, "-k", 5, "-t", 1))


def compare_with_vmatch(query: pathlib.Path, target: pathlib.Path) -> None:
    seconds = run("mkvtree", "-db", target, "-indexname", "index", "-dna", "-pl", "-tis", "-suf", "-lcp", "-bck",
                  "-sti1").seconds
    matched = run("vmatch", "-l", 100, "-h", 5, "-d", "-p", "-q", query, "index")
    theirs = [line.split() for line in matched.output.read_text().splitlines() if not line.startswith("#")]
    ours = run(KLCF, "matches", query, target, "-t", 1, repeats=3)

    def diagonal(forward: bool, first: int, second: int, length: int) -> tuple[bool, int]:
        return forward, second - first if forward else second + length + first

    stretches = collections.defaultdict(list)
    for row in ours.rows():
        key = diagonal(row["strand"] == "+", int(row["start1"]), int(row["start2"]), int(row["length"]))
        stretches[row["name1"], row["name2"], key].append((int(row["start1"]), int(row["end1"])))
    queries, targets = ([record[1:].split(maxsplit=1)[0] for record in records(path)] for path in (query, target))
    for length, record2, start2, direction, _, record1, start1, *_ in theirs:
        key = diagonal(direction == "D", int(start1), int(start2), int(length))
        assert any(start <= int(start1) <= end - int(length)
                   for start, end in stretches[queries[int(record1)], targets[int(record2)], key]), "a match is missing"
    report(f"matches of {query.stem} and {target.stem}", ours, "Vmatch", seconds + matched.seconds)


def stretches() -> None:
    compare_with_vmatch(bacterium("E.Coli/DH1"), bacterium("E.Coli/MG1655-K12"))
    compare_with_vmatch(bacterium("Klebsiella/NTUH-K2044"), bacterium("Klebsiella/MGH78578"))


if __name__ == "__main__":
    main(__doc__, [primers, guides, probes, stretches])
