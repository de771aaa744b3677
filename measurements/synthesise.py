"""Writes the synthetic example measurements beside this script, or into --output.

Usage: python3 synthesise.py [--slotforge PATH] [--output FOLDER]

slotforge predicts the starter as a shop might have built it. The connectors, the analyser and the
chamber are modelled here. README.md lists every error that is put in.
"""

import argparse
import cmath
import csv
import math
import random
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

NOTICE = "SYNTHETIC example data from synthesise.py. Nothing here was measured."
SEED = 1
LIGHT_M_PER_NS = 0.299792458
CENTRE_GHZ = 25.0
CHAMBER_GHZ = [24.0, 24.5, 25.0, 25.5, 26.0]
TABLE_GHZ = [23.0, 24.0, 25.0, 26.0, 27.0]

# The board as it was built. It was drawn with a permittivity of 3 and a loss tangent of 0.0013.
PERMITTIVITY = 3.03
LOSS_TANGENT = 0.0018
ETCH_MM = -0.02
REGISTRATION_MM = 0.04
SLOT_SIGMA_MM = 0.005

ANALYSER_NOISE_DB = -55.0
CALIBRATION_RIPPLE_DB = -46.0

RANGE_M = 6.0
CABLES_DB = -4.0
TURNTABLE_DEG = 0.75
RECEIVER_NOISE_DB = -95.0
WALL_ECHO_DB = -48.0
PROBE_CROSS_POL_DB = -38.0
HORN_ERROR_DB = 0.15


def amplitude(level_db: float) -> float:
    return math.pow(10, level_db / 20)


def decibels(wave: complex) -> float:
    return 20 * math.log10(abs(wave))


def noise(source: random.Random, rms_db: float) -> complex:
    return complex(source.gauss(0, 1), source.gauss(0, 1)) * amplitude(rms_db) / math.sqrt(2)


def read_rows(path: Path) -> list[dict[str, str]]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


@dataclass(frozen=True)
class TwoPort:
    """A reciprocal two-port at one frequency."""

    s11: complex
    s21: complex
    s22: complex

    def then(self, other: "TwoPort") -> "TwoPort":
        bounces = 1 / (1 - self.s22 * other.s11)
        return TwoPort(
            self.s11 + self.s21**2 * other.s11 * bounces,
            self.s21 * other.s21 * bounces,
            other.s22 + other.s21**2 * self.s22 * bounces,
        )

    def flipped(self) -> "TwoPort":
        return TwoPort(self.s22, self.s21, self.s11)


@dataclass(frozen=True)
class Connector:
    """A lossy line, a shunt capacitance at its pin, and a short line to the board's edge."""

    body_ps: float
    loss_db: float
    susceptance: float
    pin_ps: float

    def at(self, ghz: float) -> TwoPort:
        def line(picoseconds: float, loss_db: float) -> TwoPort:
            return TwoPort(0, cmath.rect(amplitude(-loss_db), -math.tau * ghz * picoseconds / 1000), 0)

        shunt = 1j * self.susceptance * ghz / CENTRE_GHZ
        pin = TwoPort(-shunt / (2 + shunt), 2 / (2 + shunt), -shunt / (2 + shunt))
        body = line(self.body_ps, self.loss_db * math.sqrt(ghz / CENTRE_GHZ))
        return body.then(pin).then(line(self.pin_ps, 0))


FEED = Connector(body_ps=62, loss_db=0.18, susceptance=0.16, pin_ps=12)
LOAD = Connector(body_ps=66, loss_db=0.22, susceptance=0.20, pin_ps=14)


