"""The tests run against the installed package, and hold it to the command line's binary.

`SLOTFORGE` names a binary that cargo built. Without it, the package's own command stands for it.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import slotforge

ROOT = Path(__file__).parents[2]
COMMAND = [os.environ["SLOTFORGE"]] if "SLOTFORGE" in os.environ else [sys.executable, "-m", "slotforge"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A working folder with a quick project in `p`, and the synthetic measurements."""
    shutil.copytree(ROOT / "tests/data/three-slots", tmp_path / "p")
    for source in ["measurements", "tests/data/patterns", "tests/data/network", "tests/data/cases/trl-one-port"]:
        shutil.copytree(ROOT / source, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def project():
    return slotforge.Project.load("p")


@pytest.fixture
def command():
    return lambda line: subprocess.run([*COMMAND, *line.split()], capture_output=True, text=True, check=False)


def assert_close(found, expected, place=""):
    """Holds nested JSON to 1e-9."""
    if isinstance(expected, dict):
        assert found.keys() == expected.keys(), place
        for key in expected:
            assert_close(found[key], expected[key], f"{place}.{key}")
    elif isinstance(expected, list):
        for one, other in zip(found, expected, strict=True):
            assert_close(one, other, f"{place}[]")
    elif isinstance(expected, float):
        assert found == pytest.approx(expected, abs=1e-9, rel=0), place
    else:
        assert found == expected, place


@pytest.fixture
def same_as(command):
    """Asserts that a result is the JSON of a command, or of the part that `keys` lead to."""

    def check(found, line, *keys):
        done = command(f"{line} --json")
        assert done.returncode in (0, 3), done.stderr
        expected = json.loads(done.stdout)
        for key in keys:
            expected = expected[key]
        assert_close(dict(found), expected)
        return done

    return check
