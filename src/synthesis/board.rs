//! The board's width and top copper that give the most gain.
//!
//! The waves that the long edges send out add to the slots' own or oppose them, by 5 dB between a
//! good width and a bad one. Only the cross-section is solved, so the slot table hardly matters.

use std::f64::consts::PI;

use rayon::prelude::*;

use crate::antenna::{Antenna, Bend, Criterion, Specification};
use crate::layout::{LayoutOptions, TopCopper};
use crate::solver::{Options, Performance, TransverseGain};
use crate::units::wavenumber;

/// The widths that are tried reach this many wavelengths past the least. Wider boards repeat the
/// pattern of gain and loss, over ever narrower bands.
const SPAN: f64 = 1.75;
/// Their spacing in wavelengths, where the top copper is flooded. Without that stub it is doubled.
const STEP: f64 = 1.0 / 24.0;
/// It doubles again this many wavelengths past the least width, where boards cost most to solve.
const FINE_SPAN: f64 = 0.6;
/// Widths are whole multiples of this many metres.
const ROUNDING: f64 = 1e-4;
/// What flooding must gain to be chosen, in dB.
const FLOOD_THRESHOLD_DB: f64 = 0.1;
/// What it is worth in dB to keep resonances out of the whole sweep. They put notches in its
/// traces, and make it several times as slow to predict.
const SMOOTH_THRESHOLD_DB: f64 = 0.15;
/// The least gain in dB that is worth another board.
const LEAST_IMPROVEMENT_DB: f64 = 0.3;

/// A board's width and top copper.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BoardChoice {
    pub width: f64,
    pub top_copper: TopCopper,
}

impl BoardChoice {
    /// `options` for this board.
    pub fn options(self, options: &LayoutOptions) -> LayoutOptions {
        LayoutOptions {
            board_width: Some(self.width),
            top_copper: self.top_copper,
            ..options.clone()
        }
    }

    /// `antenna` on this board, unless that is too narrow for it.
    pub fn apply(self, antenna: &Antenna, options: &LayoutOptions) -> Option<Antenna> {
        Some(Antenna {
            section: Some(self.options(options).section(antenna).ok()?),
            ..antenna.clone()
        })
    }
}

/// A board with its gain over an endless ground's at the centre frequency, in dB.
pub(crate) type Rated = (BoardChoice, f64);

/// How gain depends on the board.
#[derive(Clone, Debug)]
pub(crate) struct WidthSurvey {
    /// For each kind of top copper, the boards by rising width.
    pub curves: Vec<Vec<Rated>>,
    /// The board that the options give.
    pub present: Rated,
    /// Whether its flooded copper resonates in or near the band.
    pub is_resonant: bool,
    /// The one with the most gain at the worst of the band's edges, its centre, and the outline's
    /// tolerance.
    pub best: Rated,
}

/// What the boards of a survey share.
struct WidthSweep<'a> {
    antenna: &'a Antenna,
    options: &'a LayoutOptions,
    band: (f64, f64),
    sweep: (f64, f64),
    /// The beam's angle from the slots' own normals, in radians.
    beam: f64,
}

/// The beam's angle from each slot's own normal, as a root mean square over a tapered row.
fn local_beam(antenna: &Antenna, goals: &Specification) -> f64 {
    let solved = || {
        let bare = Options {
            bare: true,
            ..Options::default()
        };
        let points = Performance::over(antenna, &[antenna.centre_frequency], &bare).ok()?;
        points[0].value(Criterion::Beam)
    };
    let beam = goals
        .get(Criterion::Beam)
        .or_else(solved)
        .unwrap_or_default();
    let (first, last) = antenna.slot_span();
    let arc = match antenna.bend {
        Bend::Flat => 0.0,
        Bend::Radius(radius) => (last - first) / radius,
    };
    // Under a cosine taper the slots lie 0.22 of the row's length from its middle.
    beam.to_radians().hypot(0.22 * arc).min(1.2)
}

