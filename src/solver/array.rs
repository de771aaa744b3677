//! The moment-method system of the whole slot array, without its feeds.

use std::f64::consts::PI;
use std::sync::Arc;

use num_complex::Complex64;

use super::SolverError;
use super::basis::{Rules, TIP_FUNCTIONS};
use super::cross_section::CrossSection;
use super::element::{Element, symmetry};
use super::ends::End;
use super::exterior::Exterior;
use super::medium::Medium;
use super::reaction::Aperture;
use super::surface::{Opening, Surface};
use crate::antenna::Antenna;
use crate::numeric::{Factors, Matrix};

/// A mode couples two slots until it has decayed by this many nepers between their tips.
const REACH: f64 = 7.0;
/// The most TE_m0 modes that couple neighbouring slots.
const MOST_MODES: usize = 32;
/// The longest slot, in radians of the substrate's wavenumber.
const LONGEST_SLOT: f64 = 48.0;

/// What the system needs of an antenna, at any frequency.
pub(super) struct Array<'a> {
    pub antenna: &'a Antenna,
    pub surface: Surface,
    pub openings: Vec<Opening>,
    /// Functions along each slot.
    pub functions: usize,
    sections: Vec<Arc<CrossSection>>,
    exterior: Exterior,
    guide_width: f64,
    /// The positions of the ports' reference planes.
    pub span: (f64, f64),
    modes: usize,
}

/// The antenna with a unit wave into port 1.
pub(super) struct Driven {
    /// Its scattering matrix, by rows.
    pub s: [Complex64; 4],
    /// The slots' unknowns.
    pub amplitudes: Vec<Complex64>,
    /// The waves into the array's own ports: the guides' feed ends and then their load ends, at the
    /// outer slots' centres.
    pub incident: Vec<Complex64>,
    pub elements: Vec<Element>,
}

impl<'a> Array<'a> {
    /// Prepares `antenna` with `functions` functions along each slot.
    pub fn new(antenna: &'a Antenna, functions: usize) -> Result<Self, SolverError> {
        let span = antenna.slot_span();
        let guide_width = antenna.guide.equivalent_width();
        let mut sections: Vec<Arc<CrossSection>> = Vec::new();
        for slot in &antenna.slots {
            if slot.offset.abs() + slot.width / 2.0 >= guide_width / 2.0 {
                return Err(SolverError::SlotOutsideGuide(slot.number));
            }
            let known = sections.iter().find(|s| s.width == slot.width).cloned();
            let fresh = || Arc::new(CrossSection::new(&antenna.laminate, slot.width));
            sections.push(known.unwrap_or_else(fresh));
        }
        let opening = |slot| Opening::of(antenna, slot, (span.0 + span.1) / 2.0);
        let mut array = Self {
            antenna,
            surface: Surface::of(antenna),
            openings: antenna.slots.iter().map(opening).collect(),
            functions,
            sections,
            exterior: Exterior::new(functions),
            guide_width,
            span,
            modes: 1,
        };
        for (index, pair) in antenna.slots.windows(2).enumerate() {
            if pair[0].guide == pair[1].guide {
                let gap = array.gap(index, index + 1);
                if gap <= 0.0 {
                    return Err(SolverError::SlotsAbreast(pair[0].number, pair[1].number));
                }
                let modes = (REACH * guide_width / (PI * gap)).ceil() as usize;
                array.modes = array.modes.max(modes.clamp(3, MOST_MODES));
            }
        }
        Ok(array)
    }

    /// The unknowns of one slot.
    pub fn stride(&self) -> usize {
        self.functions + 2
    }

    /// The length of guide between the facing tips of two slots, the first nearer the feed.
    fn gap(&self, first: usize, second: usize) -> f64 {
        let slots = &self.antenna.slots;
        slots[second].position
            - slots[first].position
            - self.openings[first].half_length
            - self.openings[second].half_length
    }

    /// The TE10 mode's propagation constant.
    pub fn propagation(&self, medium: &Medium) -> Complex64 {
        medium.propagation(self.guide_width, 1)
    }

    /// Every slot's element, or `None` where slots or substrate are electrically too large.
    pub fn elements(&self, medium: &Medium) -> Option<Vec<Element>> {
        let k = medium.k2.re.sqrt();
        let half = self
            .openings
            .iter()
            .map(|o| o.half_length)
            .fold(0.0, f64::max);
        if 2.0 * k * half > LONGEST_SLOT || k * medium.height > 0.94 * PI {
            return None;
        }
        let rules = Rules::shared(self.functions + TIP_FUNCTIONS, k * half);
        let element = |index: usize| {
            let aperture = Aperture {
                half_length: self.openings[index].half_length,
                offset: self.antenna.slots[index].offset,
                section: &self.sections[index],
                guide_width: self.guide_width,
            };
            Element::new(&aperture, medium, &rules, self.functions, self.modes)
        };
        // Guides that share a table share its elements.
        let shape = |index: usize| {
            let slot = &self.antenna.slots[index];
            (slot.offset, slot.length, slot.width)
        };
        let mut elements: Vec<Element> = Vec::with_capacity(self.openings.len());
        for index in 0..self.openings.len() {
            let twin = (0..index).find(|&earlier| shape(earlier) == shape(index));
            elements.push(twin.map_or_else(|| element(index), |twin| elements[twin].clone()));
        }
        Some(elements)
    }

