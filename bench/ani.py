#!/usr/bin/env python3
"""ani and cluster: their accuracy, and their speed beside skani and Vclust (from PyPI: pyskani, vclust)."""

import gzip
import importlib.util
import math
import pathlib
import random
import re
import signal
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from common import BIN, KLCF, Missing, Run, bacterium, data, main, records, report, run

Row = dict[str, str]
Figures = dict[tuple[str, str], Row]


def skani_triangle(folder: str, threads: int) -> None:
    """Reads and sketches each genome, and queries it against those before it."""
    import pyskani

    def read(path: pathlib.Path) -> tuple[str, list[bytes]]:
        text = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        return path.stem, [record.partition(b"\n")[2].replace(b"\n", b"") for record in text.split(b">")[1:]]

    database = pyskani.Database()
    paths = sorted(pathlib.Path(folder).iterdir())
    with ThreadPoolExecutor(threads) as pool:
        for first in range(0, len(paths), threads):
            genomes = list(pool.map(read, paths[first:first + threads]))
            for name, contigs in genomes[:-1]:
                database.sketch(name, *contigs)
            for hits in pool.map(lambda genome: database.query(genome[0], *genome[1]), genomes):
                for hit in hits:
                    print(hit.query_name, hit.reference_name, 100 * hit.identity, sep="\t")
            database.sketch(genomes[-1][0], *genomes[-1][1])


def skani(folder: object, threads: int, repeats: int = 1) -> Run:
    if importlib.util.find_spec("pyskani") is None:
        raise Missing("pyskani is not installed")
    done: Run = run(sys.executable, __file__, "--skani", folder, threads, repeats=repeats)
    return done


def simulate(destination: str, genomes: int, letters: int, rate: float, family: int) -> str:
    run(BIN / "klcf-simulate", destination, genomes, letters, rate, family)
    return destination


def figures(*inputs: object) -> Figures:
    found = {}
    for row in run(KLCF, "ani", "--all", *inputs).rows():
        found[row["name1"], row["name2"]] = row
        found[row["name2"], row["name1"]] = {**row, "aligned_fraction1": row["aligned_fraction2"],
                                             "aligned_fraction2": row["aligned_fraction1"]}
    return found


def reference(name: str) -> list[Row]:
    header, *lines = (line.split("\t") for line in data(name).read_text().splitlines())
    return [dict(zip(header, line, strict=True)) for line in lines]


def report_errors(what: str, found: Figures, rows: list[Row], column: str) -> None:
    errors = [float(found[row["genome1"], row["genome2"]][column]) - float(row[column]) for row in rows]
    print(f"{what}, {column}: {len(errors)} pairs, mean error {statistics.mean(map(abs, errors)):.4f}, "
          f"bias {statistics.mean(errors):+.3f}, worst {max(errors, key=abs):+.3f}")


def accuracy() -> None:
    assemblies = figures(data("mags24"))
    for column in "ani", "aligned_fraction1", "aligned_fraction2":
        report_errors("mags24, ANIm", assemblies, reference("mags24.anim.tsv"), column)
    report_errors("caulobacter, ANIb", figures(data("caulobacter")), reference("caulobacter.anib.tsv"), "ani")
    phages = figures(data("phages97"))
    for low, high in (70, 101), (30, 70):
        rows = [row for row in reference("phages97.blastn.tsv") if low <= float(row["total_ani"]) < high]
        report_errors(f"phages97 from {low}, BLAST", phages, rows, "total_ani")
    errors = []
    for row in reference("bacteria.dnadiff.tsv"):
        (ours,) = run(KLCF, "ani", bacterium(row["genome1"]), bacterium(row["genome2"])).rows()
        truth = -0.75 * math.log(1 - int(row["snps"]) / int(row["one_to_one_columns"]) / 0.75)
        errors.append(float(ours["jc"]) / truth - 1)
    print(f"dnadiff, jc: mean error {statistics.mean(map(abs, errors)):.1%}, worst {max(errors, key=abs):+.1%}")


