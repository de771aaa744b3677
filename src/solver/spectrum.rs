//! The slots' fields as a spectrum of waves along the surface.

use std::cell::RefCell;
use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::array::Array;
use super::basis;
use super::edges::Edges;
use super::medium::Medium;
use super::surface::Surface;
use super::system::Driven;
use crate::numeric::{Matrix, quintic_weights};

/// How finely a plane's spectrum is sampled, as a multiple of what the aperture's length needs.
const OVERSAMPLING: f64 = 6.0;

/// Each slot's transforms ∫ (…)·exp(jkx) dx at k = n·[`step`](Self::step), by n and then by slot.
pub(super) struct Spectrum {
    /// On an endless cylinder it is 1/R, so that n counts the harmonics.
    pub step: f64,
    /// n runs from minus this to this.
    pub highest: i32,
    voltage: Matrix,
    electric: Matrix,
    magnetic: Matrix,
    /// Each slot's y.
    places: Vec<f64>,
}

/// The most harmonics that radiate from a cylinder of electrical radius `size`.
pub(super) fn radiating_harmonics(size: f64) -> i32 {
    (size + 5.0 * size.cbrt() + 4.0) as i32
}

/// The realised gain, as a ratio, of the far field F that a spectrum gives.
pub(super) fn gain(k0: f64, field: Complex64) -> f64 {
    2.0 * k0.powi(3) / PI * field.norm_sqr()
}

/// Replaces `series` by its sums Σ aₙ·exp(−jnφ) at as many even steps of φ round the circle.
pub(super) fn fourier_sum(series: &mut [Complex64]) {
    thread_local!(static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new()));
    let plan = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(series.len()));
    plan.process(series);
}

impl Array<'_> {
    /// Half the length and half the width of what radiates.
    pub(super) fn reach(&self) -> [f64; 2] {
        let corners = self
            .openings
            .iter()
            .map(|o| [o.x.abs() + o.half_length, o.y.abs()]);
        corners.fold([0.0; 2], |a, b| [a[0].max(b[0]), a[1].max(b[1])])
    }

    /// The step and the highest index of a spectrum that covers all that radiates.
    fn sampling(&self, medium: &Medium) -> (f64, i32) {
        let k0 = medium.k0;
        let fastest = match self.surface {
            Surface::Cylinder(radius) if medium.edges.is_none() => {
                return (radius.recip(), radiating_harmonics(k0 * radius));
            }
            Surface::Cylinder(radius) | Surface::Ring(radius) => {
                f64::from(radiating_harmonics(k0 * radius)) / radius
            }
            Surface::Plane => k0,
        };
        let step = TAU / (2.0 * OVERSAMPLING * self.reach()[0]);
        (step, (fastest / step) as i32 + 4)
    }
}

impl Spectrum {
    /// The spectrum of `array` as it is `driven`.
    pub fn new(array: &Array, driven: &Driven, medium: &Medium) -> Self {
        let (step, highest) = array.sampling(medium);
        let blank = || Matrix::zeros(2 * highest as usize + 1, array.openings.len());
        let (mut voltage, mut electric, mut magnetic) = (blank(), blank(), blank());
        let middle = highest as usize;
        for (slot, (opening, own)) in array.openings.iter().zip(array.by_slot(driven)).enumerate() {
            let dipoles = driven.elements[slot].dipoles(own);
            let series = [&own[..array.functions], &dipoles[..2], &dipoles[2..]];
            let (mut shift, turn) = (Complex64::ONE, Complex64::cis(step * opening.x));
            for n in 0..=middle {
                let shapes =
                    basis::transforms(n as f64 * step * opening.half_length, array.functions);
                for (table, amplitudes) in [&mut voltage, &mut electric, &mut magnetic]
                    .into_iter()
                    .zip(series)
                {
                    let part = |parity: usize| -> Complex64 {
                        let terms = amplitudes.iter().zip(&shapes[1..]).skip(parity).step_by(2);
                        terms.map(|(amplitude, shape)| amplitude * shape).sum()
                    };
                    let (even, odd) = (part(0), Complex64::I * part(1));
                    table[(middle + n, slot)] = (even + odd) * shift;
                    table[(middle - n, slot)] = (even - odd) * shift.conj();
                }
                shift *= turn;
            }
        }
        Self {
            step,
            highest,
            voltage,
            electric,
            magnetic,
            places: array.openings.iter().map(|opening| opening.y).collect(),
        }
    }

    /// What gives any of this spectrum's columns at the wavenumber `k`, between its samples.
    pub fn reader(&self, k: f64) -> impl Fn(&[Complex64]) -> Complex64 + use<> {
        let (first, weights) = quintic_weights(k / self.step + f64::from(self.highest));
        move |samples| {
            let terms = samples[first..].iter().zip(weights);
            terms.map(|(value, weight)| value * weight).sum()
        }
    }

    /// The magnetic current along the guides, in one column for each of the sources of `edges`.
    pub fn of_sources(&self, edges: &Edges) -> Matrix {
        let shares = self.places.iter();
        let shares: Vec<Vec<_>> = shares
            .map(|&y| edges.sources.with_slopes(y).collect())
            .collect();
        let [values, slopes] = [0, 1].map(|which| {
            let share = |slot: usize, source: usize| shares[slot][source][which].into();
            Matrix::from_fn(shares.len(), edges.sources.count(), share)
        });
        &self.voltage * values - &self.electric * slopes
    }

    fn phases(&self, across: &[f64]) -> Matrix {
        Matrix::from_fn(self.places.len(), across.len(), |slot, k| {
            Complex64::cis(across[k] * self.places[slot])
        })
    }

    /// The slots' voltages together, in one column for each wavenumber `across` the guides.
    pub fn voltages(&self, across: &[f64]) -> Matrix {
        &self.voltage * self.phases(across)
    }

    /// The magnetic current along and across the guides, with the dipoles', at one wavenumber `across`.
    ///
    /// The electric dipoles are a current loop, the curl of their potential.
    pub fn currents(&self, across: f64) -> [Vec<Complex64>; 2] {
        let phases = self.phases(&[across]);
        let [voltage, electric, magnetic] =
            [&self.voltage, &self.electric, &self.magnetic].map(|table| table * &phases);
        let samples = || (0..).zip(-self.highest..=self.highest);
        let curl = |row: usize, k: f64| Complex64::I * k * electric[(row, 0)];
        [
            samples()
                .map(|(row, _)| voltage[(row, 0)] - curl(row, across))
                .collect(),
            samples()
                .map(|(row, n)| magnetic[(row, 0)] + curl(row, f64::from(n) * self.step))
                .collect(),
        ]
    }
}
