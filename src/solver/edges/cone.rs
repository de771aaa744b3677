//! The cross-section's answer to one wave along the board.
//!
//! A wave exp(−jk₀x·sin θ) radiates into the cone at θ from the plane across the board. Round that
//! cone, ψ turns from the normal toward +y. A wave that is too slow to radiate has an imaginary cos θ.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::mesh::{Mesh, Part};
use super::region::{Current, Operators, Response, SHAPES, STRIDE, Symmetry};
use super::segment::{NODES, ORDERS};
use crate::numeric::{Factors, Matrix};

/// A mesh at one frequency and one θ.
pub(super) struct Cone<'m> {
    mesh: &'m Mesh,
    /// The wavenumber, in the mesh's units.
    k0: f64,
    cosine: Complex64,
    sine: Complex64,
    air: Operators<'m>,
    /// The laminate's reactions between the unknowns.
    laminate: Matrix,
}

/// The field of the sources of one parity in y, which are the columns.
pub(super) struct Solution {
    /// Their reactions less those on an endless ground, over k₀².
    pub excess: Matrix,
    /// Their reactions on an endless ground, over k₀².
    pub endless: Matrix,
    /// For each symmetry, the magnetic current and η/k₀ times the electric one.
    currents: Vec<(Symmetry, [Matrix; 2])>,
}

impl<'m> Cone<'m> {
    /// `cosine` is cos θ, a little inside the fourth quadrant.
    pub fn new(mesh: &'m Mesh, permittivity: Complex64, k0: f64, cosine: Complex64) -> Self {
        let sine = (1.0 - cosine * cosine).sqrt();
        let inside = (permittivity - sine * sine).sqrt();
        let operators = mesh.laminate.operators(k0 * inside, k0 * sine);
        let size = mesh.laminate_parts[0].unknowns.len();
        let mut laminate = Matrix::zeros(size, size);
        for part in &mesh.laminate_parts {
            let response = operators.respond([1.0, part.symmetry], &part.unknowns);
            laminate += response.reactions * part.copies;
        }
        Self {
            air: mesh.air.operators(k0 * cosine, k0 * sine),
            mesh,
            k0,
            cosine,
            sine,
            laminate,
        }
    }

    /// Solves for the sources that are even in y if `parity` is 0, and for the odd ones if it is 1.
    pub fn solution(&self, parity: usize) -> Solution {
        let sign = 1.0 - 2.0 * parity as f64;
        let sources = self.mesh.source_currents[parity..].iter().step_by(2);
        let sources: Vec<Current> = sources.cloned().collect();
        let (unknowns, count) = (self.laminate.nrows(), sources.len());
        let respond = |part: &'m Part| {
            let share = |source: &Current| {
                let terms = source.iter();
                terms
                    .map(|&(index, value)| (index, value * part.top_share))
                    .collect()
            };
            let mut currents = part.unknowns.clone();
            currents.extend(sources.iter().map(share));
            let response = self.air.respond([sign, part.symmetry], &currents);
            (part, currents, response)
        };
        let parts: Vec<_> = self.mesh.air_parts.iter().map(respond).collect();

        let mut total = Matrix::zeros(unknowns + count, unknowns + count);
        let mut among_unknowns = total.submatrix_mut(0, 0, unknowns, unknowns);
        among_unknowns.copy_from(&self.laminate);
        for (part, _, response) in &parts {
            total += &response.reactions * part.copies;
        }
        let (own, driving, ..) = total.split_at(unknowns, unknowns);
        let fields = Factors::new(&own.to_owned()).solve(&driving.to_owned());
        let amplitudes = Matrix::from_fn(unknowns + count, count, |i, j| match i < unknowns {
            true => -fields[(i, j)],
            false => f64::from(i - unknowns == j).into(),
        });

