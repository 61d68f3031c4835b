"""No input is lost or misread in silence, and no file is harmed."""

import bz2
import gzip
import io
import lzma
import os
import pathlib
import random
import re
import struct
import tarfile
import unittest
import zipfile
import zlib

from program import SANITIZED, ProgramTest

GENOMES = {name: f">{name}\n{''.join(random.Random(name).choices('ACGT', k=700))}\n".encode() for name in "abc"}
ONE = GENOMES["a"].decode().split()[1]
COMMANDS = "dist --format tsv", "ani --all", "cluster", "find --summary --text ACGTACGTAC"


def reverse_complement(letters):
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


def tar_of(*entries, form=tarfile.GNU_FORMAT):
    """Each is a name and its bytes, or a name, a type and a target."""
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w", format=form) as archive:
        for name, *rest in entries:
            info = tarfile.TarInfo(name)
            if len(rest) == 2:
                info.type, info.linkname = rest
                archive.addfile(info)
            else:
                info.size = len(rest[0])
                archive.addfile(info, io.BytesIO(rest[0]))
    return out.getvalue()


def without_magic(tar):
    """As tar wrote it before POSIX."""
    blocks = [bytearray(tar[at:at + 512]) for at in range(0, len(tar), 512)]
    for block in blocks:
        if block[257:262] == b"ustar":
            block[257:], block[148:156] = bytes(255), b" " * 8
            block[148:156] = b"%06o\0 " % sum(block)
    return b"".join(blocks)


class Pipe(io.BytesIO):
    """A zip that is written to one has its sizes after its data."""

    def seek(self, *_):
        raise OSError


def zip_of(entries, method=zipfile.ZIP_DEFLATED, out=None, wide=False):
    out = io.BytesIO() if out is None else out
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, content in entries:
            with archive.open(name, "w", force_zip64=wide) as file:
                file.write(content)
    return out.getvalue()


def zip_as_java_writes_it(entries):
    """Its descriptors have sizes of 8 bytes, which no header announces."""
    body = directory = b""
    for name, content in entries:
        data = zlib.compress(content, wbits=-15)
        sums = zlib.crc32(content), len(data), len(content)
        directory += struct.pack("<4s6H3I5H2I", b"PK\1\2", 45, 45, 8, 8, 0, 33, *sums, len(name), 0, 0, 0, 0, 0,
                                 len(body)) + name.encode()
        body += struct.pack("<4s5H3I2H", b"PK\3\4", 45, 8, 8, 0, 33, 0, 0, 0, len(name), 0) + name.encode() + data
        body += struct.pack("<4sI2Q", b"PK\7\x08", *sums)
    return body + directory + struct.pack("<4s4H2IH", b"PK\5\6", 0, 0, len(entries), len(entries), len(directory),
                                          len(body), 0)


FILES = [(f"g/{name}.fa", content) for name, content in GENOMES.items()]


