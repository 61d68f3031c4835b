"""--bootstrap, --outgroup, --midpoint and --tree-plot."""

import re
import unittest
from xml.etree import ElementTree

from program import ProgramTest


class Trees(ProgramTest):
    def setUp(self):
        super().setUp()
        self.simulate(7, 3000, 0.01)

    def tree(self, line):
        done = self.shell(f"klcf {line} --tree t.nwk")
        self.assertEqual(done.returncode, 0, done.stderr)
        return self.read("t.nwk")

    def test_supports_change_nothing_else(self):
        for command in "dist g", "dist g --metric ani", "dist g --sample 50 --metric log-acs", "ani g", "snps g":
            labelled = self.tree(f"{command} --bootstrap 20 -t 1")
            self.assertEqual(len(re.findall(r"\)\d+:", labelled)), 4, command)
            self.assertEqual(re.sub(r"\)\d+", ")", labelled), self.tree(command))
            self.assertEqual(self.tree(f"{command} --bootstrap 20 -t 3"), labelled)

    def test_shards_and_stores_give_the_same_supports(self):
        for command in "dist g --metric log-acs", "dist g --metric jc", "dist g --sample 200", "ani g --all":
            whole = self.tree(f"{command} --bootstrap 20")
            self.output("rm -f *.db")
            for shard in 1, 2:
                self.shell(f"klcf {command} --shard {shard}/2 --store {shard}.db")
            self.assertIn("with --bootstrap", self.shell("klcf merge *.db --bootstrap 20 --tree t.nwk").stderr)
            for shard in 1, 2:
                self.shell(f"klcf {command} --shard {shard}/2 --store {shard}.db --bootstrap 1")
            self.assertEqual(self.tree("merge *.db --bootstrap 20"), whole, command)
            self.assertEqual(self.tree(f"{command} --store 1.db --bootstrap 20"), whole, command)

    def test_roots(self):
        self.assertTrue(self.tree("dist g --outgroup g/genome3.fa").startswith("(genome3:"))
        self.assertEqual(self.tree("snps g --midpoint").count("("), 6)
        self.assert_fails("klcf dist g --tree t.nwk --outgroup Genome33", 2, "nearest names are genome3, ")
        self.assert_fails("klcf dist g --tree t.nwk --outgroup genome3 --midpoint", 2, "one root")
        self.assert_fails("klcf dist g --bootstrap 9", 2, "needs --tree")
        pairs = [self.shell(f"klcf ani g --tree t.nwk --outgroup genome1 --outgroup genome{other}").stderr
                 for other in range(2, 8)]
        self.assertGreaterEqual(sum("the outgroup is no clade" in message for message in pairs), 5)

    def test_the_picture_has_every_name_and_support_and_a_scale(self):
        newick = self.tree("dist g --bootstrap 50 --outgroup genome1 --tree-plot t.svg")
        texts = [node.text for node in ElementTree.parse("t.svg").iter("{http://www.w3.org/2000/svg}text")]
        self.assertEqual(sorted(text for text in texts if text.startswith("genome")),
                         [f"genome{n}" for n in range(1, 8)])
        shown, all_supports = (sorted(int(text) for text in some if text.isdigit() and int(text) >= 50)
                               for some in (texts, re.findall(r"\)(\d+)", newick)))
        self.assertEqual(shown, all_supports)
        self.assertTrue(shown)
        self.assertEqual(sum(re.fullmatch(r"0\.0*[125]", text) is not None for text in texts), 1)


if __name__ == "__main__":
    unittest.main()
