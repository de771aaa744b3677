"""Holds `sparams --gate --kaiser` to scikit-rf's time gate, on synthetic echoes."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import skrf

POINTS = 801
LIMIT_DB = 0.1


def synthetic_echoes(frequency: skrf.Frequency, seed: int) -> skrf.Network:
    """A sloping echo near 10 ns, stronger strays before and after it, and noise at -70 dB."""
    random = np.random.default_rng(seed)
    f = frequency.f
    delays = [10e-9 + random.uniform(-0.3e-9, 0.3e-9), random.uniform(0, 4e-9), random.uniform(16e-9, 35e-9)]
    levels = [0.2 * f / f[0], 0.4, 0.3]
    s = sum(level * np.exp(-2j * np.pi * f * delay) for level, delay in zip(levels, delays))
    s += 3e-4 * (random.normal(size=POINTS) + 1j * random.normal(size=POINTS))
    return skrf.Network(frequency=frequency, s=s, z0=50)


def main(slotforge: str) -> None:
    frequency = skrf.Frequency(20, 30, POINTS, "GHz")
    # scikit-rf moves a gate's ends to its own time samples, so both are given those.
    sample = 1 / (POINTS * frequency.step)
    start, stop = 60 * sample, 140 * sample
    inner = slice(POINTS // 10, -(POINTS // 10))
    worst = 0.0
    for seed in range(8):
        network = synthetic_echoes(frequency, seed)
        with tempfile.TemporaryDirectory() as folder:
            raw, gated = Path(folder, "raw.s1p"), Path(folder, "gated.s1p")
            network.write_touchstone(str(raw))
            command = [slotforge, "sparams", str(raw), "--gate", f"{start}s,{stop}s", "--kaiser", "--export", str(gated)]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            ours = skrf.Network(str(gated))
        theirs = skrf.time.time_gate(network, start=start, stop=stop, t_unit="s")
        worst = max(worst, float(np.abs(ours.s_db - theirs.s_db)[inner].max()))
    print(f"gating: within {worst:.3f} dB of scikit-rf over the inner 80% of the band")
    if worst > LIMIT_DB:
        sys.exit(f"that is more than {LIMIT_DB} dB")


if __name__ == "__main__":
    main(sys.argv[1])
