"""Each picture's marks lie where its numbers say."""

import base64
import math
import random
import re
import struct
import unittest
import zlib
from xml.etree import ElementTree

from program import ProgramTest

BASES = "".join(random.Random(1).choices("ACGT", k=6000))


def texts_of(svg):
    """Where each text first stands."""
    return {text.text: tuple(map(float, re.match(r"translate\((\S+) (\S+)\)", text.get("transform")).groups()))
            for text in reversed(svg.findall("{*}text"))}


def lines_of(path):
    return [[tuple(map(float, point.split())) for point in line.split("L")] for line in path.get("d").split("M")[1:]]


def pixels_of(image):
    """The colours of a PNG with a palette, by row."""
    png = base64.b64decode(image.get("{http://www.w3.org/1999/xlink}href").removeprefix("data:image/png;base64,"))
    chunks, at = {}, 8
    while at < len(png):
        size, kind = struct.unpack_from(">I4s", png, at)
        chunks[kind] = png[at + 8:at + 8 + size]
        at += size + 12
    width, = struct.unpack_from(">I", chunks[b"IHDR"])
    cells = zlib.decompress(chunks[b"IDAT"])
    return [[tuple(chunks[b"PLTE"][3 * cell:3 * cell + 3]) for cell in cells[start + 1:start + 1 + width]]
            for start in range(0, len(cells), width + 1)]


class Plots(ProgramTest):
    def draw(self, line):
        self.printed = self.output(f"klcf {line} p.svg")
        return ElementTree.parse("p.svg").getroot()

    def test_each_cell_of_a_heat_map_is_between_its_names_and_shaded_by_its_distance(self):
        self.simulate(5, 2000)
        svg = self.draw("dist g --format tsv --plot")
        distances = {frozenset(row[:2]): float(row[2]) for row in map(str.split, self.printed.splitlines()[1:])}
        names = {y: name for name, (_, y) in texts_of(svg).items() if name.startswith("genome")}
        cells = [cell for cell in svg.findall("{*}rect") if len(cell)]
        side, left, top = (float(cells[0].get(key)) for key in ("width", "x", "y"))
        shades = {}
        for cell in cells:
            offsets = float(cell.get("x")) - left, float(cell.get("y")) - top
            distance = distances.get(frozenset(names[top + offset + side / 2] for offset in offsets), 0)
            self.assertAlmostEqual(float(cell[0].text.split()[-1]), distance, 5)
            shades[distance] = sum(bytes.fromhex(cell.get("fill")[1:]))
        self.assertEqual((len(cells), len(shades)), (25, 11))
        self.assertEqual([shades[distance] for distance in sorted(shades)], sorted(shades.values()))

    def test_a_large_heat_map_is_one_picture_with_a_dark_diagonal(self):
        self.simulate(60, 300)
        svg = self.draw("dist g --plot")
        self.assertIn("genome60", texts_of(svg))
        rows = pixels_of(svg.find("{*}image"))
        side = len(rows) // 60
        darkest = [min(range(60), key=lambda x, row=row: sum(row[x * side])) for row in rows[::side]]
        self.assertEqual(darkest, list(range(60)))

    def test_the_branches_of_a_tree_are_to_its_scale(self):
        self.simulate(5, 2000)
        svg = self.draw("dist g --midpoint --tree t.nwk --tree-plot")
        texts = texts_of(svg)
        *branches, bar = lines_of(svg.find("{*}path"))
        unit = (bar[1][0] - bar[0][0]) / next(float(text) for text in texts if text[0] == "0")
        drawn = {line[-1][1]: (line[-1][0] - line[0][0]) / unit for line in branches}
        leaves = re.findall(r"(genome\d):([^,)]+)", self.read("t.nwk"))
        self.assertEqual(len(leaves), 5)
        for name, length in leaves:
            self.assertAlmostEqual(drawn[texts[name][1]], float(length), delta=0.5 / unit)

    def test_the_line_of_ms_follows_the_lengths(self):
        self.write("q.fa", f">q\n{BASES[:1000]}\n")
        svg = self.draw("ms q.fa q.fa -k 0 --plot")
        texts = texts_of(svg)
        line, = lines_of(svg.findall("{*}path")[-1])
        for position in 200, 600, 900:
            _, y = min(line, key=lambda point, x=texts[str(position)][0]: abs(point[0] - x))
            decades = (y - texts["≤ 1"][1]) / (texts["10"][1] - texts["≤ 1"][1])
            self.assertAlmostEqual(decades, math.log10(1000 - position), delta=0.02)

    def test_a_dot_plot_has_each_strand_in_its_place_and_colour(self):
        turned = BASES[4000:][::-1].translate(str.maketrans("ACGT", "TGCA"))
        self.write("q.fa", f">q\n{BASES}\n")
        self.write("t.fa", f">t\n{BASES[:4000]}{turned}\n")
        for command in "matches", "align":
            rows = pixels_of(self.draw(f"{command} q.fa t.fa --plot").find("{*}image"))
            scale = len(BASES) / len(rows)
            dots = [(x * scale, (len(rows) - 1 - y) * scale, red > blue) for y, row in enumerate(rows)
                    for x, (red, _, blue) in enumerate(row) if red != blue]
            self.assertGreaterEqual(len(dots), len(rows))
            self.assertEqual({is_reverse for _, _, is_reverse in dots}, {False, True})
            for x, y, is_reverse in dots:
                self.assertAlmostEqual(y, 10_000 - x if is_reverse else x, delta=3 * scale)
                self.assertTrue(x > 3900 if is_reverse else x < 4100)


if __name__ == "__main__":
    unittest.main()
