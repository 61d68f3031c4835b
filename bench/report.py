#!/usr/bin/env python3
"""Prints the JSON of klcf_bench's scaling/ and cells/ as tables, and draws it as one SVG chart.

usage: report.py RESULTS.json CHART.svg [OLD.json]
"""

import html
import json
import math
import pathlib
import sys
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

Series = dict[str, dict[int, float]]  # For each line, its value at each k or thread count.

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C564B", "#999999"]
DASHES = {"sse2": "2 3", "avx2": "7 3"}
WIDTH, HEIGHT, LEFT, TOP, LEGEND = 300, 280, 60, 45, 210


class Results(NamedTuple):
    context: dict[str, str]
    cells: Series
    rates: Series
    speedups: Series  # Over one thread: the product of the gains up to each thread count.
    megabytes: Series
    titles: dict[str, str]  # Each job with its unit, and a star if it waits on memory.

    def efficiency(self) -> Series:
        return {job: {threads: 100 * speedup / threads for threads, speedup in speedups.items()}
                for job, speedups in self.speedups.items()}

    def titled(self, series: Series) -> Series:
        """The jobs that wait on memory come last, beside the bandwidth."""
        return {self.titles[job]: series[job] for job in sorted(series, key=lambda job: "*" in self.titles[job])}

    def machine(self) -> str:
        return ("{cpu}, {num_cpus} cores, NUMA nodes: {numa_nodes}, {instruction_set}; {compiler}; commit {commit}"
                .format_map(defaultdict(lambda: "unknown", self.context)))


def load(path: str) -> Results:
    report = json.loads(pathlib.Path(path).read_text())
    results = Results(report["context"], defaultdict(dict), defaultdict(dict), defaultdict(dict), defaultdict(dict), {})
    for entry in report["benchmarks"]:
        if entry.get("error_occurred"):
            sys.exit(f"{entry['name']}: {entry['error_message']}")
        kind, *words = entry["name"].split("/")
        numbers = {name: int(value) for name, _, value in (word.partition(":") for word in words) if value}
        name = " ".join(words[:2]).removesuffix(" auto").removeprefix("engine ")
        if kind == "cells":
            results.cells[name][numbers["k"]] = entry["cells"] / 1e9
        elif kind == "scaling":
            threads, rates, speedups = numbers["threads"], results.rates[name], results.speedups[name]
            before = max(rates, default=0)  # The bandwidth has no gain, since its input does not matter.
            speedups[threads] = speedups[before] * entry.get("gain", entry["rate"] / rates[before]) if before else 1
            rates[threads] = entry["rate"]
            results.titles[name] = f"{name}{' *' if entry['waits_on_memory'] else ''} ({entry['label']})"
            if "peak_bytes" in entry:
                results.megabytes[name][threads] = entry["peak_bytes"] / 2**20
    return results


def ratios(new: Series, old: Series) -> Series:
    return {name: {step: value / old[name][step] for step, value in line.items() if step in old[name]}
            for name, line in new.items() if name in old}


def steps_of(series: Series) -> list[int]:
    return sorted({step for values in series.values() for step in values})


def table(title: str, step_name: str, series: Series) -> str:
    steps = steps_of(series)
    lines = [f"{title:<32}" + "".join(f"{f'{step_name}={step}':>12}" for step in steps)]
    for name, values in series.items():
        cells = (f"{values[step]:,.{0 if values[step] >= 99.995 else 2}f}" if step in values else "" for step in steps)
        lines.append(f"{name:<32}" + "".join(f"{cell:>12}" for cell in cells))
    return "\n".join(lines) + "\n"