def assemblies() -> None:
    theirs = skani(data("mags24"), 1, repeats=3)
    report("mags24", run(KLCF, "ani", data("mags24"), "-t", 1, repeats=3), "skani", theirs.seconds)


def relatives() -> None:
    folder = simulate("relatives", 100, 5_000_000, 0.04, 100)
    report("100 strains of 5 Mb", run(KLCF, "ani", folder, "-t", 1), "skani", skani(folder, 1).seconds)


def phages() -> None:
    pathlib.Path("all.fa").write_text("".join(text for path in data("phages97").iterdir() for text in records(path)))
    theirs = run("vclust", "align", "-i", "all.fa", "-o", "ani.tsv", "-t", 1)
    ours = run(KLCF, "ani", data("phages97"), "--all", "-t", 1, repeats=3)
    report("phages97, `--all`", ours, "LZ-ANI", theirs.seconds)


def viruses() -> None:
    few = simulate("few.fa", 10_000, 20_000, 0.1, 5)
    seconds = run("vclust", "prefilter", "-i", few, "-o", "filter.txt", "-t", 2).seconds
    seconds += run("vclust", "align", "-i", few, "-o", "ani.tsv", "--filter", "filter.txt", "-t", 2).seconds
    report("10,000 viruses", run(KLCF, "ani", "-i", few, "-t", 2), "Vclust", seconds)
    report("100,000 viruses", run(KLCF, "ani", "-i", simulate("many.fa", 100_000, 20_000, 0.1, 5), "-t", 2))


def bacteria() -> None:
    folder = simulate("bacteria", 1001, 3_000_000, 0.04, 21)
    new = pathlib.Path(folder, "genome0001.fa").rename("new.fa")
    ours = run(KLCF, "ani", folder, "--memory", "2G", "-t", 2)
    report("1,000 bacteria, `--memory 2G`", ours, "skani", skani(folder, 2).seconds)
    query = KLCF, "ani", "--query", new, folder, "-t", 2
    report("a query, reading them all", run(*query, "--store", "all.db"))
    run("sync")
    report("a query, from the store", run(*query, "--store", "all.db", repeats=3))
    print(f"the store takes {pathlib.Path('all.db').stat().st_size / 2**20:.0f} MB")


def clusters() -> None:
    paths = sorted(pathlib.Path(simulate("drafts", 2000, 3_000_000, 0.03, 2000)).iterdir())
    run("sync")
    for linkage in "greedy", "single":
        for count in 200, 2000:
            report(f"{count} drafts, {linkage}", run(KLCF, "cluster", *paths[:count], "--linkage", linkage, "-t", 2))


def kills() -> None:
    folder = simulate("strains", 400, 300_000, 0.06, 100)
    for command in ["ani"], ["cluster", "--min-ani", "99"]:
        words = [str(KLCF), *command, str(folder), "--store", f"{command[0]}.db", "-v"]
        for _ in range(20):
            with subprocess.Popen([*words, "-t", "1", "-o", "resumed.tsv"], stderr=subprocess.DEVNULL) as process:
                time.sleep(random.uniform(0, 3))
                process.send_signal(signal.SIGKILL)
        resumed = subprocess.run(words, capture_output=True, check=True)
        assert resumed.stdout == run(KLCF, *command, folder).output.read_bytes(), "the resumed run differs"
        assert b"took 0 from" not in resumed.stderr, "every kill came before the first alignment"
        print(f"{command[0]}, after 20 kills: the same bytes;", re.findall("aligned.*", resumed.stderr.decode())[0])


if __name__ == "__main__":
    if sys.argv[1:2] == ["--skani"]:
        skani_triangle(sys.argv[2], int(sys.argv[3]))
    else:
        main(__doc__, [accuracy, assemblies, relatives, phages, viruses, bacteria, clusters, kills])
