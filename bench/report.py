#!/usr/bin/env python3
"""Prints the JSON of klcf_bench's cells/ and pairs/ as tables, and draws it as one SVG chart.

usage: report.py RESULTS.json CHART.svg
"""

import json
import math
import pathlib
import sys
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

Series = dict[str, dict[int, float]]  # For each line, its value at each k or thread count.

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
DASHES = {"sse2": "2 3", "avx2": "7 3"}
WIDTH, HEIGHT, LEFT, TOP, LEGEND = 300, 280, 60, 45, 190


class Results(NamedTuple):
    cells: Series
    pairs: Series

    def efficiency(self) -> Series:
        return {work: {threads: 100 * rate / threads / rates[1] for threads, rate in rates.items()}
                for work, rates in self.pairs.items()}


def load(path: pathlib.Path) -> Results:
    results = Results(defaultdict(dict), defaultdict(dict))
    for entry in json.loads(path.read_text())["benchmarks"]:
        kind, *words = entry["name"].split("/")
        numbers = {name: int(value) for name, _, value in (word.partition(":") for word in words) if value}
        if kind == "cells":
            results.cells[" ".join(words[:2]).removesuffix(" auto")][numbers["k"]] = entry["cells"] / 1e9
        elif kind == "pairs":
            results.pairs[words[0].replace("_", " ")][numbers["threads"]] = entry["pairs"]
    return results


def steps_of(series: Series) -> list[int]:
    return sorted({step for values in series.values() for step in values})


def table(title: str, step_name: str, series: Series) -> str:
    steps = steps_of(series)
    lines = [f"{title:<28}" + "".join(f"{f'{step_name}={step}':>12}" for step in steps)]
    for name, values in series.items():
        cells = (f"{values[step]:,.{0 if values[step] >= 100 else 2}f}" for step in steps)
        lines.append(f"{name:<28}" + "".join(f"{cell:>12}" for cell in cells))
    return "\n".join(lines) + "\n"


def text(x: float, y: float, content: object, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{content}</text>'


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
    kinds = list(dict.fromkeys(name.split()[0] for name in series))
    for row, (name, line) in enumerate(series.items()):
        colour = COLOURS[kinds.index(name.split()[0]) % len(COLOURS)]
        style = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{DASHES.get(name.split()[-1], 0)}"'
        points = [(x_of(step), y_of(scale(value))) for step, value in line.items()]
        yield f'<polyline points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in points)}" {style}/>'
        yield from (f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3" fill="{colour}"/>' for x, y in points)
        yield f'<path d="M{LEFT + WIDTH + 12} {TOP + 18 * row}h28" {style}/>'
        yield text(LEFT + WIDTH + 46, TOP + 18 * row + 4, name, "start")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    results = load(pathlib.Path(sys.argv[1]))
    panels = [("Gcells a second, one thread", "k", results.cells, True),
              ("Pairs a second", "threads", results.pairs, True),
              ("Efficiency, %", "threads", results.efficiency(), False)]
    across, down = LEFT + WIDTH + LEGEND, TOP + HEIGHT + 55
    svg = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{len(panels) * across}" height="{down}" '
           'font-family="sans-serif" font-size="12"><rect width="100%" height="100%" fill="white"/>']
    for place, (title, step_name, series, logarithmic) in enumerate(panels):
        print(table(title, step_name, series))
        svg += [f'<g transform="translate({place * across})">', *panel(title, step_name, series, logarithmic), "</g>"]
    pathlib.Path(sys.argv[2]).write_text("\n".join([*svg, "</svg>\n"]))


if __name__ == "__main__":
    main()
