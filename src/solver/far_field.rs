//! The far field in any direction, in both polarisations, and the power in it.
//!
//! Azimuth φ turns in the H-plane from the normal toward the load; elevation ε leaves that plane
//! toward +y. With X and Y the spectra of the magnetic current along and across the guides, taken at
//! k_x = k·cos ε·sin φ, a plane radiates
//!
//! - co-polar: F₁ = X·cos φ
//! - cross-polar: F₂ = X·sin ε·sin φ − Y·cos ε
//!
//! and the realised gain is (2k³/π)·|F|². On a cylinder, with z = kR·cos ε, each harmonic n of X is
//! weighted by jⁿ/(πz·Hₙ(z)) for F₁, and each of X·sin ε·n/z − Y·cos ε by jⁿ/(jπz·Hₙ′(z)) for F₂.

use std::cell::RefCell;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::array::Array;
use super::bessel;
use super::quadrature::gauss;
use super::spectrum::{Spectrum, interpolation, radiating_harmonics};
use super::surface::Surface;
use super::system::Driven;
use crate::pattern::Cut;
use crate::units::power_db;

/// The field of one solved antenna.
pub(super) struct FarField {
    surface: Surface,
    k0: f64,
    reach: [f64; 2],
    spectrum: Spectrum,
}

/// The weights of harmonic |n| in F₁ and F₂, on a cylinder of electrical radius `size`.
pub(super) fn harmonic_weights(size: f64) -> Vec<[Complex64; 2]> {
    let highest = radiating_harmonics(size) as usize;
    let hankel = bessel::hankel(size.into(), highest + 1);
    let mut turn = Complex64::from(1.0 / (PI * size));
    let weights = (0..=highest).map(|n| {
        let slope = hankel[n] * (n as f64 / size) - hankel[n + 1];
        let pair = [turn / hankel[n], turn / (Complex64::I * slope)];
        turn *= Complex64::I;
        pair
    });
    weights.collect()
}

/// The realised gain, as a ratio, of the field F.
pub(super) fn gain(k0: f64, field: Complex64) -> f64 {
    2.0 * k0.powi(3) / PI * field.norm_sqr()
}

impl FarField {
    pub fn new(array: &Array, driven: &Driven, k0: f64) -> Self {
        Self {
            surface: array.surface,
            k0,
            reach: array.reach(),
            spectrum: Spectrum::new(array, driven, k0),
        }
    }

    /// Samples to a degree of azimuth, for a dozen or more to a beamwidth.
    pub fn resolution(&self) -> i32 {
        let beamwidth = 180.0 / (self.k0 * self.reach[0]);
        let enough = |count: &i32| beamwidth * f64::from(*count) >= 12.0;
        [4, 10, 20, 50].into_iter().find(enough).unwrap_or(100)
    }

    /// The value at wavenumber `k` of a plane's sampled `spectrum`.
    fn between(&self, spectrum: &[Complex64], k: f64) -> Complex64 {
        let (first, weights) =
            interpolation(k / self.spectrum.step + f64::from(self.spectrum.highest));
        spectrum[first..]
            .iter()
            .zip(weights)
            .map(|(value, weight)| value * weight)
            .sum()
    }

