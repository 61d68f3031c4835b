#!/usr/bin/env python3
"""align, snps, unique, pcr, pack and the screen, beside the peers on PATH (nucmer, minimap2, parsnp, pyskani)."""

import gzip
import importlib.util
import pathlib
import sys
import time
import timeit

from common import BIN, KLCF, Missing, bacterium, data, in_turns, main, records, report, run, species


def simulate(destination: str, *shape: float) -> list[pathlib.Path]:
    run(BIN / "klcf-simulate", destination, *shape)
    return sorted(pathlib.Path().glob(f"{destination}/*"))


def alignments() -> None:
    draft, finished = bacterium("E.Coli/DH1"), bacterium("E.Coli/MG1655-K12")
    ours, minimap2 = in_turns([KLCF, "align", draft, finished, "-t", 1],
                              ["minimap2", "-t", 1, "-c", "-x", "asm20", finished, draft])
    nucmer = run("nucmer", finished, draft).seconds + run("delta-filter", "-1", "out.delta").seconds
    report("align of two E. coli", ours, "nucmer and delta-filter", nucmer)
    report("the same", ours, "minimap2", minimap2.seconds)
    for size in 5_000_000, 50_000_000:
        report(f"align of {size:,} letters", run(KLCF, "align", *simulate("pair", 2, size, 0.01), "-t", 1, repeats=3))


def outbreaks() -> None:
    pathlib.Path("drafts").mkdir()
    for path in data("listeria11").iterdir():
        pathlib.Path("drafts", path.stem).write_bytes(gzip.decompress(path.read_bytes()))
    theirs = run("parsnp", "-r", "!", "-d", "drafts", "-c", "-o", "parsnp")
    report("snps of listeria11", run(KLCF, "snps", data("listeria11"), "-t", 1, repeats=3), "parsnp",
           theirs.cpu_seconds)
    simulate("viruses.fa", 20_000, 30_000, 0.0001)
    report("snps of 20,000 viruses", run(KLCF, "snps", "-i", "viruses.fa", "--max-snps", 5, "--clusters", "c", "-t", 2))


def many_drafts() -> None:
    drafts = simulate("drafts", 2000, 3_000_000, 0.00002, 2000)
    for count in 200, 2000:
        report(f"snps of {count:,} drafts", run(KLCF, "snps", *drafts[:count], "--memory", "1G", "-t", 2))


def diverse_genomes() -> None:
    genomes = simulate("species", 100, 5_000_000, 0.0015)
    report("snps of 100 genomes of 5 Mb, 1% apart", run(KLCF, "snps", *genomes, "-t", 2))


def markers() -> None:
    sys.path.insert(0, str(BIN.parent / "python"))
    import klcf

    *targets, relative = species("S.Aureus")
    others = [*species("E.Coli"), *species("H.Pylori"), relative, *species("V.Cholerae")]
    others += [bacterium(f"Klebsiella/{name}") for name in ("Klebs_HS11286", "Klebs_Kp1084", "MGH78578", "NTUH-K2044")]
    start = time.perf_counter()
    first = klcf.read_genome(targets[0])
    for path in targets[1:] + others:
        klcf.matching_statistics(first, klcf.read_genome(path), mismatches=0 if path in targets else 3, min_length=25,
                                 threads=1)
    loop = time.perf_counter() - start
    report("unique of 4 S. aureus", run(KLCF, "unique", *targets, "--exclude", *others, "-k", 3, "-t", 1),
           "a loop over matching_statistics", loop)


def many_markers() -> None:
    target, *others = simulate("genomes", 501, 3_000_000, 1, 1)
    for count in 50, 500:
        report(f"unique against {count} genomes", run(KLCF, "unique", target, "--exclude", *others[:count], "-t", 2))


def repeats() -> None:
    report("ms of 200 Mb against itself, k=1",
           run(KLCF, "ms", *simulate("one", 1, 200_000_000, 0), "-k", 1, "-t", 2, "-o", "/dev/null"))


def assays() -> None:
    search = data("artic_v3.tsv"), "-i", data("sarscov2_418.fa.gz"), "-k", 2, "-t", 1
    pcr, find = in_turns([KLCF, "pcr", *search], [KLCF, "find", *search])
    report("pcr of ARTIC's scheme", pcr, "find", find.seconds)


def screens() -> None:
    (large,) = simulate("large", 1, 100_000_000, 0)
    pathlib.Path("gene.fa").write_text(records(large)[0][:2000])
    simulate("outbreak.fa", 4000, 30_000, 0.0001)
    simulate("unrelated.fa", 300, 20_000, 0.1, 1)
    for work, inputs in [("2 kb against 100 Mb", ["--query", "gene.fa", str(large), "--memory", "800M"]),
                         ("4,000 viruses of one outbreak", ["-i", "outbreak.fa"]),
                         ("300 unrelated viruses", ["-i", "unrelated.fa"])]:
        screened, unscreened = in_turns([KLCF, "ani", *inputs], [KLCF, "ani", *inputs, "--all"])
        report(work, screened, "--all", unscreened.seconds)


def skani_seconds(query: pathlib.Path, references: list[pathlib.Path]) -> float:
    """To open a database of the references, and query it."""
    if importlib.util.find_spec("pyskani") is None:
        raise Missing("pyskani is not installed")
    import pyskani

    def contigs(path: pathlib.Path) -> list[str]:
        return [record.partition("\n")[2].replace("\n", "") for record in records(path)]

    folder = f"skani{len(references)}"
    with pyskani.Database(folder, format="separated") as database:  # It cannot reopen its default format.
        for path in references:
            database.sketch(path.stem, *contigs(path))
    return min(timeit.repeat(lambda: pyskani.Database.open(folder).query("q", *contigs(query)), number=1, repeat=5))


def packs() -> None:
    for count in 1000, 10_000:
        query, *references = simulate(f"genomes{count}", count + 1, 1_000_000, 0.04, 11)
        pathlib.Path("list").write_text("".join(f"{path}\n" for path in references))
        report(f"pack of {count:,} genomes", run(KLCF, "pack", "-l", "list", "-o", "all.klcf", "--memory", "2G"))
        print(f"{pathlib.Path('all.klcf').stat().st_size / 1e6 / count:.3f} bytes a base")
        report("a query", run(KLCF, "ani", "--query", query, "all.klcf", "-t", 1, repeats=5), "skani",
               skani_seconds(query, references))


if __name__ == "__main__":
    main(__doc__, [alignments, outbreaks, many_drafts, diverse_genomes, markers, many_markers, repeats, assays,
                   screens, packs])
