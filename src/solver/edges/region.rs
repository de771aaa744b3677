//! The admittance of a uniform medium, seen from the boundary of its cross-section.
//!
//! Fields vary as exp(−jβx). A current on the boundary is x̂·aₓ + j·t̂·aₜ, with t̂ the tangent; the j
//! makes every matrix symmetric. With G the medium's Green's function and k its wavenumber,
//!
//! - A(a, b) = ⟨div a, G·div b⟩ − k²·⟨a, G·b⟩, and
//! - j·C(a, b) = ⟨a, ∇G × b⟩ − ⟨a, b × n̂⟩/2.
//!
//! A tangential electric field, as the magnetic current m, then draws the electric current
//! k·A⁻¹·C·m/η, and its reaction on itself is mᵀ·(A − k²·Cᵀ·A⁻¹·C)·m. No term divides by
//! k² − β², so nothing is lost where a wave runs along the board at the speed of light.
//!
//! Only the part of the boundary between its mirrors y = 0 and z = 0 is listed.

use num_complex::Complex64;

use super::green::Green;
use super::segment::{DEGREE, Integrals, Pair, Segment, cross};
use crate::numeric::{Factors, Matrix};

/// The functions that each segment adds: aₜ at its start, `DEGREE` of aₓ, and the aₜ that vanish at
/// both ends. The one after those is the next segment's first.
pub(super) const STRIDE: usize = 2 * DEGREE;

/// The signs that a current takes in the mirrors y = 0 and z = 0.
pub(super) type Symmetry = [f64; 2];

/// A current, as functions by their index with their amplitudes.
pub(super) type Current = Vec<(usize, f64)>;

/// One of a segment's functions, in Legendre polynomials by their order.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// Whether it flows along x.
    pub is_axial: bool,
    pub value: [(usize, f64); 2],
    /// For an axial one, its value again. Otherwise its slope on a segment from −1 to 1.
    charge: (usize, f64),
}

/// The functions of a segment, with the next one's first.
pub(super) const SHAPES: [Shape; STRIDE + 1] = {
    const fn end(side: f64) -> Shape {
        Shape {
            is_axial: false,
            value: [(0, 0.5), (1, side / 2.0)],
            charge: (0, side / 2.0),
        }
    }
    let mut shapes = [end(-1.0); STRIDE + 1];
    shapes[STRIDE] = end(1.0);
    let mut n = 0;
    while n < DEGREE {
        shapes[1 + n] = Shape {
            is_axial: true,
            value: [(n, 1.0), (n, 0.0)],
            charge: (n, 1.0),
        };
        if n > 0 {
            let scale = 1.0 / (2 * n + 1) as f64;
            shapes[DEGREE + n] = Shape {
                is_axial: false,
                value: [(n + 1, scale), (n - 1, -scale)],
                charge: (n, 1.0),
            };
        }
        n += 1;
    }
    shapes
};

/// The boundary of one medium.
pub(super) struct Region {
    /// End to end, clockwise round the board as y runs right and z up.
    pub segments: Vec<Segment>,
    /// 1 for the medium outside them, and −1 for the one inside.
    side: f64,
    /// For each mirror image of the segments, every pair whose source is not before its test.
    images: Vec<(Symmetry, Vec<Pair>)>,
}

/// A and the first term of C, for each image.
pub(super) struct Operators<'r> {
    region: &'r Region,
    k2: Complex64,
    images: Vec<[Matrix; 2]>,
}

/// What a region does with some magnetic currents of one symmetry.
pub(super) struct Response {
    /// Between the currents, tested on the listed segments.
    pub reactions: Matrix,
    /// A⁻¹·C times each current.
    pub electric: Matrix,
}

