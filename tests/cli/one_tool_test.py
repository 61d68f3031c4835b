"""What the commands have in common is the same in each."""

import re
import unittest
from xml.etree import ElementTree

from program import ProgramTest

NAMES = ["North_Sea", "_-80C_stock", "plain"]


class OneTool(ProgramTest):
    def setUp(self):
        super().setUp()
        self.simulate(3, 3000, 0.005)
        self.write("list", "g/genome1.fa\tNorth Sea\ng/genome2.fa\t-80C stock\ng/genome3.fa\tplain\n")

    def printed(self, line):
        done = self.shell(line)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_three_formats_give_the_same_values(self):
        self.printed("for i in 1 2; do klcf ani g --all --shard $i/2 --store $i.db; done")
        for command, column in ("dist g", 2), ("ani g", 7), ("snps g", 2), ("merge ?.db", 7):
            tsv, phylip, matrix = (self.printed(f"klcf {command} --format {each}").splitlines()
                                   for each in ("tsv", "phylip", "matrix"))
            self.assertEqual((phylip[0], matrix[0]), ("3", "name\tgenome1\tgenome2\tgenome3"))
            square = [row.split("\t") for row in matrix[1:]]
            self.assertEqual([row.split() for row in phylip[1:]], square)
            a, b, c = (row.split("\t")[column] for row in tsv[1:])
            self.assertEqual([row[1:] for row in square], [["0", a, b], [a, "0", c], [b, c, "0"]])
        self.assert_fails("klcf dist g --format matrix --max-distance 1", 2, "matrix")
        self.assert_fails("klcf ani g --format matrix --query a.fa", 2, "matrix")

    def test_an_option_without_effect_warns(self):
        self.printed("klcf dist g --store d.db; klcf ani g --store a.db")
        for line, options in [("pack g -o p.klcf --strand forward -k 3", "-k, --strand have"),
                              ("merge d.db --engine seed", "--engine has"), ("merge a.db -k 2", "-k has"),
                              ("info --mismatches=1", "-k has"), ("align a.fa b.fa --engine auto", "--engine has"),
                              ("ms a.fa b.fa --memory 1G", "--memory has"),
                              ("snps g --columns name=1", "--columns has")]:
            done = self.shell(f"klcf {line}")
            self.assertEqual(done.returncode, 0, line)
            self.assertIn(f"warning: {options} no effect", done.stderr)

    def test_a_name_is_spelt_one_way_in_all_the_outputs_of_a_run(self):
        self.printed("klcf dist -l list --store s.db --format tsv")
        for command in "dist -l list", "dist -l list --store s.db", "merge s.db", "snps -l list --format phylip":
            phylip = self.printed(f"klcf {command} --tree t.nwk --plot p.svg --outgroup 'North Sea'")
            self.assertEqual([row.split()[0] for row in phylip.splitlines()[1:]], NAMES)
            self.assertCountEqual(re.findall(r"[(,]([^(,:]+):", self.read("t.nwk")), NAMES)
            self.assertLessEqual(set(NAMES), set(ElementTree.parse("p.svg").getroot().itertext()))
        table = self.printed("klcf ani -l list --tree t.nwk")
        self.assertIn("North Sea\t_-80C stock\t", table)
        self.assertIn("'_-80C stock':", self.read("t.nwk"))

    def test_fasta_sets_the_spelling_too_and_tables_take_either(self):
        snps = "klcf snps -l list --reference g/genome1.fa --max-snps 999"
        self.printed(f"{snps} --clusters old.tsv")
        table = self.printed(f"{snps} --keep old.tsv --clusters new.tsv --core core.fa --vcf s.vcf")
        self.assertEqual(re.findall(">(.*)", self.read("core.fa")), NAMES)
        self.assertIn("\t".join(NAMES[:2]), table)
        self.assertIn("\t".join(NAMES), self.read("s.vcf"))
        self.assertEqual([row.split("\t")[:3] for row in self.read("new.tsv").splitlines()[1:]],
                         [[name, "1", "same"] for name in NAMES])
        self.write("scores.csv", "North Sea,1\n-80C stock,9\nplain,2\n")
        rows = self.rows("klcf cluster -l list --priority scores.csv --representatives r.fa")
        self.assertEqual([row[:2] for row in rows], [[name, NAMES[1]] for name in NAMES])
        self.assertTrue(self.read("r.fa").startswith(f">{NAMES[1]}|"))

    def test_a_name_of_several_words_is_not_cut_in_silence(self):
        self.write("w.fa", ">North Pacific Right Whale\nACGTTGCA\n>MN908947.3 a virus\nACGTTGCC\n"
                           ">contig len=8\nACGTTGCT\n")
        for command in "dist", "find --text ACG":
            self.assertRegex(self.shell(f"klcf {command} -i w.fa").stderr,
                             "warning: .* cuts 'North Pacific Right Whale' to North; join")


if __name__ == "__main__":
    unittest.main()
