#!/usr/bin/env python3
"""Runs klcf beside the peers on PATH (kmacs, alfred.x, mummer, andi, mash) and prints the ratios."""

import pathlib
from collections.abc import Iterable

from common import BIN, KLCF, bacterium, data, in_turns, main, records, run, species

ONE_THREAD = ("-t", 1, "--strand", "forward")


def report(work, ours, peer, theirs, scale=1):
    ratio = scale * theirs.seconds / ours.seconds
    print(f"| {work} | {ours.seconds:.2f} s, {ours.megabytes:.0f} MB "
          f"| {peer}: {theirs.seconds:.2f} s, {theirs.megabytes:.0f} MB | {ratio:.2f}x |")


def bacterial_pair():
    return bacterium("E.Coli/MG1655-K12"), bacterium("Klebsiella/MGH78578", first_record=True)


def joined(fasta_records: Iterable[str]) -> pathlib.Path:
    path = pathlib.Path("joined.fa")
    path.write_text("".join(fasta_records))
    return path


def beside_kmacs(work: str, fasta: pathlib.Path, k: int, repeats: int = 5) -> None:
    theirs, ours = in_turns(["kmacs", fasta, k], [KLCF, "dist", "-i", fasta, "-k", k, *ONE_THREAD], repeats=repeats)
    report(f"{work}, k={k}", ours, "kmacs", theirs)


def organelles():
    mitochondria = [(name, k) for name in ("primates27.fa", "fish25.fa") for k in (2, 5, 20)]
    for name, k in *mitochondria, ("roseobacter32.faa", 10):
        beside_kmacs(name, joined(records(data(name))), k)


def phages():
    for label, least, most in ("50 kb", 38_000, 62_000), ("160 kb", 130_000, 180_000):
        related = {frozenset((row["name1"], row["name2"])) for row in run(KLCF, "ani", "--all", data("phages97")).rows()
                   if float(row["total_ani"]) >= 10}
        chosen = {}
        for path in sorted(data("phages97").iterdir()):
            name, (text, *more) = path.name.split(".f")[0], records(path)
            if not more and least < len(text) < most and not any(frozenset((name, other)) in related for other in chosen):
                chosen[name] = text
        beside_kmacs(f"{len(chosen)} unrelated phages of {label}", joined(chosen.values()), 5, repeats=25)


def viruses():
    genomes = records(data("sarscov2_418.fa.gz"))
    theirs = run("kmacs", joined(genomes[:10]), 5)
    ours = run(KLCF, "dist", "-i", data("sarscov2_418.fa.gz"), *ONE_THREAD)
    pairs = len(genomes) * (len(genomes) - 1) / 2
    report("sarscov2_418 (kmacs: the first 10), k=5, per pair", ours, "kmacs", theirs, pairs / 45)
    theirs = run("mash", "triangle", "-i", data("sarscov2_418.fa.gz"), repeats=3)
    ours = run(KLCF, "dist", "-i", data("sarscov2_418.fa.gz"), "-t", 1, repeats=3)
    report("sarscov2_418, both strands", ours, "mash", theirs)


def bacteria():
    pair = bacterial_pair()
    for k in 2, 5:
        beside_kmacs("bacterial pair", joined(path.read_text() for path in pair), k)
        both = run(KLCF, "dist", *pair, "-k", k, "-t", 1, repeats=3)
        print(f"| bacterial pair, k={k}, both strands | {both.seconds:.2f} s, {both.megabytes:.0f} MB | | |")


def curve() -> None:
    """CPU time by k: klcf on both strands, and kmacs on its one."""
    pair = joined(path.read_text() for path in bacterial_pair())
    for k in 0, 2, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50:
        ours, theirs = run(KLCF, "dist", "-i", pair, "-k", k, "-t", 1), run("kmacs", pair, k)
        ours.seconds, theirs.seconds = ours.cpu_seconds, theirs.cpu_seconds
        report(f"the bacterial pair, k={k}", ours, "kmacs", theirs)


def exact():
    pair = bacterial_pair()
    for k in 1, 2:
        theirs = run("alfred.x", "-f", f"{pair[0]},{pair[1]}", "-o", "alfred.txt", "-k", k)
        report(f"bacterial pair, k={k}", run(KLCF, "dist", *pair, "-k", k, *ONE_THREAD, repeats=3), "ALFRED", theirs)
        if k == 1:
            ours = run(KLCF, "lcf", *pair, "-k", 1, "--engine", "suffix-tree", *ONE_THREAD)
            report("bacterial pair, lcf by suffix-tree", ours, "ALFRED", theirs)


def longest():
    pair = bacterium("E.Coli/MG1655-K12"), bacterium("Klebsiella/MGH78578")
    theirs = run("mummer", "-maxmatch", "-b", "-l", 100, *pair)
    for k in 0, 1, 10, 100:
        ours = run(KLCF, "lcf", *pair, "-k", k, "-t", 1, repeats=3)
        report(f"lcf, both strands, k={k}", ours, "mummer", theirs)


def rates():
    genomes = species("S.Aureus")
    theirs = run("andi", "-j", "-t", 2, *genomes, repeats=3)
    ours = run(KLCF, "dist", *genomes, "--metric", "jc", "-t", 2, repeats=3)
    report("5 S. aureus, jc, 2 threads", ours, "andi", theirs)


def sampled():
    for rate in 0.002, 1:
        run(BIN / "klcf-simulate", "genomes", 100, 5_000_000, rate)
        genomes = sorted(pathlib.Path("genomes").iterdir())
        theirs = run("mash", "triangle", "-p", 2, *genomes)
        ours = run(KLCF, "dist", "genomes", "--sample", 10000, "--memory", "1G", "-t", 2)
        report(f"100 x 5 Mb, sisters {rate} apart, sampled, 2 threads", ours, "mash", theirs)


if __name__ == "__main__":
    print("| Work | klcf | Peer | Peer's time / klcf's |\n|---|---|---|---|")
    main(__doc__, [organelles, phages, viruses, bacteria, curve, longest, rates, sampled, exact])
