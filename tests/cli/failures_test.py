"""Bad usage, bad input and hard limits: one clear line, the right status, and nothing lost."""

import os
import unittest

from program import SANITIZED, ProgramTest


class Failures(ProgramTest):
    def test_a_bad_number(self):
        for option in ("-k -1", "-k 1.5", "-k 1e3", "-k x", "-t 0", "--sample 1,000", "--sample 0", "--memory lots",
                       "--memory 0", "--shard 0/3", "--shard 4/3", "--shard 2", "--max-distance 0,05", "--max-distance nan"):
            flag, value = option.split()
            self.assert_fails(f"klcf dist a.fa b.fa {option}", 2, flag, f"'{value}'")

    def test_bad_usage(self):
        for line, word in [("", "command"), ("frobnicate", "frobnicate"), ("clustr", "cluster"), ("lcf", "two inputs"), ("dist", "input"),
                           ("lcf a.fa b.fa --bogus", "--bogus"), ("lcf a.fa b.fa --engine fast", "bitslice"),
                           ("lcf a.fa b.fa -k", "--mismatches"), ("lcf - -", "only once"),
                           ("ms a.fa b.fa -k 1 --engine suffix-tree", "suffix-tree"),
                           ("lcf a.fa b.fa --raw --alphabet dna", "--raw"), ("ms a.fa b.fa --format phylip", "--format"),
                           ("dist a.fa b.fa --shard 1/2", "--store"), ("dist a.fa --query b.fa --tree t", "--query"),
                           ("dist a.fa b.fa --metric jc --sample 9", "--sample")]:
            self.assert_fails(f"klcf {line}", 2, word)

    def test_an_instruction_set_that_the_cpu_lacks(self):
        isa = "avx2" if "neon" in self.output("klcf info") else "neon"
        self.assert_fails(f"klcf lcf a.fa b.fa --isa {isa}", 1, isa)

    def test_a_missing_path(self):
        for command in "lcf", "ms", "dist", "merge":
            self.assert_fails(f"klcf {command} gone.fa a.fa", 1, "gone.fa", "No such file")
        self.assert_fails("klcf lcf a.fa b.fa -o gone/out", 1, "gone/out")

    def test_an_empty_file_and_skip_empty(self):
        self.write("empty.fa", "")
        self.assert_fails("klcf dist a.fa empty.fa b.fa", 1, "empty.fa has no sequence", "--skip-empty")
        done = self.shell("klcf dist a.fa empty.fa b.fa --skip-empty")
        self.assertEqual((done.returncode, done.stdout), (0, self.output("klcf dist a.fa b.fa")))
        self.assertIn("warning: skipped empty.fa", done.stderr)
        self.write("holes.fa", ">x\nACGT\n>y\n>z\nAC\n")
        self.assert_fails("klcf dist -i holes.fa", 1, "holes.fa, line 3 (y) has no sequence")

    def test_protein_mixed_with_dna(self):
        self.write("p.faa", ">p\nMKLEQFPILE\n")
        for command in "lcf", "dist":
            self.assert_fails(f"klcf {command} a.fa p.faa", 1, "a.fa is dna but p.faa is protein")

    def test_names_that_cannot_be_told_apart(self):
        self.write("list", "a.fa\tx\nb.fa\tx\n")
        self.assert_fails("klcf dist -l list", 1, "a.fa and b.fa are both named x")
        self.write("old/a.fna", ">a1 first\nACGT\n")
        self.assert_fails("klcf dist -i a.fa old/a.fna", 1, "a.fa, line 1", "old/a.fna, line 1", "rename")

    def test_one_multi_fasta_without_per_record(self):
        self.assert_fails("klcf dist a.fa", 1, "a.fa is one genome of 2 records", "-i")

    def test_an_undefined_distance_keeps_the_matrix_but_gives_no_tree(self):
        done = self.shell("klcf dist a.fa b.fa --metric jc -o m.phy --tree t.nwk")
        self.assertEqual(done.returncode, 1)
        self.assertIn("undefined for a and b", done.stderr)
        self.assertIn("nan", self.read("m.phy"))
        self.assertFalse(os.path.exists("t.nwk"))

    def test_an_output_is_written_whole_or_not_at_all(self):
        self.simulate(2, 5000)
        self.write("out", "old")
        self.assert_fails("klcf lcf a.fa gone.fa -o out", 1)
        self.assert_fails("ulimit -f 8; klcf ms g/* -o out", 1, "cannot write out")
        self.assertEqual((self.read("out"), sorted(os.listdir())), ("old", ["a.fa", "b.fa", "g", "out"]))
        self.output("ln -s out link; chmod 600 out; klcf lcf a.fa b.fa -o link")
        self.assertEqual((self.read("out"), os.stat("out").st_mode & 0o777), (self.output("klcf lcf a.fa b.fa"), 0o600))

    def test_an_output_never_replaces_an_input(self):
        self.assert_fails("klcf lcf a.fa b.fa -o ./b.fa", 2, "would be overwritten")
        self.assert_fails("klcf dist . --tree a.fa", 2, "is an input")
        self.assert_fails("klcf dist a.fa b.fa -o x --store x", 2, "two outputs")

    def test_a_full_disk_is_an_error(self):
        for command in "lcf a.fa b.fa", "dist a.fa b.fa", "info", "--help":
            self.assert_fails(f"klcf {command} >/dev/full", 1, "No space left")

    def test_a_closed_pipe_is_a_quiet_exit(self):
        self.simulate(2, 50000)
        self.assertEqual(self.output("klcf ms g/* | head -1"), "name\tposition\tlength\n")

    def test_too_little_memory_is_refused_before_the_work(self):
        self.assert_fails("klcf dist a.fa b.fa --memory 1M", 1, "needs at least", "--memory")

    @unittest.skipIf(SANITIZED, "the sanitizers need more address space than the cap")
    def test_endless_input_under_a_memory_cap(self):
        self.assert_fails("ulimit -v 400000; klcf lcf a.fa <(yes ACGTACGTACGTACGTACGTACGT | gzip -1 2>/dev/null)", 1, "memory limit")
        self.assert_fails("ulimit -v 400000; klcf lcf --raw a.fa /dev/zero", 1, "/dev/zero", "memory limit")


if __name__ == "__main__":
    unittest.main()
