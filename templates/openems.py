#!/usr/bin/env python3
"""A full-wave model of a slotted SIW antenna, laid flat, for openEMS. Written by slotforge.

Run it with a Python that has openEMS's bindings; --help lists the options. It writes a Touchstone
file and H-plane cuts of realised gain. Lengths are in millimetres and frequencies in hertz. x runs
along the guide from the feed, and z up from the ground. All metal is a perfect conductor.
"""

from __future__ import annotations

import argparse
import json
import os
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

try:
    import numpy as np
    from CSXCAD import ContinuousStructure
    from openEMS import openEMS
    from openEMS.nf2ff import nf2ff
    from openEMS.physical_constants import C0, EPS0, MUE0
except ImportError as error:
    sys.exit(f"error: {error}\n  help: install openEMS with its Python bindings (Debian: python3-openems)")

# @ANTENNA@

PML_CELLS = 8
PROBE_CELLS = 3  # between a waveguide port's voltage probes, at fineness 1
PORT_OHMS = 50.0
END_ENERGY = 1e-5  # of its peak
ANGLES = np.linspace(-90.0, 90.0, 721)
TOP = THICKNESS + COPPER
PULSE_CENTRE = (START + STOP) / 2
# A guide rings for a long time at its cut-off, so the pulse keeps clear of that where the sweep allows.
PULSE_HALF_BAND = max(0.4 * (STOP - START), 0.02 * PULSE_CENTRE, (PULSE_CENTRE - CUTOFF) / 2)
PULSE_SECONDS = 9 / (np.pi * PULSE_HALF_BAND)
# The run ends after the pulse, six crossings and 100 periods even if energy is still trapped.
LONGEST_SECONDS = PULSE_SECONDS + 6e-3 * (X_MAX - X_MIN) * PERMITTIVITY**0.5 / C0 + 100 / PULSE_CENTRE
FREQUENCIES = np.linspace(START, STOP, POINTS)
MARGIN = 1e3 * C0 / START / 4  # of air between the antenna and the absorber
LEAD = 3 * MARGIN  # of microstrip between its source and the board's edge, where the source's near field dies away
GROUNDED = BARE or METAL_BACKING  # the floor of the mesh is a conductor, at z = 0
TOUCHSTONE = f"{STEM}.s{PORTS}p"
FIRST_SLOT, LAST_SLOT = min(slot[0] for slot in SLOTS), max(slot[0] for slot in SLOTS)


@dataclass
class Axis:
    """What one axis of the mesh must resolve."""

    largest: float
    growth: float
    fixed: list[float] = field(default_factory=list)
    wanted: list[float] = field(default_factory=list)
    zones: list[tuple[float, float, float]] = field(default_factory=list)

    def refine(self, low: float, high: float, cell: float) -> None:
        """Keep cells to `cell` from `low` to `high`, and let them grow from there."""
        self.zones.append((min(low, high), max(low, high), cell))

    def edge(self, at: float, metal: int, cell: float) -> None:
        """Straddle an edge by the thirds rule; `metal` is +1 if the copper lies above `at`, else -1."""
        pair = (at + metal * cell / 3, at - metal * 2 * cell / 3)
        self.wanted += pair
        self.refine(*pair, cell)

    def anchors(self, least: float) -> list[float]:
        """The fixed lines, and the wanted ones merged until they are `least` apart."""
        groups: list[list[float]] = []
        for line in sorted(self.wanted):
            if all(abs(line - fixed) >= least for fixed in self.fixed):
                if groups and line - np.mean(groups[-1]) < least:
                    groups[-1].append(line)
                else:
                    groups.append([line])
        return sorted({*self.fixed, *(float(np.mean(group)) for group in groups)})

    def lines(self, least: float) -> np.ndarray:
        """Graded lines through every anchor, with the absorber's cells added at both ends."""
        anchors = self.anchors(least)
        low, high, cell = np.array(sorted(set(self.zones))).T[:, :, None]
        lines = [anchors[0]]
        for start, stop in zip(anchors, anchors[1:]):
            at = np.linspace(start, stop, 401)
            middle = (at[1:] + at[:-1]) / 2
            distance = np.maximum(0, np.maximum(low - middle, middle - high))
            size = np.minimum(self.largest, (cell + self.growth * distance).min(axis=0))
            cells = np.append(0, np.cumsum(np.diff(at) / size))
            count = max(1, int(np.ceil(cells[-1] - 0.2)))
            lines += [*np.interp(np.arange(1, count) * cells[-1] / count, cells, at), stop]
        return extend(np.array(lines), PML_CELLS)


