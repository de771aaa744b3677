//! What a fit leaves unexplained, and how that counts.

use super::data::{Group, Observed};
use super::estimate::{Estimate, Subject};
use super::noise::{beyond_noise, rms};
use super::prior::Prior;
use super::search::{BOUND_SIGMAS, Problem};
use super::{Fitting, Unknown};
use crate::antenna::Cause;
use crate::study::Dataset;

/// The slots' own errors may be this many times what is usual. Larger ones make another table.
const MOST_SLOT_ERROR: f64 = 3.5;
/// The most that a launch may reflect at the centre frequency: −6 dB.
const MOST_REFLECTION: f64 = 0.5;
/// The slots' spacing is another if it is off by this share, and by this many standard deviations.
const MOST_SHRINKAGE: f64 = 0.005;
const SIGNIFICANT_SIGMAS: f64 = 3.5;

/// Why the model does not explain the data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rejection {
    /// It stays further from some group than is allowed.
    Misfit,
    /// Its slots would each have to be off by this standard deviation, in metres.
    SlotErrors { needed: f64, allowed: f64 },
    /// The launch at this port, from 0, would have to reflect this much.
    Launch { port: usize, reflection: f64 },
    /// Its slots would have to lie closer together by this share.
    Spacing(f64),
    /// One of the board's errors has gone as far as it may.
    Implausible,
}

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

impl Fitting<'_> {
    /// How near `problem` has come to each group. Ripple counts as misfit.
    pub(super) fn misfits(&self, problem: &Problem) -> Vec<Misfit> {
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
        let groups = problem.model.data.groups.iter();
        groups
            .zip(problem.misfits(&problem.values))
            .map(judge)
            .collect()
    }

    /// The first reason to refuse what `problem` has come to, if there is one.
    pub(super) fn rejection(
        &self,
        problem: &Problem,
        misfits: &[Misfit],
        estimates: &[Estimate],
        shrinkage: &Estimate,
    ) -> Option<Rejection> {
        if !misfits.iter().all(|misfit| misfit.excess <= misfit.allowed) {
            return Some(Rejection::Misfit);
        }
        // Whoever allows more misfit allows it of the slots and their spacing too.
        let leniency = (self.allowed / Dataset::USUAL_MISFIT).max(1.0);
        let allowed = MOST_SLOT_ERROR * leniency * self.usual_slot_error();
        let too_large = |&Estimate { subject, value, .. }: &Estimate| match subject {
            Subject::SlotScatter if value > allowed => Some(Rejection::SlotErrors {
                needed: value,
                allowed,
            }),
            Subject::Reflection(port) if value > MOST_REFLECTION => Some(Rejection::Launch {
                port,
                reflection: value,
            }),
            _ => None,
        };
        let is_implausible = |prior: &Prior| match prior.unknown {
            Unknown::Error(Cause::Copper | Cause::Substrate) => false,
            Unknown::Error(_) | Unknown::Loss => {
                (problem.values.get(prior.unknown) - prior.mean).abs()
                    >= 0.99 * BOUND_SIGMAS * prior.width
            }
            _ => false,
        };
        let implausible = problem.priors.iter().any(is_implausible);
        let is_respaced = shrinkage.value.abs()
            > (SIGNIFICANT_SIGMAS * shrinkage.sigma).max(MOST_SHRINKAGE * leniency);
        let rejections = [
            is_respaced.then_some(Rejection::Spacing(shrinkage.value)),
            estimates.iter().find_map(too_large),
            implausible.then_some(Rejection::Implausible),
        ];
        rejections.into_iter().flatten().next()
    }
}
