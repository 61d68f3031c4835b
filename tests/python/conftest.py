import os
import pathlib
import subprocess

import pytest

BIN = pathlib.Path(os.environ["KLCF_BIN"])


@pytest.fixture
def genomes(tmp_path, monkeypatch):
    """In a fresh working folder, g has six drafts of two species."""
    monkeypatch.chdir(tmp_path)
    subprocess.run([BIN / "klcf-simulate", "g", "6", "8000", "0.04", "3"], check=True)
    return sorted(pathlib.Path("g").iterdir())


@pytest.fixture
def program():
    """Runs a line of bash in which `klcf` is the program, and returns its output."""
    def run(line):
        return subprocess.run(["bash", "-ec", line], check=True, text=True, stdout=subprocess.PIPE,
                              env={**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"}).stdout
    return run