impl WidthSweep<'_> {
    /// The gain of `choice` at each of `frequencies`.
    fn gains<const N: usize>(
        &self,
        choice: BoardChoice,
        frequencies: [f64; N],
    ) -> Option<[f64; N]> {
        let board = TransverseGain::new(&choice.apply(self.antenna, self.options)?, self.band.1)?;
        let gains = frequencies.map(|frequency| board.gain_db(frequency, self.beam));
        gains.iter().all(|gain| gain.is_finite()).then_some(gains)
    }

    fn rate(&self, choice: BoardChoice) -> Option<Rated> {
        Some((
            choice,
            self.gains(choice, [self.antenna.centre_frequency])?[0],
        ))
    }

    /// Whether flooded copper resonates in or near the operating band. The margins keep clear of a
    /// resonance's skirts, and of waves that a bend would set free.
    fn resonates(&self, choice: BoardChoice) -> bool {
        self.resonates_between(choice, 0.85 * self.band.0, 1.08 * self.band.1)
    }

    /// Whether the stub between flooded copper and the ground resonates between two frequencies.
    ///
    /// It does so where it is an odd number of quarter waves deep. Across the board, a wave that
    /// can radiate has a wavenumber between k₀·√(εr − 1) and k₀·√εr.
    fn resonates_between(&self, choice: BoardChoice, low: f64, high: f64) -> bool {
        let (laminate, guide) = (&self.antenna.laminate, &self.antenna.guide);
        let walls = guide.count as f64 * guide.width + 2.0 * guide.wall_depth();
        // The open end's fringing field deepens it by about half the substrate's thickness.
        let depth = (choice.width - walls + laminate.thickness) / 2.0 - self.options.clearance;
        let [low, high] = [(low, 1.0), (high, 0.0)].map(|(frequency, along)| {
            let across = wavenumber(frequency) * (laminate.permittivity - along).sqrt();
            (across * depth / PI + 0.5).floor()
        });
        choice.top_copper == TopCopper::Flood && low != high
    }

    /// The best board near the highest point of `curve`, with its worst gain.
    fn refine(&self, curve: &[Rated], step: f64) -> Option<(Rated, f64)> {
        let clear = curve.iter().filter(|(choice, _)| !self.resonates(*choice));
        let (highest, _) = clear.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let outline = self.options.shop.tolerances.outline;
        let judge = |halves: i32| {
            let width = rounded(highest.width + f64::from(halves) * step / 2.0);
            let choice = BoardChoice { width, ..*highest };
            if width < curve[0].0.width || self.resonates(choice) {
                return None;
            }
            let centre = self.antenna.centre_frequency;
            let [gain, low, high] = self.gains(choice, [centre, self.band.0, self.band.1])?;
            let above = curve.partition_point(|(other, _)| other.width <= width);
            let slope = curve.get(above - 1..=above).map_or(0.0, |pair| {
                (pair[1].1 - pair[0].1) / (pair[1].0.width - pair[0].0.width)
            });
            let is_smooth = !self.resonates_between(choice, 0.95 * self.sweep.0, self.sweep.1);
            let worst = gain.min(low).min(high) - slope.abs() * outline;
            Some((
                (choice, gain),
                worst - SMOOTH_THRESHOLD_DB * f64::from(!is_smooth),
            ))
        };
        let judged: Vec<_> = (-3..4).into_par_iter().filter_map(judge).collect();
        judged.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

fn rounded(width: f64) -> f64 {
    (width / ROUNDING).round() / ROUNDING.recip()
}

impl WidthSurvey {
    /// The survey of `antenna` over the operating `band` of a `sweep`, with each of `kinds` of top
    /// copper. There is none where the slots open in an endless conductor.
    pub fn new(
        antenna: &Antenna,
        options: &LayoutOptions,
        goals: &Specification,
        [band, sweep]: [(f64, f64); 2],
        kinds: &[TopCopper],
    ) -> Option<Self> {
        let width_sweep = WidthSweep {
            antenna,
            options,
            band,
            sweep,
            beam: local_beam(antenna, goals),
        };
        let present = width_sweep.rate(BoardChoice {
            width: antenna.section?.width,
            top_copper: options.top_copper,
        })?;
        // A board that comes out narrow by the outline's tolerance still clears the vias' copper.
        let least = options.least_width(&antenna.guide) + options.shop.tolerances.outline;
        let least = rounded(least + 0.499 * ROUNDING);
        let study = |&top_copper: &TopCopper| {
            let steps = if top_copper == TopCopper::Flood {
                1.0
            } else {
                2.0
            };
            let step = rounded(steps * STEP * antenna.wavelength()).max(ROUNDING);
            let rate = |index: u32| {
                let width = rounded(least + f64::from(index) * step);
                width_sweep.rate(BoardChoice { width, top_copper })
            };
            let count = (SPAN * antenna.wavelength() / step).ceil() as u32;
            let is_tried = |index: &u32| {
                index.is_multiple_of(2)
                    || f64::from(*index) * step < FINE_SPAN * antenna.wavelength()
            };
            let tried = (0..=count).into_par_iter().filter(is_tried);
            let curve: Vec<Rated> = tried.filter_map(rate).collect();
            let premium = FLOOD_THRESHOLD_DB * f64::from(top_copper == TopCopper::Flood);
            let best = width_sweep.refine(&curve, step);
            (curve, best.map(|(rated, worst)| (rated, worst - premium)))
        };
        let (curves, bests): (Vec<_>, Vec<_>) = kinds.par_iter().map(study).unzip();
        let best = bests
            .into_iter()
            .flatten()
            .max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(Self {
            curves,
            is_resonant: width_sweep.resonates(present.0),
            present,
            best: best.0,
        })
    }

    /// The best board and what it would add to the gain of `antenna` at the centre frequency, by
    /// the full solver, if that is worth having.
    pub fn improvement(
        &self,
        antenna: &Antenna,
        (options, solver): (&LayoutOptions, &Options),
    ) -> Option<Rated> {
        if self.best.1 - self.present.1 < LEAST_IMPROVEMENT_DB {
            return None;
        }
        let gain = |antenna: &Antenna| {
            let points = Performance::over(antenna, &[antenna.centre_frequency], solver).ok()?;
            points[0].value(Criterion::Gain)
        };
        let better = self.best.0.apply(antenna, options)?;
        let (after, before) = rayon::join(|| gain(&better), || gain(antenna));
        Some((self.best.0, after? - before?)).filter(|(_, gain)| *gain >= LEAST_IMPROVEMENT_DB)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::antenna::{Backing, thesis_antenna};

    fn survey(width: f64, backing: Backing) -> WidthSurvey {
        let choice = BoardChoice {
            width,
            top_copper: TopCopper::Flood,
        };
        let options = choice.options(&LayoutOptions::default());
        let antenna = choice
            .apply(
                &Antenna {
                    backing,
                    ..thesis_antenna()
                },
                &options,
            )
            .unwrap();
        let (goals, kinds) = (
            Specification::default(),
            [TopCopper::Guide, TopCopper::Flood],
        );
        WidthSurvey::new(
            &antenna,
            &options,
            &goals,
            [(24e9, 26e9), (20e9, 30e9)],
            &kinds,
        )
        .unwrap()
    }

    #[test]
    fn the_choice_keeps_resonances_out_of_the_sweep_where_that_is_cheap() {
        // At 12 mm the stub resonates at 20 GHz, and the gain is 0.1 dB higher.
        let (choice, _) = survey(12e-3, Backing::None).best;
        assert!((12.4e-3..12.8e-3).contains(&choice.width), "{choice:?}");
    }

    #[test]
    fn the_choice_is_near_the_highest_gain_and_clear_of_resonances() {
        for backing in [Backing::None, Backing::Metal] {
            let found = survey(10.3e-3, backing);
            assert!(found.is_resonant);
            let (choice, gain) = found.best;
            assert!(!survey(choice.width, backing).is_resonant);
            let unflooded = found.curves[0].iter().map(|(_, gain)| *gain);
            assert!(gain > unflooded.fold(f64::MIN, f64::max));
            for error in [-0.2e-3, 0.2e-3] {
                assert!((survey(choice.width + error, backing).present.1 - gain).abs() < 0.2);
            }
        }
    }
}
