"""klcf ani and klcf cluster, as users run them."""

import os
import random
import re
import signal
import subprocess
import time
import unittest

from program import BIN, KLCF, ProgramTest


class Ani(ProgramTest):
    def strains(self, genomes, letters, family):
        subprocess.run([BIN / "klcf-simulate", "g", str(genomes), str(letters), "0.04", str(family)], check=True)

    def table(self, line):
        done = self.shell(line)
        self.assertEqual(done.returncode, 0, done.stderr)
        return [row.split("\t") for row in done.stdout.splitlines()]

    def test_related_pairs_are_listed_and_the_rest_counted(self):
        self.strains(6, 8000, 3)
        done = self.shell("klcf ani g")
        self.assertRegex(done.stderr, r"\Aklcf: note: left out 9 of 15 pairs.*--min-ani 80.*--all.*\n\Z")
        header, *rows = self.table("klcf ani g")
        self.assertEqual(" ".join(header),
                         "name1 name2 ani aligned_fraction1 aligned_fraction2 total_ani snps jc sites")
        everything = self.table("klcf ani g --all")[1:]
        self.assertEqual([row for row in everything if float(row[3]) > 0.5], rows)
        self.assertIn(["nan", "0", "0", "0", "0", "nan", "0"], [row[2:] for row in everything])
        self.assertEqual(self.table("klcf ani --query g/genome1.fa g/genome[2-6].fa")[1:], rows[:2])

    def test_a_matrix_tree_and_plot_have_jc_and_survive_shards(self):
        self.strains(5, 8000, 5)
        matrix = self.output("klcf ani g --format phylip").splitlines()
        self.assertEqual(matrix[1].split()[2:], [row[7] for row in self.rows("klcf ani g")[:4]])
        for shard in 1, 2:
            self.assertEqual(self.output(f"klcf ani g --all --shard {shard}/2 --store {shard}.db"), "")
        for options in "", "--format phylip", "--tree /dev/stdout --plot /dev/stdout":
            self.assertEqual(self.output(f"klcf merge ?.db {options}"), self.output(f"klcf ani g {options}"))
        self.output("klcf ani g --store screened.db")
        self.assert_fails("klcf merge screened.db --tree t", 2, "--all")

    def test_clusters_follow_the_priorities(self):
        self.strains(6, 8000, 3)
        self.write("scores.csv", "Name,Completeness\r\ngenome5.fa,99\r\ngenome2,50\r\nghost,1\r\n")
        line = "klcf cluster g --priority scores.csv"
        self.assertIn("no genome is named ghost", self.shell(line).stderr)
        header, *rows = self.table(line)
        self.assertEqual(" ".join(header),
                         "name representative ani aligned_fraction1 aligned_fraction2 total_ani snps sites")
        self.assertEqual([row[1] for row in rows], ["genome5", "genome2"] * 3)
        self.assertEqual(rows[1][:7], ["genome2", "genome2", "100", "1", "1", "100", "0"])

    def test_align_shows_what_ani_counts(self):
        self.strains(2, 8000, 2)
        paf = self.table("klcf align g/* --unaligned rest.tsv --plot dots.svg")
        ani = 100 * sum(int(row[9]) for row in paf) / sum(int(row[10]) for row in paf)
        self.assertAlmostEqual(ani, float(self.rows("klcf ani g")[0][2]), 5)
        self.assertTrue(self.read("rest.tsv").startswith("genome\trecord\tstart\tend\ngenome1\t"))
        self.assertIn("genome1 against genome2", self.read("dots.svg"))

    def test_bad_usage_and_input(self):
        for options, word in [("--min-ani 0.95", "--min-ani 95"), ("--min-total-ani 101", "percent"),
                              ("--min-aligned 50", "fraction"), ("--strand forward", "both strands")]:
            for command in "ani", "cluster":
                self.assert_fails(f"klcf {command} a.fa b.fa {options}", 2, word)
        self.write("p.faa", ">p\nMKLEQFPILE\n>q\nMKLEQFPILW\n")
        self.assert_fails("klcf ani -i p.faa", 1, "DNA", "protein")
        self.assert_fails("klcf cluster --raw a.fa b.fa", 1, "DNA", "bytes")
        self.assert_fails("klcf cluster a.fa b.fa --priority gone", 1, "gone")
        self.assertIn("klcf ani", self.output("klcf dist --help"))
        for command in "ani", "cluster":
            self.assertRegex(self.output(f"klcf {command} a.fa b.fa --dry-run"), "estimated time.*\nestimated memory")

    def test_a_query_opens_only_its_candidates(self):
        self.strains(12, 30000, 3)
        os.rename("g/genome01.fa", "new.fa")
        time.sleep(0.05)
        self.table("klcf ani g --store s.db")
        watch = "import ctypes, os, sys; libc = ctypes.CDLL(None); events = libc.inotify_init1(os.O_NONBLOCK)"
        watch += "; libc.inotify_add_watch(events, b'g', 0x20); os.system(sys.argv[1]); print(os.read(events, 9999))"
        opened = self.output(f'python3 -c "{watch}" "klcf ani --query new.fa g --store s.db -o out 2>/dev/null"')
        self.assertEqual(set(re.findall(r"genome\d+", opened)), {"genome05", "genome09"})
        self.assertEqual(self.read("out"), self.shell("klcf ani --query new.fa g").stdout)

    def test_kills_lose_nothing_that_was_stored(self):
        self.strains(150, 20000, 150)
        chance = random.Random(1)
        for command in "ani g", "cluster g --min-ani 99.5":
            for _ in range(4):
                with subprocess.Popen([KLCF, *command.split(), "-t", "1", "--store", "s.db", "-o", "out"]) as process:
                    time.sleep(chance.uniform(0, 0.5))
                    process.send_signal(signal.SIGKILL)
            self.assertEqual(self.table(f"klcf {command} --store s.db"), self.table(f"klcf {command}"))
            self.assertIn("aligned 0 pairs", self.shell(f"klcf {command} --store s.db -v").stderr)
            os.remove("s.db")


if __name__ == "__main__":
    unittest.main()
