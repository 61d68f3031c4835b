"""What matches and find print."""

import unittest
from xml.etree import ElementTree

from program import ProgramTest


class Places(ProgramTest):
    def test_matches_has_the_columns_of_lcf(self):
        self.assertEqual(self.output("klcf matches -k 0 --min-length 10 a.fa b.fa"),
                         self.output("klcf lcf -k 0 a.fa b.fa"))

    def test_windows_that_touch_join(self):
        self.assertEqual(self.rows("klcf matches --text -k 1 --min-length 4 abcdefgh aXcdeYgh"),
                         [["8", "2", "+", "a", "0", "8", "b", "0", "8"]])

    def test_a_genome_against_itself(self):
        self.assertEqual([row[4] + row[7] for row in self.rows("klcf matches --text -k 0 --min-length 3 abcxabc")],
                         ["04", "40"])

    def test_paf(self):
        fields = self.output("klcf matches -k 0 --min-length 10 a.fa b.fa --format paf").split("\t")
        self.assertEqual(" ".join(fields[:12]), "a1 15 3 15 - b1 15 1 13 12 12 255")

    def test_the_dot_plot_is_small_however_many_the_stretches(self):
        self.simulate(2, 3000)
        count = self.output("klcf matches g/* -k 1 --min-length 6 --plot p.svg | wc -l")
        self.assertGreater(int(count), 40_000)
        self.assertLess(len(self.read("p.svg")), 1_000_000)
        self.assertIn("genome1 against genome2, L = 6, k = 1", ElementTree.parse("p.svg").getroot().itertext())

    def test_find_shows_each_site_as_the_pattern_reads_it(self):
        self.assertEqual(self.output("klcf find --text GGTCRATGG -k 1 a.fa b.fa"),
                         "pattern\tgenome\trecord\tstrand\tstart\tend\tmismatches\tsite\n"
                         "GGTCRATGG\ta\ta1\t-\t5\t14\t1\tGGTCAATGc\n"
                         "GGTCRATGG\tb\tb1\t+\t2\t11\t1\tGGTCAATGc\n")
        self.assertEqual(self.rows("klcf find --text GGTCRATGG a.fa b.fa"), [])
        self.assertEqual(self.rows("klcf find --text GGTCRATGG -k 1 --exact-end 1 a.fa b.fa"), [])

    def test_bed_summary_and_circles(self):
        self.write("p.csv", "name,sequence\nacross,TACAGGA\n")
        self.assertEqual(self.output("klcf find p.csv a.fa --circular --format bed"), "a2\t4\t11\tacross\t0\t+\n")
        self.assertEqual(self.output("klcf find p.csv a.fa b.fa --circular --summary"),
                         "pattern\tgenome\thits\tfewest_mismatches\nacross\ta\t1\t0\nacross\tb\t0\t.\n")

    def test_bad_usage(self):
        self.assert_fails("klcf matches a.fa --min-length 0", 2, "--min-length")
        self.assert_fails("klcf find a.fa", 2, "find")
        self.assert_fails("klcf find a.fa b.fa --summary --format bed", 2, "--summary")
        self.assert_fails("klcf find a.fa b.fa -o a.fa", 2, "is an input")
        self.assert_fails("klcf find --text ACGEF a.fa -o out", 1, "'E'")


if __name__ == "__main__":
    unittest.main()
