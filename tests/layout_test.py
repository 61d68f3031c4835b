"""The includes point one way: between the layers, and between the groups of each."""

import pathlib
import re
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[1]
# Each may include those before it. parallel reads a collection before it compares anything, where core reads only
# to make the things of the other groups.
LAYERS = "core", "kernels", "parallel"
GROUPS = {"core": ("base", "exact", "dist", "aligned", "assays", "storage", "input", "output"),
          "kernels": ("base", "exact", "aligned"),
          "parallel": ("base", "exact", "input", "dist", "aligned", "assays", "storage")}


def includes(layer):
    """Each file of the layer with each header of the project that it includes, as the parts of their paths."""
    for path in sorted((ROOT / layer).rglob("*.?pp")):
        for header in re.findall(r'^#include "(.*)"', path.read_text(encoding="utf-8"), re.MULTILINE):
            yield path.relative_to(ROOT).parts, tuple(header.split("/"))


class Layout(unittest.TestCase):
    def test_each_layer_has_only_its_groups(self):
        for layer, groups in GROUPS.items():
            folders = {path.name for path in (ROOT / layer).iterdir() if path.is_dir()}
            self.assertEqual(folders - {"include", "cluster"}, set(groups))

    def test_no_layer_includes_a_later_one(self):
        for rank, layer in enumerate(LAYERS):
            public = {path.name for each in LAYERS[:rank + 1] for path in (ROOT / each).glob("include/klcf/*")}
            upward = [(file, header) for file, header in includes(layer)
                      if header[0] not in LAYERS[:rank + 1] and not (header[0] == "klcf" and header[1] in public)]
            self.assertEqual(upward, [])

    def test_no_group_includes_a_later_one(self):
        for layer, groups in GROUPS.items():
            upward = [f"{'/'.join(file)}: {'/'.join(header)}" for file, header in includes(layer)
                      if header[0] == layer and file[1] in groups and header[1] in groups[groups.index(file[1]) + 1:]]
            self.assertEqual(upward, [])

    def test_public_headers_include_only_each_other(self):
        private = [(file, header) for layer in LAYERS for file, header in includes(layer)
                   if file[1] == "include" and header[0] != "klcf"]
        self.assertEqual(private, [])


if __name__ == "__main__":
    unittest.main()
