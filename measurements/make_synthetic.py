"""Writes the synthetic example files beside this script. Needs only Python 3.

The model is a tapered line of point sources, unrelated to slotforge's solver, and its constants
are invented. See README.md.
"""

import cmath
import math
import random
from pathlib import Path

NOTICE = "SYNTHETIC example data from make_synthetic.py. Nothing here was measured."
LIGHT = 0.299792458  # m/ns, so that frequencies are in GHz
SPACING = 6.37e-3
CUTOFF = 16.2
WEIGHTS = [0.45 + 0.55 * math.cos(math.pi * (n - 12) / 25) ** 2 for n in range(25)]
CHAMBER = [24.0, 24.5, 25.0, 25.5, 26.0]
TABLES = [23.0, 24.0, 25.0, 26.0, 27.0]
NOISE_FLOOR_DB = -88.0


def decibels(amplitude: complex) -> float:
    return 20 * math.log10(abs(amplitude))


def noise(source: random.Random, level_db: float) -> complex:
    return cmath.rect(10 ** (level_db / 20) * source.random(), math.tau * source.random())


def guide_phase(ghz: float) -> float:
    """The phase that the guided wave loses from one source to the next."""
    return math.tau / LIGHT * math.sqrt(3 * (ghz**2 - CUTOFF**2)) * SPACING


def field(ghz: float, degrees: float) -> complex:
    """The far field, with a peak near 1."""
    angle = math.radians(degrees)
    step = math.tau * ghz / LIGHT * SPACING * math.sin(angle) - guide_phase(ghz) + 1.36 * math.pi
    total = sum(weight * cmath.exp(1j * n * step) for n, weight in enumerate(WEIGHTS))
    return total / sum(WEIGHTS) * math.cos(angle)


def gain_dbi(ghz: float) -> float:
    return 14.0 - 0.5 * (ghz - 25) ** 2


def directivity_dbi(ghz: float) -> float:
    return 17.0 + 0.2 * (ghz - 25)


def horn_gain_dbi(ghz: float) -> float:
    return 20.0 + 0.3 * (ghz - 25)


def range_loss_db(ghz: float) -> float:
    """What the chamber's receiver shows for an antenna of 0 dBi."""
    return -55.0 - decibels(ghz / 25)


def touchstone(source: random.Random) -> list[str]:
    lines = [f"! {NOTICE}", "# GHz S DB R 50"]
    for point in range(201):
        ghz = 20 + point / 20
        phase = guide_phase(ghz)
        echoes = sum(w * cmath.exp(-2j * n * phase) for n, w in enumerate(WEIGHTS))
        s11 = 0.6 * echoes / sum(WEIGHTS) + cmath.rect(0.14, -1.1 * ghz) + noise(source, -50)
        through = 0.7 - 0.5 * math.exp(-(((ghz - 25) / 2) ** 2))
        s21 = cmath.rect(through * (1 - abs(s11)), -28 * phase)
        cells = (f"{decibels(s):.2f} {math.degrees(cmath.phase(s)):.1f}" for s in (s11, s21, s21, s11))
        lines.append(f"{ghz:.2f} {' '.join(cells)}")
    return lines


def chamber(source: random.Random, ghz: float) -> list[str]:
    peak = 10 ** ((gain_dbi(ghz) + range_loss_db(ghz)) / 20)
    lines = [f"# {NOTICE}", "angle_deg,co_db,cross_db"]
    for degrees in range(-90, 91):
        co = peak * field(ghz, degrees) + noise(source, NOISE_FLOOR_DB)
        cross = 0.06 * peak * field(ghz, degrees - 2) + noise(source, NOISE_FLOOR_DB)
        lines.append(f"{degrees},{decibels(co):.2f},{decibels(cross):.2f}")
    return lines


def table(column: str, levels: dict[float, float]) -> list[str]:
    rows = [f"{ghz:g},{level:.2f}" for ghz, level in levels.items()]
    return [f"# {NOTICE}", f"frequency_ghz,{column}", *rows]


def main() -> None:
    source = random.Random(1)
    received = {ghz: horn_gain_dbi(ghz) + range_loss_db(ghz) for ghz in CHAMBER}
    files = {
        "synthetic.s2p": touchstone(source),
        "synthetic-horn-gain.csv": table("gain_dbi", {f: horn_gain_dbi(f) for f in TABLES}),
        "synthetic-horn-level.csv": table("level_db", received),
        "synthetic-directivity.csv": table("directivity_dbi", {f: directivity_dbi(f) for f in TABLES}),
    }
    for ghz in CHAMBER:
        files[f"synthetic-cut-{ghz:.1f}GHz.csv"] = chamber(source, ghz)
    for name, lines in files.items():
        Path(__file__).with_name(name).write_bytes("\n".join([*lines, ""]).encode())


if __name__ == "__main__":
    main()
