//! Axes: their range, and round ticks.

use crate::units::format_trimmed;

/// Values beyond this size lie off every axis, which keeps the arithmetic finite.
const LARGEST: f64 = 1e12;
/// The most intervals between ticks.
const MOST_INTERVALS: f64 = 8.0;

/// What an axis shows.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    /// The quantity with its unit.
    pub label: String,
    extent: Extent,
    step: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
enum Extent {
    /// The data's range widened to ticks, with its span held between two limits.
    Rounded { least: f64, most: f64 },
    /// Exactly this range.
    Fixed(f64, f64),
}

/// An axis fitted to data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale {
    pub low: f64,
    pub high: f64,
    step: f64,
}

impl Axis {
    /// An axis that covers the data and ends on ticks.
    pub fn new(label: impl Into<String>) -> Self {
        let extent = Extent::Rounded {
            least: 0.0,
            most: f64::INFINITY,
        };
        let label = label.into();
        Self {
            label,
            extent,
            step: None,
        }
    }

    /// Spans at least `least`, so that noise is not magnified, and reaches about `most` below the
    /// highest value at the furthest, so that a null does not flatten the rest.
    pub fn spanning(self, least: f64, most: f64) -> Self {
        let extent = Extent::Rounded { least, most };
        Self { extent, ..self }
    }

    /// Runs exactly from `low` to `high`, if that is a range.
    pub fn between(self, low: f64, high: f64) -> Self {
        if high - low > 1e-6 && low.abs().max(high.abs()) < LARGEST {
            let extent = Extent::Fixed(low, high);
            Self { extent, ..self }
        } else {
            self
        }
    }

    /// Puts the ticks `step` apart, for angles, whose round values are not decimal.
    pub fn ticked_every(self, step: f64) -> Self {
        let step = Some(step);
        Self { step, ..self }
    }

    /// The unit that ends the label, as it follows a number; or nothing.
    pub(super) fn unit(&self) -> String {
        let unit = self
            .label
            .strip_suffix(')')
            .and_then(|rest| rest.rsplit_once('('));
        match unit {
            None => String::new(),
            Some((_, "°")) => "°".to_owned(),
            Some((_, unit)) => format!(" {unit}"),
        }
    }

    pub(super) fn fit(&self, values: impl Iterator<Item = f64>) -> Scale {
        let (least, most) = match self.extent {
            Extent::Rounded { least, most } => (least, most),
            Extent::Fixed(low, high) => {
                let step = self.step.unwrap_or(tick_step(high - low));
                return Scale { low, high, step };
            }
        };
        let (low, high) = values
            .filter(|value| value.abs() < LARGEST)
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 1.0));
        let low = low.max(high - most);
        let is_point = high - low <= 1e-6 * high.abs().max(1.0);
        let least = if is_point {
            least.max(0.04 * high.abs().max(1.0))
        } else {
            least
        };
        let padding = (least - (high - low)).max(0.0) / 2.0;
        let (low, high) = (low - padding, high + padding);
        let step = self.step.unwrap_or(tick_step(high - low));
        Scale {
            low: (low / step + 1e-9).floor() * step,
            high: (high / step - 1e-9).ceil() * step,
            step,
        }
    }
}

/// The least of 1, 2 or 5 times a power of ten that cuts `span` into few enough intervals.
fn tick_step(span: f64) -> f64 {
    let rough = span / MOST_INTERVALS;
    let decade = 10f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|multiple| multiple * decade)
        .into_iter()
        .find(|step| *step >= rough * (1.0 - 1e-9))
        .unwrap_or(10.0 * decade)
}

impl Scale {
    /// Where `value` lies: 0 at the low end and 1 at the high end.
    pub fn fraction(&self, value: f64) -> f64 {
        (value.clamp(-LARGEST, LARGEST) - self.low) / (self.high - self.low)
    }

    /// The ticks' values with their labels.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let first = (self.low / self.step - 1e-6).ceil() as i64;
        let last = (self.high / self.step + 1e-6).floor() as i64;
        (first..=last)
            .map(|index| index as f64 * self.step)
            .map(|value| (value, format_trimmed(value, 8).replace('-', "−")))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn labels(axis: &Axis, values: &[f64]) -> String {
        let ticks = axis.fit(values.iter().copied()).ticks();
        let labels: Vec<String> = ticks.into_iter().map(|(_, label)| label).collect();
        labels.join(" ")
    }

    #[test]
    fn ticks_are_round() {
        let axis = Axis::new("");
        assert_eq!(labels(&axis, &[20.0, 30.0]), "20 22 24 26 28 30");
        assert_eq!(labels(&axis, &[-0.13, 0.3]), "−0.2 −0.1 0 0.1 0.2 0.3");
    }

    #[test]
    fn a_null_does_not_stretch_the_axis() {
        let axis = Axis::new("").spanning(10.0, 40.0);
        let scale = axis.fit([-300.0, 0.0].into_iter());
        assert_eq!((scale.low, scale.high), (-40.0, 0.0));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn an_axis_covers_its_data_with_few_ticks(low in -1e3..1e3, exponent in -9.0..6.0) {
            let high = low + 10f64.powf(exponent);
            let scale = Axis::new("").fit([low, high].into_iter());
            prop_assert!(scale.fraction(low) > -1e-6 && scale.fraction(high) < 1.0 + 1e-6);
            prop_assert!((3..=11).contains(&scale.ticks().len()));
        }
    }
}
