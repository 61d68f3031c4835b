"""Runs stay within --memory and within the system's limits, for any number of threads."""

import os
import subprocess
import unittest

from program import KLCF, SANITIZED, ProgramTest


@unittest.skipIf(SANITIZED, "the sanitizers take memory and address space of their own")
class Memory(ProgramTest):
    def assert_within(self, megabytes, *options):
        outputs = set()
        for threads in "1", "8", "64":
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
        self.assert_within(200, "dist", "--sample", "10000", "-k", "3")

    def test_jc(self):
        self.simulate(6, 600000)
        self.assert_within(200, "dist", "--metric", "jc")

    def test_ani_and_cluster(self):
        self.simulate(40, 1500000, 0.01)
        self.assert_within(100, "ani")
        self.assert_within(100, "cluster", "--min-ani", "99")

    def test_an_address_space_limit_means_fewer_threads_or_a_refusal(self):
        self.simulate(12, 60000)
        expected = self.output("klcf dist g")
        for limit in 300000, 1000000, 3000000:
            self.assertEqual(self.output(f"ulimit -v {limit}; klcf dist g -t 32"), expected)
        self.assertIn("threads\t4\n", self.output("ulimit -v 1000000; klcf info -t 32"))
        self.assert_fails("ulimit -v 110000; klcf dist g -t 32", 1, "needs at least")


if __name__ == "__main__":
    unittest.main()
