//! The far field of slots on a board of finite width, flat or bent.
//!
//! The slots' spectrum is gathered into that of each of the cross-section's sources, whose pattern
//! on a straight board is known. The components are [`super::far_field`]'s F₁ and F₂.
//!
//! - Bent in air, each short piece of the board radiates as if straight, about its own normal. The
//!   strip casts no shadow but its own.
//! - Bent on metal, the straight board's field is that of equivalent currents on the metal, and
//!   those radiate from the cylinder.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

use num_complex::Complex64;

use super::edges::{Edges, Rows};
use super::endless_field::harmonic_weights;
use super::quadrature::gauss;
use super::spectrum::{Spectrum, fourier_sum, gain, radiating_harmonics};
use super::surface::Surface;
use crate::numeric::Matrix;

/// F₁ and F₂ of each source, and last of a magnetic current across the guides.
type Fields = Vec<[Complex64; 2]>;

/// The sources' fields round one cone of azimuth.
pub(super) struct Elevation<'e> {
    edges: &'e Edges,
    sine: f64,
    cosine: f64,
    /// In the H-plane, the fields before the board and behind it.
    meridians: Option<[Rows; 2]>,
}

impl<'e> Elevation<'e> {
    pub fn new(edges: &'e Edges, radians: f64) -> Self {
        let (sine, cosine) = radians.sin_cos();
        Self {
            edges,
            sine,
            cosine,
            meridians: (sine == 0.0).then(|| [1.0, -1.0].map(|side| edges.meridian(side.into()))),
        }
    }

    /// Adds to `fields` those of a straight board toward the azimuth whose exponential is `turn`.
    pub fn push_straight(&self, turn: Complex64, fields: &mut Fields) {
        let (cos_phi, sin_phi) = (turn.re, turn.im);
        let (sin_theta, round) = (
            self.cosine * sin_phi,
            Complex64::new(self.cosine * cos_phi, self.sine),
        );
        let cos_theta = round.norm_sqr().sqrt();
        let round = if cos_theta > 1e-12 {
            round / cos_theta
        } else {
            Complex64::ONE
        };
        let start = fields.len();
        fields.resize(start + self.edges.sources.count(), [Complex64::ZERO; 2]);
        let own = fields[start..].as_flattened_mut();
        match &self.meridians {
            Some(sides) => sides[usize::from(round.re < 0.0)].read(sin_theta, own),
            None => self.edges.fields(sin_theta, round, own),
        }
        // The angle from θ̂ to the azimuth's own direction.
        let (cosine, sine) = (
            cos_theta * cos_phi + sin_theta * round.re * sin_phi,
            round.im * sin_phi,
        );
        for field in &mut fields[start..] {
            let (along, round) = (field[0], field[1] * sin_theta);
            *field = [along * cosine + round * sine, along * sine - round * cosine];
        }
        // The weak currents across the guides send nothing toward the long edges. They radiate as on
        // an endless ground, and in air fade out at the horizon.
        let lit = match self.edges.is_on_metal {
            true => 1.0,
            false => 0.5 + 2.0 * cos_phi / (1.0 + 15.0 * cos_phi * cos_phi).sqrt(),
        };
        fields.push([Complex64::ZERO, (-self.cosine * lit).into()]);
    }

    /// The highest harmonic n of a bent board, and from −n up the weights of each in the fields.
    pub fn harmonics(&self, k0: f64, radius: f64) -> (i32, Fields) {
        let size = k0 * radius * self.cosine;
        let (highest, mut fields) = (radiating_harmonics(size), Fields::new());
        let width = self.edges.sources.count() + 1;
        if self.edges.is_on_metal {
            let weights = harmonic_weights(size);
            for n in -highest..=highest {
                let (start, slope) = (fields.len(), f64::from(n) / size);
                // Harmonics that creep round the cylinder take the currents at the horizon.
                let sin_phi = slope.clamp(-0.99, 0.99);
                let cos_phi = (1.0 - sin_phi * sin_phi).sqrt();
                self.push_straight(Complex64::new(cos_phi, sin_phi), &mut fields);
                let [soft, hard] = weights[n.unsigned_abs() as usize];
                for field in &mut fields[start..] {
                    let along = field[0] / cos_phi;
                    *field = [
                        along * soft,
                        (field[1] + along * self.sine * (slope - sin_phi)) * hard,
                    ];
                }
            }
            return (highest, fields);
        }
        let count = (2 * highest as usize + 16).next_power_of_two();
        let mut phases = Vec::with_capacity(count);
        fields.reserve(count * width);
        for step in 0..=count / 2 {
            let turn = Complex64::cis(-TAU * step as f64 / count as f64);
            self.push_straight(turn, &mut fields);
            phases.push(Complex64::cis(size * turn.re) / count as f64);
        }
        // The other half of the circle is the mirror image, in which each source's F₂ changes sign.
        for step in (1..count / 2).rev() {
            let start = fields.len();
            fields.extend_from_within(step * width..(step + 1) * width);
            for field in &mut fields[start..start + width - 1] {
                field[1] = -field[1];
            }
            phases.push(phases[step]);
        }
        let mut weights = vec![[Complex64::ZERO; 2]; (2 * highest as usize + 1) * width];
        for (source, component) in (0..width).flat_map(|source| [(source, 0), (source, 1)]) {
            let samples = fields[source..].iter().step_by(width).zip(&phases);
            let mut series: Vec<_> = samples
                .map(|(field, phase)| field[component] * phase)
                .collect();
            if series.iter().any(|value| value.l1_norm() > 1e-15) {
                fourier_sum(&mut series);
                for (weights, n) in weights.chunks_exact_mut(width).zip(-highest..) {
                    weights[source][component] = series[n.rem_euclid(count as i32) as usize];
                }
            }
        }
        (highest, weights)
    }
}

