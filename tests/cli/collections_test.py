"""Packs, identification and dereplication, as users run them."""

import os
import shutil
import signal
import subprocess
import time
import unittest
from xml.etree import ElementTree

from program import BIN, KLCF, SANITIZED, ProgramTest

# Root may write to any file, so a test of read-only ones becomes another user.
AS_USER = "setpriv --reuid=65534 --regid=65534 --clear-groups " if os.geteuid() == 0 else ""


class Collections(ProgramTest):
    def setUp(self):
        super().setUp()
        subprocess.run([BIN / "klcf-simulate", "g", "6", "8000", "0.04", "3"], check=True)
        shutil.copy("g/genome1.fa", "q.fa")

    def printed(self, line):
        done = self.shell(line)
        self.assertEqual(done.returncode, 0, f"{line}: {done.stderr}")
        return done.stdout

    def column(self, line, number):
        return [row.split("\t")[number] for row in self.printed(line).splitlines()[1:]]

    def protect(self, *paths):
        shutil.copy(KLCF, "own-klcf")
        os.chmod(".", 0o755)
        for path in paths:
            os.chmod(path, 0o444)
        return f"{AS_USER}./own-klcf"

    def test_every_command_takes_a_read_only_pack_as_its_folder(self):
        self.write("g/odd.fa", self.read("q.fa").replace("ACGT", "aRgN").replace(">", ">odd_"))
        self.write("p.csv", "name,forward,reverse\nx,ACGTAGG,TTGACCA\n")
        commands = ["dist {}", "ani {}", "ani --query q.fa {} --top 2", "cluster {}", "snps {} --vcf /dev/stdout",
                    "ms q.fa {} --witness", "unique q.fa --exclude {} -k 0", "find p.csv {} -k 2",
                    "pcr p.csv {} -k 2 --max-size 99 --products /dev/stdout", "ani -i {} --min-ani 99"]
        expected = [self.printed(f"klcf {command.format('g')}") for command in commands]
        self.output("klcf pack g/genome[1-3].fa -o half.klcf; klcf pack half.klcf g/genome[4-6].fa g/odd.fa -o p.klcf")
        shutil.rmtree("g")
        program = self.protect("p.klcf")
        self.printed("".join(f"{program} {command.format('p.klcf')} >{i} & " for i, command in enumerate(commands))
                     + "wait")
        self.assertEqual([self.read(str(i)) for i in range(len(commands))], expected)
        self.assertEqual(self.printed("cat p.klcf | klcf dist -"), expected[0])

    def test_a_pack_is_whole_or_absent_and_is_not_overwritten(self):
        self.assert_fails("klcf pack g", 2, "-o")
        self.assert_fails("klcf pack g -o p.fa", 2, ".klcf")
        self.output("klcf pack g -o p.klcf; head -c -1 p.klcf >cut.klcf")
        self.assert_fails("klcf dist cut.klcf", 1, "damaged or unfinished")
        self.assert_fails("klcf dist g -o p.klcf", 2, "is a pack")
        self.simulate(20, 50000 if SANITIZED else 500000)
        for delay in 0.02, 0.05, 0.1:
            with subprocess.Popen([KLCF, "pack", "g", "-o", "killed.klcf", "-t", "1"]) as process:
                time.sleep(delay)
                process.send_signal(signal.SIGKILL)
            if os.path.exists("killed.klcf"):
                self.printed("klcf cluster killed.klcf")

    def test_a_read_only_store_answers_queries_and_repeats_its_run(self):
        runs = ["ani g --store s.db", "dist g --store d.db"]
        expected = [self.printed(f"klcf {run}") for run in runs]
        program = self.protect("s.db", "d.db")
        for run, table in zip(runs, expected, strict=True):
            self.assertEqual(self.printed(f"{program} {run}"), table)
        self.assertIn("aligned 0 pairs", self.shell(f"{program} {runs[0]} -v").stderr)
        done = self.shell(f"{program} ani --query b.fa --query q.fa g --store s.db")
        self.assertEqual(done.stdout, self.printed("klcf ani --query b.fa --query q.fa g"))
        self.assertIn("read-only", done.stderr)
        self.assert_fails(f"{program} ani g --shard 1/2 --store s.db", 1, "read-only")

    def test_identification(self):
        line = "klcf ani --query b.fa --query q.fa g --top 2"
        self.assertEqual(self.column(line, 1)[:2], [".", "genome1"])
        self.assertEqual(self.column(line, 0), ["b", "q", "q"])
        self.assertEqual(self.column("klcf ani --query a.fa --query-per-record g --top 1", 0), ["a1", "a2"])
        self.write("part.fa", self.read("q.fa")[:2000])
        self.assertEqual(len(self.column("klcf ani q.fa part.fa", 0)), 1)
        self.printed("klcf ani q.fa part.fa --min-aligned-both 0.5 --store s.db")
        self.assertEqual(self.column("klcf merge s.db", 0), [])
        self.assert_fails("klcf ani g --top 1", 2, "--query")

    def test_dereplication(self):
        self.write("q.tsv", "Name\tCompleteness\tContamination\ngenome1\t100\t30\ngenome3\t90\t1\ngenome5\t80\t0\n"
                   "genome2\t40\t0\ngenome4\t60\t0\ngenome6\t70\t0\n")
        self.assertIn("--quality", self.shell("klcf cluster g --priority q.tsv").stderr)
        line = "klcf cluster g --quality q.tsv --min-completeness 50 --max-contamination 10"
        self.assertEqual(self.column(f"{line} --representatives best.txt", 1), [".", ".", *["genome3", "genome6"] * 2])
        self.assertEqual(self.column("klcf ani --all -l best.txt", 1), ["genome6"])
        self.printed("klcf cluster g/genome[45].fa -o old.tsv")
        self.assertEqual(self.column("klcf cluster g --quality q.tsv --keep old.tsv", 1), ["genome5", "genome4"] * 3)
        self.assert_fails("klcf cluster g --min-completeness 50", 2, "--quality")
        self.assert_fails("klcf cluster g --keep q.tsv", 1, "representatives")
        self.write("q.tsv", "Name\tCompleteness\tContamination\ngenome1\t915\t0\n")
        self.assert_fails("klcf cluster g --quality q.tsv", 1, "genome1", "percentages")

    def test_representatives_as_fasta_keep_their_headers_and_letters(self):
        letters = "".join(line for line in self.read("q.fa").splitlines() if line[0] != ">")[:400]
        self.write("v.fa", f">short\n{letters[:300]}\n>long1 a title\n{letters}R\n>other\nACGTYacgt\n")
        self.printed("cat v.fa | klcf cluster -i - --representatives best.fa")
        self.assertEqual(self.read("best.fa").replace("\n", ""), f">long1 a title{letters}R>otherACGTYACGT")
        self.assert_fails("klcf cluster -i v.fa --representatives best.txt", 2, ".fa")

    def test_a_plot_of_unrelated_genomes_uses_the_total(self):
        self.assertIn("total-ani", self.shell("klcf ani g --plot p.svg --tree t").stderr)
        self.assertIn("95%", ElementTree.parse("p.svg").getroot().itertext())
        self.assertEqual(self.printed("klcf ani g --distance total-ani --tree - -o out"), self.read("t"))
        total = float(self.column("klcf ani g", 5)[0])
        matrix = self.printed("klcf ani g --distance total-ani --format phylip")
        self.assertAlmostEqual(float(matrix.splitlines()[1].split()[3]), 1 - total / 100)
        self.write("far.fa", self.read("g/genome2.fa") + self.read("q.fa")[:1500])
        self.assertIn("few conserved", self.shell("klcf ani q.fa far.fa --tree thin").stderr)


if __name__ == "__main__":
    unittest.main()
