#!/usr/bin/env python3
"""The Python module: the cost of a call, two threads on one Index, and the wait after Ctrl-C."""

import collections
import concurrent.futures
import os
import random
import signal
import threading
import time
import timeit

import klcf
from common import main


def letters(size: int, seed: int) -> str:
    return "".join(random.Random(seed).choices("ACGT", k=size))


def figure_1(first: str, second: str, k: int) -> int:
    """The paper's algorithm: each diagonal, with a queue of its last k mismatches."""
    longest = 0
    for diagonal in range(1 - len(second), len(first)):
        i, j = max(diagonal, 0), max(-diagonal, 0)
        queue: collections.deque[int] = collections.deque()
        start = 0
        for p in range(min(len(first) - i, len(second) - j)):
            if first[i + p] != second[j + p]:
                queue.append(p)
                if len(queue) > k:
                    start = queue.popleft() + 1
            longest = max(longest, p + 1 - start)
    return longest


def calls() -> None:
    a, b = letters(100, 1), letters(100, 2)
    assert klcf.longest_match(a, b, strand="forward").length == figure_1(a, b, 5)
    plain = min(timeit.repeat(lambda: figure_1(a, b, 5), number=20, repeat=20)) / 20
    forward = min(timeit.repeat(lambda: klcf.longest_match(a, b, strand="forward"), number=2000, repeat=20)) / 2000
    both = min(timeit.repeat(lambda: klcf.longest_match(a, b), number=2000, repeat=20)) / 2000
    print(f"100 letters against 100: {forward * 1e6:.1f} µs, {plain / forward:.0f}x Figure 1 in plain Python; "
          f"both strands {both * 1e6:.1f} µs")


def threads() -> None:
    index = klcf.Index(letters(1_000_000, 1), threads=1)
    for size, count in (20_000, 20), (150, 2000):
        queries = [letters(size, 2 + seed) for seed in range(count)]

        def seconds(workers: int, queries: list[str] = queries) -> float:
            with concurrent.futures.ThreadPoolExecutor(workers) as pool:
                return timeit.timeit(lambda: list(pool.map(index.matching_statistics, queries)), number=1)

        one, two = map(min, zip(*[(seconds(1), seconds(2)) for _ in range(5)], strict=True))
        print(f"queries of {size:,} letters: {one / count * 1e3:.2f} ms each, and two threads are {one / two:.2f}x one")


def interrupt() -> None:
    a, b = letters(20_000_000, 1), letters(20_000_000, 2)
    waits = []
    for delay in 0.2, 0.5, 1, 2, 4:
        threading.Timer(delay, os.kill, [os.getpid(), signal.SIGINT]).start()
        start = time.perf_counter()
        try:
            klcf.matching_statistics(a, b, mismatches=10)
        except KeyboardInterrupt:
            waits.append(time.perf_counter() - start - delay)
    print(f"KeyboardInterrupt came at most {max(waits):.2f} s after the signal, in {len(waits)} calls")


if __name__ == "__main__":
    main(__doc__, [calls, threads, interrupt])
