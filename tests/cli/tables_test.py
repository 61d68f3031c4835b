"""--columns, what klcf says of tables and assays, and input that never ends."""

import random
import unittest

from program import SANITIZED, ProgramTest

GENOME = "".join(random.Random(1).choices("ACGT", k=6000))


def reverse_complement(letters):
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


class Tables(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("g.fa", f">g\n{GENOME}\n")

    def test_columns_say_what_is_where(self):
        self.write("t.csv", f'Nr,"Vorn, neu",Hinten,Gen\n1,{GENOME[100:120]},{reverse_complement(GENOME[380:400])},x\n')
        for columns in "'forward=Vorn, neu,reverse=hinten,name=Gen'", "forward=2 --columns reverse=3,name=4":
            self.assertEqual(self.rows(f"klcf pcr t.csv g.fa --columns {columns}")[0][:6],
                             ["x", "g", "g", "+", "100", "400"])
        self.assertEqual([row[0] for row in self.rows("klcf find t.csv g.fa --columns sequence=Hinten,name=Nr")], ["1"])
        self.assert_fails("klcf find t.csv g.fa --columns sequence=Seq", 1,
                          "no column 'Seq'", "'Hinten', 'Gen'", "--columns")
        self.assert_fails("klcf find t.csv g.fa --columns score=2", 2, "sequence")

    def test_cluster_asks_for_its_score_and_names_who_moved(self):
        self.write("bins/p.fa", f">p\n{GENOME}\n")
        self.write("bins/q.fa", f">q\n{GENOME[:5900]}\n")
        self.write("s.tsv", "genome\tn50\tdepth\np\t9\t1\nq\t1\t9\n")
        self.assert_fails("klcf cluster bins --priority s.tsv", 1, "unclear", "'n50', 'depth'", "--columns score=")
        self.assertEqual([row[1] for row in self.rows("klcf cluster bins --priority s.tsv --columns score=depth")],
                         ["q", "q"])
        self.write("old.tsv", "name\trepresentative\ngone\tgone\np\tgone\nq\tq\n")
        self.assertIn("1 moved: p from gone to q", self.shell("klcf cluster bins --keep old.tsv").stderr)

    def test_an_empty_table_of_products_says_what_to_try(self):
        for forward, end, words in [(GENOME[100:120], 5000, "x (4900 letters) face each other beyond --max-size"),
                                    ("TCGTCGGCAGCGTCAGATGTG" + GENOME[100:120], 400, "5' tail")]:
            self.write("t.csv", f"x,{forward},{reverse_complement(GENOME[end - 20:end])}\n")
            self.assertIn(words, self.shell("klcf pcr t.csv g.fa").stderr)

    def test_unique_needs_no_names_of_the_excluded_and_says_whose_windows_it_tried(self):
        self.write("out/n.fa", f">contig1\n{GENOME[:3000]}\n")
        self.write("out/m.fa", f">contig1\n{GENOME[3500:]}\n")
        self.assertEqual(self.rows("klcf unique -i g.fa --exclude out -k 0")[0][1:3], ["2976", "3524"])
        message = self.shell("klcf unique out g.fa --exclude g.fa --min-targets 0.3").stderr
        self.assertIn("only the windows of the first target, m, were tried", message)
        self.assertNotIn("-k", message)

    def test_a_file_that_is_no_list_of_patterns_says_what_it_is(self):
        for text, cause in [(">p\nACGT!\n", "p has no sequence"), ("ACGTACGT\n>p\nACGT\n", "above the first header"),
                            ("LOCUS       x 4 bp\nORIGIN\n 1 acgt\n//\n", "is a genome"), ("PK\3\4", "workbook")]:
            self.write("p.txt", text)
            self.assert_fails("klcf find p.txt a.fa", 1, cause)

    def test_two_oligos_without_roles_are_a_pair_and_three_are_refused(self):
        self.write("p.fa", ">one\nACGTTG\n>two\nTGGTCA\n")
        self.assertEqual([row[4:6] for row in self.rows("klcf pcr p.fa a.fa")], [["0", "15"]])
        self.write("p.fa", self.read("p.fa") + ">three\nGCATT\n")
        self.assert_fails("klcf pcr p.fa a.fa", 1, "not said to be a forward or reverse primer")

    @unittest.skipIf(SANITIZED, "it takes long to read that much under the sanitizers")
    def test_endless_input_is_refused(self):
        for text, command in [("p,ACGTACGTAC", "find - g.fa"), (">p\nACGT", "pcr - g.fa"), ("g.fa", "dist -l -"),
                              ("g,1", "cluster g.fa --priority -"), ("g\t1\t2", "snps g.fa --reference g.fa --mask -"),
                              ("ACGT", "pack - -o p.klcf"), ("?!", "find --text ACGT -i -")]:
            self.assert_fails(f"klcf {command} --memory 64M < <(yes '{text}')", 1, "standard input")
        self.output("klcf pack g.fa -o p.klcf")
        self.assert_fails("klcf dist - < <(head -c 12 p.klcf; cat /dev/zero)", 1, "damaged")


if __name__ == "__main__":
    unittest.main()