    /// The gain round the cone at `elevation` degrees, with `per_degree` samples of azimuth.
    pub fn cone(&self, elevation: f64, per_degree: i32) -> Cut {
        // An endless cylinder guides a wave along itself, whose gain has no limit on the axis.
        let steepest = match self.surface {
            Surface::Plane => 90.0,
            Surface::Cylinder(_) => 89.0,
        };
        let (sine, cosine) = elevation.clamp(-steepest, steepest).to_radians().sin_cos();
        let [along, across] = self.spectrum.currents(self.k0 * sine);
        let steps = match self.surface {
            Surface::Plane => -90 * per_degree..=90 * per_degree,
            Surface::Cylinder(_) => 1 - 180 * per_degree..=180 * per_degree,
        };
        let angles: Vec<f64> = steps
            .clone()
            .map(|step| f64::from(step) / f64::from(per_degree))
            .collect();
        let [co, cross] = match self.surface {
            Surface::Plane => {
                let field = |angle: &f64| {
                    let (sin_phi, cos_phi) = angle.to_radians().sin_cos();
                    let [x, y] = [&along, &across]
                        .map(|current| self.between(current, self.k0 * cosine * sin_phi));
                    (x * cos_phi, x * sine * sin_phi - y * cosine)
                };
                <(Vec<_>, Vec<_>)>::from_iter(angles.iter().map(field)).into()
            }
            Surface::Cylinder(radius) => {
                let size = self.k0 * radius * cosine;
                let weights = harmonic_weights(size);
                let count = 360 * per_degree;
                let mut series = [(); 2].map(|()| vec![Complex64::ZERO; count as usize]);
                for (n, (x, y)) in (-self.spectrum.highest..).zip(along.iter().zip(&across)) {
                    if let Some([soft, hard]) = weights.get(n.unsigned_abs() as usize) {
                        let bin = n.rem_euclid(count) as usize;
                        series[0][bin] += x * soft;
                        series[1][bin] += (x * sine * f64::from(n) / size - y * cosine) * hard;
                    }
                }
                series.map(|mut series| {
                    thread_local!(static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new()));
                    PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(series.len())).process(&mut series);
                    steps.clone().map(|step| series[step.rem_euclid(count) as usize]).collect()
                })
            }
        };
        let levels =
            |fields: Vec<Complex64>| fields.iter().map(|&f| power_db(gain(self.k0, f))).collect();
        Cut {
            label: String::new(),
            angles,
            co: levels(co),
            cross: Some(levels(cross)),
        }
    }

    /// The gain against elevation, in steps of 1°, at the sample nearest to `azimuth` degrees.
    pub fn e_plane(&self, azimuth: f64) -> Cut {
        let angles: Vec<f64> = (-90..=90).map(f64::from).collect();
        let level = |&elevation: &f64| {
            let cone = self.cone(elevation, self.resolution());
            let index = cone
                .angles
                .partition_point(|&angle| angle < azimuth - 0.5 / f64::from(self.resolution()));
            let index = index.min(cone.angles.len() - 1);
            (
                cone.co[index],
                cone.cross.map_or(f64::NAN, |cross| cross[index]),
            )
        };
        let (co, cross) = angles.iter().map(level).collect();
        Cut {
            label: "E-plane".to_owned(),
            angles,
            co,
            cross: Some(cross),
        }
    }

    /// The share of the incident power that the slots' voltages radiate, by integrating the gain.
    ///
    /// The dipoles are left out, as they are from the system: they carry about 0.01%.
    pub fn radiated(&self) -> f64 {
        let points = |extent: f64| (self.k0 * extent) as usize + 8;
        let nodes = gauss(
            0.0,
            FRAC_PI_2,
            points(0.8 * self.reach[0] + 1.5 * self.reach[1]),
        );
        let across = nodes
            .iter()
            .flat_map(|(elevation, _)| [1.0, -1.0].map(|side| side * self.k0 * elevation.sin()));
        let voltages = self.spectrum.voltages(&across.collect::<Vec<_>>());
        let mut total = 0.0;
        for (index, (elevation, weight)) in nodes.iter().enumerate() {
            let (sine, cosine) = elevation.sin_cos();
            let sides = [0, 1].map(|side| voltages.col_as_slice(2 * index + side));
            let round: f64 = match self.surface {
                Surface::Plane => {
                    let count = points(1.2 * self.reach[0] * cosine);
                    let term = |step: usize| {
                        let u = cosine * (PI * (step as f64 + 0.5) / count as f64).cos();
                        let power = |side| gain(self.k0, self.between(side, self.k0 * u));
                        (power(sides[0]) + power(sides[1])) * (1.0 - u * u) * PI / count as f64
                    };
                    (0..count).map(term).sum()
                }
                // By Parseval's theorem, the harmonics' powers add.
                Surface::Cylinder(radius) => {
                    let size = self.k0 * radius * cosine;
                    let weights = harmonic_weights(size);
                    let term = |(row, n): (usize, i32)| {
                        let [soft, hard] = weights.get(n.unsigned_abs() as usize)?;
                        let both = soft.norm_sqr()
                            + hard.norm_sqr() * (sine * f64::from(n) / size).powi(2);
                        Some(
                            TAU * both
                                * (gain(self.k0, sides[0][row]) + gain(self.k0, sides[1][row])),
                        )
                    };
                    (0..)
                        .zip(-self.spectrum.highest..=self.spectrum.highest)
                        .filter_map(term)
                        .sum()
                }
            };
            total += weight * cosine * round;
        }
        total / (4.0 * PI)
    }
}
