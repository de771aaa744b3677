//! What each slot is doing once the antenna is solved, and where the power goes.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use num_complex::Complex64;
use serde::Serialize;

use super::array::Array;
use super::basis;
use super::element::symmetry;
use super::medium::Medium;
use super::system::Driven;
use crate::antenna::{Antenna, Laminate};
use crate::units::ETA_0;

/// One slot of a solved antenna.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Excitation {
    /// The slot's number in its table.
    pub number: u32,
    /// Its guide, counted from 0.
    pub guide: usize,
    /// The peak voltage across the middle of its outer aperture, for 1 W into port 1.
    pub voltage: Complex64,
    /// Its active shunt admittance, with all coupling, over the guide's own.
    pub admittance: Complex64,
}

/// Shares of the power incident on port 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PowerBudget {
    /// By integration over the sphere.
    pub radiated: f64,
    /// |S11|².
    pub reflected: f64,
    /// |S21|².
    pub load: f64,
    /// The rest is parted between this and `copper` as the guide's own loss is.
    pub dielectric: f64,
    /// See `dielectric`.
    pub copper: f64,
}

impl PowerBudget {
    pub(super) fn new(antenna: &Antenna, frequency: f64, driven: &Driven, radiated: f64) -> Self {
        let (reflected, load) = (driven.s[0].norm_sqr(), driven.s[2].norm_sqr());
        let loss = |laminate: &Laminate| {
            let gamma = Medium::new(laminate, frequency).propagation(antenna.equivalent_width(), 1);
            (gamma * gamma).im
        };
        let perfect_copper = Laminate {
            conductivity: f64::INFINITY,
            ..antenna.laminate.clone()
        };
        let (dielectric, all) = (loss(&perfect_copper), loss(&antenna.laminate));
        let per_loss = if all > 0.0 {
            (1.0 - radiated - reflected - load).max(0.0) / all
        } else {
            0.0
        };
        Self {
            radiated,
            reflected,
            load,
            dielectric: dielectric * per_loss,
            copper: (all - dielectric) * per_loss,
        }
    }
}

impl Array<'_> {
    /// Every slot's voltage and admittance.
    ///
    /// A shunt admittance y on a line at voltage U sends −y·U/2 each way.
    pub(super) fn excitations(&self, medium: &Medium, driven: &Driven) -> Vec<Excitation> {
        let (slots, gamma) = (&self.antenna.slots, self.propagation(medium));
        let own: Vec<&[Complex64]> = self.by_slot(driven).collect();
        // The waves that each slot sends toward the load and the feed, referred to its centre.
        let sent: Vec<[Complex64; 2]> = (0..slots.len())
            .map(|slot| {
                let to_centre = (gamma * self.openings[slot].half_length).exp();
                let waves = || {
                    driven.elements[slot].forward[0]
                        .iter()
                        .zip(own[slot])
                        .map(|(g, x)| g * x * to_centre)
                };
                [
                    waves().sum(),
                    waves()
                        .enumerate()
                        .map(|(i, wave)| wave * symmetry(i))
                        .sum(),
                ]
            })
            .collect();
        let mut voltages: Vec<Complex64> =
            sent.iter().map(|[on, back]| (on + back) / 2.0).collect();
        let guides = self.antenna.guide.count;
        for (direction, plane) in [self.span.0, self.span.1].into_iter().enumerate() {
            let mut waves: Vec<_> = (0..guides)
                .map(|g| (driven.incident[direction * guides + g], plane))
                .collect();
            for step in 0..slots.len() {
                let index = if direction == 0 {
                    step
                } else {
                    slots.len() - 1 - step
                };
                let (wave, from) = waves[slots[index].guide];
                let wave = wave * (-gamma * (slots[index].position - from).abs()).exp();
                voltages[index] += wave;
                waves[slots[index].guide] = (wave + sent[index][direction], slots[index].position);
            }
        }
        let per_watt = -Complex64::cis(FRAC_PI_4) * (4.0 * medium.k0 * ETA_0).sqrt();
        let excitation = |(index, slot): (usize, &crate::antenna::Slot)| {
            let terms = (1..=self.functions).zip(own[index]);
            let centre: Complex64 = terms
                .map(|(order, x)| x * basis::value(order, FRAC_PI_2))
                .sum();
            Excitation {
                number: slot.number,
                guide: slot.guide,
                voltage: per_watt * centre / self.openings[index].half_length,
                admittance: -(sent[index][0] + sent[index][1]) / voltages[index],
            }
        };
        slots.iter().enumerate().map(excitation).collect()
    }
}
