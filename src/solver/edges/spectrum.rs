//! The cross-section's answer to every wave along the board, from a few dozen of them.
//!
//! As a function of cos θ the answer is analytic in the fourth quadrant. On its border lie the
//! poles of the waves that the laminate guides, so it is sampled just inside and interpolated by
//! rational functions, which find those poles.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64;

use super::cone::Cone;
use super::mesh::Mesh;
use crate::numeric::{Rational, Sample};

/// The slowest wave that matters, as sin θ. Slower ones die before they reach an edge.
pub(super) const SLOWEST: f64 = 2.3;
/// How often the samples may be doubled.
const DOUBLINGS: u32 = 3;
/// How far the samples of each kind lie inside the quadrant, in radians.
const INSIDE: [f64; 2] = [0.015, 0.12];
/// The error allowed in the reactions, where a slot's own radiation is 0.5.
const REACTION_ERROR: f64 = 1e-3;
/// The error allowed in the far field, which is 1 on an endless ground.
const FIELD_ERROR: f64 = 4e-3;

/// Both answers against cos θ.
pub(super) struct Spectrum {
    /// What the edges add to the reaction of each pair of sources, over k₀².
    pub reactions: Rational,
    /// The far field, as [`Cone::harmonics`] gives it.
    pub fields: Rational,
}

impl Spectrum {
    /// The spectrum of `mesh` at its wavenumber `k0`, with this many `harmonics` of the far field.
    pub fn new(mesh: &Mesh, permittivity: Complex64, k0: f64, harmonics: usize) -> Self {
        let (mut reactions, mut fields) = (Vec::<Sample>::new(), Vec::<Sample>::new());
        let solve = |cosine: Complex64| {
            let cone = Cone::new(mesh, permittivity, k0, cosine);
            let solutions = [0, 1].map(|parity| cone.solution(parity));
            let excess = |(m, n): (usize, usize)| solutions[m % 2].excess[(m / 2, n / 2)];
            let excess = mesh.sources.pairs().map(excess).collect();
            ((cosine, excess), cone, solutions)
        };
        // A wider board's answer turns faster with θ.
        let first = (6.0 + 0.9 * k0 * mesh.radius).round() as u32;
        let mut count = first;
        loop {
            for index in (1..=count).step_by(if count == first { 1 } else { 2 }) {
                let step = f64::from(index) / f64::from(count);
                // The radiating samples crowd toward both ends, and the slow ones toward sin θ = 1.
                let cosine = Complex64::from_polar(0.5 - 0.5 * (PI * step).cos(), -INSIDE[0]);
                let (sample, cone, solutions) = solve(cosine);
                fields.push((cosine, cone.harmonics(&solutions, harmonics)));
                let size = (SLOWEST * SLOWEST - 1.0).sqrt() * step * step;
                let slow = solve(Complex64::from_polar(size, INSIDE[1] - FRAC_PI_2)).0;
                reactions.extend([sample, slow]);
            }
            let fitted = Self {
                reactions: Rational::fit(&reactions, REACTION_ERROR),
                fields: Rational::fit(&fields, FIELD_ERROR),
            };
            if count >= first << DOUBLINGS
                || fitted.reactions.error <= REACTION_ERROR && fitted.fields.error <= FIELD_ERROR
            {
                return fitted;
            }
            count *= 2;
        }
    }
}