    /// The symmetric matrix of reactions between all unknowns.
    pub fn fill(&self, medium: &Medium, elements: &[Element]) -> Matrix {
        let (stride, slots) = (self.stride(), &self.antenna.slots);
        let gammas: Vec<Complex64> = (1..=self.modes)
            .map(|mode| medium.propagation(self.guide_width, mode))
            .collect();
        let mut matrix = Matrix::zeros(stride * slots.len(), stride * slots.len());
        let mut block = vec![Complex64::ZERO; stride * stride];
        for second in 0..slots.len() {
            for first in 0..second {
                block.fill(Complex64::ZERO);
                if slots[first].guide == slots[second].guide {
                    let pair = (&elements[first], &elements[second]);
                    couple_inside(pair, &gammas, self.gap(first, second), &mut block);
                }
                let pair = (&self.openings[first], &self.openings[second]);
                self.exterior
                    .couple(self.surface, medium.k0, pair, |i, j, value| {
                        block[j * stride + i] += value;
                    });
                for (j, column) in block.chunks_exact(stride).enumerate() {
                    let j = second * stride + j;
                    for (i, &value) in (first * stride..).zip(column) {
                        matrix[(i, j)] = value;
                        matrix[(j, i)] = value;
                    }
                }
            }
            let start = second * stride;
            for j in 0..stride {
                for i in 0..stride {
                    matrix[(start + i, start + j)] = elements[second].block[(i, j)];
                }
            }
        }
        matrix
    }

    /// How each unknown couples to the TE10 wave at each port.
    fn port_couplings(&self, medium: &Medium, elements: &[Element]) -> Matrix {
        let (stride, guides) = (self.stride(), self.antenna.guide.count);
        let gamma = self.propagation(medium);
        let mut couplings = Matrix::zeros(stride * elements.len(), 2 * guides);
        for (index, (slot, element)) in self.antenna.slots.iter().zip(elements).enumerate() {
            let half = self.openings[index].half_length;
            let to_feed = (-gamma * (slot.position - half - self.span.0)).exp();
            let to_load = (-gamma * (self.span.1 - slot.position - half)).exp();
            for (unknown, &wave) in element.forward[0].iter().enumerate() {
                let row = index * stride + unknown;
                couplings[(row, slot.guide)] = symmetry(unknown) * wave * to_feed;
                couplings[(row, guides + slot.guide)] = wave * to_load;
            }
        }
        couplings
    }

    /// Solves the array between two of `end`, or gives `None` where the model has no answer.
    pub fn drive(&self, medium: &Medium, end: &End) -> Option<Driven> {
        let elements = self.elements(medium)?;
        let couplings = self.port_couplings(medium, &elements);
        let responses = Factors::new(&self.fill(medium, &elements)).solve(&couplings);
        let mut s = couplings.transpose() * &responses;
        let guides = self.antenna.guide.count;
        let through = (-self.propagation(medium) * (self.span.1 - self.span.0)).exp();
        for guide in 0..guides {
            s[(guide, guides + guide)] += through;
            s[(guides + guide, guide)] += through;
        }
        let (s, incident) = end.join(&s);
        s.iter().all(|s| s.is_finite()).then(|| Driven {
            s,
            amplitudes: (responses * incident.col(0)).iter().copied().collect(),
            incident: incident.col_as_slice(0).to_vec(),
            elements,
        })
    }

    /// Each slot's unknowns.
    pub fn by_slot<'d>(&self, driven: &'d Driven) -> impl Iterator<Item = &'d [Complex64]> {
        driven.amplitudes.chunks_exact(self.stride())
    }
}

/// Adds to `block`, by columns, the coupling through the guide's modes across `gap`.
fn couple_inside(
    (first, second): (&Element, &Element),
    gammas: &[Complex64],
    gap: f64,
    block: &mut [Complex64],
) {
    for (mode, gamma) in gammas.iter().enumerate() {
        if mode > 0 && gamma.re * gap > REACH {
            break;
        }
        let (sent, received) = (&first.forward[mode], &second.forward[mode]);
        let decay = (-gamma * gap).exp();
        for (j, column) in block.chunks_exact_mut(sent.len()).enumerate() {
            let factor = symmetry(j) * decay * received[j];
            for (entry, wave) in column.iter_mut().zip(sent) {
                *entry -= factor * wave;
            }
        }
    }
}
