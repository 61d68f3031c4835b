"""Runs the built program in a temporary folder."""

import os
import pathlib
import subprocess
import tempfile
import unittest

BIN = pathlib.Path(os.environ["KLCF_BIN"])
KLCF = str(BIN / "klcf")
SANITIZED = os.environ.get("KLCF_SANITIZE") == "1"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, "/")
        os.chdir(folder.name)
        self.write("a.fa", ">a1 first\nACGTTGCATTGACCA\n>a2\nGGATTACA\n")
        self.write("b.fa", ">b1\nTTGGTCAATGCAAGG\n")

    def write(self, name, text):
        pathlib.Path(name).parent.mkdir(parents=True, exist_ok=True)
        pathlib.Path(name).write_text(text, encoding="utf-8")

    def read(self, name):
        return pathlib.Path(name).read_text(encoding="utf-8")

    def simulate(self, genomes, letters, rate=0.05):
        """Fills the folder g."""
        subprocess.run([BIN / "klcf-simulate", "g", str(genomes), str(letters), str(rate)], check=True)

    def shell(self, line):
        """Runs a line of bash in which `klcf` is the program."""
        return subprocess.run(["bash", "-o", "pipefail", "-c", line], capture_output=True, encoding="utf-8", check=False,
                              stdin=subprocess.DEVNULL, env={**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"})

    def output(self, line):
        done = self.shell(line)
        self.assertEqual((done.returncode, done.stderr), (0, ""), line)
        return done.stdout

    def rows(self, line):
        """The table that a command prints, less its header."""
        return [row.split("\t") for row in self.output(line).splitlines()[1:]]

    def assert_fails(self, line, status, *words):
        """It must say so in one line that has all the words."""
        done = self.shell(line)
        self.assertEqual((done.returncode, done.stdout), (status, ""), f"{line}: {done.stderr}")
        self.assertRegex(done.stderr, r"\Aklcf: error: .*\n\Z")
        for word in words:
            self.assertIn(word, done.stderr)
