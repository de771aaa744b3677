//! The errors of a measurement: white noise, and the ripple that a calibration leaves in a trace.
//!
//! A ripple is an echo of unknown delay. It adds to the trace (directivity) or multiplies it
//! (tracking, source match). Echoes of random phase, spread evenly over delays τ ± w/2, have the
//! covariance exp(−j2π·δf·τ)·sinc(π·δf·w) between frequencies δf apart. Each of a few such ranges
//! has its own level, which the data decide.

use std::f64::consts::{PI, TAU};

use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::{Col, ColRef, Mat, MatRef, Par, Side};
use num_complex::Complex64;

use super::data::{Data, Group, Observed, Trace};
use super::launch::LONGEST_ECHO;

/// A misfit counts beyond this many times the noise, whose own estimate is not exact.
const NOISE_ALLOWANCE: f64 = 1.25;

/// The ends of the ranges of delay, in nanoseconds. An echo may come before the antenna's own.
const DELAYS: [f64; 9] = [-4.0, -2.0, -1.0, -0.4, 0.0, 0.4, 1.0, 2.0, 4.0];
/// The ripple that is expected in each range, as a root-mean-square.
const USUAL_RIPPLE: f64 = 0.003;
/// The slow ripple of a wave that rings between a launch's own reflections, of about 0.1 each, on
/// its way in and out. It looks much like the guide's dispersion, so the data can hardly lower it.
const LAUNCH_RIPPLE: f64 = 0.015;

/// A variance that is learnt from the data, by MacKay's iteration on their evidence.
///
/// D. J. C. MacKay, "Bayesian interpolation", Neural Computation 4 (1992).
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub variance: f64,
    /// What was expected, and how many numbers' worth that counts for.
    usual: f64,
    weight: f64,
    /// How many independent numbers the data have of it.
    count: f64,
}

impl Level {
    pub fn new(sigma: f64, weight: f64) -> Self {
        Self {
            variance: sigma * sigma,
            usual: sigma * sigma,
            weight,
            count: 0.0,
        }
    }

    /// Takes in that `count` well-determined numbers have this sum of `squares`.
    pub fn learn(&mut self, squares: f64, count: f64) {
        self.count = count.max(0.0);
        self.variance = (squares + self.weight * self.usual) / (self.count + self.weight);
    }

    /// Whether the data count for four times as much as what was expected.
    pub fn is_measured(&self) -> bool {
        self.count > 4.0 * self.weight
    }

    /// The standard deviation of its root: that of a sample, with what the expectation put in.
    pub fn uncertainty(&self) -> f64 {
        ((self.variance / 2.0 + self.weight * self.usual) / (self.count + self.weight)).sqrt()
    }
}

/// The covariance of one group of data.
#[derive(Clone)]
pub(super) enum Noise {
    /// Independent errors with this standard deviation.
    White(f64),
    Rippled(Ripples),
}

/// The covariance C = Σ variance·shape of a trace. The first shape is the identity.
#[derive(Clone)]
pub(super) struct Ripples {
    parts: Vec<(Level, Mat<f64>)>,
    /// W, with Wᵀ·W = C⁻¹.
    whitener: Mat<f64>,
}

/// The covariance of the real numbers of `trace` under a ripple of unit power between two `delays`.
///
/// The ripple multiplies `carrier`. A magnitude shows the part of it that is in phase with `model`.
fn shape(
    trace: &Trace,
    frequencies: &[f64],
    (model, carrier): (&[Complex64], &[Complex64]),
    delays: [f64; 2],
) -> Mat<f64> {
    let (middle, width) = ((delays[0] + delays[1]) / 2.0, delays[1] - delays[0]);
    let rows_of = |point: usize| {
        let directions = match trace.has_phase {
            true => vec![Complex64::ONE, Complex64::I],
            false => vec![Complex64::cis(model[point].arg())],
        };
        let echo = carrier[point] * Complex64::cis(-TAU * frequencies[point] * middle);
        directions
            .into_iter()
            .map(move |way| (point, echo * way.conj()))
    };
    let rows: Vec<(usize, Complex64)> = (0..frequencies.len()).flat_map(rows_of).collect();
    let coherence = Mat::from_fn(frequencies.len(), frequencies.len(), |i, j| {
        let x = PI * (frequencies[i] - frequencies[j]) * width;
        if x == 0.0 { 1.0 } else { x.sin() / x }
    });
    Mat::from_fn(rows.len(), rows.len(), |i, j| {
        0.5 * coherence[(rows[i].0, rows[j].0)] * (rows[i].1 * rows[j].1.conj()).re
    })
}

impl Ripples {
    fn new(parts: Vec<(Level, Mat<f64>)>) -> Option<Self> {
        let size = parts[0].1.nrows();
        let mut covariance = Mat::<f64>::zeros(size, size);
        for (level, shape) in &parts {
            for column in 0..size {
                let sums = covariance.col_as_slice_mut(column).iter_mut();
                sums.zip(shape.col_as_slice(column))
                    .for_each(|(sum, entry)| *sum += level.variance * entry);
            }
        }
        let factors = covariance.llt(Side::Lower).ok()?;
        let mut whitener = Mat::identity(size, size);
        solve_lower_triangular_in_place(factors.L(), whitener.as_mut(), Par::Seq);
        Some(Self { parts, whitener })
    }