impl Region {
    /// The medium outside `segments`, which run from the mirror y = 0 to the mirror z = 0.
    pub fn outside(segments: Vec<Segment>) -> Self {
        let mirrors = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];
        Self::new(segments, 1.0, &mirrors)
    }

    /// The medium inside `segments`, which begin and end on the mirror z = 0.
    pub fn inside(segments: Vec<Segment>) -> Self {
        Self::new(segments, -1.0, &[[1.0, 1.0], [1.0, -1.0]])
    }

    fn new(segments: Vec<Segment>, side: f64, mirrors: &[Symmetry]) -> Self {
        let pairs = |mirror: Symmetry| {
            let pair =
                |(i, j): (usize, usize)| Pair::new(segments[i], segments[j].mirrored(mirror));
            index_pairs(segments.len()).map(pair).collect()
        };
        Self {
            images: mirrors.iter().map(|&m| (m, pairs(m))).collect(),
            segments,
            side,
        }
    }

    /// The number of functions.
    pub fn size(&self) -> usize {
        STRIDE * self.segments.len() + 1
    }

    /// The operators for a medium whose wavenumber is `kappa` in the plane and `beta` along x.
    pub fn operators(&self, kappa: Complex64, beta: Complex64) -> Operators<'_> {
        let (green, k2) = (Green::new(kappa), kappa * kappa + beta * beta);
        let image = |([y, z], pairs): &(Symmetry, Vec<Pair>)| {
            let [mut a, mut c] = [(); 2].map(|()| Matrix::zeros(self.size(), self.size()));
            for ((i, j), pair) in index_pairs(self.segments.len()).zip(pairs) {
                let blocks = blocks(pair, &pair.integrals(&green), k2, beta);
                let transposed = [1.0, -y * z];
                for ((matrix, block), sign) in
                    [&mut a, &mut c].into_iter().zip(&blocks).zip(transposed)
                {
                    for local in 0..=STRIDE {
                        let column = &mut matrix.col_as_slice_mut(STRIDE * j + local)[STRIDE * i..];
                        for (entry, row) in column.iter_mut().zip(block) {
                            *entry += row[local];
                        }
                        if i != j {
                            let column = matrix.col_as_slice_mut(STRIDE * i + local);
                            for (entry, value) in column[STRIDE * j..].iter_mut().zip(block[local])
                            {
                                *entry += value * sign;
                            }
                        }
                    }
                }
            }
            [a, c]
        };
        Operators {
            region: self,
            k2,
            images: self.images.iter().map(image).collect(),
        }
    }

    /// The end functions that `symmetry` forbids: an even current does not flow through its mirror.
    fn forbidden(&self, [y, z]: Symmetry) -> impl Iterator<Item = usize> {
        let first = if self.side > 0.0 { y } else { z };
        let ends = [(0, first), (self.size() - 1, z)].into_iter();
        ends.filter(|(_, sign)| *sign > 0.0).map(|(end, _)| end)
    }

    /// Adds the second term of C, for the function `index` times `amplitude`, to `column`.
    fn add_jump(&self, (index, amplitude): (usize, f64), column: &mut [Complex64]) {
        let touched = index.saturating_sub(1) / STRIDE..=index / STRIDE;
        for segment in touched.filter(|segment| *segment < self.segments.len()) {
            let own = SHAPES[index - STRIDE * segment];
            let scale = self.side * self.segments[segment].half_length * amplitude;
            for (entry, other) in column[STRIDE * segment..].iter_mut().zip(&SHAPES) {
                let (axial, transverse) = match (own.is_axial, other.is_axial) {
                    (true, false) => (&own, other),
                    (false, true) => (other, &own),
                    _ => continue,
                };
                for (order, value) in transverse.value {
                    if order == axial.value[0].0 {
                        *entry -= scale * value / (2 * order + 1) as f64;
                    }
                }
            }
        }
    }
}

fn index_pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|j| (0..=j).map(move |i| (i, j)))
}