def extend(lines: np.ndarray, cells: int, size: float | None = None) -> np.ndarray:
    """Add cells at both ends, of `size` or else as large as the last ones."""
    steps = np.arange(1, cells + 1)
    below, above = size or lines[1] - lines[0], size or lines[-1] - lines[-2]
    return np.concatenate([lines[0] - below * steps[::-1], lines, lines[-1] + above * steps])


def make_mesh(fineness: float) -> list[np.ndarray]:
    """The lines in x, y and z. Every cell shrinks in proportion to `fineness`."""
    in_air = 1e3 * C0 / STOP / (16 * fineness)
    in_substrate = in_air / PERMITTIVITY**0.5
    x, y, z = (Axis(in_air, 0.4 / max(1.0, fineness) ** 0.5) for _ in range(3))
    across = max(2, round(5 * fineness)) - 2 / 3  # cells across a slot, under the thirds rule
    finest = min(min(slot[3] for slot in SLOTS) / across, in_substrate)
    for at_x, at_y, length, width in SLOTS:
        cell = min(width / across, in_substrate)
        y.refine(at_y - width / 2, at_y + width / 2, cell)
        for side in (-1, 1):
            y.edge(at_y + side * width / 2, side, cell)
            x.edge(at_x + side * length / 2, side, cell)
            x.refine(at_x + side * length / 2, at_x + side * (length - width) / 2, cell)
    for at_x, at_y, drill in VIAS:
        x.refine(at_x - drill / 2, at_x + drill / 2, drill / (5 * fineness))
        y.refine(at_y - drill / 2, at_y + drill / 2, drill / (5 * fineness))
    x.refine(X_MIN, X_MAX, in_substrate)
    y.refine(Y_MIN, Y_MAX, in_substrate)
    z.refine(0, THICKNESS, min(in_substrate, THICKNESS / (3 * fineness)))
    z.refine(THICKNESS - finest, TOP + finest, finest)
    x.fixed += [X_MIN, X_MAX]
    y.fixed += [Y_MIN, Y_MAX, Y_MIN - MARGIN, Y_MAX + MARGIN]
    z.fixed += [0.0, THICKNESS, TOP, TOP + MARGIN]
    if BARE and PORTS == 1:
        x.fixed.append(X_MAX + MARGIN)
    if not BARE:
        x.fixed += [X_MIN - LEAD, X_MAX + (LEAD if PORTS == 2 else MARGIN)]
        x.refine(X_MIN - LEAD, X_MAX + (LEAD if PORTS == 2 else 0), in_substrate)
        if not GROUNDED:
            z.fixed.append(-MARGIN)
        y.fixed += [a[1] for a, b in zip(OUTLINE, OUTLINE[1:]) if a[1] == b[1]]
        for side in (-1, 1):
            y.edge(side * LINE_WIDTH / 2, -side, min(in_substrate, LINE_WIDTH / (8 * fineness)))
    lines = [axis.lines(finest / 2) for axis in (x, y, z)]
    if BARE:
        # Each port has equal cells for its probes and source.
        port_cells = 2 * probe_cells(fineness) + 3
        lines[0] = extend(lines[0][PML_CELLS:-PML_CELLS], port_cells + PML_CELLS, in_substrate)
    if GROUNDED:
        lines[2] = lines[2][PML_CELLS:]
    shift = max(np.abs(lines[1] - line).min() for line in y.wanted)
    print("mesh: {} x {} x {} lines,".format(*map(len, lines)), f"{1e3 * finest:.0f} um at the slots")
    if shift > finest / 100:
        print(f"mesh: edges share lines, which lie up to {1e3 * shift:.0f} um from where each would have them")
    return lines


def probe_cells(fineness: float) -> int:
    """The number of cells between a waveguide port's probes."""
    return max(1, round(PROBE_CELLS * fineness))


