#!/usr/bin/env python3
"""dist by `auto` against the best single engine, and --dry-run against the clock, on real genomes."""

import pathlib
import resource
import subprocess
from collections.abc import Iterator

from common import KLCF, bacterium, data, main, records

ENGINES = "seed", "join", "sweep", "bitslice"
MISMATCHES = 0, 2, 5, 10, 20
UNITS = {"s": 1, "min": 60, "h": 3600}


def piece(strain: str, start: int, size: int) -> str:
    letters = "".join(records(bacterium(strain))[0].splitlines()[1:])
    return f">{strain}\n{letters[start:start + size]}\n"


def collections() -> Iterator[tuple[str, list[str]]]:
    """From 16 kb to 5 Mb, and from near-identical to unrelated."""
    yield "primates", records(data("primates27.fa"))[:14]
    yield "fish", records(data("fish25.fa"))[:14]
    yield "proteomes", records(data("roseobacter32.faa"))[:10]
    yield "SARS-CoV-2", records(data("sarscov2_418.fa.gz"))[:60]
    yield "mpox", records(data("mpox13.fa.gz"))
    phages = sorted((max(records(path), key=len) for path in sorted(data("phages97").iterdir())), key=len)
    yield "small phages", phages[:60:10]
    yield "large phages", phages[-17::6]
    yield "a phage and a bacterium", [phages[40], records(bacterium("H.Pylori/G27"))[0]]
    coli = piece("E.Coli/MG1655-K12", 0, 400_000)
    yield "two species", [coli, piece("S.Aureus/COL", 0, 400_000)]
    yield "two strains", [piece("S.Aureus/N315", 0, 400_000), piece("S.Aureus/COL", 0, 400_000)]
    yield "poly-A", [text + "A" * 10_000 + "\n" for text in (coli, piece("S.Aureus/COL", 0, 400_000))]


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds_with(command: list[str], engine: str, limit: float) -> float:
    """The CPU time of the faster of two runs. One that passes the limit is cut off."""
    best = limit
    for _ in range(2):
        start = cpu_seconds()
        try:
            subprocess.run([*command, "--engine", engine], capture_output=True, check=True, timeout=1.5 * best)
        except subprocess.TimeoutExpired:
            break
        best = min(best, cpu_seconds() - start)
    return best


def grid() -> None:
    chosen, foreseen = [], []
    for name, genomes in collections():
        pathlib.Path("set.fa").write_text("".join(f">{i} {text[1:].rstrip()}\n" for i, text in enumerate(genomes)))
        for k in MISMATCHES:
            command = [str(KLCF), "dist", "-i", "set.fa", "-k", str(k), "-t", "1"]
            auto = seconds_with(command, "auto", 3600)
            best, engine = min((seconds_with(command, engine, auto), engine) for engine in ENGINES)
            dry_run = subprocess.run([*command, "--dry-run"], capture_output=True, check=True, text=True)
            number, unit = dry_run.stdout.splitlines()[0].split("\t")[1].split()
            estimate = float(number) * UNITS[unit] / auto
            chosen.append(auto / best <= 1.5)
            foreseen.append(1 / 3 <= estimate <= 3)
            print(f"| {name}, k={k} | {auto:.2f} s | {auto / best:.2f} of {engine if best < auto else 'itself'} "
                  f"| estimated {estimate:.2f} of that |")
    print(f"Of {len(chosen)} cells, auto is within 1.5x of the best engine in {sum(chosen)}, "
          f"and --dry-run within 3x of the time in {sum(foreseen)}.")


if __name__ == "__main__":
    main(__doc__, [grid])
