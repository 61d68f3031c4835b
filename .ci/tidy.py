#!/usr/bin/env python3
"""Runs clang-tidy over all the C++ of the project.

Nearly all of clang-tidy's time goes into the library headers that every file includes again, so
the files of a group are checked together, each in turn included from one source.
"""

import collections
import concurrent.futures
import os
import pathlib
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[1]
FLAGS = ["-std=c++20", f"-I{ROOT}", f"-I{ROOT}/core/include", f"-I{ROOT}/parallel/include",
         '-DKLCF_VERSION="0"', '-DKLCF_COMPILER="0"', "-DDOCTEST_CONFIG_SUPER_FAST_ASSERTS", "-DKLCF_SANITIZED=0",
         "-DZLIB_CONST", "-DKLCF_TABLES=klcf_kernels_sse2", "-DKLCF_TABLE_ADDRESSES=&klcf_kernels_sse2"]
KERNEL_FLAGS = ["-march=icelake-server", "-DKLCF_AVX512", "-DKLCF_BITALG", "-DKLCF_BUILD=avx512",
                '-DKLCF_BUILD_NAME="avx512"', "-DKLCF_TABLE=klcf_kernels_avx512",
                "-DKLCF_ALIGN_TABLE=klcf_align_avx512", "-DKLCF_PASS_TABLE=klcf_pass_avx512"]


def stands_alone(path):
    text = path.read_text()
    return any(mark in text for mark in ("int main(", "LLVMFuzzer", "KLCF_BUILD"))


def check(paths):
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as source:
        source.writelines(f'#include "{path}"\n' for path in paths)
        source.flush()
        flags = FLAGS + (KERNEL_FLAGS if paths[0].name == "instance.cpp" else [])
        done = subprocess.run(["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", source.name, "--", *flags],
                              capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def main():
    groups = collections.defaultdict(list)
    for name in subprocess.check_output(["git", "ls-files", "*.cpp"], cwd=ROOT, text=True).split():
        path = ROOT / name
        groups[path if stands_alone(path) else path.relative_to(ROOT).parent.parts[:2]].append(path)
    with concurrent.futures.ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        sys.exit(0 if all(list(pool.map(check, sorted(groups.values(), key=len, reverse=True)))) else 1)


if __name__ == "__main__":
    main()