def obround(at_x: float, at_y: float, length: float, width: float) -> np.ndarray:
    """The outline of a round-ended slot."""
    end = (length - width) / 2 + width / 2 * np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 33))
    outline = complex(at_x, at_y) + np.append(end, -end)
    return np.array([outline.real, outline.imag])


def add_antenna(csx: ContinuousStructure, mesh: list[np.ndarray]) -> None:
    """Add the substrate, the copper and the slots. The higher priority wins where they overlap."""
    loss = 2 * np.pi * CENTRE * EPS0 * PERMITTIVITY * LOSS_TANGENT
    substrate = csx.AddMaterial("substrate", epsilon=PERMITTIVITY, kappa=loss)
    metal, air = csx.AddMetal("copper"), csx.AddMaterial("slots", epsilon=1.0)
    x, y, _ = mesh

    def add_layer(material: object, outline: np.ndarray, priority: int) -> None:
        if COPPER > 0:
            material.AddLinPoly(outline, "z", THICKNESS, COPPER, priority=priority)
        else:
            material.AddPolygon(outline, "z", THICKNESS, priority=priority)

    if BARE:
        substrate.AddBox([x[0], Y_MIN, 0], [x[-1], Y_MAX, THICKNESS], priority=1)
        metal.AddBox([x[0], y[0], THICKNESS], [x[-1], y[-1], TOP], priority=2)
        for wall, boundary in ((Y_MIN, y[0]), (Y_MAX, y[-1])):
            metal.AddBox([x[0], wall, 0], [x[-1], boundary, THICKNESS], priority=2)
        if PORTS == 1:
            metal.AddBox([X_MAX, Y_MIN, 0], [x[-1], Y_MAX, THICKNESS], priority=2)
    else:
        substrate.AddLinPoly(np.array(OUTLINE).T, "z", 0, THICKNESS, priority=1)
        for edge, boundary in ((X_MIN, x[0]), (X_MAX, x[-1]))[:PORTS]:
            across = [at_y for at_x, at_y in OUTLINE if at_x == edge]
            substrate.AddBox([edge, min(across), 0], [boundary, max(across), THICKNESS], priority=1)
            metal.AddBox([edge, min(across), 0], [boundary, max(across), 0], priority=2)
            metal.AddBox([edge, -LINE_WIDTH / 2, THICKNESS], [boundary, LINE_WIDTH / 2, TOP], priority=2)
        for outline in TOP_COPPER:
            add_layer(metal, np.array(outline).T, 2)
        for outline in GROUND:
            metal.AddPolygon(np.array(outline).T, "z", 0, priority=2)
        for at_x, at_y, drill in VIAS:
            metal.AddCylinder([at_x, at_y, 0], [at_x, at_y, THICKNESS], drill / 2, priority=2)
    for slot in SLOTS:
        add_layer(air, obround(*slot), 3)


def spectrum(probe: Path, frequencies: np.ndarray) -> np.ndarray:
    """The Fourier transform of a probe's record, scaled as openEMS scales its fields."""
    time, value = np.loadtxt(probe, comments="%", ndmin=2).T
    value *= np.sin(np.pi / 2 * np.minimum(1, 10 * (1 - time / time[-1]))) ** 2  # fade out the last tenth
    return 2 * (time[1] - time[0]) * np.array([np.exp(-2j * np.pi * f * time) @ value for f in frequencies])


