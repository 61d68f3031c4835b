#!/usr/bin/env python3
"""How whole processes use threads: wasted work, the gain from two, and the critical path."""

import re
import subprocess

from common import BIN, KLCF, bacterium, data, in_turns, main, run

CORES = 64
REPEATS = 7


def serial_share(command: list[object]) -> float:
    """The critical path over the whole time. A stall in any one task lengthens it, so the least counts."""
    words = [str(word) for word in (BIN / "klcf-critical-path", *command)]
    shares = []
    for _ in range(REPEATS):
        report = subprocess.run(words, capture_output=True, text=True, check=True).stderr
        total, critical = re.findall(r"total (\S+) critical (\S+)", report)[0]
        shares.append(float(critical) / float(total))
    return min(shares)


def report(work: str, *arguments: object) -> None:
    command = [*arguments, "-o", "/dev/null"]
    one, two, many = in_turns(*([KLCF, *command, "-t", threads] for threads in (1, 2, CORES)), repeats=REPEATS)
    share = serial_share([*command, "-t", CORES])
    print(f"| {work} | {one.seconds:.1f} s | {one.seconds / two.seconds:.2f}× "
          f"| {many.cpu_seconds / one.cpu_seconds:.2f}× | {share:.2%} | {1 / (share + (1 - share) / CORES):.0f}× |")


def unrelated() -> None:
    pair = bacterium("E.Coli/MG1655-K12"), bacterium("Klebsiella/MGH78578", first_record=True)
    report("dist, the bacterial pair, forward strand", "dist", *pair, "--strand", "forward")
    report("ms, the bacterial pair", "ms", *pair)


def related() -> None:
    run(BIN / "klcf-simulate", "pair", 2, 30_000_000, 0.01)
    report("ms, 30 Mb, 1% apart", "ms", "pair/genome1.fa", "pair/genome2.fa")


def viruses() -> None:
    report("dist, sarscov2_418", "dist", "-i", data("sarscov2_418.fa.gz"))


def assemblies() -> None:
    report("ani, mags24", "ani", data("mags24"))


if __name__ == "__main__":
    print(f"| Work | One thread | Two threads | CPU time at `-t {CORES}` | Serial share | Projected, {CORES} cores |")
    print("|---" * 6 + "|")
    main(__doc__, [unrelated, related, viruses, assemblies])
