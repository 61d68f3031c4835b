"""What klcf snps writes, and what it warns of."""

import random
import unittest
from xml.etree import ElementTree

from program import ProgramTest


class Snps(ProgramTest):
    def setUp(self):
        super().setUp()
        self.chance = random.Random(1)
        self.letters = "A".join("".join(self.chance.choices("ACGT", k=99)) for _ in range(60))
        self.write("ref.fa", f">chr\n{self.letters}\n")
        for name, places in {"p": [], "q": [999], "r": [1999, 2999, 3099], "s": [3999, 4499, 4999, 5499]}.items():
            self.write(f"g/{name}.fa", f">{name}\n{self.changed(places)}\n")
        self.write("g/half.fa", f">half\n{self.letters[:2500]}\n")

    def changed(self, places):
        return "".join("G" if i in places else letter for i, letter in enumerate(self.letters))

    def run_snps(self, options):
        done = self.shell(f"klcf snps g --reference ref.fa {options}")
        self.assertEqual(done.returncode, 0, done.stderr)
        return done

    def test_the_table_the_matrix_and_the_clusters(self):
        done = self.run_snps("--max-snps 1 --clusters c.tsv --tree t.nwk --plot p.svg")
        self.assertIn("p\tq\t1\t5999\n", done.stdout)
        self.assertNotIn("p\tr", done.stdout)
        self.assertRegex(done.stderr, "poor genomes.*: half\n")
        self.assertEqual(self.read("c.tsv"), "name\tcluster\nhalf\t.\np\t1\nq\t1\nr\t2\ns\t3\n")
        self.assertNotIn("half", self.read("t.nwk"))
        self.assertIn("p [1]", ElementTree.parse("p.svg").getroot().itertext())
        self.assertIn("\np\t0\t0\t1\t3\t4\n", self.run_snps("--format matrix").stdout)

    def test_spacing_and_a_mask_reach_every_file(self):
        self.write("m.bed", "track name=x\nchr\t4400\t6000\n")
        done = self.run_snps("--min-spacing 100 --mask m.bed --vcf s.vcf --core core.fa --alignment all.fa")
        rows = [line.split("\t") for line in self.read("s.vcf").splitlines() if not line.startswith("#")]
        self.assertEqual([(row[1], row[6], "".join(row[9:])) for row in rows],
                         [("1000", "PASS", "00100"), ("2000", "PASS", "00010"), ("3000", "spacing", ".0010"),
                          ("3100", "spacing", ".0010"), ("4000", "PASS", ".0001")])
        self.assertEqual(self.read("core.fa"), ">p\nAAA\n>q\nGAA\n>r\nAGA\n>s\nAAG\n")
        constant = done.stderr.split("A,C,G,T: ")[1].split(",")
        self.assertEqual(sum(map(int, constant)), 4400 - 5)
        self.assertIn(">p" + self.letters[:4400] + "N" * 1599 + ">q", self.read("all.fa").replace("\n", ""))

    def test_each_trouble_names_its_cause(self):
        self.write("m.bed", "other\t0\t10\n")
        self.assert_fails("klcf snps g --reference ref.fa --mask m.bed", 1, "other", "chr")
        self.assert_fails("klcf snps g --clusters c", 2, "--max-snps")
        self.write("far.fa", f">far\n{self.changed(range(0, 6000, 30))}\n")
        self.assertIn("far from the genomes", self.shell("klcf snps g --reference far.fa").stderr)
        self.write("g/alien.fa", f">alien\n{''.join(self.chance.choices('ACGT', k=6000))}\n")
        self.assertIn("alien may be of another species", self.shell("klcf snps g").stderr)
        self.write("g/reads.fa", "".join(f">{i}\n{self.letters[i:i + 150]}\n" for i in range(0, 5800, 20)))
        self.assertRegex(self.shell("klcf snps g").stderr, "reads.* like reads")
        self.assertIn("estimated time", self.shell("klcf snps g --dry-run").stdout)


if __name__ == "__main__":
    unittest.main()
