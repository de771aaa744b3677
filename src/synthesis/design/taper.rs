//! The amplitudes that a pattern asks of the slots.

use std::f64::consts::{PI, TAU};

use crate::synthesis::aperture::edge;

/// A distribution over the aperture. Side lobes are in dB below the peak, as a negative number.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Taper {
    /// Taylor's line source, with `nbar` − 1 side lobes near the level on each side.
    Taylor {
        side_lobes: f64,
        nbar: usize,
    },
    /// Dolph's weights, with every side lobe at the level.
    Chebyshev {
        side_lobes: f64,
    },
    Uniform,
    /// One amplitude for each slot from the feed, which is used as it stands.
    Given(Vec<f64>),
}

/// What the samples of a line source are divided by, to stand for it on a curved or uneven row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Projection {
    None,
    /// The density of the slots, as the beam sees them (thesis 4.1).
    Density,
    /// That, and each slot's own pattern toward the beam (thesis 4.3).
    Element,
}

/// The least n̄ whose side lobes fall away from the beam.
pub(crate) fn least_nbar(side_lobes: f64) -> usize {
    ((2.0 * edge(side_lobes).powi(2) + 0.5).ceil() as usize).max(3)
}

/// The cosine series of Taylor's distribution, after its constant term of 1.
fn taylor(side_lobes: f64, nbar: usize) -> Vec<f64> {
    let zero2 = |n: usize| edge(side_lobes).powi(2) + (n as f64 - 0.5).powi(2);
    let dilation2 = (nbar * nbar) as f64 / zero2(nbar);
    let coefficient = |m: usize| {
        let factor = |n: usize| {
            let uniform = if n == m {
                -1.0
            } else {
                (m * m) as f64 / (n * n) as f64 - 1.0
            };
            -(1.0 - (m * m) as f64 / (dilation2 * zero2(n))) / uniform
        };
        (1..nbar).map(factor).product::<f64>() * if m % 2 == 1 { 1.0 } else { -1.0 }
    };
    (1..nbar).map(coefficient).collect()
}

/// The cosine series that passes through Dolph's weights for `count` even cells.
fn chebyshev(side_lobes: f64, count: usize) -> Vec<f64> {
    let order = count.saturating_sub(1).max(1) as f64;
    let peak = PI * edge(side_lobes);
    let coefficient = |m: usize| {
        let x = (peak / order).cosh() * (PI * m as f64 / count as f64).cos();
        let polynomial = if x > 1.0 {
            (order * x.acosh()).cosh()
        } else {
            (order * x.acos()).cos()
        };
        2.0 * polynomial / peak.cosh()
    };
    (1..count.div_ceil(2)).map(coefficient).collect()
}

impl Taper {
    /// The side lobes that it is meant to give, where it says.
    pub fn side_lobes(&self) -> Option<f64> {
        match *self {
            Self::Taylor { side_lobes, .. } | Self::Chebyshev { side_lobes } => Some(side_lobes),
            Self::Uniform => Some(-13.3),
            Self::Given(_) => None,
        }
    }

    /// The amplitudes of slots at `places` across the beam, whose patterns toward it are `elements`.
    ///
    /// The largest is 1.
    pub fn amplitudes(&self, places: &[f64], elements: &[f64], projection: Projection) -> Vec<f64> {
        let count = places.len();
        let series = match self {
            Self::Given(amplitudes) => return normalised(amplitudes.clone()),
            _ if count == 1 => return vec![1.0],
            Self::Taylor { side_lobes, nbar } => taylor(*side_lobes, *nbar),
            Self::Chebyshev { side_lobes } => chebyshev(*side_lobes, count),
            Self::Uniform => Vec::new(),
        };
        // Each slot stands for the aperture from halfway to one neighbour to halfway to the other.
        let cell = |slot: usize| {
            let (before, after) = (slot.saturating_sub(1), (slot + 1).min(count - 1));
            (places[after] - places[before]) / (after - before) as f64
        };
        let start = places[0] - cell(0) / 2.0;
        let length = places[count - 1] + cell(count - 1) / 2.0 - start;
        let amplitude = |slot: usize| {
            let angle = TAU * ((places[slot] - start) / length - 0.5);
            let terms = (1..)
                .zip(&series)
                .map(|(m, term)| term * (f64::from(m) * angle).cos());
            (1.0 + terms.sum::<f64>())
                * match projection {
                    Projection::None => 1.0,
                    Projection::Density => cell(slot),
                    Projection::Element => cell(slot) / elements[slot],
                }
        };
        normalised((0..count).map(amplitude).collect())
    }
}

fn normalised(amplitudes: Vec<f64>) -> Vec<f64> {
    let largest = amplitudes
        .iter()
        .fold(0.0, |most: f64, a| most.max(a.abs()));
    amplitudes.into_iter().map(|a| a / largest).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn even(taper: &Taper, count: u32) -> Vec<f64> {
        let places: Vec<f64> = (0..count).map(f64::from).collect();
        taper.amplitudes(&places, &vec![1.0; places.len()], Projection::Element)
    }

    #[track_caller]
    fn assert_begins(amplitudes: &[f64], expected: &[f64]) {
        for (ours, theirs) in amplitudes.iter().zip(expected) {
            assert!((ours - theirs).abs() < 1e-6, "{amplitudes:?}");
        }
    }

    /// The figures are those of SciPy's `taylor` and `chebwin`.
    #[test]
    fn even_rows_get_the_classical_weights() {
        let taylor = Taper::Taylor {
            side_lobes: -25.0,
            nbar: 4,
        };
        assert_begins(
            &even(&taylor, 9),
            &[0.389769, 0.540470, 0.765127, 0.940274, 1.0],
        );
        let chebyshev = Taper::Chebyshev { side_lobes: -30.0 };
        assert_begins(&even(&chebyshev, 8), &[0.262216, 0.518747, 0.811960, 1.0]);
        assert_begins(
            &even(&chebyshev, 9),
            &[0.252749, 0.458950, 0.719380, 0.922927, 1.0],
        );
    }

    #[test]
    fn projection_makes_up_for_crowding_and_for_weak_elements() {
        let amplitudes =
            |projection| Taper::Uniform.amplitudes(&[0.0, 1.0, 4.0], &[0.25, 1.0, 1.0], projection);
        assert_begins(&amplitudes(Projection::None), &[1.0, 1.0, 1.0]);
        assert_begins(
            &amplitudes(Projection::Density),
            &[1.0 / 3.0, 2.0 / 3.0, 1.0],
        );
        assert_begins(&amplitudes(Projection::Element), &[1.0, 0.5, 0.75]);
    }
}
