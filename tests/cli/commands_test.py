"""What each command prints."""

import pathlib
import re
import unittest
from xml.etree import ElementTree

from program import ProgramTest

CLI = pathlib.Path(__file__).resolve().parents[2] / "cli"


class Commands(ProgramTest):
    def test_lcf_of_two_strings(self):
        self.assertEqual(self.output("klcf lcf --text -k 1 abcde xbcye"),
                         "length\tmismatches\tstrand\tname1\tstart1\tend1\tname2\tstart2\tend2\n"
                         "4\t1\t+\ta\t1\t5\tb\t1\t5\n")
        self.assertEqual(self.rows("klcf lcf --text -k 0 abc ''"), ["0 0 + . 0 0 . 0 0".split()])
        self.assertEqual(self.rows("klcf lcf --text -k 0 -- '[a,b]' '-[a,b]'")[0][0], "5")
        self.assertEqual(self.rows("klcf lcf --text -k 99999999999999999999999 abc de")[0][0], "2")

    def test_text_takes_any_string(self):
        for text in "++", "[[aabb]]", "lcf", "a,b", "'\"'", "%%":
            length = len(text.strip("'"))
            self.assertEqual(self.rows(f"klcf lcf --text -k 0 {text} {text}")[0][0], str(length))

    def test_lcf_on_the_reverse_strand(self):
        self.assertEqual(self.rows("klcf lcf -k 0 a.fa b.fa"), ["12 0 - a1 3 15 b1 1 13".split()])
        self.assertEqual(self.rows("klcf lcf -k 0 --strand forward a.fa b.fa")[0][:3], ["4", "0", "+"])
        self.assertEqual(self.rows("klcf lcf -k 0 --raw a.fa a.fa")[0][:4], ["39", "0", "+", "a"])

    def test_ms_and_its_dual(self):
        def lengths(options):
            return "".join(row[2] for row in self.rows(f"klcf ms --text -k 0 {options} abcxb cabcb"))

        self.assertEqual([lengths(""), lengths("--suffix"), lengths("--min-length 2")], ["32101", "12301", "32000"])
        self.assertEqual(self.output("klcf ms --text -k 0 --witness bx ab"),
                         "name\tposition\tlength\tstrand\tname2\tstart2\tend2\na\t0\t1\t+\tb\t1\t2\na\t1\t0\t+\t.\t0\t0\n")
        self.assertEqual(self.output("klcf ms --text -k 0 --format bedgraph xxab ab"), "a\t0\t2\t0\na\t2\t3\t2\na\t3\t4\t1\n")

    def test_dist_formats(self):
        self.simulate(4, 3000)
        matrix = [line.split() for line in self.output("klcf dist g").splitlines()]
        self.assertEqual([row[0] for row in matrix], ["4", "genome1", "genome2", "genome3", "genome4"])
        table = self.rows("klcf dist g --format tsv")
        self.assertEqual([row[2] for row in table[:3]], matrix[1][2:])
        self.assertEqual(self.rows("cat g/* | klcf dist -i - --format tsv"), table)
        self.assertEqual(self.rows("klcf dist --query g/genome1.fa g/genome[234].fa 2>/dev/null"), table[:3])
        nearest = min(table, key=lambda row: float(row[2]))
        self.assertEqual(self.rows(f"klcf dist g --max-distance {float(nearest[2]) * 1.000001}"), [nearest])
        for options, columns in [("", "mean_ms1 mean_ms2 lcf_length"), ("--metric ani", "aligned_fraction1 aligned_fraction2"),
                                 ("--sample 50", "mean_ms1 mean_ms2 lcf_at_least stderr")]:
            header = self.output(f"klcf dist g --format tsv {options}").splitlines()[0]
            self.assertEqual(header.split("\t"), f"name1 name2 value {columns}".split())

    def test_every_engine_and_thread_count_prints_the_same_bytes(self):
        self.simulate(3, 700)
        isas = self.output("klcf info").splitlines()[1].split("\t")[1].split()
        ways = [f"--engine {engine}" for engine in "scalar constant-space lce queue bitslice seed sweep join".split()]
        ways += [f"--isa {isa}" for isa in isas] + ["-t 1", "-t 5"]
        self.assertEqual(len({self.output(f"klcf dist g {way}") for way in ways}), 1)

    def test_standard_input_pipes_and_process_substitution(self):
        expected = self.output("klcf lcf a.fa b.fa")
        for line in "gzip <a.fa | klcf lcf - b.fa", "klcf lcf <(cat a.fa) <(gzip <b.fa)", "mkfifo p; cat b.fa >p & klcf lcf a.fa p":
            self.assertEqual(self.output(line), expected)
        self.assertEqual(self.rows("klcf dist <(cat a.fa) - <b.fa --format tsv")[0][2:], self.rows("klcf dist a.fa b.fa --format tsv")[0][2:])

    def test_hostile_names_break_no_output(self):
        self.simulate(3, 500)
        self.write("list", "g/genome1.fa\t=cmd|' /C calc'!A0\ng/genome2.fa\t<b> & (x:y);\ng/genome3.fa\tbell\x07 é\n")
        matrix = self.output("klcf dist -l list --tree t.nwk --plot p.svg 2>warning").splitlines()[1:]
        self.assertEqual([len(row.split()) for row in matrix], [4, 4, 4])
        self.assertTrue(self.rows("klcf dist -l list --format tsv")[0][0].startswith("_=cmd"))
        self.assertRegex(self.read("t.nwk"), r"\A\(('([^']|'')+':[0-9.e-]+,?){3}\);\n\Z")
        self.assertIn("<b>_&_(x:y);", ElementTree.parse("p.svg").getroot().itertext())

    def test_verbose_and_dry_run(self):
        self.simulate(2, 20000, 1)
        self.assertRegex(self.shell("klcf dist g -v").stderr, r"engine \w+: \d+ windows, expected to take")
        for command in "lcf g/*", "ms g/*", "dist g --store s.db":
            self.assertRegex(self.output(f"klcf {command} --dry-run -o out"), r"estimated time\t.* s\nestimated memory\t\d+ MB\n")
        self.assertEqual(sorted(path.name for path in pathlib.Path().iterdir()), ["a.fa", "b.fa", "g"])

    def test_the_man_page_and_the_manual_have_every_option(self):
        man_page = (CLI / "klcf.1").read_text().replace("\\-", "-")
        manual = (CLI / "../docs/commands.md").read_text(encoding="utf-8")
        for command in "lcf ms matches find unique pcr dist ani align cluster snps merge pack info".split():
            text = self.output(f"klcf {command} --help")
            self.assertIn("Examples:", text)
            for option in re.findall(r"--[a-z-]+", text):
                self.assertIn(option, man_page)
                self.assertIn(option, manual)

    def test_bash_completion(self):
        def offers(*words):
            return self.output(f". {CLI}/completion.bash; COMP_WORDS=(klcf {' '.join(words)}); COMP_CWORD={len(words)};"
                               f"_klcf klcf {words[-1]} {('klcf', *words)[-2]}; echo ${{COMPREPLY[*]}}").split()

        self.assertEqual(sorted(offers("m")), ["matches", "merge", "ms"])
        self.assertEqual(offers("dist", "--sh"), ["--shard"])
        self.assertEqual(offers("dist", "--metric", "a"), ["acs", "ani"])


if __name__ == "__main__":
    unittest.main()
