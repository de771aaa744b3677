//! How far the beam moves over a band.

use serde::Serialize;

use super::Pattern;
use super::trace::wrap;

/// The movement of the beam with frequency.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Steering {
    /// The lowest frequency with a beam angle.
    pub start_hz: f64,
    /// The highest.
    pub stop_hz: f64,
    /// The beam angle at `stop_hz` less that at `start_hz`.
    pub total_deg: f64,
    /// The slope of the least-squares line through all the beam angles.
    pub deg_per_ghz: f64,
}

impl Steering {
    /// From the patterns that have a frequency and a beam angle. Angles in different planes do not
    /// compare, so where a pattern has the cut that holds the middle pattern's peak, that cut counts.
    pub fn of_patterns(patterns: &[Pattern]) -> Option<Self> {
        let label = &patterns.get(patterns.len() / 2)?.main_cut()?.label;
        Self::of(patterns.iter().filter_map(|pattern| {
            let same = pattern.cuts.iter().find(|cut| cut.label == *label);
            let cut = same.or_else(|| pattern.main_cut())?;
            pattern.frequency.zip(cut.metrics().beam_deg)
        }))
    }

    /// From pairs of frequency in Hz and beam angle in degrees, in any order.
    /// `None` without two different frequencies.
    ///
    /// ```
    /// use slotforge::pattern::Steering;
    /// let steering = Steering::of([(26e9, -176.0), (24e9, 174.0)]).unwrap();
    /// assert_eq!((steering.total_deg, steering.deg_per_ghz), (10.0, 5.0));
    /// ```
    pub fn of(beams: impl IntoIterator<Item = (f64, f64)>) -> Option<Self> {
        let mut beams: Vec<(f64, f64)> = beams.into_iter().collect();
        beams.sort_by(|a, b| a.0.total_cmp(&b.0));
        for i in 1..beams.len() {
            beams[i].1 = beams[i - 1].1 + wrap(beams[i].1 - beams[i - 1].1);
        }
        let (first, last) = (*beams.first()?, *beams.last()?);
        let centre = beams.iter().map(|beam| beam.0).sum::<f64>() / beams.len() as f64;
        let (mut covariance, mut variance) = (0.0, 0.0);
        for (frequency, angle) in &beams {
            let ghz = (frequency - centre) / 1e9;
            covariance += ghz * (angle - first.1);
            variance += ghz * ghz;
        }
        (last.0 > first.0).then_some(Self {
            start_hz: first.0,
            stop_hz: last.0,
            total_deg: last.1 - first.1,
            deg_per_ghz: covariance / variance,
        })
    }
}