        let currents = |(part, currents, Response { electric, .. }): &(&Part, Vec<Current>, _)| {
            let mut magnetic = Matrix::zeros(electric.nrows(), count);
            for (row, current) in currents.iter().enumerate() {
                for &(index, value) in current {
                    for source in 0..count {
                        magnetic[(index, source)] += amplitudes[(row, source)] * value;
                    }
                }
            }
            ([sign, part.symmetry], [magnetic, electric * &amplitudes])
        };
        // Both sides of the centre line count.
        let scale = 2.0 / (self.k0 * self.k0);
        let endless = self.air.on_endless_ground(sign, &sources) * scale;
        Solution {
            excess: total.subrows(unknowns, count) * &amplitudes * scale - &endless,
            endless,
            currents: parts.iter().map(currents).collect(),
        }
    }

    /// For each source of `solution`, the far magnetic field at `psi` along θ̂, and that along ψ̂
    /// over sin θ. On an endless ground a unit current along x on the centre line would give
    /// cos θ and 0.
    ///
    /// The field is half of M + η·r̂ × J, with M and J the currents' transforms toward r̂.
    pub fn far_field(&self, solution: &Solution, psi: f64) -> Vec<[Complex64; 2]> {
        let (sin_psi, cos_psi) = psi.sin_cos();
        let wave = Complex64::I * self.k0 * self.cosine;
        // Each function's transform with its images, for the signs ++, +−, −+ and −− in y and z.
        let transforms = |segment: &super::segment::Segment| {
            let mut moments = [[Complex64::ZERO; ORDERS]; 4];
            for (t, weights) in NODES.iter() {
                let at = segment.at(*t);
                let [y, z] = [at.re * sin_psi, at.im * cos_psi].map(|path| {
                    let phase = (wave * path).exp();
                    [phase + phase.inv(), phase - phase.inv()]
                });
                for (signs, moments) in moments.iter_mut().enumerate() {
                    let value = y[signs / 2] * z[signs % 2] * segment.half_length;
                    for (moment, weight) in moments.iter_mut().zip(weights) {
                        *moment += value * weight;
                    }
                }
            }
            moments.map(|m| SHAPES.map(|shape| shape.value.iter().map(|&(n, v)| m[n] * v).sum()))
        };
        let segments = &self.mesh.air.segments;
        let transforms: Vec<[[Complex64; STRIDE + 1]; 4]> =
            segments.iter().map(transforms).collect();
        // A current's transform along θ̂ and ψ̂.
        let transform = |current: &[Complex64], [y, z]: Symmetry| {
            let signs = 2 * usize::from(y < 0.0) + usize::from(z < 0.0);
            let mut sums = [Complex64::ZERO; 3];
            for (index, (segment, transforms)) in segments.iter().zip(&transforms).enumerate() {
                // A current toward a mirror changes its sign there.
                let (axis, flipped, tangent) = match segment.tangent {
                    Complex64 { im: 0.0, re } => (1, signs ^ 2, re),
                    Complex64 { im, .. } => (2, signs ^ 1, im),
                };
                for (local, shape) in SHAPES.iter().enumerate() {
                    let amplitude = current[STRIDE * index + local];
                    match shape.is_axial {
                        true => sums[0] += amplitude * transforms[signs][local],
                        false => sums[axis] += amplitude * transforms[flipped][local] * tangent,
                    }
                }
            }
            let [y, z] = [sums[1], sums[2]].map(|sum| Complex64::I * sum);
            [
                sums[0] * self.cosine - self.sine * (y * sin_psi + z * cos_psi),
                y * cos_psi - z * sin_psi,
            ]
        };
        let from_top = (-wave * self.mesh.top * cos_psi).exp() / 2.0;
        let field = |source: usize| {
            let mut sum = [Complex64::ZERO; 2];
            for (symmetry, [magnetic, electric]) in &solution.currents {
                let m = transform(magnetic.col_as_slice(source), *symmetry);
                let j = transform(electric.col_as_slice(source), symmetry.map(|sign| -sign));
                sum[0] += m[0] - self.k0 * j[1];
                sum[1] += m[1] + self.k0 * j[0];
            }
            [sum[0] * from_top, sum[1] * from_top / self.sine]
        };
        (0..solution.excess.ncols()).map(field).collect()
    }

    /// The same field as `count` harmonics of ψ: by source, then component, then harmonic.
    ///
    /// A component is a series of cosines if it has its source's parity, and otherwise of sines.
    pub fn harmonics(&self, answers: &[Solution; 2], count: usize) -> Vec<Complex64> {
        let mut series = vec![Complex64::ZERO; self.mesh.sources.count() * 2 * count];
        for psi in (0..count).map(|step| PI * (step as f64 + 0.5) / count as f64) {
            let weights: Vec<[f64; 2]> = (0..count)
                .map(|l| {
                    let wave = Complex64::cis(l as f64 * psi) * if l == 0 { 1.0 } else { 2.0 };
                    [wave.re / count as f64, wave.im / count as f64]
                })
                .collect();
            let fields = answers
                .each_ref()
                .map(|solution| self.far_field(solution, psi));
            for (index, series) in series.chunks_exact_mut(count).enumerate() {
                let (source, component) = (index / 2, index % 2);
                let field = fields[source % 2][source / 2][component];
                for (term, weights) in series.iter_mut().zip(&weights) {
                    *term += field * weights[(source + component) % 2];
                }
            }
        }
        series
    }
}
