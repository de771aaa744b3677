//! The far field as cuts of realised gain, in both polarisations.
//!
//! Azimuth φ turns in the H-plane from the normal toward the load; elevation ε leaves that plane
//! toward +y. The co-polar field F₁ lies along elevation and the cross-polar F₂ along azimuth. The
//! realised gain of either is (2k³/π)·|F|².

use num_complex::Complex64;
use rayon::prelude::*;

use super::array::Array;
use super::board_field::BoardField;
use super::endless_field::EndlessField;
use super::medium::Medium;
use super::spectrum::{Spectrum, fourier_sum, gain};
use super::surface::Surface;
use super::system::Driven;
use crate::pattern::Cut;
use crate::units::power_db;

enum Field {
    Endless(EndlessField),
    Board(BoardField),
}

/// The field of one solved antenna.
pub(super) struct FarField {
    surface: Surface,
    k0: f64,
    reach: [f64; 2],
    field: Field,
}

impl FarField {
    pub fn new(array: &Array, driven: &Driven, medium: &Medium) -> Self {
        let (surface, k0) = (array.surface, medium.k0);
        let spectrum = Spectrum::new(array, driven, medium);
        Self {
            surface,
            k0,
            reach: array.reach(),
            field: match medium.edges.clone() {
                Some(edges) => Field::Board(BoardField::new(surface, k0, edges, spectrum)),
                None => Field::Endless(EndlessField {
                    radius: surface.radius(),
                    k0,
                    spectrum,
                }),
            },
        }
    }

    /// Samples to a degree of azimuth, for a dozen or more to a beamwidth.
    pub fn resolution(&self) -> i32 {
        let beamwidth = 180.0 / (self.k0 * self.reach[0]);
        let enough = |count: &i32| beamwidth * f64::from(*count) >= 12.0;
        [4, 10, 20, 50].into_iter().find(enough).unwrap_or(100)
    }

    /// Whether there is a field behind the board.
    fn has_back(&self) -> bool {
        match &self.field {
            Field::Endless(field) => field.radius.is_some(),
            Field::Board(field) => field.has_back(),
        }
    }

    /// F₁ and F₂ of a flat antenna at `elevation` and `azimuths`, in degrees.
    fn flat(&self, elevation: f64, azimuths: &[f64]) -> Vec<[Complex64; 2]> {
        match &self.field {
            Field::Endless(field) => field.flat(elevation.to_radians(), azimuths),
            Field::Board(field) => field.flat(elevation.to_radians(), azimuths),
        }
    }

    /// The harmonics of F₁ and F₂ of a bent antenna at `elevation` degrees.
    fn harmonics(&self, elevation: f64, radius: f64) -> Vec<(i32, [Complex64; 2])> {
        // An endless cylinder guides a wave along itself, whose gain has no limit on the axis.
        let steepest = match self.surface {
            Surface::Cylinder(_) => 89.0,
            _ => 90.0,
        };
        let elevation = elevation.clamp(-steepest, steepest).to_radians();
        match &self.field {
            Field::Endless(field) => field.harmonics(elevation, radius),
            Field::Board(field) => field.harmonics(elevation, radius),
        }
    }

    /// F₁ and F₂ at `elevation` and a few `azimuths`, in degrees.
    fn toward(&self, elevation: f64, azimuths: &[f64]) -> Vec<[Complex64; 2]> {
        let Some(radius) = self.surface.radius() else {
            return self.flat(elevation, azimuths);
        };
        let harmonics = self.harmonics(elevation, radius);
        let field = |azimuth: &f64| {
            harmonics
                .iter()
                .fold([Complex64::ZERO; 2], |sum, (n, field)| {
                    let wave = Complex64::cis(-f64::from(*n) * azimuth.to_radians());
                    [sum[0] + field[0] * wave, sum[1] + field[1] * wave]
                })
        };
        azimuths.iter().map(field).collect()
    }

    fn cut(&self, label: &str, angles: Vec<f64>, fields: &[[Complex64; 2]]) -> Cut {
        let [co, cross] = [0, 1].map(|component| {
            let levels = fields.iter().map(|field| gain(self.k0, field[component]));
            levels.map(power_db).collect()
        });
        Cut {
            label: label.to_owned(),
            angles,
            co,
            cross: Some(cross),
        }
    }

