//! The guide that two rows of vias really make.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::junction::{lowest_mode, probes_across, settling_pitches};
use super::waves::{Site, Symmetry, Waves};
use crate::antenna::{Antenna, Guide, Laminate};
use crate::numeric::Factors;
use crate::solver::medium::Medium;

/// The widest guide that is solved, in via pitches.
const MOST_PITCHES: f64 = 40.0;
/// The largest share of its width by which the formula is corrected.
const MOST_CORRECTION: f64 = 0.1;
/// The share of the drill over which the correction's slope is taken.
const DRILL_STEP: f64 = 0.01;

/// A via-walled guide at one frequency, without the materials' loss.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ViaWall {
    /// The width of the solid-walled guide with the same phase constant.
    pub equivalent_width: f64,
    /// What escapes between the vias, in dB per metre; resolved to about 0.001.
    pub leakage: f64,
}

impl ViaWall {
    /// Solves `guide` on `laminate` at `frequency`, unless it is too many vias wide.
    pub fn new(laminate: &Laminate, guide: &Guide, frequency: f64) -> Option<Self> {
        if guide.width > MOST_PITCHES * guide.via_pitch {
            return None;
        }
        let lossless = Laminate {
            loss_tangent: 0.0,
            conductivity: f64::INFINITY,
            ..laminate.clone()
        };
        let medium = Medium::new(&lossless, frequency);
        let gamma = propagation(&medium, guide, 4);
        Some(Self {
            equivalent_width: PI / (medium.k2 + gamma * gamma).sqrt().re,
            leakage: gamma.re.max(0.0) * 20.0 / 10f64.ln(),
        })
    }
}

/// How much wider `antenna`'s via walls make its guide than the formula says, at its centre
/// frequency, and the slope of that against the drilled size.
pub(crate) fn correction(antenna: &Antenna) -> (f64, f64) {
    let drill = antenna.guide.via_drill;
    let step = DRILL_STEP * drill;
    let [drawn, thinner] = [drill, drill - step].map(|drill| correction_at(antenna, drill));
    let slope = drawn.zip(thinner).map(|(a, b)| (a - b) / step);
    (drawn.unwrap_or_default(), slope.unwrap_or_default())
}

fn correction_at(antenna: &Antenna, via_drill: f64) -> Option<f64> {
    let mut guide = Guide {
        via_drill,
        ..antenna.guide
    };
    let formula = guide.via_wall_width();
    // A wall acts at the same depth in any wide guide, so a narrower one can stand in.
    guide.width = guide.width.min(MOST_PITCHES * guide.via_pitch);
    let frequency = antenna.centre_frequency * formula / guide.via_wall_width();
    let solved = ViaWall::new(&antenna.laminate, &guide, frequency)
        .map(|wall| wall.equivalent_width + antenna.guide.width - guide.width);
    // Walls so open that they guide no clear wave have no better width than the formula's.
    (solved.map(|width| width - formula))
        .filter(|correction| correction.abs() < MOST_CORRECTION * formula)
}

/// What `antenna` loses through its via walls from end to end at `frequency`, in dB.
pub(crate) fn leakage(antenna: &Antenna, frequency: f64) -> Option<f64> {
    let (start, end) = antenna.guide_span();
    // Toward cut-off the wave dies away whether the walls leak or not.
    let frequency = frequency.max(1.05 * antenna.cutoff_frequency());
    let wall = ViaWall::new(&antenna.laminate, &antenna.guide, frequency)?;
    Some(wall.leakage * (end - start))
}

/// The propagation constant of the guide's lowest mode, from a length of it fed at one end.
///
/// Whatever the ends reflect, fields Δ apart obey ψ₋ + ψ₊ = 2·cosh(γΔ)·ψ₀ if Δ is whole pitches.
pub(super) fn propagation(medium: &Medium, guide: &Guide, harmonics: usize) -> Complex64 {
    let waves = Waves::new(medium, guide.via_drill, harmonics, Symmetry::Even);
    let settle = settling_pitches(guide);
    let x = |pitches: u32| f64::from(pitches) * guide.via_pitch;
    let wall: Vec<Site> = (0..=9 * settle)
        .map(|i| waves.via([x(i), guide.width / 2.0]))
        .collect();
    let source = [Site::line([x(1), 0.0])];
    let probe = |step: u32| probes_across(guide, [x(step * settle), 0.0]);
    let probes: Vec<Site> = (3..7).flat_map(probe).collect();

    let sent =
        Factors::new(&waves.interaction(&wall, &wall)).solve(&waves.interaction(&wall, &source));
    let fields = waves.interaction(&probes, &source) - waves.interaction(&probes, &wall) * sent;
    let fields: Vec<Complex64> = fields.col_as_slice(0).chunks(3).map(lowest_mode).collect();
    let triples = || fields.windows(3);
    let fitted: Complex64 = triples().map(|f| (f[0] + f[2]) * f[1].conj()).sum();
    let weight: f64 = triples().map(|f| 2.0 * f[1].norm_sqr()).sum();
    let gamma = (fitted / weight).acosh() / x(settle);
    // Either sign solves the equation: take the wave that travels or decays away.
    if gamma.re + gamma.im < 0.0 {
        -gamma
    } else {
        gamma
    }
}
