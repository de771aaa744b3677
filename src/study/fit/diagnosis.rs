//! A fit in plain words.

use super::estimate::{Estimate, Subject};
use super::misfit::Rejection;
use super::reading::{Reading, name};
use super::{Fit, Unknown, Values};
use crate::antenna::{Antenna, Cause, Criterion, Scatter};
use crate::solver::{Options, Performance};
use crate::units::format_trimmed;

/// The figures that errors are judged by.
const JUDGED: [Criterion; 4] = [
    Criterion::SideLobes,
    Criterion::Gain,
    Criterion::S11,
    Criterion::Beam,
];

const MODEL_LIMIT: &str = "The uncertainties take the model as exact. Its resonances agree with full-wave runs to \
                           0.3%, and an error of that size would show as an etch bias of 0.15% of a slot's length.";

/// What an error of `size` means.
fn describe(cause: Cause, size: f64) -> String {
    let shown = cause.show(size.abs());
    let word = |more: &'static str, less: &'static str| if size > 0.0 { more } else { less };
    match cause {
        Cause::EtchBias => format!(
            "The copper is {} by {shown} an edge, so the slots are too {}",
            word("over-etched", "under-etched"),
            word("large", "small")
        ),
        Cause::Registration => format!(
            "The slots lie {shown} toward {}y of their place between the vias",
            word("+", "−")
        ),
        Cause::Drill => format!(
            "The vias are drilled {shown} {}",
            word("oversize", "undersize")
        ),
        _ => format!(
            "The {} is {shown} {} the project's",
            cause.name(),
            word("above", "below")
        ),
    }
}

/// A fit of one dataset, ready to be shown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Diagnosis {
    pub dataset: String,
    pub fit: Fit,
    /// None unless the model fits.
    pub readings: Vec<Reading>,
    /// The verdict first, and then the errors from the most harmful.
    pub sentences: Vec<String>,
}

impl Diagnosis {
    /// Puts `fit` of `dataset` into words. `scatter` says what the shop promised.
    pub fn new(
        dataset: &str,
        fit: Fit,
        drawing: &Antenna,
        options: &Options,
        scatter: &Scatter,
    ) -> Self {
        let mut sentences = vec![verdict(&fit)];
        let mut readings = Vec::new();
        if fit.fits() {
            sentences.extend(findings(&fit, drawing, options, scatter));
            sentences.extend(fit.inseparable.iter().map(|&(first, second, correlation)| {
                format!(
                    "The data cannot separate the {} from the {} (correlation {}): only their joint effect is known well.",
                    name(first), name(second), format_trimmed(correlation, 3)
                )
            }));
            readings = fit
                .estimates
                .iter()
                .map(|estimate| Reading::of(estimate, drawing))
                .collect();
            let unmeasured = readings
                .iter()
                .filter(|reading| !reading.is_nuisance && !reading.is_measured);
            let unmeasured: Vec<&str> = unmeasured.map(|reading| reading.name.as_str()).collect();
            if !unmeasured.is_empty() {
                sentences.push(format!(
                    "The data say little of these, which mostly rest on what was assumed: {}.",
                    unmeasured.join("; ")
                ));
            }
            sentences.push(MODEL_LIMIT.to_owned());
        }
        Self {
            dataset: dataset.to_owned(),
            fit,
            readings,
            sentences,
        }
    }

    /// The keys of each pair that the data cannot separate.
    pub fn inseparable(&self) -> Vec<[&str; 2]> {
        let key = |unknown: Unknown| {
            let mut pairs = self.fit.estimates.iter().zip(&self.readings);
            pairs
                .find(|(estimate, _)| estimate.subject == Subject::Unknown(unknown))
                .map(|(_, reading)| reading.key.as_str())
        };
        self.fit
            .inseparable
            .iter()
            .filter_map(|pair| Some([key(pair.0)?, key(pair.1)?]))
            .collect()
    }
}

