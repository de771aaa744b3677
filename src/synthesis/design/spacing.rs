//! Where the slots go along the guide.

use std::f64::consts::{PI, TAU};

use crate::antenna::{Antenna, Bend};
use crate::units::wavenumber;

/// How many starting places are tried for a compensated row, whose middle must face the normal.
const STARTS: u32 = 4000;

/// Which side of the centre line each next slot of a compensated row takes (thesis 4.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alternation {
    /// All on one side.
    None,
    /// Each on the other side.
    Every,
    /// Whichever brings it closer.
    Shortest,
}

/// A slot at `x` from the middle of the row, as a beam toward `beam` radians sees it: how far across
/// the beam it lies, and how far ahead.
pub(super) fn project(antenna: &Antenna, x: f64, beam: f64) -> (f64, f64) {
    match antenna.bend {
        Bend::Flat => (x * beam.cos(), x * beam.sin()),
        Bend::Radius(mid) => {
            let outer = mid + antenna.laminate.thickness / 2.0 + antenna.laminate.copper;
            let (sine, cosine) = (x / mid - beam).sin_cos();
            (outer * sine, outer * cosine)
        }
    }
}

/// The beam of a flat row of alternating slots `spacing` apart, in radians.
pub(super) fn natural_beam(antenna: &Antenna, spacing: f64) -> Option<f64> {
    let along = TAU / antenna.guide_wavelength() - PI / spacing;
    let sine = along / wavenumber(antenna.centre_frequency);
    (sine.abs() < 0.95).then(|| sine.asin())
}

/// The spacing whose [`natural_beam`] is `beam`.
pub(super) fn natural_spacing(antenna: &Antenna, beam: f64) -> f64 {
    PI / (TAU / antenna.guide_wavelength() - wavenumber(antenna.centre_frequency) * beam.sin())
}

/// Positions from zero at which `count` resonant slots, at least `least` apart, add up toward `beam`.
pub(super) fn compensated(
    antenna: &Antenna,
    count: usize,
    beam: f64,
    alternation: Alternation,
    least: f64,
) -> Option<Vec<f64>> {
    let wavelength = antenna.guide_wavelength();
    let k0 = wavenumber(antenna.centre_frequency);
    // The lag toward the beam, in half turns, of a slot at x.
    let lag = |x: f64| (TAU * x / wavelength - k0 * project(antenna, x, beam).1) / PI;
    let next = |&x: &f64| {
        let turns = (lag(x + least) - lag(x)).ceil().max(0.0);
        let turns = turns
            + match alternation {
                Alternation::None => turns % 2.0,
                Alternation::Every => 1.0 - turns % 2.0,
                Alternation::Shortest => 0.0,
            };
        let (mut low, mut high, wanted) = (x + least, x + least + 4.0 * wavelength, lag(x) + turns);
        if lag(low) > wanted || lag(high) < wanted {
            return None;
        }
        for _ in 0..30 {
            let middle = (low + high) / 2.0;
            *(if lag(middle) < wanted {
                &mut low
            } else {
                &mut high
            }) = middle;
        }
        Some(high)
    };
    let row = |step: u32| {
        let longest = (count - 1) as f64 * (least + 2.0 * wavelength);
        let start = -longest / 2.0 * f64::from(step) / f64::from(STARTS);
        let row: Vec<f64> = std::iter::successors(Some(start), next)
            .take(count)
            .collect();
        (row.len() == count).then_some(row)
    };
    let lopsided = |row: &Vec<f64>| (row[0] + row[count - 1]).abs();
    let best = (0..=STARTS)
        .filter_map(row)
        .min_by(|a, b| lopsided(a).total_cmp(&lopsided(b)))?;
    Some(best.iter().map(|x| x - best[0]).collect())
}