class Board:
    """The starter with the shop's errors, as slotforge predicts it."""

    def __init__(self, slotforge: str, folder: Path, source: random.Random) -> None:
        self.slotforge, self.folder = slotforge, folder
        self.run("init", ".", "--from", "k25-1x25")
        rows = ["slot,offset_mm,length_mm"]
        for slot in read_rows(folder / "slots.csv"):
            offset = float(slot["offset_mm"]) + REGISTRATION_MM + source.gauss(0, SLOT_SIGMA_MM)
            length = float(slot["length_mm"]) + 2 * ETCH_MM + source.gauss(0, SLOT_SIGMA_MM)
            rows.append(f"{slot['slot']},{offset:.6f},{length:.6f}")
        (folder / "slots.csv").write_text("\n".join(rows), encoding="utf-8")

    def run(self, *arguments: str) -> None:
        subprocess.run([self.slotforge, *arguments], cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def predict(self, *options: str) -> Path:
        """The folder of a prediction, solved more finely than a fit solves it."""
        keys = [
            f"laminate.permittivity={PERMITTIVITY}",
            f"laminate.loss_tangent={LOSS_TANGENT}",
            f"slots.width={0.25 + 2 * ETCH_MM:.3f}mm",
            f"feed.line_width={1.25 - 2 * ETCH_MM:.3f}mm",
            f"feed.taper_width={2.1 - 2 * ETCH_MM:.3f}mm",
            "solver.functions=15",
        ]
        self.run("predict", ".", "-o", "out", *options, *(f"--set={key}" for key in keys))
        return self.folder / "out" / "prediction"


def read_sweep(path: Path) -> dict[float, TwoPort]:
    """A predicted Touchstone file, by its frequencies in GHz."""
    sweep = {}
    for line in path.read_text(encoding="utf-8").splitlines():
        if not line.startswith(("!", "#")):
            hertz, *parts = map(float, line.split())
            s11, s21, _, s22 = map(complex, parts[::2], parts[1::2])
            sweep[round(hertz / 1e9, 6)] = TwoPort(s11, s21, s22)
    return sweep


def analyser(sweep: dict[float, TwoPort], source: random.Random) -> list[str]:
    """The board between its connectors, with noise and what a calibration leaves in each trace."""
    echoes = [(source.uniform(0, math.tau), source.uniform(0.5, 3.0)) for _ in range(4)]
    lines = [f"! {NOTICE}", "# GHz S DB R 50"]
    for ghz, board in sweep.items():
        s = FEED.at(ghz).then(board).then(LOAD.at(ghz).flipped())
        ripple = [cmath.rect(amplitude(CALIBRATION_RIPPLE_DB), phase - math.tau * ghz * ns) for phase, ns in echoes]
        traces = [s.s11 + ripple[0], s.s21 * (1 + ripple[1]), s.s21 * (1 + ripple[2]), s.s22 + ripple[3]]
        shown = [trace + noise(source, ANALYSER_NOISE_DB) for trace in traces]
        cells = (f"{decibels(wave):.3f} {math.degrees(cmath.phase(wave)):.2f}" for wave in shown)
        lines.append(f"{ghz:.2f} {' '.join(cells)}")
    return lines


def horn_dbi(ghz: float) -> float:
    """The gain on the horn's data sheet."""
    return 20.0 + 0.3 * (ghz - CENTRE_GHZ)


def range_db(ghz: float) -> float:
    """What the receiver shows for an antenna of 0 dBi, lit by a probe like the horn."""
    return horn_dbi(ghz) + CABLES_DB - decibels(4 * math.pi * RANGE_M * ghz / LIGHT_M_PER_NS)


def chamber(cut: Path, level_db: float, zero_deg: float, source: random.Random) -> list[str]:
    """A predicted cut, `level_db` higher, at each whole degree of a turntable with the normal at `zero_deg`."""
    rows = read_rows(cut)
    peak_db = level_db + max(float(row["realised_gain_dbi"]) for row in rows)
    lines = [f"# {NOTICE}", "cut,angle_deg,co_db,cross_db"]
    for row in rows:
        angle = float(row["angle_deg"]) + zero_deg
        if not angle.is_integer():
            continue
        co, cross = (amplitude(level_db + float(row[key])) for key in ("realised_gain_dbi", "cross_pol_dbi"))
        # The wall's echo turns in phase as the board's end swings toward the wall.
        echo = cmath.rect(amplitude(peak_db + WALL_ECHO_DB), 30 * math.sin(math.radians(angle)))
        leak = 1j * co * amplitude(PROBE_CROSS_POL_DB)
        shown = [decibels(wave + noise(source, RECEIVER_NOISE_DB)) for wave in (co + echo, cross + leak)]
        lines.append(f"{row['cut']},{angle:.0f},{shown[0]:.2f},{shown[1]:.2f}")
    return lines


def table(column: str, levels: dict[float, float]) -> list[str]:
    rows = (f"{ghz:g},{level:.2f}" for ghz, level in levels.items())
    return [f"# {NOTICE}", f"frequency_ghz,{column}", *rows]


def measure(board: Board, source: random.Random) -> dict[str, list[str]]:
    """The lines of each file, by its name."""
    prediction = board.predict()
    sweep = read_sweep(prediction / "k25-1x25.s2p")
    figures = read_rows(prediction / "tables" / "figures.csv")
    directivity = {float(row["frequency_hz"]) / 1e9: float(row["directivity_dbi"]) for row in figures}
    received = {ghz: horn_dbi(ghz) + HORN_ERROR_DB + range_db(ghz) for ghz in CHAMBER_GHZ}
    files = {
        "synthetic.s2p": analyser(sweep, source),
        "synthetic-horn-gain.csv": table("gain_dbi", {ghz: horn_dbi(ghz) for ghz in TABLE_GHZ}),
        "synthetic-horn-level.csv": table("level_db", received),
        "synthetic-directivity.csv": table("directivity_dbi", {ghz: directivity[ghz] for ghz in CHAMBER_GHZ}),
    }
    for ghz in CHAMBER_GHZ:
        prediction = board.predict(f"--at={ghz}GHz")
        feed = FEED.at(ghz)
        level_db = range_db(ghz) + decibels(feed.s21 / (1 - feed.s22 * sweep[ghz].s11))
        h_plane = prediction / f"pattern-{ghz:g}GHz.csv"
        e_plane = prediction / "sphere" / f"e-plane-{ghz:g}GHz.csv"
        files[f"synthetic-cut-{ghz:.1f}GHz.csv"] = chamber(h_plane, level_db, TURNTABLE_DEG, source)
        files[f"synthetic-e-plane-{ghz:.1f}GHz.csv"] = chamber(e_plane, level_db, 0.0, source)
    return files


def main() -> None:
    parser = argparse.ArgumentParser(description="Write the synthetic example measurements.")
    parser.add_argument("--slotforge", type=Path, help="the program, if it is not on the PATH")
    parser.add_argument("--output", type=Path, default=Path(__file__).parent, help="the folder to write into")
    options = parser.parse_args()
    slotforge = str(options.slotforge.resolve()) if options.slotforge else "slotforge"
    source = random.Random(SEED)
    with tempfile.TemporaryDirectory() as folder:
        files = measure(Board(slotforge, Path(folder), source), source)
    for name, lines in files.items():
        (options.output / name).write_bytes("\n".join([*lines, ""]).encode())


if __name__ == "__main__":
    main()
