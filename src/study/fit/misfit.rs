//! What a fit leaves unexplained, and how that counts.

use super::Fitting;
use super::data::{Group, Observed};
use super::model::{Model, Solved, Values};

/// A misfit counts beyond this many times the noise, whose own estimate is not exact.
const NOISE_ALLOWANCE: f64 = 1.25;

/// How near the model comes to one group of data.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Misfit {
    pub name: String,
    /// The root-mean-square of the noise and of the residuals, for each real number.
    pub noise: f64,
    pub residual: f64,
    /// What noise does not explain, in the worst quarter of the group.
    pub excess: f64,
    /// The most of that which a fit may leave.
    pub allowed: f64,
}

pub(super) fn rms(values: &[f64]) -> f64 {
    (values.iter().map(|value| value * value).sum::<f64>() / values.len() as f64).sqrt()
}

fn beyond_noise(residual: f64, noise: f64) -> f64 {
    (residual.powi(2) - (NOISE_ALLOWANCE * noise).powi(2))
        .max(0.0)
        .sqrt()
}

/// The standard deviation to weigh a group by. A systematic misfit does not average away as noise
/// does, so it counts as if the group had only about ten independent numbers.
pub(super) fn weight(group: &Group, misfits: &[f64]) -> f64 {
    let residual = rms(misfits);
    let systematic =
        beyond_noise(residual, group.noise) * (misfits.len() as f64 / 10.0).max(1.0).sqrt();
    residual.max(group.noise / 3.0).hypot(systematic)
}

impl Fitting<'_> {
    /// How near `values` bring the model to each group.
    pub(super) fn misfits(&self, model: &Model, solved: &Solved, values: &Values) -> Vec<Misfit> {
        let judge = |(group, misfits): (&Group, Vec<f64>)| {
            let worst = misfits
                .windows(misfits.len().div_ceil(4))
                .map(rms)
                .fold(0.0, f64::max);
            Misfit {
                name: group.name.clone(),
                noise: group.noise,
                residual: rms(&misfits),
                excess: beyond_noise(worst, 1.2 * group.noise),
                allowed: self.allowed
                    * match group.observed {
                        Observed::Trace(_) => 1.0,
                        // A chamber's reflections and a board's edges are not in the model.
                        Observed::Scan(_) => 3.0,
                        Observed::Line(_) => 0.2,
                    },
            }
        };
        model
            .data
            .groups
            .iter()
            .zip(model.misfits(solved, values))
            .map(judge)
            .collect()
    }
}