def text(x: float, y: float, content: object, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{content}</text>'


def kind_of(name: str) -> str:
    """An engine keeps its colour on every instruction set."""
    return name.split()[0] if name.split()[-1] in ("sse2", "avx2", "avx512", "neon") else name


def panel(title: str, step_name: str, series: Series, logarithmic: bool) -> Iterator[str]:
    scale = math.log10 if logarithmic else float
    values = [scale(value) for line in series.values() for value in line.values()]
    low, stride = (math.floor(min(values)), 1) if logarithmic else (0, 20)
    high = (math.floor(max(values) / stride) + 1) * stride
    steps = steps_of(series)

    def x_of(step: int) -> float:
        return LEFT + WIDTH * (steps.index(step) + 0.5) / len(steps)

    def y_of(scaled: float) -> float:
        return TOP + HEIGHT * (high - scaled) / (high - low)

    yield f'<g font-weight="bold">{text(LEFT, TOP - 20, title, "start")}</g>'
    yield text(LEFT + WIDTH / 2, TOP + HEIGHT + 38, step_name)
    yield from (text(x_of(step), TOP + HEIGHT + 18, step) for step in steps)
    for tick in range(low, high + 1, stride):
        yield f'<path d="M{LEFT} {y_of(tick):.1f}h{WIDTH}" stroke="#DDD"/>'
        yield text(LEFT - 6, y_of(tick) + 4, f"{10 ** tick if logarithmic else tick:,}", "end")
    kinds = list(dict.fromkeys(map(kind_of, series)))
    for row, (name, line) in enumerate(series.items()):
        colour = COLOURS[kinds.index(kind_of(name)) % len(COLOURS)]
        style = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{DASHES.get(name.split()[-1], 0)}"'
        points = [(x_of(step), y_of(scale(value))) for step, value in line.items()]
        yield f'<polyline points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in points)}" {style}/>'
        yield from (f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3" fill="{colour}"/>' for x, y in points)
        yield f'<path d="M{LEFT + WIDTH + 12} {TOP + 15 * row}h28" {style}/>'
        yield text(LEFT + WIDTH + 46, TOP + 15 * row + 4, name, "start")


def chart(results: Results) -> str:
    def part(series: Series, commands: bool) -> Series:
        return {job: line for job, line in series.items() if (" " in job) == commands}

    panels = [("Engines: efficiency, %", "threads", part(results.efficiency(), False), False),
              ("Commands: efficiency, %", "threads", part(results.efficiency(), True), False),
              ("Commands: peak memory, MB", "threads", part(results.megabytes, True), True),
              ("Engines: Gcells a second", "threads", part(results.rates, False), True)]
    if results.cells:
        panels.append(("Gcells a second, one thread", "k", results.cells, True))
    across, down = LEFT + WIDTH + LEGEND, TOP + HEIGHT + 55
    svg = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{3 * across}" height="{2 * down + 30}" '
           'font-family="sans-serif" font-size="12"><rect width="100%" height="100%" fill="white"/>',
           text(LEFT, 20, html.escape(results.machine()), "start")]
    for place, each in enumerate(panels):
        svg += [f'<g transform="translate({place % 3 * across} {30 + place // 3 * down})">', *panel(*each), "</g>"]
    return "\n".join([*svg, "</svg>\n"])


def main() -> None:
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    results = load(sys.argv[1])
    pathlib.Path(sys.argv[2]).write_text(chart(results))
    print(results.machine())
    print("Each job gave the same output at every thread count. Those with * wait on memory.\n")
    for title, series in [("Rate, a second", results.rates), ("Efficiency, %", results.efficiency()),
                          ("Peak memory with inputs, MB", results.megabytes)]:
        print(table(title, "threads", results.titled(series)))
    if results.cells:
        print(table("Gcells a second, one thread", "k", results.cells))
    if len(sys.argv) == 4:
        old = load(sys.argv[3])
        print(f"Against {old.machine()}")
        if old.context.get("quick") != results.context.get("quick"):
            print("Only one of the two runs was --quick, so their inputs differ.")
        print(table("This rate over that", "threads", ratios(results.rates, old.rates)))
        if results.cells and old.cells:
            print(table("The same for one thread", "k", ratios(results.cells, old.cells)))


if __name__ == "__main__":
    main()
