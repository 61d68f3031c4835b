"""Runs stay within --memory and within the system's limits, for any number of threads."""

import os
import random
import re
import subprocess
import unittest

from program import KLCF, SANITIZED, ProgramTest


@unittest.skipIf(SANITIZED, "the sanitizers take memory and address space of their own")
class Memory(ProgramTest):
    def assert_within(self, megabytes, *options, all_threads=("2", "64")):
        outputs = set()
        for threads in all_threads:
            command = [KLCF, *options, "g", "-t", threads, "--memory", f"{megabytes}M"]
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
                outputs.add(process.stdout.read())
                _, status, usage = os.wait4(process.pid, 0)
            self.assertEqual(status, 0, command)
            self.assertLessEqual(usage.ru_maxrss / 1024, megabytes, command)
        self.assertEqual(len(outputs), 1)

    def test_exact(self):
        self.simulate(6, 300000, 1)
        self.assert_within(130, "dist", "-k", "2")
        self.simulate(9, 100000, 0.05)
        self.assert_within(600, "dist")

    def test_sampled(self):
        self.simulate(40, 60000, 5)
        self.assert_within(200, "dist", "--sample", "10000", "-k", "3", all_threads=["64"])

    def test_jc(self):
        self.simulate(6, 600000)
        self.assert_within(200, "dist", "--metric", "jc")

    def test_ani_and_cluster(self):
        self.simulate(40, 1500000, 0.01)
        self.assert_within(100, "ani")
        self.assert_within(100, "cluster", "--min-ani", "99", all_threads=["64"])

    def test_a_small_query_makes_no_dense_sketch_of_a_large_genome(self):
        self.simulate(1, 20_000_000)
        self.output("head -c 2000 g/genome1.fa >q.fa")
        self.assert_within(200, "ani", "--query", "q.fa", all_threads=["2"])

    def test_an_outbreak_lists_its_pairs_in_little_memory(self):
        self.simulate(1500, 2000, 0.001)
        self.assert_within(50, "ani", "--max-snps", "0", all_threads=["2"])
        self.assert_within(50, "cluster", "--max-snps", "1", "--linkage", "single", all_threads=["2"])

    def test_blocks_that_are_loaded_again_and_again_reuse_their_memory(self):
        self.simulate(1300, 30000, 0.0001)
        self.assert_within(120, "cluster", "--max-snps", "5", "--linkage", "single", all_threads=["64"])

    def test_the_memory_that_many_short_records_ask_for_is_enough(self):
        chance = random.Random(1)
        self.write("g/all.fa", "".join(f">{i}\n{''.join(chance.choices('ACGT', k=60))}\n" for i in range(40_000)))
        for limit in 50, 60:
            asked = re.search(r"at least (\d+)", self.shell(f"klcf ani -i g --memory {limit}M").stderr)
            self.assert_within(int(asked[1]) + 1, "ani", "-i", all_threads=["2"])

    def test_pcr_holds_neither_a_record_nor_its_products(self):
        self.write("t.csv", "t,TTAGGGTTAGGGTTAGGG,CCCTAACCCTAACCCTAA\n")
        self.write("g/t.fa", ">telomere\n" + "TTAGGG" * 17_000 + "\n")
        self.output("yes GATTACAGGCTTACGATCAGGTACCA | head -c 80M >>g/t.fa || true")
        self.assert_within(64, "pcr", "t.csv", "--summary", all_threads=["1", "8"])

    def test_snps_counts_its_reference_and_its_mask(self):
        self.simulate(1, 20_000_000)
        self.output("mv g/genome1.fa ref.fa; head -c 99999 ref.fa >g/part.fa")
        record = self.read("g/part.fa").split()[0][1:]
        self.write("mask.bed", "".join(f"{record}\t{p}\t{p + 1}\n" for p in range(200_000, 900_000)))
        options = "snps", "--reference", "ref.fa", "--mask", "mask.bed"
        asked = re.search(r"at least (\d+)", self.shell(f"klcf {' '.join(options)} g --memory 60M").stderr)
        self.assert_within(int(asked[1]) + 1, *options, all_threads=["2"])

    def test_an_address_space_limit_means_fewer_threads_or_a_refusal(self):
        self.simulate(12, 60000)
        expected = self.output("klcf dist g")
        for limit in 300000, 1000000, 3000000:
            self.assertEqual(self.output(f"ulimit -v {limit}; klcf dist g -t 32"), expected)
        self.assertIn("threads\t4\n", self.output("ulimit -v 1000000; klcf info -t 32"))
        self.assert_fails("ulimit -v 110000; klcf dist g -t 32", 1, "needs at least")


if __name__ == "__main__":
    unittest.main()
