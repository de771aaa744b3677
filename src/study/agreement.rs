//! How far a dataset lies from the prediction, or without one from the simulation, over all
//! the frequencies that both have.

use super::{Comparison, Kind, PATTERN_FLOOR, Quantity, Rank, Source, Spot};

/// A normalised difference below this is no disagreement.
const NEGLIGIBLE: f64 = 0.01;

/// What is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Figure(Quantity),
    /// An S-parameter as a linear magnitude, in which a null counts for little.
    Magnitude(Quantity),
    /// The co-polar levels, raised to [`PATTERN_FLOOR`], wherever either is above it.
    Pattern(Rank),
}

impl Measure {
    /// Its name in JSON.
    pub fn key(self, comparison: &Comparison) -> &'static str {
        match self {
            Self::Figure(quantity) => comparison.key(quantity),
            Self::Magnitude(Quantity::S11) => "s11_magnitude",
            Self::Magnitude(_) => "s21_magnitude",
            Self::Pattern(Rank::Second) if comparison.predicted.is_some() => "e_plane_pattern_db",
            Self::Pattern(_) => "pattern_db",
        }
    }

    /// The plane that it is taken in, if any.
    pub fn rank(self) -> Option<Rank> {
        match self {
            Self::Figure(quantity) => quantity.rank(),
            Self::Magnitude(_) => None,
            Self::Pattern(rank) => Some(rank),
        }
    }

    /// The difference that counts as one where unlike measures are ranked, if this one is. An angle's
    /// grows with the `beamwidth` of its plane, since a broad beam has no sharp direction or edge.
    fn normalising_scale(self, beamwidth: Option<f64>) -> Option<f64> {
        let quantity = match self {
            Self::Magnitude(_) => return Some(0.1),
            Self::Figure(quantity) => quantity.in_first_plane(),
            Self::Pattern(_) => return None,
        };
        match quantity {
            Quantity::Efficiency => Some(0.1),
            Quantity::SideLobes => Some(2.5),
            Quantity::Gain | Quantity::Directivity => Some(0.5),
            Quantity::Beam | Quantity::Beamwidth => {
                Some((beamwidth.unwrap_or(0.0) / 10.0).max(0.5))
            }
            _ => None,
        }
    }
}

/// A dataset's value beside the one that it is held against.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub spot: Spot,
    pub value: f64,
    pub expected: f64,
    pub difference: f64,
}

/// One measure of one dataset against [`Comparison::reference`].
#[derive(Debug)]
pub(crate) struct Agreement<'a> {
    pub source: &'a Source,
    pub measure: Measure,
    /// How many values were compared.
    pub count: usize,
    pub rms: f64,
    pub worst: Pair,
    /// The worst normalised difference, if the measure is ranked.
    size: Option<f64>,
}

impl<'a> Agreement<'a> {
    /// Every measure that a dataset shares with the reference, by dataset.
    pub fn all(comparison: &'a Comparison) -> Vec<Self> {
        let Some(reference) = comparison.reference() else {
            return Vec::new();
        };
        let measures = [Quantity::S11, Quantity::S21]
            .map(Measure::Magnitude)
            .into_iter()
            .chain(Quantity::ALL.map(Measure::Figure))
            .chain([Measure::Figure(Quantity::RadiationEfficiency)])
            .chain(Rank::BOTH.map(Measure::Pattern));
        let of_source = |source| {
            let measures = measures.clone();
            measures.filter_map(move |measure| Self::new([source, reference], measure))
        };
        let others = comparison.datasets.iter();
        let others = others.filter(|source| !std::ptr::eq(*source, reference));
        others.flat_map(of_source).collect()
    }

    /// The one of `all` with the largest normalised difference, leaving out synthetic data.
    pub fn largest(all: &[Self]) -> Option<&Self> {
        let real = all.iter().filter(|own| own.source.kind != Kind::Synthetic);
        let ranked =
            real.filter_map(|own| Some((own.size.filter(|size| *size > NEGLIGIBLE)?, own)));
        Some(ranked.max_by(|a, b| a.0.total_cmp(&b.0))?.1)
    }

    fn new(sources: [&'a Source; 2], measure: Measure) -> Option<Self> {
        let is_lent = sources[0].has_external_directivity && sources[1].kind == Kind::Simulated;
        let pairs = match measure {
            Measure::Figure(Quantity::Directivity) if is_lent => return None,
            Measure::Figure(quantity) => figures(sources, quantity, |value| value),
            Measure::Magnitude(quantity) => figures(sources, quantity, |db| 10f64.powf(db / 20.0)),
            Measure::Pattern(rank) => levels(sources, rank),
        };
        let size = |pair: &Pair| pair.difference.abs();
        let worst = *pairs.iter().max_by(|a, b| size(a).total_cmp(&size(b)))?;
        let squares: f64 = pairs.iter().map(|pair| size(pair).powi(2)).sum();
        let [source, reference] = sources;
        let beamwidth = measure.rank().and_then(|rank| {
            let [_, width, ..] = Quantity::of_plane(rank);
            reference.value_near(width, worst.spot)
        });
        Some(Self {
            source,
            measure,
            count: pairs.len(),
            rms: (squares / pairs.len() as f64).sqrt(),
            worst,
            size: measure
                .normalising_scale(beamwidth)
                .map(|one| size(&worst) / one),
        })
    }
}

fn figures(
    [source, reference]: [&Source; 2],
    quantity: Quantity,
    convert: fn(f64) -> f64,
) -> Vec<Pair> {
    let pair = |(spot, value): (Spot, Option<f64>)| {
        let (value, expected) = (
            convert(value?),
            convert(reference.value_near(quantity, spot)?),
        );
        Some(Pair {
            spot,
            value,
            expected,
            difference: quantity.difference(value, expected),
        })
    };
    source.curve(quantity).filter_map(pair).collect()
}

fn levels([source, reference]: [&Source; 2], rank: Rank) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (&spot, cut) in &source.cuts[rank as usize] {
        let Some((_, expected)) = reference.cut_near(rank, spot) else {
            continue;
        };
        let samples = cut.angles.iter().zip(&cut.co);
        pairs.extend(samples.filter_map(|(&angle, &level)| {
            let other = expected.level_within_scan(angle)?;
            let [value, expected] = [level, other].map(|db| db.max(PATTERN_FLOOR));
            (level.is_finite() && level.max(other) > PATTERN_FLOOR).then_some(Pair {
                spot,
                value,
                expected,
                difference: value - expected,
            })
        }));
    }
    pairs
}
