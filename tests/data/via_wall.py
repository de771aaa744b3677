"""Writes via-wall.csv: the equivalent width of periodic via walls, by NGSolve's finite elements.

One period of half of the guide is meshed with curved elements. For a given phase constant, the
Bloch mode's wavenumber is an eigenvalue, and the two give the width. A metal wall a quarter of the
guide's width behind the vias closes the cell, so walls that leak much are out of its reach.

    pip install ngsolve && python via_wall.py > via-wall.csv
"""

import cmath
import math

import ngsolve
from netgen import occ

# The distance between the rows, the drill and the pitch, in mm.
GUIDES = [(6.0, 0.8, 1.0), (16.64, 1.4, 2.2), (2.05, 0.3, 0.6), (6.0, 0.4, 0.8), (20.0, 0.3, 0.4)]
# The phase constant times the distance between the rows.
PHASES = [2.5, 4.1, 5.5]
ORDERS = [4, 6, 8]


def cell(width: float, drill: float, pitch: float, order: int) -> ngsolve.Mesh:
    """One period, from the centre line out, with the via in its middle."""
    strip = occ.MoveTo(-pitch / 2, 0).Rectangle(pitch, 0.75 * width).Face()
    strip.edges.Max(occ.Y).name = "metal"
    via = occ.Circle((0, width / 2), drill / 2).Face()
    via.edges.name = "metal"
    shape = strip - via
    shape.edges.Min(occ.X).Identify(shape.edges.Max(occ.X), "period")
    mesh = ngsolve.Mesh(occ.OCCGeometry(shape, dim=2).GenerateMesh(maxh=pitch / 4))
    mesh.Curve(order)
    return mesh


def wavenumber(mesh: ngsolve.Mesh, order: int, beta: float, pitch: float) -> float:
    """The lowest Bloch mode's wavenumber in the substrate, by inverse iteration."""
    plain = ngsolve.H1(mesh, order=order, complex=True, dirichlet="metal")
    space = ngsolve.Periodic(plain, phase=[cmath.exp(-1j * beta * pitch)])
    u, v = space.TnT()
    stiffness = ngsolve.BilinearForm(ngsolve.grad(u) * ngsolve.grad(v) * ngsolve.dx).Assemble()
    mass = ngsolve.BilinearForm(u * v * ngsolve.dx).Assemble()
    inverse = stiffness.mat.Inverse(space.FreeDofs(), inverse="umfpack")
    field = ngsolve.GridFunction(space)
    field.Set(ngsolve.exp(-1j * beta * ngsolve.x))
    growth = 1.0
    for _ in range(80):
        field.vec.data = inverse * (mass.mat * field.vec).Evaluate()
        growth = ngsolve.Norm(field.vec)
        field.vec.data /= growth
    return math.sqrt(1 / growth)


def main() -> None:
    print("width_mm,drill_mm,pitch_mm,order,wavenumber_per_mm,equivalent_width_mm")
    for width, drill, pitch in GUIDES:
        for beta in (phase / width for phase in PHASES):
            for order in ORDERS:
                k = wavenumber(cell(width, drill, pitch, order), order, beta, pitch)
                equivalent = math.pi / math.sqrt(k * k - beta * beta)
                print(f"{width},{drill},{pitch},{order},{k:.8f},{equivalent:.7f}", flush=True)


if __name__ == "__main__":
    main()
