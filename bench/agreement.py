#!/usr/bin/env python3
"""How far klcf agrees with the peers on PATH (blastn, minimap2, seqkit), on real genomes."""

import collections
import itertools
import pathlib
import re
import statistics

from common import KLCF, data, main, records, run

Span = tuple[int, int]


def covered(spans: list[Span]) -> int:
    total = reach = 0
    for start, end in sorted(spans):
        total += max(end - max(start, reach), 0)
        reach = max(reach, end)
    return total


def votus() -> None:
    """The pairs with 95% over 85% of the shorter genome, by megablast and the rule of CheckV's anicalc."""
    letters = {path.name.split(".f")[0]: "".join(record.partition("\n")[2] for record in records(path))
               for path in data("phages97").iterdir()}
    pathlib.Path("all.fa").write_text("".join(f">{name}\n{text}" for name, text in letters.items()))
    sizes = {name: len(text) - text.count("\n") for name, text in letters.items()}
    run("makeblastdb", "-in", "all.fa", "-dbtype", "nucl")
    hits = collections.defaultdict(list)
    blast = run("blastn", "-query", "all.fa", "-db", "all.fa", "-evalue", "1e-3",
                "-outfmt", "6 qseqid sseqid pident length qstart qend")
    for query, target, identity, length, start, end in map(str.split, blast.output.read_text().splitlines()):
        if (sizes[query], query) < (sizes[target], target):
            hits[query, target].append((float(identity), int(length), (int(start) - 1, int(end))))

    identities, theirs = {}, set()
    for (query, target), found in hits.items():
        pair = frozenset((query, target))
        identities[pair] = statistics.fmean([hit[0] for hit in found], [hit[1] for hit in found])
        if identities[pair] >= 95 and covered([hit[2] for hit in found]) >= 0.85 * sizes[query]:
            theirs.add(pair)
    rows = run(KLCF, "ani", "-i", "all.fa", "--scoring", "anim", "--min-ani", 90, "--min-aligned", 0.85).rows()
    ani = {frozenset((row["name1"], row["name2"])): float(row["ani"]) for row in rows}
    ours = {pair for pair, value in ani.items() if value >= 95}
    near = [value - identities[pair] for pair, value in ani.items() if 93 <= value <= 97]
    print(f"{len(ours)} pairs pass by klcf, {len(theirs)} by megablast, and {len(ours & theirs)} by both; "
          f"from 93 to 97% the mean difference is {statistics.mean(near):+.2f}")


def mapped_bases(genomes: pathlib.Path, reference: pathlib.Path, preset: str) -> dict[str, dict[str, int]]:
    """For each genome and base, a bit for each position of the reference at which minimap2 puts it."""
    size = len(records(reference)[0].partition("\n")[2].replace("\n", ""))
    calls: dict[str, dict[str, int]] = {}
    for line in run("minimap2", "-a", "-x", preset, "--score-N=0", reference, genomes).output.read_text().splitlines():
        if line.startswith("@"):
            continue
        name, _, _, start, _, cigar, _, _, _, sequence, *_ = line.split("\t")
        row, used = "N" * (int(start) - 1), 0
        for length, kind in ((int(digits), kind) for digits, kind in re.findall(r"(\d+)(\D)", cigar)):
            row += sequence[used:used + length] if kind == "M" else "N" * length if kind == "D" else ""
            used += length if kind in "MIS" else 0
        for base in "ACGT":
            bits = re.sub(f"[^{base}]", "0", row.ljust(size, "N")).replace(base, "1")
            calls.setdefault(name, dict.fromkeys("ACGT", 0))[base] |= int(bits, 2)
    return calls


def substitutions() -> None:
    """The snps of SARS-CoV-2, against a plain comparison of minimap2's alignments."""
    genomes, reference = data("sarscov2_418.fa.gz"), data("MN908947.3.fa")
    (name,) = (record[1:].split()[0] for record in records(reference))
    size, end = 29_903, 300
    pathlib.Path("ends.bed").write_text(f"{name}\t0\t{end}\n{name}\t{size - end}\t{size}\n")
    for preset in "asm20", "asm5":
        calls = mapped_bases(genomes, reference, preset)
        for mask, kept in ([], -1), (["--mask", "ends.bed"], (1 << size - end) - (1 << end)):
            rows = run(KLCF, "snps", "-i", genomes, "--reference", reference, *mask).rows()
            same = sum(int(row["snps"]) == sum((calls[row["name1"]][a] & calls[row["name2"]][b] & kept).bit_count()
                                               for a, b in itertools.permutations("ACGT", 2)) for row in rows)
            print(f"{preset}{f', less {end} letters at each end' if mask else ''}: "
                  f"{same / len(rows):.1%} of {len(rows):,} pairs have the same count")


def tracts() -> None:
    """The sites of gonococci6 that klcf filters, against those in the blocks that Gubbins finds in its alignment."""
    ours = run(KLCF, "snps", data("gonococci6"), "--vcf", "calls.vcf", "--alignment", "all.fa", "-t", 1, repeats=3)
    theirs = run("run_gubbins", "--threads", 1, "--prefix", "gubbins", "all.fa")
    rows = [line.split("\t") for line in pathlib.Path("gubbins.recombination_predictions.gff").read_text().splitlines()]
    blocks = [range(int(row[3]), int(row[4]) + 1) for row in rows if len(row) > 4]
    starts: dict[str, int] = {}
    length = 0
    sites: collections.Counter[tuple[bool, bool]] = collections.Counter()
    for line in pathlib.Path("calls.vcf").read_text().splitlines():
        if contig := re.match(r"##contig=<ID=(.*),length=(\d+)", line):
            starts[contig[1]], length = length, length + int(contig[2])
        elif not line.startswith("#") and len(set((row := line.split("\t"))[9:]) - {"."}) > 1:
            sites[row[6] == "tract", any(starts[row[0]] + int(row[1]) in block for block in blocks)] += 1
    print(f"variable sites: {sites[True, True]} masked by both, {sites[True, False]} by klcf alone, "
          f"{sites[False, True]} by Gubbins alone, and {sites[False, False]} by neither")
    print(f"CPU time: klcf {ours.cpu_seconds:.2f} s with its alignment, and Gubbins {theirs.cpu_seconds:.1f} s")


def amplicons() -> None:
    """The products of ARTIC's primer pairs, against those of seqkit amplicon."""
    genomes = data("sarscov2_418.fa.gz")
    primers = dict(line.split("\t")[:2] for line in data("artic_v3.tsv").read_text().splitlines())
    pairs = [(name, letters, primers[name.replace("LEFT", "RIGHT")]) for name, letters in primers.items()
             if name.endswith("LEFT")]
    pathlib.Path("pairs.tsv").write_text("".join("\t".join(pair) + "\n" for pair in pairs))
    pathlib.Path("assays.tsv").write_text("name\tforward\treverse\n" + pathlib.Path("pairs.tsv").read_text())
    bed = run("seqkit", "amplicon", "-p", "pairs.tsv", "--bed", genomes).output.read_text()
    theirs = {tuple(line.split("\t")[:4]) for line in bed.splitlines()}
    ours = {(row["record"], row["start"], row["end"], row["assay"])
            for row in run(KLCF, "pcr", "assays.tsv", "-i", genomes).rows()}
    print(f"{len(ours):,} products by klcf, {len(theirs):,} by seqkit, and {len(ours & theirs):,} by both")


if __name__ == "__main__":
    main(__doc__, [votus, substitutions, tracts, amplicons])
