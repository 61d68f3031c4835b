"""What the benchmark scripts share: where the programs and genomes are, and how a run is timed."""

import bz2
import dataclasses
import gzip
import lzma
import os
import pathlib
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence

BIN = pathlib.Path(os.environ.get("KLCF_BIN", pathlib.Path(__file__).resolve().parents[1] / "build/bin"))
KLCF = BIN / "klcf"
RAGOUT = pathlib.Path("/usr/share/doc/ragout/examples")
KLEBORATE = pathlib.Path("/usr/share/doc/kleborate/examples/data")


class Missing(Exception):
    """A peer or a data set that is not on this machine."""


def data(name):
    path = pathlib.Path(os.environ.get("KLCF_DATA_DIR", "")).resolve() / name
    if not path.exists():
        raise Missing(f"{name} is not in KLCF_DATA_DIR")
    return path


def records(path):
    """The FASTA records of a file, each as text."""
    opener = {".gz": gzip.open, ".xz": lzma.open, ".bz2": bz2.open}.get(path.suffix, open)
    with opener(path, "rt") as file:
        return [">" + record.rstrip("\n") + "\n" for record in ("\n" + file.read()).split("\n>")[1:]]


def bacterium(name, first_record=False):
    """Unpacks a genome such as "E.Coli/DH1" from Debian's example packages into the working folder."""
    species, strain = name.split("/")
    source = RAGOUT / species / "references" / f"{strain}.fasta.gz"
    if species == "Klebsiella":
        source = KLEBORATE / f"{strain}.fna.xz"
    if not source.exists():
        raise Missing("install ragout-examples and kleborate-examples")
    path = pathlib.Path(f"{strain}{'_first' if first_record else ''}.fa")
    path.write_text("".join(records(source)[: 1 if first_record else None]))
    return path


def species(name):
    strains = sorted(path.name.split(".")[0] for path in (RAGOUT / name / "references").glob("*.gz"))
    if not strains:
        raise Missing("install ragout-examples")
    return [bacterium(f"{name}/{strain}") for strain in strains]


@dataclasses.dataclass
class Run:
    seconds: float
    megabytes: float
    output: pathlib.Path
    cpu_seconds: float

    def rows(self):
        """The output, read as a table with a header."""
        header, *lines = (line.split("\t") for line in self.output.read_text().splitlines())
        return [dict(zip(header, line)) for line in lines]


def run(*command, repeats=1):
    """The fastest of some runs. Its standard output lasts until the next call."""
    words = [str(word) for word in command]
    output = pathlib.Path("output.txt")
    runs = []
    for _ in range(repeats):
        with output.open("w") as out:
            start = time.perf_counter()
            # GNU time reports the peak of the program alone, without this script's own memory.
            done = subprocess.run(["time", "-f", "%U %S %M", "-o", "peak.txt", *words], stdout=out,
                                  stderr=subprocess.PIPE, text=True, errors="replace", check=False)
            seconds = time.perf_counter() - start
        if done.returncode == 127:
            raise Missing(f"{words[0]} is not on PATH")
        # andi exits with 1 after a mere warning.
        if done.returncode != 0 and not (words[0] == "andi" and output.stat().st_size > 0):
            raise RuntimeError(f"{' '.join(words)} failed: {done.stderr[-500:]}")
        user, system, peak = map(float, pathlib.Path("peak.txt").read_text().split()[-3:])
        runs.append(Run(seconds, peak / 1024, output, user + system))
    return min(runs, key=lambda each: each.seconds)


def in_turns(*commands: Sequence[object], repeats: int = 3) -> list[Run]:
    """The fastest run of each command. They take turns, so that a slow spell of the machine hits all alike."""
    turns = [[run(*command) for command in commands] for _ in range(repeats)]
    return [min(runs, key=lambda each: each.seconds) for runs in zip(*turns)]


def report(work: str, ours: Run, peer: str = "", seconds: float = 0) -> None:
    theirs = f"{peer} {seconds:.2f} s | {seconds / ours.seconds:.1f}" if peer else "|"
    print(f"| {work} | {ours.seconds:.3f} s, {ours.megabytes:.0f} MB | {theirs} |")


def main(description, parts):
    """Runs the parts that the command line names, or all, in a scratch folder."""
    by_name = {part.__name__: part for part in parts}
    chosen = sys.argv[1:] or list(by_name)
    if not set(chosen) <= set(by_name):
        sys.exit(f"{description}\nusage: {sys.argv[0]} [{' '.join(by_name)}]")
    if "KLCF_DATA_DIR" in os.environ:
        os.environ["KLCF_DATA_DIR"] = os.path.abspath(os.environ["KLCF_DATA_DIR"])
    sys.stdout.reconfigure(line_buffering=True)
    for name in chosen:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                by_name[name]()
            except Missing as missing:
                print(f"{name}: skipped, since {missing}")
            os.chdir("/")
