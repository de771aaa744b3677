"""Hold multiline TRL to scikit-rf, on a measured microstrip set.

Usage: calibration.py PATH_TO_SLOTFORGE
"""

import json
import os
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import skrf
from skrf.calibration import NISTMultilineTRL, TUGMultilineTRL

SAMPLES = Path(__file__).resolve().parents[3] / "shared/samples/touchstone"
LENGTHS_MM = (0.0, 0.5, 4.0, 5.5, 6.5, 8.5)
LINES = [SAMPLES / f"mtrl_microstrip_line_{str(mm).replace('.', '_')}mm.s2p" for mm in LENGTHS_MM]
REFLECT = SAMPLES / "mtrl_microstrip_reflect_open.s2p"
DEVICE = SAMPLES / "mtrl_microstrip_dut_stepline.s2p"


def main(binary: str) -> None:
    """Both of scikit-rf's algorithms must agree wherever the lines are well conditioned."""
    if not SAMPLES.is_dir():
        if "CI" in os.environ:
            sys.exit(f"calibration: {SAMPLES} is missing")
        print(f"calibration: skipped, because {SAMPLES} is absent")
        return
    with tempfile.TemporaryDirectory() as folder:
        command = [binary, "calibrate", str(DEVICE), "--reflect", str(REFLECT), "--reflect-kind", "open"]
        command += [f"--line={mm}mm={path}" for mm, path in zip(LENGTHS_MM, LINES)]
        command += ["--permittivity", "2.5", "--json", "-o", folder]
        points = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["frequencies"]
        ours = skrf.Network(str(Path(folder, "calibration", DEVICE.name)))
    gamma = np.array([complex(point["alpha_np_per_m"], point["beta_rad_per_m"]) for point in points])
    usable = np.array([not point["ill_conditioned"] for point in points])
    assert usable.mean() > 0.95, "too few frequencies are called well conditioned"

    warnings.filterwarnings("ignore", message="No switch terms")
    lines, reflect = [skrf.Network(str(path)) for path in LINES], skrf.Network(str(REFLECT))
    lengths = [mm * 1e-3 for mm in LENGTHS_MM]
    for peer in (
        TUGMultilineTRL(line_meas=lines, line_lengths=lengths, er_est=2.5, reflect_meas=[reflect], reflect_est=[1]),
        NISTMultilineTRL(measured=[lines[0], reflect, *lines[1:]], Grefls=[1], l=lengths, er_est=2.5),
    ):
        theirs = peer.apply_cal(skrf.Network(str(DEVICE)))
        s_error = np.abs(ours.s - theirs.s)[usable].max()
        gamma_error = np.abs(gamma / peer.gamma - 1)[usable].max()
        print(
            f"calibration: {type(peer).__name__} at {usable.sum()} of {usable.size} frequencies: "
            f"S within {s_error:.2g}, propagation constant within {100 * gamma_error:.2g}%"
        )
        assert s_error < 0.01 and gamma_error < 0.002


if __name__ == "__main__":
    main(sys.argv[1])
