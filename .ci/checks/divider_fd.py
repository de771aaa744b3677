"""Solve the 1x4 divider by finite differences, from the vias in the written drill file.

Usage: divider_fd.py SLOTFORGE

Between two copper planes the field is one scalar, E_z, which obeys Helmholtz's equation and is
zero on the vias. The grid is square, with Shortley-Weller differences that end on the true circles,
and a perfectly matched layer all round. A port is a stretch of via-walled guide: its field is
projected on the TE10 mode once every pitch and split into a forward and a backward wave. Nothing
is shared with slotforge's own solver, and nothing that it prints is used. Lengths are in mm.
"""

import math
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

# The sparse factorisation gains nothing from threads, and they stall it on a busy machine.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from gerbonara import ExcellonFile
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

Reals = NDArray[np.float64]
Waves = NDArray[np.complex128]

LIGHT = 299.792458  # mm GHz
COUNT = 4
BAND = (0.96, 1.0, 1.04)
MAX_S11_DB, MAX_SPREAD_DB, MAX_SPREAD_DEG = -18.0, 0.3, 3.0
CELLS_PER_WIDTH = 48
# In guide widths: from a discontinuity to a port, a port's length, and the absorbers' depths.
SETTLE, PORT, END_LAYER, SIDE_LAYER = 0.5, 0.8, 1.5, 0.25

STARTER = Path(__file__).resolve().parents[2] / "templates/starters/k25-1x25"
X_BAND_PROJECT = """
name = "x-band"
laminate = { material = "RT/duroid 5880", thickness = "0.787 mm" }
guide = { count = 4, width = "15.5 mm", via_drill = "1.2 mm", via_pitch = "2 mm" }
slots = { table = "slots.csv", first = "feed", width = "0.5 mm", spacing = "16 mm" }
band = { centre = "10 GHz" }
"""
X_BAND_TABLE = "slot,offset_mm,length_mm\n1,0.5,11.6\n2,-0.7,11.7\n3,0.7,11.7\n4,-0.5,11.6\n"


@dataclass
class Guide:
    width: float
    drill: float
    pitch: float
    permittivity: float
    centre_ghz: float

    def wavenumber(self, ghz: float) -> float:
        return 2 * math.pi * ghz * math.sqrt(self.permittivity) / LIGHT

    def walls(self, start: float, stop: float) -> Reals:
        """One guide's vias on the axis, from `start` toward `stop` and just past it."""
        step = math.copysign(self.pitch, stop - start)
        along = np.arange(start, stop + step, step)
        return np.array([(x, side * self.width / 2) for x in along for side in (-1, 1)])


