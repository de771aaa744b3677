"""Checks that `fit` finds the errors that were put into the starter's example measurements.

Usage: example_fit.py SLOTFORGE
"""

import json
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

MOST_SIGMAS = 2.5


def main() -> None:
    slotforge = Path(sys.argv[1]).resolve()
    built = runpy.run_path(str(Path(__file__).resolve().parents[2] / "measurements" / "synthesise.py"))
    truth = {
        "permittivity": built["PERMITTIVITY"],
        "loss_tangent": built["LOSS_TANGENT"],
        "etch_bias_um": 1000 * built["ETCH_MM"],
        "registration_um": 1000 * built["REGISTRATION_MM"],
        "slot_error_um": 1000 * built["SLOT_SIGMA_MM"],
        "pointing_deg": built["TURNTABLE_DEG"],
        "drill_um": 0,
    }
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([slotforge, "init", "demo"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        found = json.loads(subprocess.check_output([slotforge, "fit", "demo", "--json"], cwd=folder))
    for key, value in truth.items():
        estimate = found["parameters"][key]
        sigmas = (estimate["value"] - value) / estimate["sigma"]
        print(f"{key}: {estimate['value']:.5g} for {value:g}, {sigmas:+.1f} sigma")
        assert estimate["measured"] and abs(sigmas) < MOST_SIGMAS, key


if __name__ == "__main__":
    main()
