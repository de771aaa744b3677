//! Tables whose elevation runs beyond ±90°.

use std::collections::HashSet;

use crate::pattern::coordinates::Grid;
use crate::pattern::sample::FieldSample;
use crate::pattern::sphere::key;
use crate::pattern::trace::wrap;

/// The lowest and the highest of `values`.
fn ends(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (low.min(value), high.max(value))
    })
}

fn is_over_the_top(elevation: f64) -> bool {
    key(wrap(elevation)).abs() > key(90.0)
}

/// Whether the elevation of `samples` counts from the pole, as a chamber's arch does. It does if it
/// would otherwise cover one half of the sphere twice, or if the level is the same at every azimuth
/// at 0° rather than at 90°.
pub(super) fn is_theta(samples: &[FieldSample]) -> bool {
    let [azimuths, elevations] = [0, 1].map(|i| ends(samples.iter().map(|s| s.angles[i])));
    if !samples
        .iter()
        .any(|sample| is_over_the_top(sample.angles[1]))
    {
        return false;
    }
    let spread = |elevation: f64| {
        let ring = samples
            .iter()
            .filter(|s| key(s.angles[1]) == key(elevation));
        let (low, high) = ends(ring.map(FieldSample::power));
        (low <= high).then_some(high - low)
    };
    let is_half_turn = elevations.0 >= 0.0 && key(elevations.1) <= key(180.0);
    is_half_turn && key(azimuths.1 - azimuths.0) > key(180.0)
        || (spread(0.0).zip(spread(90.0))).is_some_and(|(zero, ninety)| zero < 0.25 * ninety)
}

/// A sphere of a whole turn over the poles and half a turn around them, as half a turn from pole to
/// pole and a whole turn around, so that the cut along its equator is whole.
pub(super) fn folded(grid: Grid, samples: Vec<FieldSample>) -> Vec<FieldSample> {
    let (around, over) = match grid {
        Grid::ThetaPhi => return samples,
        Grid::AzEl => (0, 1),
        Grid::ElAz => (1, 0),
    };
    let (first, last) = ends(samples.iter().map(|sample| sample.angles[around]));
    let is_behind = |sample: &FieldSample| is_over_the_top(sample.angles[over]);
    if !(135.0..=180.0).contains(&(last - first)) || !samples.iter().any(is_behind) {
        return samples;
    }
    // Over the top both axes are reversed, which changes no level and no polarisation.
    let opposite = |mut sample: FieldSample| {
        sample.angles[around] += 180.0;
        sample.angles[over] = 180.0 - sample.angles[over];
        sample
    };
    let wrapped = |sample: FieldSample| FieldSample {
        angles: sample.angles.map(wrap),
        ..sample
    };
    let mut front: Vec<_> = samples
        .iter()
        .copied()
        .filter(|s| !is_behind(s))
        .map(wrapped)
        .collect();
    let taken: HashSet<_> = front.iter().map(|sample| sample.angles.map(key)).collect();
    let turned = samples.into_iter().map(opposite).map(wrapped);
    front.extend(turned.filter(|s| !is_behind(s) && !taken.contains(&s.angles.map(key))));
    front
}