def require(condition: bool, message: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {message}")


def decibels(amplitude: complex | Waves) -> Reals:
    return 20 * np.log10(np.abs(amplitude))


def stretch(at: Reals, low: float, high: float, depth: float, strength: float) -> Waves:
    """The complex scale of a coordinate, which absorbs within `depth` of `low` and `high`."""
    inside = np.maximum(np.maximum(low + depth - at, at - high + depth), 0) / depth
    return 1 - 1j * strength * inside**2


class Model:
    """A junction from x = 0 to `length`, fed on the axis from the left, with `count` outputs.

    `vias` must include the outputs' walls. The input's are added here.
    """

    def __init__(self, guide: Guide, vias: Reals, length: float, count: int) -> None:
        self.guide, self.length, self.count = guide, length, count
        width = guide.width
        self.per_pitch = math.ceil(CELLS_PER_WIDTH * guide.pitch / width)
        self.step = guide.pitch / self.per_pitch
        lead = (SETTLE + PORT + END_LAYER) * width
        self.x = np.arange(-lead - SETTLE * width, length + lead, self.step)
        rows = math.ceil((np.abs(vias[:, 1]).max() + guide.drill + SIDE_LAYER * width) / self.step)
        # Off centre, so that the grid's own symmetry cannot make the outputs agree.
        self.y = (np.arange(-rows, rows + 1) + 0.3) * self.step
        self.laplacian, self.free = self.discretise(
            np.vstack([guide.walls(-guide.pitch, self.x[0]), vias])
        )

    def arms(self, vias: Reals) -> tuple[Reals, NDArray[np.bool_]]:
        """From each node to its neighbour or a nearer via, by axis and direction; and the nodes
        that are outside every via."""
        radius, step = self.guide.drill / 2, self.step
        arms = np.full((2, 2, len(self.x), len(self.y)), step)
        free = np.ones(arms.shape[2:], dtype=bool)
        for centre_x, centre_y in vias:
            near = np.ix_(
                np.abs(self.x - centre_x) < radius + step, np.abs(self.y - centre_y) < radius + step
            )
            offset = np.broadcast_arrays(self.x[near[0]] - centre_x, self.y[near[1]] - centre_y)
            free[near] &= np.hypot(*offset) > radius + 1e-6 * step
            for axis in (0, 1):
                along, across = offset[axis], offset[1 - axis]
                gap = np.abs(along) - np.sqrt(np.maximum(radius**2 - across**2, 0))
                for side, sign in enumerate((-1, 1)):
                    meets = (np.abs(across) < radius) & (sign * along < 0) & (gap > 0)
                    arm = arms[axis, side]
                    arm[near] = np.where(meets, np.minimum(arm[near], gap), arm[near])
        return arms, free

    def discretise(self, vias: Reals) -> tuple[sparse.csc_matrix, NDArray[np.bool_]]:
        arms, free = self.arms(vias)
        width, stride = self.guide.width, len(self.y)
        matrix = sparse.csr_matrix((free.size, free.size), dtype=complex)
        axes = [(self.x[:, None], END_LAYER, 4.0, stride), (self.y[None, :], SIDE_LAYER, 12.0, 1)]
        for axis, (at, depth, strength, jump) in enumerate(axes):
            layer = (at.min(), at.max(), depth * width, strength)
            span = arms[axis].mean(axis=0) * stretch(at, *layer)
            for arm, sign in zip(arms[axis], (-1, 1)):
                weight = 1 / (span * arm * stretch(at + sign * self.step / 2, *layer))
                edge = at.max() if sign > 0 else at.min()
                link = np.where((arm == self.step) & (at != edge), weight, 0).ravel()
                link = link[:-jump] if sign > 0 else link[jump:]
                matrix += sparse.diags([-weight.ravel(), link], [0, sign * jump])
        kept = free.ravel()
        return matrix[kept][:, kept].tocsc(), free

    def mode(self, axis: float) -> Reals:
        across = (self.y - axis) / self.guide.width
        return np.where(np.abs(across) < 0.5, np.cos(math.pi * across), 0)

    def port(self, field: Waves, start: float, axis: float) -> Waves:
        """The TE10 amplitude once every pitch from `start`."""
        samples = max(4, int(PORT * self.guide.width / self.guide.pitch))
        columns = np.searchsorted(self.x, start) + self.per_pitch * np.arange(samples)
        return field[columns] @ self.mode(axis)

    def solve(self, ghz: float) -> tuple[complex, Waves, float]:
        """S11, the transmission to each output, and the guide's phase constant in rad/mm."""
        width = self.guide.width
        source = np.zeros(self.free.shape, dtype=complex)
        source[np.searchsorted(self.x, -(2 * SETTLE + PORT) * width)] = self.mode(0)
        identity = sparse.identity(self.laplacian.shape[0], format="csc")
        system = self.laplacian + self.guide.wavenumber(ghz) ** 2 * identity
        factors = splu(system)
        field = np.zeros_like(source)
        field[self.free] = factors.solve(source[self.free])

        axes = (np.arange(self.count) - (self.count - 1) / 2) * width
        ports = [self.port(field, -(SETTLE + PORT) * width, 0)]
        ports += [self.port(field, self.length + SETTLE * width, axis) for axis in axes]
        samples = np.array(ports).T
        # Any sum of the two waves has u[n-1] + u[n+1] = 2 cos(phase) u[n].
        inner = samples[1:-1]
        cosine = np.vdot(inner, samples[:-2] + samples[2:]) / (2 * np.vdot(inner, inner))
        phase = math.acos(cosine.real)
        waves = np.exp(1j * phase * np.outer(np.arange(len(samples)), [-1, 1]))
        forward, backward = np.linalg.lstsq(waves, samples, rcond=None)[0]
        return backward[0] / forward[0], forward[1:] / forward[0], phase / self.guide.pitch


def check_straight_guide(guide: Guide) -> None:
    """A plain guide passes everything at the known speed, and a post in it is seen."""
    length, ghz = 2 * guide.width, guide.centre_ghz
    walls = guide.walls(0, length + 4 * guide.width)
    s11, (s21,), beta = Model(guide, walls, length, 1).solve(ghz)
    found = math.pi / math.sqrt(guide.wavenumber(ghz) ** 2 - beta**2)
    # F. Xu and K. Wu's fit, which is not the formula that slotforge uses.
    known = guide.width - guide.drill**2 * (1.08 / guide.pitch - 0.1 / guide.width)
    post, _, _ = Model(guide, np.vstack([walls, [guide.width, 0]]), length, 1).solve(ghz)
    print(
        f"  straight guide: S11 {decibels(s11):.1f} dB, S21 {decibels(s21):.3f} dB, equivalent "
        f"width {found:.3f} mm (formula {known:.3f}); with a post, S11 {decibels(post):.1f} dB"
    )
    require(decibels(s11) < -40 and abs(decibels(s21)) < 0.03, "a straight guide is not matched")
    require(abs(found / known - 1) < 0.015, "a straight guide has the wrong phase constant")
    require(decibels(post) > -3, "a post in the guide's middle does not reflect")


def read_divider(path: Path, guide: Guide) -> tuple[Reals, float]:
    """The vias of the board's feed half, from the first pair's middle, and the divider's length."""
    holes = ExcellonFile.open(path).objects
    require(all(abs(o.aperture.diameter - guide.drill) < 1e-6 for o in holes), "another drill")
    vias = np.array([(o.x, o.y) for o in holes])
    vias -= vias[vias[:, 0] < vias[:, 0].min() + 1e-4].mean(axis=0)
    mirrored = np.column_stack([vias[:, 0].max() - vias[:, 0], vias[:, 1]])
    apart = max(np.hypot(*(vias - via).T).min() for via in mirrored)
    require(apart < 1e-4, "the load's divider is not the mirror image of the feed's")
    vias = vias[vias[:, 0] <= vias[:, 0].max() / 2]

    # From the middle toward the feed, for as long as there is nothing but the guides' walls.
    walls = (np.arange(COUNT + 1) - COUNT / 2) * guide.width
    length = vias[:, 0].max()
    while True:
        ys = vias[(vias[:, 0] > length - guide.pitch - 1e-4) & (vias[:, 0] < length - 1e-4), 1]
        if len(ys) != len(walls) or not np.allclose(np.sort(ys), walls, atol=1e-4):
            break
        length -= guide.pitch
    lead = (SETTLE + PORT + END_LAYER) * guide.width
    require(vias[:, 0].max() > length + lead, "the guides are too short to serve as ports")
    return vias, length


def check_divider(path: Path, guide: Guide) -> None:
    vias, length = read_divider(path, guide)
    model = Model(guide, vias, length, COUNT)
    print(f"  divider: {length:.1f} mm to the plain walls, {model.free.sum()} unknowns")
    for ghz in (guide.centre_ghz * ratio for ratio in BAND):
        s11, outputs, _ = model.solve(ghz)
        spread_db = np.ptp(decibels(outputs))
        spread_deg = np.ptp(np.angle(outputs / outputs[0], deg=True))
        power = abs(s11) ** 2 + np.sum(np.abs(outputs) ** 2)
        print(
            f"  {ghz:5.2f} GHz: S11 {decibels(s11):.1f} dB, outputs within {spread_db:.3f} dB "
            f"and {spread_deg:.2f} deg, power accounted for {power:.4f}"
        )
        require(decibels(s11) <= MAX_S11_DB, f"S11 is over {MAX_S11_DB} dB")
        require(spread_db <= MAX_SPREAD_DB, f"the outputs differ by over {MAX_SPREAD_DB} dB")
        require(spread_deg <= MAX_SPREAD_DEG, f"the outputs differ by over {MAX_SPREAD_DEG} deg")
        require(abs(power - 1) < 0.02, "the divider leaks, or the grid is too coarse")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        x_band = Path(scratch, "x-band")
        x_band.mkdir()
        (x_band / "project.toml").write_text(X_BAND_PROJECT)
        (x_band / "slots.csv").write_text(X_BAND_TABLE)
        for project, settings, guide in (
            (STARTER, ["--set", f"guide.count={COUNT}"], Guide(6, 0.8, 1, 3.0, 25)),
            (x_band, [], Guide(15.5, 1.2, 2, 2.2, 10)),
        ):
            print(project.name)
            check_straight_guide(guide)
            output = Path(scratch, "output", project.name)
            command = [sys.argv[1], "fab", project, "-o", output, *settings]
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            require(done.returncode == 0, f"{command}: {done.stdout}{done.stderr}")
            check_divider(output / "fab" / f"{project.name}-PTH.drl", guide)


if __name__ == "__main__":
    main()
