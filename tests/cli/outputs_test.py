"""No output harms a file that the user has, and none is lost with another."""

import pathlib
import random
import re
import shutil
import unittest
import zlib

from program import ProgramTest

FORWARD, REVERSE = "ACGGACTTGCCCACTTTGGG", "GTCGGGAAAAGCAAAGCGCC"
# Each command, with what it needs beside genomes.
COMMANDS = {
    "lcf": "", "ms": "", "matches": "", "align": "", "dist": "", "ani": "", "cluster": "", "pack": "",
    "snps": "--max-snps 20", "find": "assay.csv", "pcr": "assay.csv", "unique": "--once --format fasta",
}


def letters(seed, count):
    return "".join(random.Random(seed).choices("ACGT", k=count))


def snapshot():
    return {path: path.read_bytes() for path in pathlib.Path().rglob("*") if path.is_file()}


class Outputs(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("assay.csv", f"name,forward,reverse\nx,{FORWARD},{REVERSE}\n")
        end = REVERSE[::-1].translate(str.maketrans("ACGT", "TGCA"))
        for name, base in ("alpha", "A"), ("beta", "C"), ("gamma", "G"):
            self.write(f"iso/{name}.fa",
                       f">chr\n{letters(1, 1500)}{FORWARD}{letters(2, 99)}{base}{end}{letters(3, 1500)}\n")

    def file_options(self, command):
        """Those under the heading Output of its help."""
        text = self.output(f"klcf {command} --help").split("\nOutput:\n")[1].split("\n\n")[0]
        return re.findall(r"(--[a-z-]+) FILE", text)

    def with_files(self, command, options):
        inputs = "iso/alpha.fa iso/beta.fa" if command in ("lcf", "ms", "matches", "align") else "iso/*.fa"
        return f"klcf {command} {COMMANDS[command]} {options} {inputs}"

    def test_a_forgotten_value_before_a_glob_changes_nothing(self):
        before = snapshot()
        for command, needs in COMMANDS.items():
            for option in self.file_options(command) + ["--store"] * (command in ("dist", "ani", "cluster")):
                line = f"klcf {command} {needs} {option} iso/*.fa"
                self.assertNotEqual(self.shell(line).returncode, 0, line)
                self.assertEqual(snapshot(), before, line)

    def test_a_glob_of_earlier_outputs_is_safe_too(self):
        for name in "alpha", "beta":
            self.output(f"klcf pack iso/{name}.fa -o {name}.klcf")
            self.output(f"klcf pcr assay.csv iso/{name}.fa --products {name}.products.fa")
            self.write(f"{name}.txt", f"the words of {name}")
        before = snapshot()
        self.assert_fails("klcf pack -o *.klcf", 2, "alpha, which no input has")
        self.assert_fails("klcf pcr assay.csv --products *.products.fa", 2, "overwritten")
        self.assert_fails("klcf dist --raw -o *.txt", 2, "overwritten")
        self.assertEqual(snapshot(), before)

    def test_a_command_runs_again_over_its_own_output(self):
        lines = [self.with_files(command, option) for command, option in [
            ("snps", "--core out.fa"), ("snps", "--alignment out.fa.gz"), ("pcr", "--products out.fa"),
            ("cluster", "--representatives out.fa"), ("unique", "-o out.fa"), ("pack", "-o out.klcf")]]
        self.write("all.fa", f">one\n{letters(4, 999)}\n>two\n{letters(5, 999)}\n")
        for line in *lines, "klcf cluster --representatives out.fa -i all.fa", "klcf pack iso -o iso/out.klcf":
            self.assertEqual(self.shell(f"rm -f out.*; {line}").returncode, 0, line)
            first = snapshot()
            again = self.shell(line)
            self.assertEqual((again.returncode, snapshot()), (0, first), f"{line}: {again.stderr}")

    def test_a_closed_pipe_leaves_the_other_outputs_whole(self):
        for command in COMMANDS:
            options = self.file_options(command)
            if len(options) < 2:
                continue
            shutil.rmtree("out", ignore_errors=True)
            pathlib.Path("out").mkdir()
            named = {option: f"{option} out/{option[2:]}" for option in options}
            self.assertEqual(self.shell(self.with_files(command, " ".join(named.values()))).returncode, 0, command)
            whole = {option: self.read(f"out/{option[2:]}") for option in options}
            for closed in options:
                line = self.with_files(command, " ".join({**named, closed: f"{closed} /dev/stdout"}.values()))
                # The reader has gone before the program starts.
                done = self.shell(f"rm out/*; exec 3> >(true); wait $!; {line} >&3")
                self.assertEqual(done.returncode, 0, line)
                for other in set(options) - {closed, "--report"}:
                    self.assertEqual(self.read(f"out/{other[2:]}"), whole[other], line)

    def test_a_compressed_picture_is_one_gzip_member(self):
        self.simulate(60, 300)
        self.shell("klcf dist g --plot p.svg; klcf dist g --plot p.svgz")
        self.assertEqual(zlib.decompress(pathlib.Path("p.svgz").read_bytes(), wbits=31).decode(), self.read("p.svg"))

    def test_a_list_of_representatives_reads_back(self):
        for number, name in enumerate(["tab\there.fa", '"quoted".fa', " blank .fa", "../link/up.fa"]):
            self.write(f"real/odd/{name}", f">r\n{letters(number + 10, 900)}\n")
        pathlib.Path("short").symlink_to("real/odd")
        first = self.output("klcf cluster short/*.fa short/../link/up.fa --representatives list")
        self.assertEqual(self.output("klcf cluster -l list"), first)


class Packs(ProgramTest):
    def setUp(self):
        super().setUp()
        for seed, name in enumerate(["old/a", "old/b", "new/b", "new/c"]):
            self.write(f"{name}.fa", f">r\n{letters(seed, 900)}NN\n")
        self.output("klcf pack old -o old.klcf")

    def names(self, inputs):
        done = self.shell(f"klcf pack {inputs} -o all.klcf && klcf info all.klcf")
        return [row.split("\t")[0] for row in done.stdout.splitlines()[1:]], done.stderr

    def test_info_lists_a_pack(self):
        self.assertEqual(self.output("klcf info old.klcf"),
                         "name\trecords\tletters\tunknown\na\t1\t902\t2\nb\t1\t902\t2\n")
        self.assert_fails("klcf info a.fa", 1, "no pack")

    def test_a_genome_that_is_added_again_is_kept_once(self):
        names, messages = self.names("old.klcf old new/c.fa")
        self.assertEqual(names, ["a", "b", "c"])
        self.assertIn("kept once what a pack has already: a, b", messages)
        self.write("few.fa", ">x\nACGTTGCA\n")
        self.write("more.fa", ">x\nACGTTGCA\n>y\nGGATTACA\n")
        self.output("klcf pack -i few.fa -o few.klcf")
        self.assertEqual(self.names("-i few.klcf more.fa")[0], ["x", "y"])

    def test_other_letters_under_one_name_keep_it(self):
        self.assertEqual(self.names("old.klcf new"), (["a", "old.klcf/b", "new/b", "c"], ""))

    def test_a_pack_in_a_folder_is_read(self):
        self.assertEqual(self.shell("mv old.klcf new; rm new/b.fa").returncode, 0)
        self.assertEqual(self.names("new"), (["c", "a", "b"], ""))

    def test_only_a_file_of_queries_gets_the_note(self):
        self.assertNotIn("--query", self.shell("klcf ani --query new old").stderr)
        self.assertIn("its own --query", self.shell("klcf ani --query new/*.fa old").stderr)


if __name__ == "__main__":
    unittest.main()
