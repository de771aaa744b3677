"""Run an exported openEMS script, and import its results into a report.

Usage: openems.py PATH_TO_SLOTFORGE
"""

import csv
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import skrf

DATA = Path(__file__).parents[2] / "tests/data"
DEBIAN_PYTHON = "/usr/bin/python3"  # the one that has openEMS's bindings


def run(folder: Path, program: str, line: str) -> str:
    """Run a program in a folder, and give what it printed."""
    return subprocess.run([program, *line.split()], cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def check_line_ports(binary: str) -> None:
    """Far above its slot's resonance, a lossless board must pass nearly all the power from port to port."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(DATA / "one-slot-board", folder, dirs_exist_ok=True)
        run(folder, binary, "export . --to openems -o out")
        run(folder, DEBIAN_PYTHON, "out/openems/one-slot-board.py --fineness 0.5 --threads 1 -o run")
        reflected, passed = np.abs(skrf.Network(str(folder / "run/one-slot-board.s2p")).s[-1, :, 0]) ** 2
    lost = 1 - reflected - passed
    assert 0 < lost < 0.06 and reflected < 0.03, (lost, reflected)
    print(f"openems: off resonance, a whole board reflects {reflected:.1%} and radiates {lost:.1%}")


def check_bare_slot(binary: str) -> None:
    """One slot must scatter and radiate roughly as predicted, and its whole board must set up."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(DATA / "duroid", folder, dirs_exist_ok=True)

        run(folder, binary, "export . --to openems -o board")
        run(folder, DEBIAN_PYTHON, "board/openems/duroid.py --fineness 0.4 --threads 1 --setup-only")
        assert "<Cylinder" in (folder / "duroid-openems/duroid.xml").read_text()

        run(folder, binary, "export . --to openems --bare -o bare")
        run(folder, binary, "predict . --bare -o bare")
        printed = run(folder, DEBIAN_PYTHON, "bare/openems/duroid.py --threads 1")
        simulated = skrf.Network(str(folder / "duroid-openems/duroid.s2p"))
        predicted = skrf.Network(str(folder / "bare/prediction/duroid.s2p"))
        # The default mesh puts the resonance 0.5% low, which is about 0.05 in S at its steepest.
        distance = np.abs(simulated.s - predicted.s)[:, :, 0].max()
        assert distance < 0.1, distance

        with (folder / "project.toml").open("a") as project:
            project.write(printed[printed.index("[[dataset]]") :])
        run(folder, binary, "report . -o report")
        with (folder / "report/summary.csv").open(encoding="utf-8-sig") as summary:
            rows = [row for row in csv.DictReader(summary) if row["dataset"] == "openEMS"]
        # The report's prediction has the feeds, which the bare model lacks.
        for quantity, limit in (("gain_dbi", 1.5), ("beam_deg", 3.0), ("s21_db", 2.0)):
            differences = [float(row["minus_predicted"]) for row in rows if row["quantity"] == quantity]
            assert len(differences) == 5 and np.abs(differences).max() < limit, (quantity, differences)
    print(f"openems: the run is within {distance:.3f} of the predicted S11 and S21, and imports")


if __name__ == "__main__":
    check_bare_slot(sys.argv[1])
    check_line_ports(sys.argv[1])
