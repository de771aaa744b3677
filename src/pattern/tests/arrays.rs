//! Synthetic linear arrays, the cuts that a range would record of them, and their true figures.

use std::f64::consts::{LOG10_2, PI, TAU};

use num_complex::Complex64;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

/// The step of the dense pattern that gives the true figures, in degrees.
const DENSE_STEP: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub enum Taper {
    Uniform,
    /// With side lobes this many dB down, and n̄ = 4.
    Taylor(f64),
    /// With side lobes this many dB down.
    Chebyshev(f64),
    /// A cosine to this power.
    Cosine(i32),
}

impl Taper {
    /// The amplitude of element `index` of `count`.
    fn weight(self, index: usize, count: usize) -> f64 {
        let n = count as f64;
        let x = (index as f64 + 0.5) / n - 0.5;
        let arccosh_of_ratio = |db: f64| 10f64.powf(db / 20.0).acosh();
        match self {
            Self::Uniform => 1.0,
            Self::Cosine(power) => (PI * x).cos().powi(power),
            Self::Taylor(db) => {
                let a = arccosh_of_ratio(db) / PI;
                let zero_squared = |k: f64| 16.0 * (a * a + (k - 0.5).powi(2)) / (a * a + 12.25);
                let harmonics = [1.0, 2.0, 3.0];
                let term = |m: f64| {
                    let moved = harmonics.map(|k| 1.0 - m * m / zero_squared(k));
                    let plain = harmonics.map(|k| if k == m { 1.0 } else { 1.0 - m * m / (k * k) });
                    let ratio = moved.iter().product::<f64>() / plain.iter().product::<f64>();
                    -(PI * m).cos() * ratio * (TAU * m * x).cos()
                };
                1.0 + harmonics.map(term).iter().sum::<f64>()
            }
            Self::Chebyshev(db) => {
                let stretch = (arccosh_of_ratio(db) / (n - 1.0)).cosh();
                let term = |k: usize| {
                    let z = Complex64::from(stretch * (PI * k as f64 / n).cos());
                    (z.acos() * (n - 1.0)).cos().re * (TAU * k as f64 * x).cos()
                };
                (0..count).map(term).sum()
            }
        }
    }
}

/// A row of elements that each radiate cos θ in power.
#[derive(Clone, Debug)]
pub struct Array {
    /// In wavelengths.
    spacing: f64,
    excitations: Vec<Complex64>,
}

/// The figures of a dense pattern without noise.
#[derive(Clone, Copy, Debug)]
pub struct Truth {
    pub beam: f64,
    pub peak: f64,
    pub width: f64,
    pub side_lobes: f64,
}

/// How a cut is recorded.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    /// In degrees.
    pub step: f64,
    /// The standard deviation of every level, in dB.
    pub noise: f64,
    /// The power of the receiver's noise, in dB relative to the peak.
    pub floor: f64,
}

fn normal(rng: &mut ChaCha8Rng) -> f64 {
    rng.sample(StandardNormal)
}

impl Array {
    pub fn new(count: usize, spacing: f64, taper: Taper, beam: f64) -> Self {
        let lag = TAU * spacing * beam.to_radians().sin();
        let excite = |n| Complex64::from_polar(taper.weight(n, count), -lag * n as f64);
        Self {
            spacing,
            excitations: (0..count).map(excite).collect(),
        }
    }

    /// 8 to 40 elements with any taper, steered by up to 30°.
    pub fn faultless(rng: &mut ChaCha8Rng) -> Self {
        let taper = match rng.random_range(0..4) {
            0 => Taper::Uniform,
            1 => Taper::Taylor(rng.random_range(20.0..35.0)),
            2 => Taper::Chebyshev(rng.random_range(20.0..35.0)),
            _ => Taper::Cosine(rng.random_range(1..=2)),
        };
        let (count, spacing) = (rng.random_range(8..=40), rng.random_range(0.45..0.65));
        Self::new(count, spacing, taper, rng.random_range(-30.0..30.0))
    }