/// The field of one solved antenna on its board.
pub(super) struct BoardField {
    surface: Surface,
    k0: f64,
    edges: Arc<Edges>,
    spectrum: Spectrum,
    /// The spectrum of each source, by columns.
    sources: Matrix,
}

impl BoardField {
    pub fn new(surface: Surface, k0: f64, edges: Arc<Edges>, spectrum: Spectrum) -> Self {
        Self {
            sources: spectrum.of_sources(&edges),
            surface,
            k0,
            edges,
            spectrum,
        }
    }

    /// Whether there is a field behind the board.
    pub fn has_back(&self) -> bool {
        self.surface != Surface::Plane || !self.edges.is_on_metal
    }

    /// The sum of `fields`, each times its source's spectrum at `k`. `across` is the last one's.
    fn weigh(&self, fields: &[[Complex64; 2]], across: &[Complex64], k: f64) -> [Complex64; 2] {
        let (read, mut sum) = (self.spectrum.reader(k), [Complex64::ZERO; 2]);
        let spectra = (0..self.sources.ncols()).map(|source| self.sources.col_as_slice(source));
        for (field, spectrum) in fields.iter().zip(spectra.chain([across])) {
            let amplitude = read(spectrum);
            sum = [sum[0] + field[0] * amplitude, sum[1] + field[1] * amplitude];
        }
        sum
    }

    /// Each harmonic n of F₁ and F₂ at `elevation` radians. They vary as exp(−jnφ).
    pub fn harmonics(&self, elevation: f64, radius: f64) -> Vec<(i32, [Complex64; 2])> {
        let [_, across] = self.spectrum.currents(self.k0 * elevation.sin());
        let (highest, weights) = Elevation::new(&self.edges, elevation).harmonics(self.k0, radius);
        let weights = (-highest..).zip(weights.chunks_exact(self.sources.ncols() + 1));
        let term =
            |(n, weights): (i32, _)| (n, self.weigh(weights, &across, f64::from(n) / radius));
        weights.map(term).collect()
    }

    /// F₁ and F₂ of a flat board at `elevation` radians, and at each of `azimuths` in degrees.
    pub fn flat(&self, elevation: f64, azimuths: &[f64]) -> Vec<[Complex64; 2]> {
        let [_, across] = self.spectrum.currents(self.k0 * elevation.sin());
        let (cone, mut fields) = (Elevation::new(&self.edges, elevation), Fields::new());
        let field = |azimuth: &f64| {
            let turn = Complex64::cis(azimuth.to_radians());
            fields.clear();
            cone.push_straight(turn, &mut fields);
            self.weigh(&fields, &across, self.k0 * cone.cosine * turn.im)
        };
        azimuths.iter().map(field).collect()
    }

    /// The share of the incident power that is radiated, by integrating the gain over the sphere.
    /// `reach` is half the length and half the width of what radiates.
    ///
    /// A board bent in air is unrolled for this, as it is for the slots' own radiation.
    pub fn radiated(&self, reach: [f64; 2]) -> f64 {
        let total: f64 = match self.surface {
            Surface::Cylinder(radius) => {
                let points = (self.k0 * (0.8 * reach[0] + 1.5 * reach[1])) as usize + 16;
                let cone = |&(elevation, weight): &(f64, f64)| {
                    let sides = [elevation, -elevation].map(|side| self.harmonics(side, radius));
                    let fields = sides.iter().flatten().flat_map(|(_, fields)| fields);
                    TAU * weight * elevation.cos() * fields.map(|&f| gain(self.k0, f)).sum::<f64>()
                };
                gauss(0.0, FRAC_PI_2, points).iter().map(cone).sum()
            }
            Surface::Plane | Surface::Ring(_) => {
                let (powers, sources) = (self.edges.cone_powers(), &self.edges.sources);
                let mut products = vec![Complex64::ZERO; sources.pairs().count()];
                let count = (2.0 * self.k0 * reach[0]) as usize + 60;
                let cone = |step: usize| {
                    let (sine, cosine) =
                        (PI * ((step as f64 + 0.5) / count as f64 - 0.5)).sin_cos();
                    let read = self.spectrum.reader(self.k0 * sine);
                    let spectra = (0..sources.count()).map(|m| read(self.sources.col_as_slice(m)));
                    let spectra: Vec<Complex64> = spectra.collect();
                    powers.read(sine, &mut products);
                    let term = |((m, n), product): ((usize, usize), &Complex64)| {
                        (spectra[m].conj() * spectra[n] * product).re
                            * if m == n { 1.0 } else { 2.0 }
                    };
                    cosine * sources.pairs().zip(&products).map(term).sum::<f64>()
                };
                let seen = if self.edges.is_on_metal { 0.5 } else { 1.0 };
                (0..count).map(cone).sum::<f64>() * seen * PI / count as f64
                    * gain(self.k0, Complex64::ONE)
            }
        };
        total / (4.0 * PI)
    }
}
