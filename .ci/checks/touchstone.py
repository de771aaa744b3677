"""Hold the Touchstone reader and writer to scikit-rf, on synthetic networks.

Usage: touchstone.py PATH_TO_SLOTFORGE
"""

import itertools
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import skrf


def main(binary: str) -> None:
    """scikit-rf writes a file, slotforge converts it, and scikit-rf must read the same network."""
    random = np.random.default_rng(1)
    frequency = skrf.Frequency(20, 30, 5, "GHz")
    cases = list(itertools.product((1, 2, 3, 5, 11), ("ri", "ma", "db"), "SZY", ("1.0", "2.0")))
    with tempfile.TemporaryDirectory() as folder:
        for ports, form, parameter, version in cases:
            shape = (len(frequency), ports, ports)
            s = 0.2 * (random.normal(size=shape) + 1j * random.normal(size=shape))
            z0 = np.full(ports, 75.0) if version == "1.0" else 25.0 + 10.0 * np.arange(ports)
            network = skrf.Network(frequency=frequency, s=s, z0=np.tile(z0, (shape[0], 1)), name="synthetic")
            source = Path(folder, f"in.s{ports}p")
            source.write_text(
                network.write_touchstone(form=form, parameter=parameter, version=version, return_string=True)
            )
            for target in (Path(folder, f"out.s{ports}p"), Path(folder, "out.ts")):
                command = [binary, "sparams", str(source), "--export", str(target), "--force"]
                subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
                back = skrf.Network(str(target))
                case = f"{ports} ports, {parameter} {form}, version {version}, to {target.suffix}"
                # Z does not depend on the references, which scikit-rf resets to 50 Ω in a version 2 Z or Y file.
                np.testing.assert_allclose(back.z, network.z, atol=1e-8, err_msg=case)
                np.testing.assert_allclose(back.f, network.f, err_msg=case)
                np.testing.assert_allclose(back.z0, skrf.Network(str(source)).z0, err_msg=case)
    print(f"touchstone: {len(cases)} files agree with scikit-rf")


if __name__ == "__main__":
    main(sys.argv[1])