    /// The same, of which three in four have random errors of up to 1 dB and 10° rms, and one in
    /// three a phase error of up to 60° that grows with the square of the distance from the middle.
    pub fn random(rng: &mut ChaCha8Rng) -> Self {
        let mut array = Self::faultless(rng);
        let scatter = f64::from(rng.random_bool(0.75)) * rng.random_range(0.0..1.0);
        let bow = f64::from(rng.random_bool(1.0 / 3.0)) * rng.random_range(0.0..60.0);
        let last = array.excitations.len() as f64 - 1.0;
        for (n, excitation) in array.excitations.iter_mut().enumerate() {
            let phase = 10.0 * scatter * normal(rng) + bow * (2.0 * n as f64 / last - 1.0).powi(2);
            let amplitude = 10f64.powf(scatter * normal(rng) / 20.0);
            *excitation *= Complex64::from_polar(amplitude, phase.to_radians());
        }
        array
    }

    pub fn field(&self, angle: f64) -> Complex64 {
        let (sin, cos) = angle.to_radians().sin_cos();
        let turn = Complex64::cis(TAU * self.spacing * sin);
        let sum = (self.excitations.iter().rev()).fold(Complex64::ZERO, |sum, a| sum * turn + a);
        sum * cos.max(0.0).sqrt()
    }

    /// By the plain rule: the beam ends at the first minimum beyond each half-power point.
    pub fn truth(&self) -> Truth {
        let angle = |index: usize| index as f64 * DENSE_STEP - 90.0;
        let levels: Vec<f64> = (0..=(180.0 / DENSE_STEP) as usize)
            .map(|index| 10.0 * self.field(angle(index)).norm_sqr().log10())
            .collect();
        let top = (0..levels.len()).max_by(|a, b| levels[*a].total_cmp(&levels[*b]));
        let top = top.unwrap();
        let (peak, half) = (levels[top], levels[top] - 10.0 * LOG10_2);
        let (mut width, mut lobe) = (0.0, f64::MIN);
        let left: Vec<f64> = levels[..=top].iter().rev().copied().collect();
        for side in [&left, &levels[top..]] {
            let below = side.iter().position(|level| *level < half).unwrap();
            let back = (half - side[below]) / (side[below - 1] - side[below]);
            width += DENSE_STEP * (below as f64 - back);
            let beyond = side[below..]
                .windows(2)
                .skip_while(|pair| pair[1] < pair[0]);
            lobe = beyond.fold(lobe, |lobe, pair| lobe.max(pair[1]));
        }
        Truth {
            beam: angle(top),
            peak,
            width,
            side_lobes: lobe - peak,
        }
    }

    /// The angles and levels of a cut from −90° to 90°, which starts anywhere in its first step.
    pub fn record(&self, range: Range, peak: f64, rng: &mut ChaCha8Rng) -> (Vec<f64>, Vec<f64>) {
        let start = rng.random_range(0.0..range.step) - 90.0;
        let angles = (0..).map(|index| start + f64::from(index) * range.step);
        let hiss = 10f64.powf((peak + range.floor) / 20.0) / 2f64.sqrt();
        let sample = |angle: f64| {
            let field = self.field(angle) + hiss * Complex64::new(normal(rng), normal(rng));
            (
                angle,
                20.0 * field.norm().log10() + range.noise * normal(rng),
            )
        };
        angles.take_while(|angle| *angle < 90.0).map(sample).unzip()
    }
}

impl Range {
    /// Steps from 0.5° to 0.6 of `width`, up to 0.3 dB of noise, and a floor 45 to 70 dB down.
    pub fn random(width: f64, rng: &mut ChaCha8Rng) -> Self {
        Self {
            step: rng.random_range(0.5..0.6 * width),
            noise: rng.random_range(0.0..0.3),
            floor: rng.random_range(-70.0..-45.0),
        }
    }

    pub fn clean(step: f64) -> Self {
        Self {
            step,
            noise: 0.0,
            floor: f64::NEG_INFINITY,
        }
    }
}