/// A and the first term of C between the functions of two segments.
fn blocks(
    pair: &Pair,
    [single, by_source, by_test]: &Integrals<Complex64>,
    k2: Complex64,
    beta: Complex64,
) -> [[[Complex64; STRIDE + 1]; STRIDE + 1]; 2] {
    let Pair { test, source, .. } = pair;
    let along = -k2 * (test.tangent * source.tangent.conj()).re;
    let turned = beta * cross(test.tangent, source.tangent);
    let (in_test, in_source) = (test.half_length.recip(), source.half_length.recip());
    let axial = beta * beta - k2;
    let mut blocks = [[[Complex64::ZERO; STRIDE + 1]; STRIDE + 1]; 2];
    for (i, a) in SHAPES.iter().enumerate() {
        for (j, b) in SHAPES.iter().enumerate() {
            let charges = single[a.charge.0][b.charge.0] * (a.charge.1 * b.charge.1);
            let ([(p, u), (q, v)], [(r, s), (t, w)]) = (a.value, b.value);
            (blocks[0][i][j], blocks[1][i][j]) = match (a.is_axial, b.is_axial) {
                (true, true) => (axial * charges, Complex64::ZERO),
                (true, false) => (
                    -beta * in_source * charges,
                    by_source[p][r] * s + by_source[p][t] * w,
                ),
                (false, true) => (
                    -beta * in_test * charges,
                    by_test[p][r] * u + by_test[q][r] * v,
                ),
                (false, false) => {
                    let currents = (single[p][r] * s + single[p][t] * w) * u
                        + (single[q][r] * s + single[q][t] * w) * v;
                    (
                        charges * (in_test * in_source) + along * currents,
                        turned * currents,
                    )
                }
            };
        }
    }
    blocks
}

impl Operators<'_> {
    /// Each image's matrices, with the sign that `symmetry` gives it.
    fn signed(&self, symmetry: Symmetry) -> impl Iterator<Item = (f64, &[Matrix; 2])> {
        let sign = move |mirror: &Symmetry| mirror[0].max(symmetry[0]) * mirror[1].max(symmetry[1]);
        let signs = self
            .region
            .images
            .iter()
            .map(move |(mirror, _)| sign(mirror));
        signs.zip(&self.images)
    }

    /// Operator `which`, summed over the images with `weights`, times each of `currents`.
    fn apply<'m>(
        &self,
        images: impl Iterator<Item = (f64, &'m [Matrix; 2])>,
        which: usize,
        currents: &[Current],
    ) -> Matrix {
        let mut product = Matrix::zeros(self.region.size(), currents.len());
        for (sign, matrices) in images {
            for (column, current) in currents.iter().enumerate() {
                for &(index, amplitude) in current {
                    let from = matrices[which].col_as_slice(index);
                    add_scaled(product.col_as_slice_mut(column), from, sign * amplitude);
                }
            }
        }
        product
    }

    /// The response to the magnetic `currents` of `symmetry`. Their electric ones have the opposite.
    pub fn respond(&self, symmetry: Symmetry, currents: &[Current]) -> Response {
        let (size, opposite) = (self.region.size(), symmetry.map(|sign| -sign));
        let mut a = Matrix::zeros(size, size);
        for (sign, [image, _]) in self.signed(opposite) {
            for column in 0..size {
                add_scaled(a.col_as_slice_mut(column), image.col_as_slice(column), sign);
            }
        }
        let mut c = self.apply(self.signed(symmetry), 1, currents);
        for (column, current) in currents.iter().enumerate() {
            for &term in current {
                self.region.add_jump(term, c.col_as_slice_mut(column));
            }
        }
        for end in self.region.forbidden(opposite) {
            a.row_mut(end).fill(Complex64::ZERO);
            c.row_mut(end).fill(Complex64::ZERO);
            a[(end, end)] = Complex64::ONE;
        }
        let electric = Factors::new(&a).solve(&c);
        let direct = tested(currents, &self.apply(self.signed(symmetry), 0, currents));
        Response {
            reactions: direct - c.transpose() * &electric * faer::Scale(self.k2),
            electric,
        }
    }

    /// The reactions of `currents` on the top face, with the sign `parity` in y, were that face endless.
    pub fn on_endless_ground(&self, parity: f64, currents: &[Current]) -> Matrix {
        let level = self.signed([parity, 1.0]).step_by(2);
        let doubled = level.map(|(sign, matrices)| (2.0 * sign, matrices));
        tested(currents, &self.apply(doubled, 0, currents))
    }
}

fn add_scaled(sums: &mut [Complex64], values: &[Complex64], scale: f64) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += value * scale;
    }
}

/// The transpose of `currents` times `fields`.
fn tested(currents: &[Current], fields: &Matrix) -> Matrix {
    Matrix::from_fn(currents.len(), fields.ncols(), |i, j| {
        let terms = currents[i].iter();
        terms
            .map(|&(index, amplitude)| fields[(index, j)] * amplitude)
            .sum()
    })
}
