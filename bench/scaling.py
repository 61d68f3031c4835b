#!/usr/bin/env python3
"""Times large all-vs-all runs with and without threads and a store, and tries to break a store."""

import pathlib
import random
import re
import signal
import subprocess
import time

from common import KLCF, data, main, records, run


def ebola():
    def timed(name, label, *options):
        genomes = len(records(data(name)))
        done = run(KLCF, "dist", "-i", data(name), "--format", "tsv", *options)
        rate = genomes * (genomes - 1) / 2 / done.seconds
        print(f"{name}, {label}: {done.seconds:.1f} s, {done.megabytes:.0f} MB, {rate:.0f} pairs/s")
        return done.seconds

    timed("sarscov2_418.fa.gz", "2 threads", "-t", 2)
    two = timed("ebola1525.fa.gz", "2 threads", "-t", 2)
    stored = timed("ebola1525.fa.gz", "2 threads and a store", "-t", 2, "--store", "ebola.db")
    timed("ebola1525.fa.gz", "read from the store", "-t", 2, "--store", "ebola.db")
    one = timed("ebola1525.fa.gz", "1 thread", "-t", 1)
    print(f"two threads: {one / two:.2f}x; the store adds {stored / two - 1:.1%} "
          f"and takes {pathlib.Path('ebola.db').stat().st_size / 2**20:.0f} MB")


def kills():
    pathlib.Path("some.fa").write_text("".join(records(data("ebola1525.fa.gz"))[:900]))
    command = [KLCF, "dist", "-i", "some.fa", "--format", "tsv"]
    held = [0]
    for stop in [signal.SIGKILL] * 50 + [signal.SIGINT, signal.SIGTERM]:
        with subprocess.Popen([*command, "--store", "kills.db", "-v", "-t", "1", "-o", "resumed.tsv"],
                              stderr=subprocess.PIPE, text=True) as process:
            time.sleep(random.uniform(0, 1.3) if stop == signal.SIGKILL else 2)
            process.send_signal(stop)
            sent = time.perf_counter()
            notes = process.stderr.read()
        if stop != signal.SIGKILL:
            print(f"{stop.name} stopped the run in {time.perf_counter() - sent:.2f} s")
        assert process.returncode == -stop, notes
        held += [int(count) for count in re.findall(r"holds (\d+) results", notes)]
    assert held == sorted(held), "a committed result was lost"
    resumed = run(*command, "--store", "kills.db").output.read_bytes()
    assert resumed == run(*command).output.read_bytes(), "the resumed run differs"
    print(f"50 kills: the store only grew, to {held[-1]} results, and the resumed run gave the same bytes")


if __name__ == "__main__":
    main(__doc__, [ebola, kills])