    /// The levels that one more iteration gives.
    ///
    /// With J the Jacobian, Σ the unknowns' covariance and r the misfits, α = C⁻¹·r and
    /// P = C⁻¹ − C⁻¹·J·Σ·Jᵀ·C⁻¹. A part θ·K explains the squares θ²·αᵀ·K·α by θ·tr(P·K) numbers.
    fn learn(mut self, fitted: &Whitened, least: f64) -> Option<Self> {
        let back = self.whitener.transpose();
        let alpha: Col<f64> = back * ColRef::from_slice(fitted.residuals);
        let pulled = back * fitted.jacobian;
        let precision = back * &self.whitener - &pulled * fitted.covariance * pulled.transpose();
        for (level, shape) in &mut self.parts {
            let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
            let trace: f64 = (0..shape.ncols())
                .map(|column| dot(precision.col_as_slice(column), shape.col_as_slice(column)))
                .sum();
            let explained: f64 = alpha.transpose() * (&*shape * &alpha);
            level.learn(level.variance.powi(2) * explained, level.variance * trace);
        }
        let white = &mut self.parts[0].0;
        white.variance = white.variance.max(least * least);
        Self::new(self.parts)
    }
}

/// One group's rows of a solved problem, in standard deviations of its noise.
pub(super) struct Whitened<'a> {
    pub residuals: &'a [f64],
    pub jacobian: MatRef<'a, f64>,
    /// Of the unknowns, given all groups.
    pub covariance: MatRef<'a, f64>,
}

impl Noise {
    /// The noise of `group` before anything is learnt, where the analyser would show `measured` and
    /// the model is still `misfits` off.
    pub fn new(
        group: &Group,
        data: &Data,
        measured: &[[Complex64; 4]],
        misfits: &[f64],
    ) -> Option<Self> {
        let Observed::Trace(trace) = &group.observed else {
            return Some(Self::White(effective_sigma(group, misfits)));
        };
        let model: Vec<Complex64> = measured.iter().map(|s| s[trace.entry]).collect();
        let white = Level {
            variance: rms(misfits).max(group.noise).powi(2),
            ..Level::new(group.noise, 2.0)
        };
        let mut parts = vec![(white, Mat::identity(misfits.len(), misfits.len()))];
        for carrier in [&vec![Complex64::ONE; model.len()], &model] {
            for range in DELAYS.windows(2) {
                let delays = [range[0] * 1e-9, range[1] * 1e-9];
                let shape = shape(trace, &data.frequencies, (&model, carrier), delays);
                parts.push((Level::new(USUAL_RIPPLE, 0.5), shape));
            }
        }
        if !data.bare {
            let delays = [-LONGEST_ECHO, LONGEST_ECHO];
            let shape = shape(trace, &data.frequencies, (&model, &model), delays);
            parts.push((Level::new(LAUNCH_RIPPLE, 4.0), shape));
        }
        Ripples::new(parts).map(Self::Rippled)
    }

    /// Each column of `rows` in standard deviations, and free of correlation.
    pub fn whiten(&self, rows: MatRef<f64>) -> Mat<f64> {
        match self {
            Self::White(sigma) => rows / *sigma,
            Self::Rippled(ripples) => &ripples.whitener * rows,
        }
    }

    /// The noise of `group` that better explains what a fit has left of it.
    pub fn learn(self, group: &Group, fitted: &Whitened) -> Option<Self> {
        match self {
            Self::White(sigma) => {
                let misfits: Vec<f64> = fitted.residuals.iter().map(|r| r * sigma).collect();
                Some(Self::White(effective_sigma(group, &misfits)))
            }
            // The estimate of the noise is too high where a sweep is coarse.
            Self::Rippled(ripples) => ripples.learn(fitted, group.noise / 3.0).map(Self::Rippled),
        }
    }
}

pub(super) fn rms(values: &[f64]) -> f64 {
    (values.iter().map(|value| value * value).sum::<f64>() / values.len() as f64).sqrt()
}

pub(super) fn beyond_noise(residual: f64, noise: f64) -> f64 {
    (residual.powi(2) - (NOISE_ALLOWANCE * noise).powi(2))
        .max(0.0)
        .sqrt()
}

/// The standard deviation to weigh a group by. A systematic misfit does not average away as noise
/// does, so it counts as if the group had only about ten independent numbers.
fn effective_sigma(group: &Group, misfits: &[f64]) -> f64 {
    let residual = rms(misfits);
    let systematic =
        beyond_noise(residual, group.noise) * (misfits.len() as f64 / 10.0).max(1.0).sqrt();
    residual.max(group.noise / 3.0).hypot(systematic)
}