class Archives(ProgramTest):
    def genomes_in(self, content):
        pathlib.Path("x").write_bytes(content)
        done = self.shell("klcf cluster x")
        self.assertEqual(self.shell("cat x | klcf cluster -").stdout, done.stdout)
        return [row.split("\t")[0] for row in done.stdout.splitlines()[1:]], done.stderr

    def test_sound_archives_give_every_genome_to_every_command(self):
        link = zipfile.ZipInfo("g/c.fa")
        link.create_system, link.external_attr = 3, 0o120777 << 16
        hard, soft = tarfile.LNKTYPE, tarfile.SYMTYPE
        for name, content in FILES:
            self.write(name, content.decode())
        expected = [self.output(f"klcf {command} g 2>/dev/null") for command in COMMANDS]
        for kind, content in {
            "joined": tar_of(*FILES[:2]) + tar_of(FILES[2]),
            "joined and compressed": gzip.compress(tar_of(FILES[0])) + gzip.compress(tar_of(*FILES[1:])),
            "v7": without_magic(tar_of(*FILES, form=tarfile.USTAR_FORMAT)),
            "labelled": without_magic(tar_of(("label", b"V", ""))[:512]) + tar_of(*FILES),
            "named twice": tar_of(*FILES, *((name, hard, name) for name, _ in FILES)),
            "hidden target": tar_of((".cache/obj", GENOMES["a"]), ("g/a.fa", hard, ".cache/obj"), *FILES[1:]),
            "linked folder": tar_of(("now", soft, ".data"), (".data/.obj", GENOMES["a"]),
                                    ("g/a.fa", soft, "../now/.obj"), *FILES[1:]),
            "link to a hidden folder": tar_of(("g", soft, ".g"), *(("." + name, text) for name, text in FILES)),
            "streamed bzip2": zip_of(FILES, zipfile.ZIP_BZIP2, Pipe()),
            "streamed and stored": zip_of(FILES, zipfile.ZIP_STORED, Pipe()),
            "zip64": zip_of(FILES, out=Pipe(), wide=True),
            "wide descriptors": zip_as_java_writes_it(FILES),
            "symbolic link": zip_of([*FILES[:2], (".obj", GENOMES["c"]), (link, b"../.obj")]),
            "compressed zip": gzip.compress(zip_of(FILES)),
        }.items():
            with self.subTest(kind):
                self.assertEqual(self.genomes_in(content), (["a", "b", "c"], ""))
                self.assertEqual([self.output(f"klcf {command} x 2>/dev/null") for command in COMMANDS], expected)

    def test_names_in_the_code_page_of_the_pc(self):
        content = zip_of([("K?ln.fa", GENOMES["a"]), ("b.fa", GENOMES["b"])]).replace(b"K?ln", b"K\x94ln")
        self.assertEqual(self.genomes_in(content), (["Köln", "b"], ""))

    def test_names_with_loose_accents_or_backslashes_in_any_order(self):
        names = "Ko\u0308ln", "Mu\u0308nster", "\u6771\u4eac"
        content = zip_of([(f"set\\{name}.fa", GENOMES["a"]) for name in names])
        self.assertEqual(self.genomes_in(content), (list(names), ""))
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w", zipfile.ZIP_LZMA) as archive:
            archive.writestr("\u6771.fa", GENOMES["a"])
            archive.writestr("\u4eac.fa", GENOMES["b"] + GENOMES["c"])
            archive.filelist.reverse()
        self.assertEqual(self.genomes_in(out.getvalue()), (["\u4eac", "\u6771"], ""))

    def test_damage_is_named(self):
        whole = zip_of(FILES)
        last = whole.rindex(b"PK\3\4")
        for content in whole[:last + 3] + b"\0" + whole[last + 4:], whole + whole, whole.replace(b"c.fa", b"c.md", 1):
            self.assertRegex(self.genomes_in(content)[1], "the zip data is .* corrupt .(the entries disagree|Damaged)")
        odd = re.sub(rb"(?s)(PK\x03\x04.{4}|PK\x01\x02.{6})\x08", lambda found: found[1] + b"\x09", whole)
        self.assertRegex(self.genomes_in(odd)[1], "unsupported.*unpack it")
        tar = bytearray(tar_of(*FILES))
        tar[1536:2048] = bytes(512)
        names, message = self.genomes_in(bytes(tar))
        self.assertEqual(names, ["a", "c"])
        self.assertIn("follows an end marker", message)

    def test_the_limit_on_unpacking_can_be_raised(self):
        pathlib.Path("x.tar").write_bytes(tar_of(*FILES))
        self.assert_fails("KLCF_UNPACK_LIMIT=lots klcf cluster x.tar", 2, "KLCF_UNPACK_LIMIT")
        pathlib.Path("x.tar.xz").write_bytes(lzma.compress(tar_of(*FILES, ("g/run.log", bytes(9 << 20))), preset=0))
        self.assert_fails("KLCF_UNPACK_LIMIT=1M klcf cluster x.tar.xz", 1, "KLCF_UNPACK_LIMIT")
        self.assertEqual(len(self.rows("KLCF_UNPACK_LIMIT=10M klcf cluster x.tar.xz 2>/dev/null")), 3)


class Folders(ProgramTest):
    def test_a_folder_of_the_ftp_site_is_one_genome(self):
        for number, name in enumerate("ab", 1):
            stem = f"GCF_00000000{number}.1_ASM{number}v1"
            self.write(f"ftp/{stem}/{stem}_genomic.fna", GENOMES[name].decode())
            self.write(f"ftp/{stem}/{stem}_wgsmaster.gbff", "LOCUS       X 2 rc\nWGS         A1-A2\n//\n")
            for other in (f"{stem}_pseudo_without_product.fna", f"{stem}_rna_from_genomic.fna", f"{stem}_rna.fna",
                          f"Gnomon_models/{stem}_gnomon_rna.fna",
                          f"{stem}_assembly_structure/Primary_Assembly/assembled_chromosomes/FASTA/chr1.fna"):
                self.write(f"ftp/{stem}/{other}", GENOMES["c"].decode())
        for inputs in "ftp", "ftp/*", "ftp/*/*.*[af]":
            for command in COMMANDS:
                names = set(re.findall(r"GCF\S+|chr1", self.output(f"klcf {command} {inputs} 2>/dev/null")))
                self.assertEqual(names, {"GCF_000000001.1_ASM1v1_genomic", "GCF_000000002.1_ASM2v1_genomic"})


