//! The prediction and each dataset, held against the project's limits.

use super::{Comparison, Kind, Quantity, Source, Spot};
use crate::antenna::{Antenna, Criterion, Specification, Verdict};
use crate::solver::{Assessment, Options, SolverError};
use crate::units::db_to_power;

/// How far from the centre frequency, as a share of it, a sweep's sample may stand for it.
const NEAR: f64 = 0.005;

/// How one limit, one source or the whole antenna fares, from the best to the worst that counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    NotTested,
    Pass,
    Fail,
}

impl Status {
    pub const fn word(self) -> &'static str {
        match self {
            Self::NotTested => "not tested",
            Self::Pass => "pass",
            Self::Fail => "fail",
        }
    }
}

/// One limit held against one source.
#[derive(Debug)]
pub(crate) struct Check {
    pub criterion: Criterion,
    pub bound: f64,
    /// The worst value, unless the source has no data for this limit.
    pub worst: Option<Verdict>,
    /// The first and last frequencies tested, where they fall short of the limit's band.
    pub only: Option<(f64, f64)>,
    /// Whether the margin is smaller than the value's expanded uncertainty.
    pub is_marginal: bool,
}

impl Check {
    pub fn status(&self) -> Status {
        match self.worst {
            None => Status::NotTested,
            Some(worst) if worst.is_met() => Status::Pass,
            Some(_) => Status::Fail,
        }
    }
}

/// One source held against every limit.
#[derive(Debug)]
pub(crate) struct Judged<'a> {
    pub source: &'a Source,
    pub checks: Vec<Check>,
}

impl Judged<'_> {
    /// Whether it counts toward the verdict. Another solver's data and made-up data do not.
    pub fn decides(&self) -> bool {
        matches!(self.source.kind, Kind::Predicted | Kind::Measured)
    }

    pub fn status(&self) -> Status {
        let standings = self.checks.iter().map(Check::status);
        standings.max().unwrap_or(Status::NotTested)
    }
}

/// Every source held against the limits.
#[derive(Debug)]
pub(crate) struct Judgement<'a> {
    pub limits: &'a Specification,
    /// The prediction and then the datasets; none if there are no limits.
    pub sources: Vec<Judged<'a>>,
}

impl<'a> Judgement<'a> {
    pub fn new(
        comparison: &'a Comparison,
        antenna: &Antenna,
        limits: &'a Specification,
        options: &Options,
    ) -> Result<Self, SolverError> {
        let mut sources = Vec::new();
        if let (Some(prediction), [_, ..]) = (&comparison.predicted, &limits.bounds[..]) {
            let verdicts = Assessment::new(antenna, limits, options)?.verdicts;
            let predicted = verdicts.into_iter().map(|worst| Check {
                criterion: worst.criterion,
                bound: worst.bound,
                worst: Some(worst),
                only: None,
                is_marginal: false,
            });
            sources.push(Judged {
                source: prediction,
                checks: predicted.collect(),
            });
            sources.extend(comparison.datasets.iter().map(|source| {
                let check = |&bound| check(source, bound, limits, antenna);
                let checks = limits.bounds.iter().map(check).collect();
                Judged { source, checks }
            }));
        }
        Ok(Self { limits, sources })
    }

    /// The sources that count toward the verdict.
    pub fn deciding(&self) -> impl Iterator<Item = &Judged<'a>> {
        self.sources.iter().filter(|judged| judged.decides())
    }

    /// The verdict, unless there are no limits.
    pub fn status(&self) -> Option<Status> {
        self.deciding().map(Judged::status).max()
    }
}

/// The figure that `criterion` bounds, at each frequency where `source` gives it.
fn samples(source: &Source, criterion: Criterion, antenna: &Antenna) -> Vec<(f64, f64)> {
    let quantity = match criterion {
        Criterion::SideLobes => Quantity::SideLobes,
        Criterion::S11 | Criterion::AcceptedPower => Quantity::S11,
        Criterion::Beam => Quantity::Beam,
        Criterion::Gain => Quantity::Gain,
        Criterion::Beamwidth => Quantity::Beamwidth,
        Criterion::LoadPower => Quantity::S21,
    };
    let load = |spot| match antenna.guide.short {
        Some(_) => Some(0.0),
        None => source.value(Quantity::S21, spot).map(db_to_power),
    };
    let sample = |(spot, value): (Spot, Option<f64>)| {
        let value = match criterion {
            Criterion::LoadPower => db_to_power(value?),
            Criterion::AcceptedPower => 1.0 - db_to_power(value?) - load(spot)?,
            _ => value?,
        };
        Some((spot.hertz(), value))
    };
    source.curve(quantity).filter_map(sample).collect()
}

fn check(
    source: &Source,
    (criterion, bound): (Criterion, f64),
    limits: &Specification,
    antenna: &Antenna,
) -> Check {
    let rounded = |hertz| Spot::new(hertz).hertz();
    let mut samples = samples(source, criterion, antenna);
    let mut only = None;
    if let Some((low, high)) = limits.band.filter(|_| criterion != Criterion::Beam) {
        let (low, high) = (rounded(low), rounded(high));
        let is_covered = samples.first().is_some_and(|first| first.0 <= low)
            && samples.last().is_some_and(|last| last.0 >= high);
        samples.retain(|sample| (low..=high).contains(&sample.0));
        let ends = samples.first().zip(samples.last());
        only = ends
            .map(|(first, last)| (first.0, last.0))
            .filter(|(first, last)| !is_covered || first == last);
    } else {
        let centre = rounded(antenna.centre_frequency);
        let reach = match criterion {
            Criterion::S11 | Criterion::LoadPower | Criterion::AcceptedPower => NEAR * centre,
            _ => 0.0,
        };
        let distance = |sample: &(f64, f64)| (sample.0 - centre).abs();
        samples.retain(|sample| distance(sample) <= reach);
        samples.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        samples.truncate(1);
    }
    let verdicts = samples.into_iter().map(|(frequency, value)| Verdict {
        criterion,
        bound,
        value: Some(value),
        frequency,
        margin: limits.margin(criterion, bound, value),
    });
    let worst = verdicts.min_by(|a, b| a.margin.total_cmp(&b.margin));
    let is_marginal = criterion == Criterion::Gain
        && worst.is_some_and(|worst| {
            let uncertainty = source.uncertainty(Quantity::Gain, Spot::new(worst.frequency));
            uncertainty.is_some_and(|reach| worst.margin.abs() < reach)
        });
    Check {
        criterion,
        bound,
        worst,
        only,
        is_marginal,
    }
}
