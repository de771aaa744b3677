//! A fit in plain words.

use super::{Estimate, Fit, Unknown, Values};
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

/// One estimate as it is reported: absolute for the laminate, and otherwise as an error.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reading {
    /// In JSON, with its unit.
    pub key: String,
    pub name: String,
    pub unit: &'static str,
    pub value: f64,
    pub sigma: f64,
    /// Whether it belongs to the measurement rather than to the board.
    pub is_nuisance: bool,
    pub is_measured: bool,
}

impl Reading {
    fn of(estimate: &Estimate, drawing: &Antenna) -> Self {
        let ((key, name), (unit, scale)) = (names(estimate.unknown), unit(estimate.unknown));
        let base = match estimate.unknown {
            Unknown::Error(Cause::Permittivity) => drawing.laminate.permittivity,
            Unknown::Loss => drawing.laminate.loss_tangent,
            _ => 0.0,
        };
        Self {
            key: if unit.is_empty() {
                key
            } else {
                format!("{key}_{}", unit.to_lowercase())
            },
            name,
            unit: match unit {
                "um" => "µm",
                "deg" => "°",
                other => other,
            },
            value: base + estimate.value * scale,
            sigma: estimate.sigma * scale,
            is_nuisance: !matches!(estimate.unknown, Unknown::Error(_) | Unknown::Loss),
            is_measured: estimate.is_measured,
        }
    }

    /// The value and its standard deviation, to the second digit of that.
    pub fn show(&self) -> String {
        let decimals = (1.0 - self.sigma.log10().floor()).clamp(0.0, 6.0) as usize;
        // Adding zero clears the sign of a value that rounds to none.
        let scale = 10f64.powi(decimals as i32);
        let value = (self.value * scale).round() / scale + 0.0;
        format!(
            "{:.decimals$} ± {:.decimals$} {}",
            value, self.sigma, self.unit
        )
        .trim_end()
        .to_owned()
    }
}

/// The key, before its unit, and the name of `unknown`.
fn names(unknown: Unknown) -> (String, String) {
    let both = |key: &str, name: &str| (key.to_owned(), name.to_owned());
    match unknown {
        Unknown::Error(cause) => both(cause.key(), cause.name()),
        Unknown::Loss => both("loss_tangent", "loss tangent"),
        Unknown::FeedWidth => both("feed_width", "feed width"),
        Unknown::TaperWidth => both("taper_width", "taper width"),
        Unknown::TaperLength => both("taper_length", "taper length"),
        Unknown::FeedLength => both("feed_length", "feed length"),
        Unknown::Delay(port) => (
            format!("delay_{}", port + 1),
            format!("delay at port {}", port + 1),
        ),
        Unknown::Mismatch(port) => (
            format!("susceptance_{}", port + 1),
            format!("susceptance at port {}", port + 1),
        ),
        Unknown::ConnectorLoss => both("connector_loss", "loss per connector"),
        Unknown::Pointing => both("pointing", "turntable's zero"),
        Unknown::Refinement => both("refinement", "share of a finer discretisation"),
    }
}

fn unit(unknown: Unknown) -> (&'static str, f64) {
    match unknown {
        Unknown::Error(cause) => cause.unit(),
        Unknown::FeedWidth | Unknown::TaperWidth | Unknown::TaperLength => ("um", 1e6),
        Unknown::FeedLength => ("mm", 1e3),
        Unknown::Delay(_) => ("ps", 1e12),
        Unknown::ConnectorLoss => ("dB", 1.0),
        Unknown::Pointing => ("deg", 1.0),
        Unknown::Loss | Unknown::Mismatch(_) | Unknown::Refinement => ("", 1.0),
    }
}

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
        if fit.fits {
            sentences.extend(findings(&fit, drawing, options, scatter));
            sentences.extend(fit.inseparable.iter().map(|&(first, second, correlation)| {
                format!(
                    "The data cannot separate the {} from the {} (correlation {}): only their joint effect is known well.",
                    names(first).1, names(second).1, format_trimmed(correlation, 3)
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
                .find(|(estimate, _)| estimate.unknown == unknown)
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
    let Some(worst) = worst.filter(|worst| worst.excess > 0.0 || !fit.fits) else {
        return "The model explains the data to within their noise.".to_owned();
    };
    let left = format!(
        "{} is left {:.3} off beyond its noise",
        worst.name, worst.excess
    );
    let causes = "Check that the data are of this antenna, with the feed as port 1; look for a damaged \
                  slot or connector; and use `fit --bare` for data that are referred to the outer slots.";
    if fit.fits {
        format!(
            "The model explains the data roughly: {left}. The uncertainties are widened for that."
        )
    } else if worst.excess > worst.allowed {
        format!(
            "The model does not fit: {left}, where {} is allowed. {causes}",
            format_trimmed(worst.allowed, 4)
        )
    } else {
        format!("The model does not fit: it would need errors that no shop makes. {causes}")
    }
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
        Some((criterion.harm(after - before), words))
    };
    let finding = |estimate: &Estimate| {
        let Estimate {
            unknown,
            value,
            sigma,
            ..
        } = *estimate;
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
        let alone = solve(&Values(vec![(unknown, value)]))?;
        let effects = JUDGED
            .into_iter()
            .filter_map(|criterion| moves(&alone, criterion));
        let (harm, effect) = effects.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((harm, format!("{what}. Alone, that takes the {effect}.")))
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
