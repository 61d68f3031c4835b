"""Threads, signals and forks."""

import concurrent.futures
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading

import klcf
import pytest

LONG = "".join(random.Random(1).choices("ACGT", k=400_000))


def endless(**options):
    """It would take most of an hour."""
    klcf.matching_statistics(LONG, LONG[::-1], engine="scalar", **options)


def test_ctrl_c_ends_a_call_while_other_threads_run():
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        endless()


def test_ctrl_c_ends_a_read_that_waits(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        klcf.read_genome(tmp_path / "pipe")
    (tmp_path / "pipe").write_text("")


def test_an_exception_from_progress_ends_the_call():
    with pytest.raises(ZeroDivisionError):
        klcf.matching_statistics(LONG[:20_000], LONG[:20_000], engine="scalar", progress=lambda step: step / 0)


def test_threads_share_an_index():
    index = klcf.Index(LONG)
    starts = range(0, 100_000, 5000)
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda start: index.longest_match(LONG[start:start + 3000]), starts)
    assert [(match.start2, match.length) for match in found] == [(start, 3000) for start in starts]


def lengths_of(genome):
    return klcf.matching_statistics(genome, LONG[50_000:150_000], threads=3).lengths.tolist()


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_worker_processes_after_the_parent_has_used_threads(method):
    genome = klcf.Genome(LONG[:100_000])
    expected = lengths_of(genome)
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(lengths_of, [genome] * 4).get(300) == [expected] * 4


@pytest.mark.parametrize("size", [2000, 20_000])
def test_daemon_threads_may_be_in_a_call_at_exit(size):
    script = f"""
import threading, time, klcf
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
def work():
    while True:
        klcf.matching_statistics("ACGGT" * {size // 5}, "TTGCA" * {size // 5}, engine="scalar", progress=abs)
for _ in range(2):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.1)
klcf.keeps_the_interpreter_exiting = Slow()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
