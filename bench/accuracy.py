#!/usr/bin/env python3
"""Holds klcf's distances and trees against outside references."""

import math
import pathlib
import re

from common import KLCF, Missing, bacterium, data, main, run, species


def splits(newick):
    """The ways in which a tree's inner branches divide its leaves."""
    stack, groups = [set()], []
    for token in re.findall(r"[()]|[^(),;\s]+", re.sub(r":[^(),;]+", "", newick)):
        if token == "(":
            stack.append(set())
        elif token == ")":
            groups.append(frozenset(stack.pop()))
            stack[-1] |= groups[-1]
        else:
            stack[-1].add(token)
    leaves = frozenset(stack[0])
    sides = {group if min(leaves) in group else leaves - group for group in groups}
    return {side for side in sides if 1 < len(side) < len(leaves) - 1}


def robinson_foulds(first, second):
    return len(splits(first) ^ splits(second))


def trees():
    ks = 0, 1, 2, 5, 10, 20, 50, 100
    print("| Data | Metric | " + " | ".join(f"k={k}" for k in ks) + " |\n|---|---|" + "---|" * len(ks))
    for name, metric in (("fish25.fa", "acs"), ("fish25.fa", "log-acs"), ("fish25.fa", "jc"), ("fish25.fa", "ani"),
                         ("roseobacter32.faa", "acs"), ("roseobacter32.faa", "log-acs")):
        stem = name.split(".")[0]
        reference = data(stem + ".nwk").read_text()
        cells = []
        for k in ks:
            try:
                run(KLCF, "dist", "-i", data(name), "-k", k, "--metric", metric, "--tree", "tree.nwk")
                cells.append(str(robinson_foulds(pathlib.Path("tree.nwk").read_text(), reference)))
            except RuntimeError as failure:
                if "undefined" not in str(failure):
                    raise
                cells.append("nan")
        print(f"| {stem} | {metric} | " + " | ".join(cells) + " |")


def quicktree():
    for name in "fish25.fa", "primates27.fa", "roseobacter32.faa", "mpox13.fa.gz":
        run(KLCF, "dist", "-i", data(name), "-o", "matrix.phy", "--tree", "tree.nwk")
        theirs = run("quicktree", "-in", "m", "matrix.phy").output.read_text()
        print(f"{name}: Robinson-Foulds {robinson_foulds(pathlib.Path('tree.nwk').read_text(), theirs)} from quicktree")


def peer_rate(command, field):
    try:
        return float(run(*command).output.read_text().split()[field])
    except Missing:
        return math.nan


def rates():
    print("| Pair | dnadiff | klcf | andi | Mash | Aligned, dnadiff | Aligned, klcf |\n" + "|---" * 7 + "|")
    errors = []
    for line in data("bacteria.dnadiff.tsv").read_text().splitlines()[1:]:
        first, second, *fractions, columns, snps = line.split("\t")
        pair = bacterium(first), bacterium(second)
        truth = -0.75 * math.log(1 - int(snps) / int(columns) / 0.75)
        (ours,) = run(KLCF, "dist", *pair, "--metric", "jc", "--format", "tsv").rows()
        found = float(ours["value"]), peer_rate(("andi", "-j", *pair), 3), peer_rate(("mash", "dist", *pair), 2)
        errors.append([abs(rate / truth - 1) for rate in found])
        print(f"| {first}, {pair[1].stem} | {truth:.5f} | " + " | ".join(f"{rate:.5f}" for rate in found)
              + " | " + ", ".join(f"{float(fraction):.3f}" for fraction in fractions)
              + f" | {float(ours['aligned_fraction1']):.3f}, {float(ours['aligned_fraction2']):.3f} |")
    print("| Mean error | | " + " | ".join(f"{sum(tool) / len(tool):.1%}" for tool in zip(*errors)) + " | | |")


def coverage():
    def report(name, inputs, samples):
        exact = run(KLCF, "dist", *inputs, "--format", "tsv").rows()
        for sample in samples:
            rows = run(KLCF, "dist", *inputs, "--format", "tsv", "--sample", sample).rows()
            within = sum(abs(float(row["value"]) - float(truth["value"])) <= 1.96 * float(row["stderr"])
                         for row, truth in zip(rows, exact))
            print(f"{name}, --sample {sample}: {within} of {len(rows)} exact distances within 1.96 standard errors")

    report("fish25", ["-i", data("fish25.fa")], [200, 1000, 10000])
    report("H. pylori and S. aureus", species("H.Pylori") + species("S.Aureus"), [1000, 10000])


if __name__ == "__main__":
    main(__doc__, [trees, quicktree, rates, coverage])
