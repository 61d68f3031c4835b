"""Runs that are sharded, stopped, killed or short of disk."""

import os
import pty
import random
import re
import signal
import subprocess
import time
import unittest

from program import KLCF, ProgramTest


class LongRuns(ProgramTest):
    def stop_after(self, seconds, number):
        """Stops a slow run, and returns how many results its store held at the start."""
        command = [KLCF, "dist", "g", "--engine", "constant-space", "-t", "1", "--store", "s.db", "-v", "-o", "out"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            held = int(re.search(r"holds (\d+) results", process.stderr.readline())[1])
            time.sleep(seconds)
            process.send_signal(number)
            process.communicate()
        self.assertEqual(process.returncode, -number)
        return held

    def test_merge_writes_the_bytes_of_a_single_run(self):
        self.simulate(9, 2000)
        for shard in 1, 2, 3:
            self.assertEqual(self.output(f"klcf dist g --metric ani --shard {shard}/3 --store {shard}.db"), "")
        for options in "--tree /dev/stdout --plot /dev/stdout", "--format tsv", "--max-distance 0.06":
            self.assertEqual(self.output(f"klcf merge 3.db 1.db 2.db {options} 2>&1"), self.output(f"klcf dist g --metric ani {options} 2>&1"))
        self.assert_fails("klcf merge 1.db 3.db", 1, "2/3")
        self.assert_fails("klcf merge ?.db -k 4", 1, "another -k")

    def test_kills_and_signals_lose_nothing_that_was_committed(self):
        self.simulate(60, 1200)
        chance = random.Random(1)
        held = [self.stop_after(chance.uniform(0, 0.45), number)
                for number in [signal.SIGKILL] * 8 + [signal.SIGINT, signal.SIGTERM]]
        held.append(self.stop_after(1.5, signal.SIGINT))
        held.append(self.stop_after(0, signal.SIGKILL))
        self.assertEqual(held, sorted(held))
        self.assertGreater(held[-1], 0)
        self.assertFalse(os.path.exists("out"))
        self.assertEqual(self.output("klcf dist g --store s.db"), self.output("klcf dist g"))

    def test_a_store_that_cannot_grow_keeps_what_it_has(self):
        self.simulate(80, 200)
        self.output("klcf dist g/genome0?.fa --store s.db")
        self.assert_fails("ulimit -f 100; klcf dist g --store s.db", 1, "s.db")
        done = self.shell("klcf dist g --store s.db -v")
        self.assertGreaterEqual(int(re.search(r"holds (\d+) results", done.stderr)[1]), 72)
        self.assertEqual(done.stdout, self.output("klcf dist g"))

    def test_a_terminal_gets_a_progress_bar_with_the_time_left(self):
        self.simulate(2, 100000)
        try:
            ours, theirs = pty.openpty()
        except OSError:
            self.skipTest("no pseudo-terminals here, as in a bare chroot")
        with subprocess.Popen([KLCF, "dist", "g", "--engine", "scalar"], stderr=theirs, stdout=subprocess.DEVNULL) as process:
            os.close(theirs)
            shown = b""
            while b" left" not in shown:
                shown += os.read(ours, 1000)
            process.kill()
        os.close(ours)
        self.assertRegex(shown, rb"\[[= ]+\] +\d+%, \d.* left")


if __name__ == "__main__":
    unittest.main()