class GuidePorts:
    """TE10 ports, referred to the outer slots' centres.

    Three voltages along each port give the mesh's own propagation constant and the two waves.
    """

    def __init__(self, csx: ContinuousStructure, mesh: list[np.ndarray], source: int, fineness: float) -> None:
        self.apart = probe_cells(fineness)
        # Each port's lines, from the boundary inward, as distances from its reference plane.
        self.distances = (FIRST_SLOT - mesh[0], mesh[0][::-1] - LAST_SLOT)
        self.middle = PML_CELLS + 3 + self.apart
        # Interpolating between the lines either side of the axis cancels the TE20 mode.
        below, above = mesh[1][mesh[1] <= 0][-1], mesh[1][mesh[1] > 0][0]
        weights = np.array([above, -below])
        self.weights = weights / (weights @ np.cos(np.pi * np.array([below, above]) / (Y_MAX - Y_MIN)))
        for port, x in enumerate((mesh[0], mesh[0][::-1])[:PORTS]):
            for probe in range(3):
                at = x[self.middle + (probe - 1) * self.apart]
                for side, y in zip("ab", (below, above)):
                    csx.AddProbe(f"u{port}{probe}{side}", p_type=0).AddBox([at, y, 0], [at, y, THICKNESS])
            if port == source:
                mode = csx.AddExcitation("te10", exc_type=0, exc_val=[0, 0, 1])
                mode.SetWeightFunction(["0", "0", f"cos({np.pi / (Y_MAX - Y_MIN)}*y)"])
                mode.AddBox([x[PML_CELLS + 1], Y_MIN, 0], [x[PML_CELLS + 1], Y_MAX, THICKNESS])

    def waves(self, folder: Path, frequencies: np.ndarray) -> np.ndarray:
        """Power waves, by port, then incident or outgoing, then frequency."""
        names = [f"u{port}{probe}{side}" for port in range(PORTS) for probe in range(3) for side in "ab"]
        u = self.weights @ np.reshape([spectrum(folder / name, frequencies) for name in names], (PORTS, 3, 2, -1))
        cosine = (u[:, 1].conj() * (u[:, 0] + u[:, 2])).sum(axis=0) / (2 * abs(u[:, 1]) ** 2).sum(axis=0)
        turn = np.arccos(cosine)
        cell = self.distances[0][0] - self.distances[0][1]
        # Yee's dispersion: a cell of length d turns the phase by 2 asin(beta d / 2).
        beta = 2 / cell * np.sin(turn / self.apart / 2)
        admittance = 1e3 * beta.real / (2 * np.pi * frequencies * MUE0)
        scale = np.sqrt(admittance * (Y_MAX - Y_MIN) / (4 * THICKNESS))
        waves = []
        for (outer, middle, inner), distances in zip(u, self.distances):
            cells = -np.diff(np.maximum(distances[self.middle :], 0))
            delay = np.exp(-2j * np.arcsin(np.outer(cells, beta) / 2).sum(axis=0))
            difference = (outer - inner) / (2j * np.sin(turn))
            waves.append([(middle + difference) / 2 * delay, (middle - difference) / 2 / delay])
        return np.array(waves) * scale


class LinePorts:
    """50 ohm ports at the board's edges, on microstrip lines that run on into the absorber.

    A lumped port would add its own inductance and radiation, which a connector does not have.
    """

    def __init__(self, csx: ContinuousStructure, mesh: list[np.ndarray], source: int) -> None:
        _, y, z = mesh
        half = LINE_WIDTH / 2
        axis, side, roof = y[abs(y).argmin()], y[y > half][1], z[z > TOP][1]
        for port, (x, edge) in enumerate(((mesh[0], X_MIN), (mesh[0][::-1], X_MAX))[:PORTS]):
            at = abs(x - edge).argmin()
            csx.AddProbe(f"u{port}1a", p_type=0, weight=-1).AddBox([edge, axis, 0], [edge, axis, THICKNESS])
            # Currents lie between the mesh's lines, so each port takes the mean of two.
            for name, middle in zip("ab", (x[at - 1 : at + 1].mean(), x[at : at + 2].mean())):
                loop = csx.AddProbe(f"i{port}{name}", p_type=1, weight=1 - 2 * port, norm_dir=0)
                loop.AddBox([middle, -side, THICKNESS / 2], [middle, side, roof])
            if port == source:
                drive = csx.AddExcitation("line", exc_type=0, exc_val=[0, 0, -1])
                drive.AddBox([x[PML_CELLS + 1], -half, 0], [x[PML_CELLS + 1], half, THICKNESS])

    def waves(self, folder: Path, frequencies: np.ndarray) -> np.ndarray:
        """Power waves, by port, then incident or outgoing, then frequency."""
        waves = []
        for port in range(PORTS):
            voltage = spectrum(folder / f"u{port}1a", frequencies)
            drop = PORT_OHMS * np.mean([spectrum(folder / f"i{port}{name}", frequencies) for name in "ab"], axis=0)
            waves.append([voltage + drop, voltage - drop])
        return np.array(waves) / np.sqrt(8 * PORT_OHMS)