    /// The gain round the cone at `elevation` degrees, with `per_degree` samples of azimuth.
    pub fn cone(&self, elevation: f64, per_degree: i32) -> Cut {
        let steps = match self.has_back() {
            true => 1 - 180 * per_degree..=180 * per_degree,
            false => -90 * per_degree..=90 * per_degree,
        };
        let angles: Vec<f64> = steps
            .clone()
            .map(|step| f64::from(step) / f64::from(per_degree))
            .collect();
        let fields = match self.surface.radius() {
            None => self.flat(elevation, &angles),
            Some(radius) => {
                let count = 360 * per_degree;
                let mut series = [(); 2].map(|()| vec![Complex64::ZERO; count as usize]);
                for (n, field) in self.harmonics(elevation, radius) {
                    for (series, field) in series.iter_mut().zip(field) {
                        series[n.rem_euclid(count) as usize] += field;
                    }
                }
                series.iter_mut().for_each(|series| fourier_sum(series));
                let field = |step: i32| {
                    series
                        .each_ref()
                        .map(|s| s[step.rem_euclid(count) as usize])
                };
                steps.map(field).collect()
            }
        };
        self.cut("", angles, &fields)
    }

    /// The gain against elevation, in steps of 1°, at the cones' sample nearest to `azimuth` degrees.
    pub fn great_circle(&self, azimuth: f64) -> Cut {
        let per_degree = f64::from(self.resolution());
        let azimuth = (azimuth * per_degree - 0.5).ceil() / per_degree;
        let angles: Vec<f64> = (-90..=90).map(f64::from).collect();
        let fields = angles
            .iter()
            .map(|&elevation| self.toward(elevation, &[azimuth])[0]);
        let fields: Vec<_> = fields.collect();
        self.cut("E-plane", angles, &fields)
    }

    /// The E-plane through the direction at `azimuth` and `elevation` degrees, in steps of 1°.
    ///
    /// A real board's is the cone about its length, in which a row's fan beam lies, and goes round
    /// the back if there is one. An endless ground's is the great circle.
    pub fn e_plane(&self, azimuth: f64, elevation: f64) -> Cut {
        if matches!(self.field, Field::Endless(_)) {
            return self.great_circle(azimuth);
        }
        let along = azimuth.to_radians().sin() * elevation.to_radians().cos();
        let radius = (1.0 - along * along).sqrt();
        // Each direction before the board, and its mirror image behind.
        let both = |step: i32| {
            let (sine, cosine) = f64::from(step).to_radians().sin_cos();
            let azimuth = along.atan2(radius * cosine);
            let elevation = (radius * sine).asin();
            let degrees = [azimuth.to_degrees(), 180.0 - azimuth.to_degrees()];
            let fields = self.toward(elevation.to_degrees(), &degrees);
            // Co-polar is the field round the cone, so the components turn with it.
            [1.0, -1.0].map(|side: f64| {
                let [co, cross] = fields[usize::from(side < 0.0)];
                let (sin_phi, cos_phi) = azimuth.sin_cos();
                let turn = (
                    side * (radius * cos_phi + along * cosine * sin_phi),
                    sine * sin_phi,
                );
                [co * turn.0 + cross * turn.1, cross * turn.0 - co * turn.1]
            })
        };
        let halves: Vec<[[Complex64; 2]; 2]> = (-90..=90).into_par_iter().map(both).collect();
        let field = |step: i32| match step {
            -90..=90 => halves[(step + 90) as usize][0],
            _ => halves[(180 * step.signum() - step + 90) as usize][1],
        };
        let steps = if self.has_back() {
            -179..=180
        } else {
            -90..=90
        };
        let fields: Vec<_> = steps.clone().map(field).collect();
        self.cut("E-plane", steps.map(f64::from).collect(), &fields)
    }

    /// The share of the incident power that is radiated, by integrating the gain.
    pub fn radiated(&self) -> f64 {
        match &self.field {
            Field::Endless(field) => field.radiated(self.reach),
            Field::Board(field) => field.radiated(self.reach),
        }
    }
}
