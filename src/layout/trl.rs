//! The lengths of the line standards for a TRL calibration in the guide.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::antenna::Antenna;
use crate::units::wavenumber;

/// The phases, beyond the thru's, between which a line calibrates well: 20° and 160°.
const USABLE: [f64; 2] = [PI / 9.0, 8.0 * PI / 9.0];
/// The largest ratio of successive lines' lengths. Their ranges would just meet at 8.
const MAX_RATIO: f64 = 6.0;
/// A band that starts at cut-off would need lines without end.
const MAX_LONGER_LINES: usize = 2;

/// A line standard.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Line {
    /// How many via pitches longer than the thru it is.
    pub pitches: i64,
    /// The frequencies between which it is usable, and the guide has only one mode.
    pub usable: [f64; 2],
}

/// A line of about a quarter guide wavelength at the centre frequency, then any that the rest of
/// `band` needs.
pub(super) fn lines(antenna: &Antenna, band: [f64; 2]) -> Vec<Line> {
    let (cutoff, pitch) = (antenna.cutoff_frequency(), antenna.guide.via_pitch);
    let per_hertz = wavenumber(1.0) * antenna.laminate.permittivity.sqrt();
    // The phase of one pitch: βp, with β = k √(1 − (fc/f)²).
    let phase = |f: f64| pitch * per_hertz * (f * f - cutoff * cutoff).max(0.0).sqrt();
    let frequency = |phase: f64| (phase / pitch / per_hertz).hypot(cutoff);
    let quarter_wave = |phase: f64| (FRAC_PI_2 / phase).round().max(1.0);
    let second_mode = 2.0 * cutoff;
    let (lowest, highest) = (phase(band[0]), phase(band[1].min(second_mode)));

    let first = quarter_wave(phase(antenna.centre_frequency));
    let mut lengths = vec![first];
    let mut longest = first;
    while longest * lowest < USABLE[0] && lengths.len() <= MAX_LONGER_LINES {
        let middle = (lowest * USABLE[0] / longest).sqrt();
        longest = quarter_wave(middle).min(MAX_RATIO * longest);
        lengths.push(longest);
    }
    let mut shortest = first;
    while shortest * highest > USABLE[1] && shortest > 1.0 {
        let middle = (highest * USABLE[1] / shortest).sqrt();
        shortest = quarter_wave(middle).max((shortest / MAX_RATIO).ceil());
        lengths.push(shortest);
    }
    let lines = lengths.into_iter().map(|pitches| Line {
        pitches: pitches as i64,
        usable: USABLE.map(|limit| frequency(limit / pitches).min(second_mode)),
    });
    lines.collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::antenna::thesis_antenna;
    use crate::layout::tests::config;

    #[test]
    fn one_line_covers_the_thesis_band() {
        let mut antenna = thesis_antenna();
        antenna.guide.effective_width = Some(5.25e-3);
        // β = 682 rad/m at 25 GHz, so a quarter wave is 2.3 mm. 2 mm is 20° where β = 174.5 rad/m.
        let [line] = lines(&antenna, [20e9, 30e9])[..] else {
            panic!("more than one line");
        };
        assert_eq!(line.pitches, 2);
        assert!((line.usable[0] - 17.171e9).abs() < 5e6, "{line:?}");
        assert_eq!(line.usable[1], 2.0 * antenna.cutoff_frequency());
    }

    proptest! {
        #![proptest_config(config())]

        #[test]
        fn some_line_is_usable_all_over_the_band(start in 1.001..1.02, centre in 1.02..1.9) {
            let mut antenna = thesis_antenna();
            let cutoff = antenna.cutoff_frequency();
            antenna.centre_frequency = centre * cutoff;
            let band = [start * cutoff, 1.99 * cutoff];
            let lines = lines(&antenna, band);
            for step in 0..=200 {
                let f = band[0] + (band[1] - band[0]) * f64::from(step) / 200.0;
                prop_assert!(lines.iter().any(|line| line.usable[0] <= f && f <= line.usable[1]));
            }
        }
    }
}