def add_far_field(csx: ContinuousStructure, mesh: list[np.ndarray]) -> nf2ff:
    """Record the fields on a box round the antenna, which the bare guide's ground or a metal backing mirrors."""
    low = [lines[PML_CELLS + 1] for lines in mesh]
    high = [lines[-PML_CELLS - 2] for lines in mesh]
    if BARE:
        low[2] = TOP
    else:
        # The sources stay outside, so that their own radiation cancels.
        low[0], high[0] = (mesh[0][abs(mesh[0] - at).argmin()] for at in (X_MIN - MARGIN / 2, X_MAX + MARGIN / 2))
    if METAL_BACKING:
        low[2] = 0.0
    faces, mirrors = [True, True, True, True, not GROUNDED, True], [0, 0, 0, 0, int(GROUNDED), 0]
    box = nf2ff(csx, "far", low, high, directions=faces, mirror=mirrors, frequency=PATTERN_FREQUENCIES)
    box.start = 1e-3 * np.array(low)  # from here on it only places the mirror, which is in metres
    return box


def check_decay(folder: Path) -> list[str]:
    """Stop if the pulse is not over, and warn if the ports still ring."""
    records = [np.loadtxt(path, comments="%", ndmin=2) for path in folder.glob("u?1a")]
    if len(records[0]) < 2 or records[0][-1, 0] < 0.8 * PULSE_SECONDS:
        sys.exit("error: the step limit came before the pulse was over, so there are no results\n  help: raise --steps")
    time, voltage = records[0][:, 0], np.max([abs(record[:, 1]) for record in records], axis=0)
    left = 20 * np.log10(voltage[time > time[-1] - 1 / START].max() / voltage.max())
    return [f"Not settled: the ports still ring at {left:.0f} dB. The results are approximate."] if left > -40 else []


def simulate(options: argparse.Namespace, mesh: list[np.ndarray], source: int, folder: Path) -> tuple:
    """Drive one port. Gives its column of S, the co- and cross-polar gains in dBi, and warnings."""
    fdtd, csx = openEMS(NrTS=options.steps, EndCriteria=END_ENERGY), ContinuousStructure()
    fdtd.SetCSX(csx)
    fdtd.SetMaxTime(LONGEST_SECONDS)
    fdtd.SetGaussExcite(PULSE_CENTRE, PULSE_HALF_BAND)
    absorber = f"PML_{PML_CELLS}"
    fdtd.SetBoundaryCond([absorber] * 4 + ["PEC" if GROUNDED else absorber, absorber])
    csx.GetGrid().SetDeltaUnit(1e-3)
    for axis, lines in zip("xyz", mesh):
        csx.GetGrid().SetLines(axis, lines)
    add_antenna(csx, mesh)
    ports = GuidePorts(csx, mesh, source, options.fineness) if BARE else LinePorts(csx, mesh, source)
    box = add_far_field(csx, mesh)
    if options.setup_only:
        csx.Write2XML(str(options.output / f"{STEM}.xml"))
    home = Path.cwd()
    fdtd.Run(str(folder), setup_only=options.setup_only, numThreads=options.threads)
    os.chdir(home)
    if options.setup_only:
        print(f"Set up only. AppCSXCAD shows {options.output / STEM}.xml")
        sys.exit(0)
    warnings = check_decay(folder)
    waves = ports.waves(folder, FREQUENCIES)
    incident = abs(ports.waves(folder, np.array(PATTERN_FREQUENCIES))[source, 0]) ** 2
    # At phi = 0, theta is the H-plane angle: from the normal, positive toward the load.
    far = box.CalcNF2FF(str(folder), PATTERN_FREQUENCIES, ANGLES, [0.0], center=[0, 0, 1e-3 * TOP])
    intensity = abs(np.array([far.E_phi, far.E_theta])[..., 0]) ** 2 / (2 * MUE0 * C0)
    gains = 10 * np.log10(np.maximum(4 * np.pi * intensity / incident[:, None], 1e-20))
    return waves[:, 1] / waves[source, 0], gains, warnings


