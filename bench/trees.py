#!/usr/bin/env python3
"""Bootstrap supports against published trees, what they cost, and what moves acs and log-acs."""

import pathlib
import random
import re

from accuracy import splits
from common import KLCF, bacterium, data, in_turns, main, records, run

METRICS = "acs", "log-acs"


def supported(newick: str, least: int) -> set[frozenset[str]]:
    """The splits with at least that support."""
    stack: list[set[str]] = [set()]
    groups = []
    for token in re.findall(r"\(|\)\d*|[^(),;\s]+", re.sub(r":[^(),;]+", "", newick)):
        if token == "(":
            stack.append(set())
        elif token.startswith(")"):
            group = stack.pop()
            stack[-1] |= group
            groups += [frozenset(group)] if int(token[1:] or 0) >= least else []
        else:
            stack[-1].add(token)
    return {group if min(stack[0]) in group else frozenset(stack[0] - group) for group in groups}


def supports() -> None:
    for name in "fish25.fa", "roseobacter32.faa":
        truth = splits(data(name.split(".")[0] + ".nwk").read_text())
        for metric in METRICS:
            run(KLCF, "dist", "-i", data(name), "-k", 10, "--metric", metric, "--bootstrap", 100, "--tree", "tree.nwk")
            newick = pathlib.Path("tree.nwk").read_text()
            sure = supported(newick, 90)
            rest = splits(re.sub(r"\)\d+", ")", newick)) - sure
            print(f"{name}, {metric}: {len(sure)} splits from 90, of which {len(sure - truth)} are wrong; "
                  f"{len(rest)} others, of which {len(rest - truth)} are wrong")


def cost() -> None:
    command = KLCF, "dist", "-i", data("primates27.fa"), "-t", 1, "--tree", "tree.nwk"
    plain, drawn = in_turns(command, (*command, "--bootstrap", 100), repeats=7)
    print(f"100 replicates add {drawn.seconds / plain.seconds - 1:.0%} to dist of primates27")


def artefacts() -> None:
    """Each copy has no mutation, so its distance is shown as a share of that of a real relative."""
    pairs = {"mitochondria": records(data("primates27.fa"))[:2],
             "S. aureus": [records(bacterium(f"S.Aureus/{name}"))[0] for name in ("COL", "N315")]}
    for name, (own, relative) in pairs.items():
        letters = "".join(own.splitlines()[1:])
        cuts = [0, *sorted(random.Random(1).sample(range(len(letters)), 49)), len(letters)]
        parts = [letters[start:end] for start, end in zip(cuts, cuts[1:], strict=False)]
        copies = {"rotated": [letters[len(letters) // 2:] + letters[:len(letters) // 2]], "in 50 contigs": parts,
                  "with 49 runs of 20 N": [("N" * 20).join(part[20:] for part in parts)]}
        pathlib.Path("own.fa").write_text(own)
        pathlib.Path("relative.fa").write_text(relative)
        for change, contigs in copies.items():
            pathlib.Path("copy.fa").write_text("".join(f">{i}\n{contig}\n" for i, contig in enumerate(contigs)))
            for metric in METRICS:
                copy, other = (float(row["value"]) for row in run(
                    KLCF, "dist", "--query", "own.fa", "copy.fa", "relative.fa", "--metric", metric).rows())
                print(f"{name}, {change}, {metric}: {copy / other:.2%}")


if __name__ == "__main__":
    main(__doc__, [supports, cost, artefacts])