class Outputs(ProgramTest):
    def setUp(self):
        super().setUp()
        for name, content in GENOMES.items():
            self.write(f"{name}.fa", content.decode().replace(content.decode()[-400:], ONE[:399] + "\n"))

    def files(self):
        return {path: path.read_bytes() for path in pathlib.Path().iterdir()}

    @unittest.skipIf(SANITIZED, "it starts the program hundreds of times, only to parse options")
    def test_an_empty_value_is_bad_usage_for_every_option(self):
        before = self.files()
        commands = re.findall(r"(?m)^  ([a-z]+) {3,}[A-Z]", self.output("klcf --help"))
        self.assertGreaterEqual(len(commands), 9)
        for command in commands:
            options = re.findall(r"(?m)^ +(?:-\w, *)?(--[a-z-]+)( [A-Z])?", self.output(f"klcf {command} --help"))
            self.assertIn(("--output", " F"), options)
            for option, takes_value in options:
                self.assert_fails(f"klcf {command} {option}= a.fa b.fa c.fa", 2, "empty")
                if takes_value:
                    self.assert_fails(f"klcf {command} {option} '' a.fa b.fa c.fa", 2, "empty")
        self.assert_fails("klcf ani -o --all a.fa b.fa", 2, "needs a value")
        self.assertEqual(self.files(), before)

    def test_no_result_replaces_sequences_or_a_store(self):
        pathlib.Path("packed").write_bytes(gzip.compress(GENOMES["a"]))
        pathlib.Path("set.zip").write_bytes(zip_of(FILES))
        self.write("bare.txt", ONE)
        self.write("entry", f"LOCUS       x 700 bp\nORIGIN\n {ONE}\n//\n")
        self.output("klcf dist b.fa c.fa --store s.db")
        before = self.files()
        for victim in "a.fa", "packed", "set.zip", "bare.txt", "entry", "s.db":
            for line in ("dist -o", "dist --tree", "dist --plot", "ani --tree", "cluster -o", "lcf -o", "ms --plot",
                         "matches --plot", "find -o", "merge -o"):
                self.assert_fails(f"klcf {line} {victim} b.fa c.fa", 2, victim, "overwritten")
        self.assert_fails("klcf dist --store a.fa b.fa c.fa", 1, "a.fa")
        self.assertEqual(self.files(), before)

    def test_results_replace_results(self):
        for line in ("dist", "dist --format tsv", "ani --all", "ms --witness", "ms --format bedgraph", "lcf",
                     "matches --format paf", f"find --format bed --text {ONE[:20]}") * 2:
            self.output(f"klcf {line} a.fa b.fa -o out.fa")
        for _ in range(2):
            self.output("klcf dist a.fa b.fa --tree tree --plot plot")

    def test_a_name_says_how_to_compress(self):
        self.simulate(2, 20_000)
        plain = self.output("klcf ms g/*")
        for ending, unpack in ("gz", gzip.decompress), ("bz2", bz2.decompress), ("xz", lzma.decompress):
            self.output(f"klcf ms g/* -o x.tsv.{ending}")
            self.assertEqual(unpack(pathlib.Path(f"x.tsv.{ending}").read_bytes()).decode(), plain)
        self.output("klcf ms g/* -o x.tsv.zst")
        self.assertEqual(pathlib.Path("x.tsv.zst").read_bytes()[:4], b"\x28\xb5\x2f\xfd")
        self.assertLess(os.path.getsize("x.tsv.zst"), len(plain) / 4)

    def test_bed_rows_do_not_pass_for_headers(self):
        for name in "track", "#1", "Browser_7":
            self.write("odd.fa", f">{name}\n{ONE}\n")
            for line in f"find --text {ONE[:20]} odd.fa --format bed", "ms odd.fa a.fa --format bedgraph":
                done = self.shell(f"klcf {line}")
                self.assertEqual({row.split("\t")[0] for row in done.stdout.splitlines()}, {f"_{name}"})
                self.assertIn(f"as _{name}", done.stderr)

    def test_queries_and_references_are_counted(self):
        for command in "dist", "ani":
            self.assertIn("1 query against 2 references", self.shell(f"klcf {command} --query a.fa b.fa c.fa").stderr)

    def test_a_zero_with_a_sign_is_stored_as_zero(self):
        lines = [self.output("klcf ani ?.fa --min-aligned -0 --store s.db") for _ in range(2)]
        self.assertEqual(lines, [self.output("klcf merge s.db")] * 2)

    def test_other_runs_leave_a_shard_its_record(self):
        for command in "ani", "dist":
            for shard in 1, 2:
                self.output(f"klcf {command} ?.fa --shard {shard}/2 --store {command}{shard}.db")
            for other in f"{command} --query a.fa b.fa", "cluster a.fa c.fa":
                self.output(f"klcf {other} --store {command}1.db 2>/dev/null")
            self.assertEqual(self.output(f"klcf merge {command}?.db"), self.output(f"klcf {command} ?.fa"))

    def test_every_oligo_of_an_assay_is_searched(self):
        self.write("assays.csv", f"Assay,Forward,Reverse,Probe\nx,{ONE[:20]},{reverse_complement(ONE[200:222])},"
                                 f"{ONE[100:125]}\n")
        self.assertEqual([(row[0], row[3], row[4]) for row in self.rows("klcf find assays.csv a.fa")][:3],
                         [("x_Forward", "+", "0"), ("x_Probe", "+", "100"), ("x_Reverse", "-", "200")])


if __name__ == "__main__":
    unittest.main()