def write_results(output: Path, columns: list[np.ndarray], gains: np.ndarray, notes: list[str]) -> None:
    """Write the Touchstone file and the cuts, and print the lines that import them."""
    lines = [f"! {note}" for note in notes]
    if BARE:
        lines.append("! Waves of the guide's own mode at the centres of the outer slots; the 50 ohms are nominal.")
    if len(columns) < PORTS:
        lines.append("! Only port 1 was driven: S12 and S22 are not simulated, and are written as zero.")
        columns = [columns[0], np.zeros_like(columns[0])]
    lines.append(f"# Hz S RI R {PORT_OHMS:g}")
    for frequency, row in zip(FREQUENCIES, np.concatenate(columns).T):
        lines.append(f"{frequency:.0f} " + " ".join(f"{s.real:.8g} {s.imag:.8g}" for s in row))
    network = output / TOUCHSTONE
    network.write_text("\n".join(lines) + "\n", encoding="utf-8")
    cuts = [output / f"pattern-{frequency / 1e9:.9g}GHz.csv" for frequency in PATTERN_FREQUENCIES]
    for path, frequency, co, cross in zip(cuts, PATTERN_FREQUENCIES, *gains):
        lines = [*(f"# {note}" for note in notes), "frequency_ghz,angle_deg,realised_gain_dbi,cross_pol_dbi"]
        lines += [f"{frequency / 1e9:.9g},{a:g},{c:.4f},{x:.4f}" for a, c, x in zip(ANGLES, co, cross)]
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    print('\nTo compare in slotforge\'s report, add to the project file:\n\n[[dataset]]\nname = "openEMS"')
    print(f'kind = "simulated"\nsparams = {json.dumps(str(network), ensure_ascii=False)}')
    print(f"patterns = {json.dumps([str(path) for path in cuts], ensure_ascii=False)}")


def parse_options() -> argparse.Namespace:
    """Read and check the command line."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, default=f"{STEM}-openems", help="the folder for the results")
    parser.add_argument("--fineness", type=float, default=1.0, help="0.4 to 10; 2 halves every cell")
    parser.add_argument("--threads", type=int, default=0, help="0 uses every core")
    parser.add_argument("--steps", type=int, default=1_000_000, help="the most time steps to take")
    parser.add_argument("--both-ports", action="store_true", help="run again from the load, for S12 and S22")
    parser.add_argument("--setup-only", action="store_true", help="build the model and write it as XML")
    parser.add_argument("--force", action="store_true", help="overwrite earlier results")
    options = parser.parse_args()
    if not 0.4 <= options.fineness <= 10 or options.threads < 0 or not 0 < options.steps < 2**31:
        parser.error("--fineness must be 0.4 to 10, --threads 0 or more, and --steps 1 to 2e9")
    if options.both_ports and PORTS == 1:
        parser.error("--both-ports needs a second port, and this guide ends in a short")
    options.output = options.output.resolve()
    written = [f"{STEM}.xml"] if options.setup_only else [TOUCHSTONE, "pattern-*GHz.csv"]
    if not options.force and any(any(options.output.glob(name)) for name in written):
        sys.exit(f"error: {options.output} holds earlier results\n  help: choose another --output, or add --force")
    return options


def main() -> None:
    """Mesh, run and write."""
    options = parse_options()
    sys.stdout.reconfigure(line_buffering=True)
    options.output.mkdir(parents=True, exist_ok=True)
    notes = [f"Simulated with openEMS at fineness {options.fineness:g}: flat and with perfect conductors."]
    if BEND_RADIUS is not None:
        print(f"note: the project is bent to a radius of {BEND_RADIUS:g} mm, but this model is flat")
    mesh = make_mesh(options.fineness)
    runs = []
    for source in range(2 if options.both_ports else 1):
        with tempfile.TemporaryDirectory(dir=options.output) as folder:
            runs.append(simulate(options, mesh, source, Path(folder)))
    columns, gains, warnings = zip(*runs)
    for warning in sum(warnings, []):
        print(f"warning: {warning}", file=sys.stderr)
        notes.append(warning)
    write_results(options.output, list(columns), gains[0], notes)


if __name__ == "__main__":
    main()
