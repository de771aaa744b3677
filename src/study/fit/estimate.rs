//! What a solved problem says of each quantity, and how surely.

use faer::{Col, Mat};

use super::launch::Launch;
use super::prior::{Family, Prior};
use super::search::Problem;
use super::tangent::STEP;
use super::{Unknown, Values};

/// Estimates that correlate more than this cannot be told apart.
const INSEPARABLE: f64 = 0.95;

/// Something that a fit reports. Ports count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Unknown(Unknown),
    /// The standard deviation of the slots' own errors.
    SlotScatter,
    /// The size of a launch's reflection at the centre frequency.
    Reflection(usize),
    /// The susceptance that a launch shows the board's edge there, times 50 Ω.
    Susceptance(usize),
}

/// One quantity, as the data have it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    pub subject: Subject,
    pub value: f64,
    pub sigma: f64,
    /// Whether the data have at least halved the prior's width.
    pub is_measured: bool,
}

/// A solved problem with the covariance of its unknowns, each in its prior's widths.
pub(super) struct Posterior<'a> {
    problem: &'a Problem<'a>,
    covariance: Mat<f64>,
}

impl<'a> Posterior<'a> {
    pub fn new(problem: &'a Problem) -> Option<Self> {
        Some(Self {
            problem,
            covariance: problem.covariance()?,
        })
    }

    /// The estimate of a `function` of the unknowns, to first order.
    fn estimate(&self, subject: Subject, function: impl Fn(&Values) -> f64) -> Estimate {
        let Problem { priors, values, .. } = self.problem;
        let value = function(values);
        let gradient = Col::from_fn(priors.len(), |index| {
            let Prior { unknown, width, .. } = priors[index];
            (function(&values.moved(unknown, STEP * width)) - value) / STEP
        });
        let variance: f64 = gradient.transpose() * (&self.covariance * &gradient);
        Estimate {
            subject,
            value,
            sigma: variance.sqrt(),
            is_measured: variance.sqrt() < 0.5 * gradient.norm_l2(),
        }
    }

    pub fn of(&self, unknown: Unknown) -> Estimate {
        self.estimate(Subject::Unknown(unknown), |values| values.get(unknown))
    }

    /// All that is worth reporting. Single taps and single slots' errors are not.
    pub fn estimates(&self) -> Vec<Estimate> {
        let Problem { model, priors, .. } = self.problem;
        let unknowns = || priors.iter().map(|prior| prior.unknown);
        let is_tap = |unknown| matches!(unknown, Unknown::Reflection(_) | Unknown::Directivity(_));
        let mut estimates: Vec<Estimate> = unknowns()
            .filter(|unknown| !is_tap(*unknown) && !unknown.is_of_a_slot())
            .map(|unknown| self.of(unknown))
            .collect();
        let slot_errors = self.problem.families.get(&Family::SlotErrors);
        estimates.extend(slot_errors.map(|level| Estimate {
            subject: Subject::SlotScatter,
            value: level.variance.sqrt(),
            sigma: level.uncertainty(),
            is_measured: level.is_measured(),
        }));
        let has_launches = unknowns().any(is_tap);
        for port in (0..model.drawing.guide.ports()).filter(|_| has_launches) {
            let reflection = |values: &Values| {
                Launch::pair(values, model.drawing)[port].reflection(model.drawing.centre_frequency)
            };
            let admittance =
                |values: &Values| (1.0 - reflection(values)) / (1.0 + reflection(values));
            estimates.extend([
                self.estimate(Subject::Reflection(port), |values| {
                    reflection(values).norm()
                }),
                self.estimate(Subject::Susceptance(port), |values| admittance(values).im),
            ]);
        }
        estimates
    }

    /// The pairs of the board's errors and losses that the data cannot separate, with their correlation.
    pub fn inseparable(&self) -> Vec<(Unknown, Unknown, f64)> {
        let (priors, covariance) = (&self.problem.priors, &self.covariance);
        let is_physical = |index: &usize| {
            matches!(
                priors[*index].unknown,
                Unknown::Error(_) | Unknown::Loss | Unknown::ConnectorLoss
            )
        };
        let physical = || (0..priors.len()).filter(is_physical);
        let pairs =
            physical().flat_map(|i| physical().filter(move |j| *j > i).map(move |j| (i, j)));
        let correlated = pairs.map(|(i, j)| {
            let spreads = (covariance[(i, i)] * covariance[(j, j)]).sqrt();
            (
                priors[i].unknown,
                priors[j].unknown,
                covariance[(i, j)] / spreads,
            )
        });
        correlated
            .filter(|pair| pair.2.abs() > INSEPARABLE)
            .collect()
    }
}
