"""klcf unique and pcr, and ms and lcf on one genome or many."""

import unittest

from program import ProgramTest


class Markers(ProgramTest):
    def test_one_input_is_matched_against_itself(self):
        self.assertEqual(self.rows("klcf lcf --text -k 0 abcxabc"), [["3", "0", "+", "a", "0", "3", "a", "4", "7"]])
        self.assertEqual("".join(row[2] for row in self.rows("klcf ms --text -k 0 abcxabc")), "3210321")
        self.assert_fails("klcf lcf a.fa -k 1 --engine suffix-tree", 2, "two genomes")

    def test_a_witness_among_many_targets_names_its_genome(self):
        self.write("t/c.fa", ">c1\nGGATTACA\n")
        self.write("t/b.fa", self.read("b.fa"))
        self.write("list", "t/b.fa\nt/c.fa\n")
        text = self.output("klcf ms a.fa t -k 0 --witness --min-length 8")
        self.assertIn("end2\tgenome2\n", text)
        self.assertIn("a1\t0\t0\t+\t.\t0\t0\t.\n", text)
        self.assertIn("a1\t3\t12\t-\tb1\t1\t13\tb\n", text)
        self.assertIn("a2\t0\t8\t+\tc1\t0\t8\tc\n", text)
        for targets in "t/b.fa t/c.fa", "-l list":
            self.assertEqual(self.output(f"klcf ms a.fa {targets} -k 0 --witness --min-length 8"), text)
        self.assertIn("estimated time", self.output("klcf ms a.fa t --dry-run"))

    def test_unique_and_its_formats(self):
        self.write("c.fa", ">c\nCCCCCCCCCC\n")
        line = "klcf unique a.fa --exclude c.fa b.fa -k 0 --length 8"
        self.assertEqual(self.output(line), "record\tstart\tend\tsequence\na1\t0\t10\tACGTTGCATT\na2\t0\t8\tGGATTACA\n")
        self.assertEqual(self.output(f"{line} --format bed --min-length 9"), "a1\t0\t10\n")
        self.assertEqual(self.output(f"{line} --format fasta --min-length 9"), ">a1:0-10\nACGTTGCATT\n")
        self.write("list", "b.fa\n")
        self.assertEqual(self.output("klcf unique a.fa --exclude-list list -k 0 --length 8"), self.output(line))

    def test_unique_says_why_there_are_none(self):
        self.write("copy.fa", self.read("a.fa"))
        for options, words in [("--exclude b.fa", "no 25 letters"), ("b.fa --once --length 14", "b removed the most"),
                               ("--exclude b.fa copy.fa --length 8 -k 0", "b removed the most, 5"),
                               ("--once --length 3", "--once removed"), ("--once --length 3", "chance alone"),
                               ("--once --length 12 --min-length 99", "longest has 15")]:
            done = self.shell(f"klcf unique a.fa {options}")
            self.assertEqual((done.returncode, done.stdout), (0, "record\tstart\tend\tsequence\n"))
            self.assertIn(words, done.stderr)
        self.assert_fails("klcf unique a.fa", 2, "--exclude")
        self.assert_fails("klcf unique a.fa --once --min-targets 50", 2, "--min-targets")
        self.assert_fails("klcf unique a.fa --exclude b.fa --format fasta -o b.fa", 2, "is an input")

    def test_pcr(self):
        self.write("p.csv", "name,forward,reverse,probe\nx,TGGTCAAT,ACGTTGC,TTGCATTG\n")
        self.assertEqual(self.output("klcf pcr p.csv a.fa b.fa --products p.fa"),
                         "assay\tgenome\trecord\tstrand\tstart\tend\tsize\tforward_mismatches\treverse_mismatches\t"
                         "probe_mismatches\nx\ta\ta1\t-\t0\t15\t15\t0\t0\t0\n")
        self.assertEqual(self.read("p.fa"), ">x|a|a1:0-15(-)\nTGGTCAATGCAACGT\n")
        self.assertEqual(self.rows("klcf pcr p.csv a.fa b.fa --summary"),
                         [["x", "a", "1", "ok"], ["x", "b", "0", "no-data"]])
        self.assertIn("chance alone", self.shell("klcf pcr p.csv a.fa -k 5").stderr)
        self.assert_fails("klcf pcr p.csv a.fa --strand forward -o out", 2, "both strands")


if __name__ == "__main__":
    unittest.main()
