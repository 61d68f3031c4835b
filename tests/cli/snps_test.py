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
        self.assertIn("p\tq\t1\t5999\t1\t0\n", done.stdout)
        self.assertNotIn("p\tr", done.stdout)
        self.assertRegex(done.stderr, "poor genomes.*: half\n")
        self.assertEqual(self.output("cut -f1,2 c.tsv"), "name\tcluster\nhalf\t.\np\t1\nq\t1\nr\t2\ns\t3\n")
        self.assertNotIn("half", self.read("t.nwk"))
        self.assertIn("p [1]", ElementTree.parse("p.svg").getroot().itertext())
        self.assertIn("\np\tnan\t0\t1\t3\t4\n", self.run_snps("--format matrix").stdout)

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

    def test_a_pair_without_data_has_no_number(self):
        self.write("g/alien.fa", f">alien\n{''.join(self.chance.choices('ACGT', k=6000))}\n")
        self.assertIn("alien\tp\tnan\t0\tnan\t0\n", self.run_snps("--genome-table t.tsv").stdout)
        self.assertEqual(self.read("t.tsv").splitlines()[:4:3],
                         ["name\tcalls\tshare\tstatus\tnearest\tnearest_snps", "p\t5999\t1\tok\tq\t1"])
        self.assertIn("alien\t0\t0\tpoor\t.\tnan\n", self.read("t.tsv"))
        self.assertNotRegex(self.run_snps("--max-snps 5").stdout, "alien|half")

    def test_a_spacing_that_covers_too_much_drops_nothing(self):
        self.write("g/far.fa", f">far\n{self.changed(range(99, 5999, 100))}\n")
        done = self.run_snps("--min-spacing 100")
        self.assertIn("far\tp\t59\t", done.stdout)
        self.assertEqual(done.stderr.count("over a quarter"), 1)

    def test_a_mixture_is_known_from_every_source(self):
        places = range(199, 5999, 500)
        self.write("g/t.fa", f">t\n{self.changed(places)}\n")
        self.write("g/mix.fa", ">mix\n" + "".join("r" if i in places else x for i, x in enumerate(self.letters)))
        for line in ("klcf snps g", "klcf pack g -o g.klcf; klcf snps g.klcf",
                     "cat g/[p-t].fa g/mix.fa | klcf snps -i -"):
            self.assertRegex(self.shell(line).stderr, "mixed genomes.*: mix\n")

    def test_masks_of_gubbins_and_on_a_chosen_reference(self):
        self.write("m.gff", "##gff-version 3\nSEQUENCE\tGUBBINS\tCDS\t2000\t3000\t0.000\t.\t0\tnode=\"a->b\";\n")
        self.assertIn("p\tr\t1\t4998\t", self.run_snps("--mask m.gff").stdout)
        self.assertIn("give the --reference", self.shell("klcf snps g --mask m.gff").stderr)

    def test_bcftools_rebuilds_a_genome_from_the_vcf(self):
        genome = self.changed([999, 1999, 3999])
        self.write("one.fa", f">one\n{genome}\n")
        self.write("ref.fa",
                   f">S1#1#chr1\n{self.letters[:1999]}R{self.letters[2000:3000]}\n>+2\n{self.letters[3000:]}\n")
        done = self.shell("klcf snps one.fa --reference ref.fa --vcf v.vcf -o /dev/null && "
                          "bcftools norm -f ref.fa v.vcf -Oz -o v.gz && bcftools index v.gz && "
                          "bcftools consensus -f ref.fa -s one v.gz | grep -v '>'")
        self.assertEqual(done.stdout.replace("\n", ""), f"{genome[:1999]}R{genome[2000:]}")
        self.assertIn("IUPAC code at S1#1#chr1:2000", done.stderr)
        self.write("twice.fa", f">c\n{self.letters[:3000]}\n>c\n{self.letters[3000:]}\n")
        self.write("renamed.fa", f">c\n{self.letters[:3000]}\n>c_2\n{self.letters[3000:]}\n")
        done = self.shell("klcf snps one.fa --reference twice.fa --vcf v.vcf && bcftools norm -f renamed.fa v.vcf")
        self.assertEqual(done.returncode, 0)
        self.assertIn("c as c_2", done.stderr)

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
