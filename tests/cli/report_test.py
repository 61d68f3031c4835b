"""klcf snps from week to week: --keep, --mst, and the report in a real browser."""

import html
import json
import pathlib
import random
import re
import shutil
import subprocess
import unittest

from program import ProgramTest

LETTERS = "A".join("".join(random.Random(part).choices("ACGT", k=99)) for part in range(40))
HOSTILE = '<img src="x.png" onerror="window.ran=1">', "</script><script>window.ran=1</script>", "a&b'\"><!--"
WATCH = """<script>const faults = [];
for (const kind of ["error", "securitypolicyviolation"]) addEventListener(kind, () => faults.push(kind), true);
</script>"""
DRIVE = """<script>addEventListener("load", () => {
  const select = document.getElementById("colour");
  const choices = {};
  [...select.options].forEach((option, i) => {
    select.selectedIndex = i;
    select.dispatchEvent(new Event("change"));
    const fills = [...document.querySelectorAll("circle")].map(dot => getComputedStyle(dot).fill);
    choices[option.text] = [new Set(fills).size, document.querySelector(".legend:not([hidden]) span").textContent];
  });
  document.body.textContent = JSON.stringify({faults, choices, ran: "ran" in window, text: document.body.innerText,
                                              requests: performance.getEntriesByType("resource").length});
});</script>"""


class Weeks(ProgramTest):
    def add(self, name, *sites):
        genome = "".join("G" if i % 100 == 99 and i // 100 in sites else base for i, base in enumerate(LETTERS))
        self.write(f"g/{name}.fa", f">{name}\n{genome}\n")

    def setUp(self):
        super().setUp()
        self.write("ref.fa", f">chr\n{LETTERS}\n")
        for name, sites in {"p": [], "q": [1], "r": [2, 3, 4, 5], "s": range(10, 20)}.items():
            self.add(name, *sites)
        self.run_snps("--clusters week1.tsv")

    def run_snps(self, options):
        done = self.shell(f"klcf snps g --reference ref.fa --max-snps 2,5 {options}")
        self.assertEqual(done.returncode, 0, done.stderr)
        return done

    def words(self, line):
        return " ".join(self.output(line).split())

    def test_numbers_are_kept_and_changes_are_named(self):
        self.assertEqual(self.words("cut -f1-3 week1.tsv"), "name cluster_2 cluster_5 p 1 1 q 1 1 r 2 1 s 3 2")
        self.add("bridge", 2, 3)
        self.add("far", *range(20, 30))
        self.output("rm g/s.fa; awk -F'\\t' -v OFS='\\t' '{print $3, $4, $2, $1}' week1.tsv >moved; mv moved week1.tsv")
        done = self.run_snps("--keep week1.tsv --clusters week2.tsv --mst mst.tsv")
        self.assertIn("1 of the 4 earlier genomes left the collection: s", done.stderr)
        self.assertEqual(self.words("cut -f1-5 week2.tsv | head -3"),
                         "name cluster_2 cluster_5 change_2 change_5 bridge 1 1 merged grown far 4 3 new new")
        self.assertEqual(self.words("cat mst.tsv"), "name1 name2 snps p q 1 bridge p 2 bridge r 2 far p 10")

    def test_a_kept_file_of_another_run_is_refused(self):
        line = "klcf snps g --keep week1.tsv --clusters c.tsv"
        self.assert_fails(f"{line} --max-snps 2,6 --reference ref.fa", 1, "week1.tsv", "--max-snps 2,5")
        self.assert_fails(f"{line} --max-snps 2,5 --reference g/q.fa", 1, "week1.tsv", "the reference ref")
        self.assert_fails(f"{line} --max-snps 2,5", 2, "--reference")
        self.assertIn("give it as --reference", self.shell("klcf snps g").stderr)

    def test_a_table_of_an_earlier_release_is_kept_with_a_warning(self):
        self.write("old.tsv", "name\tcluster\np\t7\nq\t7\nr\t.\n")
        done = self.shell("klcf snps g --reference ref.fa --max-snps 2 --keep old.tsv --clusters - -o /dev/null")
        self.assertIn("does not say what it was made with", done.stderr)
        self.assertEqual([row.split("\t")[1] for row in done.stdout.splitlines()[1:]], ["7", "7", "8", "9"])

    @unittest.skipUnless(shutil.which("chromium"), "it needs chromium")
    def test_the_report_works_in_a_browser_whatever_its_names_hold(self):
        names = {"p": "p", "q": "q", "r": "r", "s": "s"}
        for number, name in enumerate(HOSTILE):
            self.add(f"h{number}", 1, 30 + number)
            names[f"h{number}"] = name
        self.write("half.fa", f">half\n{LETTERS[:1500]}\n")
        self.write("list", "half.fa\n" + "".join(f"g/{file}.fa\t{name}\n" for file, name in names.items()))
        self.write("meta.tsv", f"file\tdate\t{HOSTILE[1]}?\n" + "".join(
            f"{name}\t2024-0{1 + i}-15\t{HOSTILE[i % 2]}!\n" for i, name in enumerate(names.values())))
        done = self.shell("klcf snps -l list --reference ref.fa --max-snps 2,5 --keep week1.tsv --metadata meta.tsv "
                          "--report report.html")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.write("driven.html", self.read("report.html").replace("<body>", f"<body>{WATCH}", 1) + DRIVE)
        page = subprocess.run(["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--user-data-dir=profile",
                               "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
                               "--dump-dom", pathlib.Path("driven.html").resolve().as_uri()],
                              capture_output=True, encoding="utf-8", check=True, timeout=300).stdout
        seen = json.loads(html.unescape(re.search(r"<body>(.*)</body>", page, re.DOTALL)[1]))
        self.assertEqual((seen["faults"], seen["ran"], seen["requests"]), ([], False, 0))
        self.assertEqual(seen["choices"]["cluster within 2 SNPs"], [2, "cluster 1 (5)"])
        self.assertEqual(seen["choices"]["month"][0], 7)
        self.assertEqual(seen["choices"][f"{HOSTILE[1]}?"], [2, f"{HOSTILE[0]}! (4)"])
        for words in *HOSTILE, "4 new isolates", "grown", "2024-01-15 to 2024-07-15", "half\tpoor", "--keep week1.tsv":
            self.assertIn(words, seen["text"])


if __name__ == "__main__":
    unittest.main()
