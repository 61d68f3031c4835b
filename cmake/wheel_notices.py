#!/usr/bin/env python3
"""Adds to an unpacked wheel the notices of the libraries in it, and names their licences.

usage: wheel_notices.py FOLDER

The notices are those of the Debian packages that the libraries came from. A bundled library that
is not listed here is an error, so the label cannot fall behind.
"""

import importlib.metadata
import pathlib
import re
import shutil
import subprocess
import sys

# Shared libraries, which are copied in whole and can be replaced.
BUNDLED = {
    "libbz2": "bzip2-1.0.6", "libdeflate": "MIT", "libdivsufsort": "MIT", "libfmt": "MIT", "liblzma": "0BSD",
    "libnettle": "LGPL-3.0-or-later", "libsqlite3": "blessing", "libtbb": "Apache-2.0", "libzstd": "BSD-3-Clause",
    "libcrypto": "Apache-2.0", "libzip": "BSD-3-Clause",
}
# Packages whose code is compiled or linked into klcf's own files.
BUILT_IN = {"libarchive-dev": "BSD-2-Clause", "libcli11-dev": "BSD-3-Clause", "libxsimd-dev": "BSD-3-Clause",
            "libutfcpp-dev": "BSL-1.0", "libxxhash-dev": "BSD-2-Clause"}


def output_of(*command: str) -> str:
    return subprocess.check_output(command, text=True).strip()


def package_of(library: str) -> str:
    owners = output_of("dpkg-query", "--search", f"*/{library}.so.*").splitlines()
    return next(line.split(":")[0] for line in owners if f"/{library}.so" in line)


def copy_notice(package: str, folder: pathlib.Path) -> None:
    notice = pathlib.Path("/usr/share/doc", package, "copyright").read_text()
    source = output_of("dpkg-query", "--show", "--showformat=${source:Package} ${source:Version}\n", package)
    (folder / package).write_text(f"Unchanged, from the source package {source.splitlines()[0]}.\n\n{notice}")
    # A notice may only point at a licence's text, and the LGPL adds to the GPL.
    for name in {"GPL-3", *re.findall(r"common-licenses/([\w.-]*\w)", notice)}:
        shutil.copy(pathlib.Path("/usr/share/common-licenses", name), folder)


def main(wheel: pathlib.Path) -> None:
    info = next(wheel.glob("*.dist-info"))
    folder = info / "licenses" / "bundled"
    folder.mkdir(parents=True)
    libraries = {re.split(r"[-.]", path.name)[0] for path in wheel.glob("*.libs/*")}
    if unknown := libraries - BUNDLED.keys():
        sys.exit(f"the wheel has {', '.join(sorted(unknown))}; leave them out, or add their licences to {__file__}")
    for package in [*map(package_of, libraries), *BUILT_IN]:
        copy_notice(package, folder)
    own = next(file for file in importlib.metadata.files("nanobind") or [] if file.name == "LICENSE")
    (folder / "nanobind").write_text(own.read_text())

    licences = sorted({"MIT", *BUILT_IN.values(), *(BUNDLED[library] for library in libraries)})
    fields = [f"License-Expression: {' AND '.join(licences)}",
              *(f"License-File: bundled/{path.name}" for path in sorted(folder.iterdir()))]
    metadata = info / "METADATA"
    metadata.write_text(metadata.read_text().replace("License-Expression: MIT", "\n".join(fields), 1))


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]))
