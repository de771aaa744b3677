//! How far a dataset lies from the prediction, over all the frequencies that both have.

use super::{Comparison, Kind, Quantity, Source, Spot};

/// How far below their peaks, in dB, two patterns are compared.
pub(crate) const PATTERN_FLOOR: f64 = -20.0;

/// What is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Figure(Quantity),
    /// An S-parameter as a linear magnitude, in which a null counts for little.
    Magnitude(Quantity),
    /// The co-polar levels, raised to [`PATTERN_FLOOR`], wherever either is above it.
    Pattern,
}

impl Measure {
    /// Its name in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Figure(quantity) => quantity.key(),
            Self::Magnitude(Quantity::S11) => "s11_magnitude",
            Self::Magnitude(_) => "s21_magnitude",
            Self::Pattern => "pattern_db",
        }
    }

    /// The difference that counts as one where unlike measures are ranked, if this one is.
    fn yardstick(self) -> Option<f64> {
        match self {
            Self::Magnitude(_) | Self::Figure(Quantity::Efficiency) => Some(0.1),
            Self::Figure(Quantity::SideLobes) => Some(2.5),
            Self::Figure(
                Quantity::Beam | Quantity::Beamwidth | Quantity::Gain | Quantity::Directivity,
            ) => Some(0.5),
            _ => None,
        }
    }
}

/// A dataset's value beside the predicted one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub spot: Spot,
    pub value: f64,
    pub predicted: f64,
}

impl Pair {
    pub fn difference(&self) -> f64 {
        self.value - self.predicted
    }
}

/// One measure of one dataset against the prediction.
#[derive(Debug)]
pub(crate) struct Agreement<'a> {
    pub source: &'a Source,
    pub measure: Measure,
    /// How many values were compared.
    pub count: usize,
    pub rms: f64,
    pub worst: Pair,
}

impl<'a> Agreement<'a> {
    /// Every measure that a dataset shares with the prediction, by dataset.
    pub fn all(comparison: &'a Comparison) -> Vec<Self> {
        let measures = [Quantity::S11, Quantity::S21]
            .map(Measure::Magnitude)
            .into_iter()
            .chain(Quantity::ALL.map(Measure::Figure))
            .chain([Measure::Pattern]);
        let of_source = |source| {
            let measures = measures.clone();
            measures.filter_map(move |measure| Self::new(source, measure, &comparison.predicted))
        };
        comparison.datasets.iter().flat_map(of_source).collect()
    }

    /// The one of `all` that is furthest off by its yardstick, leaving out synthetic data.
    pub fn largest(all: &[Self]) -> Option<&Self> {
        let real = all.iter().filter(|own| own.source.kind != Kind::Synthetic);
        let ranked = real
            .filter_map(|own| Some((own.worst.difference().abs() / own.measure.yardstick()?, own)));
        Some(ranked.max_by(|a, b| a.0.total_cmp(&b.0))?.1)
    }

    fn new(source: &'a Source, measure: Measure, predicted: &Source) -> Option<Self> {
        let pairs = match measure {
            Measure::Figure(quantity) => figures(source, predicted, quantity, |value| value),
            Measure::Magnitude(quantity) => {
                figures(source, predicted, quantity, |db| 10f64.powf(db / 20.0))
            }
            Measure::Pattern => levels(source, predicted),
        };
        let size = |pair: &Pair| pair.difference().abs();
        let worst = *pairs.iter().max_by(|a, b| size(a).total_cmp(&size(b)))?;
        let squares: f64 = pairs.iter().map(|pair| size(pair).powi(2)).sum();
        Some(Self {
            source,
            measure,
            count: pairs.len(),
            rms: (squares / pairs.len() as f64).sqrt(),
            worst,
        })
    }
}

fn figures(
    source: &Source,
    predicted: &Source,
    quantity: Quantity,
    convert: fn(f64) -> f64,
) -> Vec<Pair> {
    let pair = |(spot, value): (Spot, Option<f64>)| {
        Some(Pair {
            spot,
            value: convert(value?),
            predicted: convert(predicted.value(quantity, spot)?),
        })
    };
    source.curve(quantity).filter_map(pair).collect()
}

fn levels(source: &Source, predicted: &Source) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (&spot, cut) in &source.cuts {
        let Some(expected) = predicted.cuts.get(&spot) else {
            continue;
        };
        let samples = cut.angles.iter().zip(&cut.co);
        pairs.extend(samples.filter_map(|(&angle, &level)| {
            let other = expected.level_at(angle)?;
            (level.is_finite() && level.max(other) > PATTERN_FLOOR).then(|| Pair {
                spot,
                value: level.max(PATTERN_FLOOR),
                predicted: other.max(PATTERN_FLOOR),
            })
        }));
    }
    pairs
}