fn verdict(fit: &Fit) -> String {
    let worst = fit
        .misfits
        .iter()
        .max_by(|a, b| (a.excess / a.allowed).total_cmp(&(b.excess / b.allowed)));
    let Some(worst) = worst.filter(|worst| worst.excess > 0.0 || !fit.fits()) else {
        return "The model explains the data to within their noise.".to_owned();
    };
    let left = format!(
        "{} is left {:.3} off beyond its noise",
        worst.name, worst.excess
    );
    let Some(rejection) = fit.rejection else {
        return format!(
            "The model explains the data roughly: {left}. The uncertainties are widened for that."
        );
    };
    let reason = match rejection {
        Rejection::Misfit => format!(
            "{left}, where {} is allowed",
            format_trimmed(worst.allowed, 4)
        ),
        Rejection::SlotErrors { needed, allowed } => format!(
            "it would need a random error of {} on each slot, where `tolerance.slot_error` allows {}",
            Cause::SlotError.show(needed),
            Cause::SlotError.show(allowed)
        ),
        Rejection::Launch { port, reflection } => format!(
            "the connector at port {} would have to reflect {:.0}% of the power",
            port + 1,
            100.0 * reflection.powi(2).min(1.0)
        ),
        Rejection::Spacing(shrinkage) => format!(
            "the slots seem to lie {:.1}% {} than they are drawn",
            100.0 * shrinkage.abs(),
            if shrinkage > 0.0 {
                "closer together"
            } else {
                "further apart"
            }
        ),
        Rejection::Implausible => "it would need errors that no shop makes".to_owned(),
    };
    format!(
        "The model does not fit: {reason}. Check that the data are of this antenna, with the feed as port 1; look for \
         a damaged slot or connector; and use `fit --bare` for data that are referred to the outer slots."
    )
}

/// A sentence for each error that stands clear of its uncertainty, and one for all together.
fn findings(fit: &Fit, drawing: &Antenna, options: &Options, scatter: &Scatter) -> Vec<String> {
    let solve = |values: &Values| {
        Performance::over(&values.build(drawing), &[drawing.centre_frequency], options)
            .ok()?
            .pop()
    };
    let (Some(nominal), Some(built)) = (solve(&Values::default()), solve(&fit.values)) else {
        return Vec::new();
    };
    let moves = |to: &Performance, criterion: Criterion| {
        let (before, after) = (nominal.value(criterion)?, to.value(criterion)?);
        let words = format!(
            "{} from {} to {}",
            criterion.name(),
            criterion.show(before),
            criterion.show(after)
        );
        Some((criterion.degradation(after - before), words))
    };
    let finding = |estimate: &Estimate| {
        let Estimate {
            subject: Subject::Unknown(unknown),
            value,
            sigma,
            ..
        } = *estimate
        else {
            return None;
        };
        let what = match unknown {
            _ if value.abs() <= 2.0 * sigma => return None,
            Unknown::Error(cause) => {
                let promised = scatter.reach() * scatter.sigmas[cause];
                let side = if value.abs() > promised {
                    "outside"
                } else {
                    "within"
                };
                format!(
                    "{}, {side} the tolerance of ±{}",
                    describe(cause, value),
                    cause.show(promised)
                )
            }
            Unknown::Loss => format!(
                "The guide's loss is that of a loss tangent of {:.4}",
                drawing.laminate.loss_tangent + value
            ),
            _ => return None,
        };
        let alone = solve(&Values::only(unknown, value))?;
        let effects = JUDGED
            .into_iter()
            .filter_map(|criterion| moves(&alone, criterion));
        let (degradation, effect) = effects.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((
            degradation,
            format!("{what}. Alone, that takes the {effect}."),
        ))
    };
    let mut found: Vec<(f64, String)> = fit.estimates.iter().filter_map(finding).collect();
    if found.is_empty() {
        return vec!["The board is as drawn, as far as these data can tell.".to_owned()];
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let all: Vec<String> = JUDGED
        .into_iter()
        .filter_map(|criterion| Some(moves(&built, criterion)?.1))
        .collect();
    let together = format!("Together, at the centre frequency: {}.", all.join("; "));
    found
        .into_iter()
        .map(|(_, sentence)| sentence)
        .chain([together])
        .collect()
}
