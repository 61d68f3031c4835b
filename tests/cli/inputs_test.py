"""Genomes as people have them, through every command that reads genomes."""

import gzip
import pathlib
import random
import shutil
import struct
import unittest
import zlib
from xml.etree import ElementTree

from program import ProgramTest

ONE = "".join(random.Random(1).choices("ACGT", k=3000))


def mutated(letters, every):
    return "".join("CGTA"["ACGT".index(c)] if i % every == every - 1 else c for i, c in enumerate(letters))


TWO = mutated(ONE, 70)
PROTEIN = ">p\nMKLEQFPILEWHYDRS\n"
COLLECTION_COMMANDS = "dist --format tsv", "ani --all", "cluster", f"find -k 2 --summary --text {ONE[:20]}"
PAIR_COMMANDS = "lcf", "ms --format bedgraph", "matches", *COLLECTION_COMMANDS


def bgzf_block(text):
    packer = zlib.compressobj(wbits=-15)
    data = packer.compress(text.encode()) + packer.flush()
    return (b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(data) + 25) + data +
            struct.pack("<II", zlib.crc32(text.encode()), len(text)))


class Inputs(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("a.fa", f">x\n{ONE}\n")
        self.write("b.fa", f">y\n{TWO}\n")

    def assert_says(self, done, words):
        """One line on standard error with all the words, or with no words none."""
        self.assertEqual((done.returncode, done.stderr.count("\n")), (0, 1 if words else 0), done.stderr)
        for word in words:
            self.assertIn(word, done.stderr)

    def assert_same(self, inputs, clean, *words, commands=COLLECTION_COMMANDS):
        for command in commands:
            with self.subTest(command=command, inputs=inputs):
                done = self.shell(f"klcf {command} {inputs}")
                self.assert_says(done, words)
                self.assertEqual(done.stdout, self.output(f"klcf {command} {clean}"))

    def assert_named(self, inputs, first, second, *words):
        self.write("clean.list", f"a.fa\t{first}\nb.fa\t{second}\n")
        self.assert_same(inputs, "-l clean.list", *words)

    def assert_reads_as_a(self, path, *words):
        self.assert_same(f"{path} b.fa", "a.fa b.fa", *words, commands=PAIR_COMMANDS)

    def test_an_ncbi_datasets_download(self):
        first, second = "GCF_000000001.1", "GCF_000000002.1"
        self.write(f"set/data/{first}/{first}_ASMv1_genomic.fna", f">x\n{ONE}\n")
        self.write(f"set/data/{second}/genomic.gbff", f"LOCUS y 3000 bp\nORIGIN\n 1 {TWO}\n//\n")
        self.write("set/data/dataset_catalog.json", "{}")
        for accession in first, second:
            self.write(f"set/data/{accession}/protein.faa", PROTEIN)
            self.write(f"set/data/{accession}/cds_from_genomic.fna", ">c\nATGAAATAG\n")
        shutil.make_archive("set", "zip", ".", "set")
        shutil.make_archive("set", "gztar", ".", "set")
        for inputs in "set.zip", "set.tar.gz", "set", "set/data/*", "- <set.zip":
            self.assert_named(inputs, f"{first}_ASMv1_genomic", second, "left out")
        self.assertIn("error: set.zip holds 2 genomes", self.shell("klcf lcf set.zip a.fa").stderr)
        self.assert_same(f"a.fa set/data/{second}", "a.fa b.fa", "left out", commands=["lcf", "ms", "matches"])

    def test_files_of_one_name_in_several_folders(self):
        for folder, source in ("s1", "a.fa"), ("s2", "b.fa"):
            self.write(f"runs/{folder}/contigs.fasta", self.read(source))
        self.assert_named("runs/*/contigs.fasta", "s1", "s2")
        self.assert_named("runs", "s1", "s2")
        for name in "scaffolds.fasta", "before_rr.fasta", "K21/final_contigs.fasta", "spades.log":
            self.write(f"runs/s1/{name}", ">z\nACGT\n")
        self.assert_named("runs", "s1", "s2", "left out")

    def test_subfolders_are_searched_on_request(self):
        self.write("top/a.fa", self.read("a.fa"))
        self.write("top/deeper/b.fa", self.read("b.fa"))
        self.assert_named("-r top", "a", "b")
        self.assert_named("top b.fa", "a", "b", "-r would")

    def test_records_whose_names_clash(self):
        self.write("v.fa", f">Homo sapiens\n{ONE}\n>Homo erectus\n{TWO}\n")
        self.assert_named("-i v.fa", "Homo sapiens", "Homo erectus")
        self.write("v.embl", "".join(f"ID   X1; SV {version}; linear\nSQ   Sequence 3000 BP;\n {letters}\n//\n"
                                     for version, letters in [(1, ONE), (2, TWO)]))
        self.assert_named("-i v.embl", "X1.1", "X1.2")

    def test_records_of_one_genome_that_share_a_name(self):
        self.write("twice.fa", f">x\n{ONE}\n>x\nACGT\n")
        for command in "lcf", "ms", "matches", "ani --all", COLLECTION_COMMANDS[-1]:
            self.assert_says(self.shell(f"klcf {command} twice.fa b.fa"), ["twice.fa", "name"])

    def test_a_no_break_space_ends_a_name(self):
        self.write("s.fa", f">seq1\u00a0first\n{ONE}\n>seq2\n{TWO}\n")
        self.assert_named("-i s.fa", "seq1", "seq2")

    def test_one_sample_in_several_files(self):
        for name, text in {"a.fna": self.read("a.fa"), "b.fna": self.read("b.fa"), "a.faa": PROTEIN, "b.faa": PROTEIN,
                           "a.ffn": ">g\nATGTAA\n", "a.dict": "@HD\tVN:1.0\n", "a.tbl": ">Feature x\n1\t9\tCDS\n",
                           "a.gbk": "LOCUS x\nORIGIN\n 1 acgt\n//\n", "a.log": "Annotation finished\n"}.items():
            self.write(f"prokka/{name}", text)
        self.assert_named("prokka", "a", "b", "left out")
        self.assert_named("prokka/*", "a", "b", "left out")
        self.assert_same("prokka --alphabet protein", "prokka/*.faa", "left out", commands=["dist"])

    def test_gff_with_its_sequences(self):
        for name in "a", "b":
            self.write(f"gffs/{name}.gff", "##gff-version 3\n##FASTA\n" + self.read(f"{name}.fa"))
        self.assert_named("gffs", "a", "b")
        self.assert_reads_as_a("gffs/a.gff")

    def test_gfa(self):
        self.write("other/a.gfa", f"H\tVN:Z:1.0\nS\tx\t{ONE}\tDP:f:1\n")
        self.assert_reads_as_a("other/a.gfa")

    def test_a_list_is_no_sequence(self):
        self.write("list.txt", "a.fa\nb.fa\n")
        for command in PAIR_COMMANDS:
            self.assert_fails(f"klcf {command} list.txt a.fa -o out", 1, "list.txt", "-l")

    def test_damage_that_can_be_seen(self):
        self.write("short/a.gbk", f"LOCUS x 6000 bp\nORIGIN\n 1 {ONE}\n//\n")
        self.assert_reads_as_a("short/a.gbk", "6000")
        packed = pathlib.Path("short/a.fa.gz")
        packed.write_bytes(bgzf_block(self.read("a.fa")))
        self.assert_reads_as_a(packed, "end marker is missing")
        packed.write_bytes(gzip.compress(self.read("a.fa").encode()) + b"trailing")
        self.assert_reads_as_a(packed, "ignored the bytes after")

    def test_other_signs_for_an_unknown_base(self):
        self.write("a.fa", f">x\nNN{ONE}\n")
        self.write("signs/a.fa", f">x\n?I{ONE}\n")
        self.assert_reads_as_a("signs/a.fa")

    def test_empty_genomes_and_those_of_n(self):
        self.write("e1.fa", "")
        self.write("e2.fa", ">z\n")
        self.write("n.fa", ">z\n" + "N" * 3000)
        for command in COLLECTION_COMMANDS:
            self.assert_fails(f"klcf {command} a.fa e1.fa e2.fa b.fa -o out", 1, "e1.fa", "e2.fa")
        self.assert_fails("klcf lcf e1.fa e2.fa", 1, "e1.fa", "e2.fa")
        for command in "lcf", "ms", "matches", "dist", "cluster":
            self.assert_says(self.shell(f"klcf {command} a.fa n.fa"), ["n.fa", "only N"])
        self.assert_named("a.fa n.fa b.fa --skip-empty", "a", "b", "skipped n.fa")

    def test_acs_of_a_draft_a_rotation_or_a_masked_copy(self):
        for text in ("".join(f">c{i}\n{ONE[i:i + 500]}\n" for i in range(0, 3000, 500)),
                     f">r\n{ONE[1000:]}{ONE[:1000]}\n", f">m\n{ONE[:1400]}{'N' * 50}{ONE[1450:]}\n"):
            self.write("same.fa", text)
            self.assert_says(self.shell("klcf dist --query a.fa same.fa b.fa 2> >(grep -v note: >&2)"),
                         ["1 pair (a and same)", "klcf ani"])

    def test_many_undefined_pairs_get_one_warning(self):
        self.write("far.fa", "".join(f">u{i}\n{ONE[i:i + 300]}\n" for i in range(0, 3000, 300)))
        self.assert_says(self.shell("klcf dist -i far.fa --metric ani --max-distance 0.05"), ["45 pairs", "klcf ani"])

    def test_what_tree_programs_would_misread(self):
        self.write("list", "a.fa\tO157:H7\nb.fa\n")
        self.assert_says(self.shell("klcf dist -l list"), ["O157:H7"])
        self.assert_says(self.shell("klcf dist --metric ani a.fa b.fa"), ["--metric jc"])

    def test_long_names_get_labels_that_differ(self):
        self.write("list", "".join(f"{path}\tEscherichia_coli_O157_H7_strain_{strain}_chromosome_complete_genome\n"
                                   for path, strain in [("a.fa", "Sakai"), ("b.fa", "EDL933")]))
        self.output("klcf dist -l list --plot p.svg")
        labels = {text.text for text in ElementTree.parse("p.svg").findall(".//{*}text") if "…" in (text.text or "")}
        self.assertEqual(len(labels), 2)


if __name__ == "__main__":
    unittest.main()
