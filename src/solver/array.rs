//! An antenna's slots as the solver sees them: each one's element, and each pair's coupling.

use std::f64::consts::PI;
use std::sync::Arc;

use num_complex::Complex64;

use super::SolverError;
use super::basis::{Rules, TIP_FUNCTIONS};
use super::cross_section::CrossSection;
use super::edges::{Board, Stretch};
use super::element::{Element, symmetry};
use super::exterior::Exterior;
use super::medium::Medium;
use super::panel::Panel;
use super::reaction::{Aperture, Reactions};
use super::surface::{Opening, Surface};
use crate::antenna::{Antenna, Slot};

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
    /// Where a sweep interpolates the slots' own reactions.
    panels: Vec<Panel>,
    /// Where it interpolates the board's edges.
    stretches: Vec<Stretch>,
}

/// A slot with all that it couples by.
pub(super) struct Placed<'s> {
    pub slot: &'s Slot,
    pub opening: &'s Opening,
    pub element: &'s Element,
}

impl<'a> Array<'a> {
    /// Prepares `antenna` with `functions` functions along each slot.
    pub fn new(antenna: &'a Antenna, functions: usize) -> Result<Self, SolverError> {
        let span = antenna.slot_span();
        let guide_width = antenna.equivalent_width();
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
            panels: Vec::new(),
            stretches: Vec::new(),
        };
        for (index, pair) in antenna.slots.windows(2).enumerate() {
            if pair[0].guide == pair[1].guide {
                let tips =
                    array.openings[index].half_length + array.openings[index + 1].half_length;
                let gap = pair[1].position - pair[0].position - tips;
                if gap <= 0.0 {
                    return Err(SolverError::SlotsAbreast(pair[0].number, pair[1].number));
                }
                let modes = (REACH * guide_width / (PI * gap)).ceil() as usize;
                array.modes = array.modes.max(modes.clamp(3, MOST_MODES));
            }
        }
        Ok(array)
    }

    /// Prepares to interpolate what changes slowly over the rising `frequencies`.
    pub fn prepare_sweep(&mut self, frequencies: &[f64]) {
        let stretches = || Some(Stretch::cover(&Board::of(self.antenna)?, frequencies));
        let reactions = |medium: &Medium| {
            let rules = self.rules(medium, &self.openings)?;
            Some(self.for_each_shape(|slot| self.reactions(medium, &rules, slot)))
        };
        let panels = || Panel::cover(self.antenna, frequencies, &reactions);
        let (stretches, panels) = rayon::join(stretches, panels);
        (self.stretches, self.panels) = (stretches.unwrap_or_default(), panels);
    }

    /// The guide and the space round it at `frequency`.
    pub fn medium(&self, frequency: f64) -> Medium {
        match self
            .stretches
            .iter()
            .find_map(|stretch| stretch.at(frequency))
        {
            None => Medium::of(self.antenna, frequency),
            edges => Medium {
                edges,
                ..Medium::bent(self.antenna, frequency)
            },
        }
    }

    /// The unknowns of one slot.
    pub fn stride(&self) -> usize {
        self.functions + 2
    }

    /// Where `slot` opens, were it one of the array's.
    pub fn opening(&self, slot: &Slot) -> Opening {
        Opening::of(self.antenna, slot, (self.span.0 + self.span.1) / 2.0)
    }

    /// Slot `index`, with its element among `elements`.
    pub fn placed<'s>(&'s self, elements: &'s [Element], index: usize) -> Placed<'s> {
        Placed {
            slot: &self.antenna.slots[index],
            opening: &self.openings[index],
            element: &elements[index],
        }
    }

    /// The TE10 mode's propagation constant.
    pub fn propagation(&self, medium: &Medium) -> Complex64 {
        medium.propagation(self.guide_width, 1)
    }

    /// The propagation constants of the modes that couple slots.
    pub fn gammas(&self, medium: &Medium) -> Vec<Complex64> {
        (1..=self.modes)
            .map(|mode| medium.propagation(self.guide_width, mode))
            .collect()
    }

    /// The rules for `openings`, or `None` where they or the substrate are electrically too large.
    pub fn rules(&self, medium: &Medium, openings: &[Opening]) -> Option<Arc<Rules>> {
        let k = medium.k2.re.sqrt();
        let half = openings.iter().map(|o| o.half_length).fold(0.0, f64::max);
        (2.0 * k * half <= LONGEST_SLOT && k * medium.height <= 0.94 * PI)
            .then(|| Rules::shared(self.functions + TIP_FUNCTIONS, k * half))
    }

    fn aperture(&self, index: usize, offset: f64, opening: &Opening) -> Aperture<'_> {
        Aperture {
            half_length: opening.half_length,
            offset,
            section: &self.sections[index],
            guide_width: self.guide_width,
        }
    }

    /// The element of a slot as wide as slot `index`, with this `offset` and `opening`.
    pub fn element(
        &self,
        medium: &Medium,
        rules: &Rules,
        index: usize,
        offset: f64,
        opening: &Opening,
    ) -> Element {
        let aperture = self.aperture(index, offset, opening);
        let reactions = Reactions::new(&aperture, medium, rules, self.functions + TIP_FUNCTIONS);
        let mut element = Element::new(&aperture, medium, &reactions, self.functions, self.modes);
        self.add_echo(medium, opening, &mut element);
        element
    }

    /// Adds to `element` what the board's edges send back to its `opening`.
    fn add_echo(&self, medium: &Medium, opening: &Opening, element: &mut Element) {
        if let Some(edges) = &medium.edges {
            self.exterior.echo(edges, opening, |i, j, value| {
                if j <= i {
                    element.block[(i, j)] += value;
                }
            });
        }
    }

    /// The own reactions of slot `index`.
    pub fn reactions(&self, medium: &Medium, rules: &Rules, index: usize) -> Reactions {
        let aperture = self.aperture(
            index,
            self.antenna.slots[index].offset,
            &self.openings[index],
        );
        let interpolated = self
            .panels
            .iter()
            .find_map(|panel| panel.reactions(index, medium.k0));
        interpolated.unwrap_or_else(|| {
            Reactions::new(&aperture, medium, rules, self.functions + TIP_FUNCTIONS)
        })
    }

    /// `make` of every slot's index. Guides that share a table share the work.
    pub fn for_each_shape<T: Clone>(&self, make: impl Fn(usize) -> T) -> Vec<T> {
        let slots = &self.antenna.slots;
        let shape = |index: usize| (slots[index].offset, slots[index].length, slots[index].width);
        let mut made: Vec<T> = Vec::with_capacity(slots.len());
        for index in 0..slots.len() {
            let twin = (0..index).find(|&earlier| shape(earlier) == shape(index));
            made.push(twin.map_or_else(|| make(index), |twin| made[twin].clone()));
        }
        made
    }

    /// Every slot's element.
    pub fn elements(&self, medium: &Medium, rules: &Rules) -> Vec<Element> {
        let mut elements = self.for_each_shape(|index| {
            let aperture = self.aperture(
                index,
                self.antenna.slots[index].offset,
                &self.openings[index],
            );
            let reactions = self.reactions(medium, rules, index);
            Element::new(&aperture, medium, &reactions, self.functions, self.modes)
        });
        for (element, opening) in elements.iter_mut().zip(&self.openings) {
            self.add_echo(medium, opening, element);
        }
        elements
    }

    /// Sets `block`, by columns, to the reactions between two slots in the array's order.
    ///
    /// The guide's first `skipped` modes are left out.
    pub fn couple(
        &self,
        medium: &Medium,
        gammas: &[Complex64],
        (first, second): (&Placed, &Placed),
        skipped: usize,
        block: &mut [Complex64],
    ) {
        let stride = self.stride();
        block.fill(Complex64::ZERO);
        if first.slot.guide == second.slot.guide {
            let tips = first.opening.half_length + second.opening.half_length;
            let gap = second.slot.position - first.slot.position - tips;
            couple_inside((first.element, second.element), gammas, skipped, gap, block);
        }
        let pair = (first.opening, second.opening);
        self.exterior.couple(
            self.surface,
            (medium.k0, medium.edges.as_deref()),
            pair,
            |i, j, value| {
                block[j * stride + i] += value;
            },
        );
    }
}

/// Adds to `block`, by columns, the coupling through the guide's modes across `gap`.
fn couple_inside(
    (first, second): (&Element, &Element),
    gammas: &[Complex64],
    skipped: usize,
    gap: f64,
    block: &mut [Complex64],
) {
    for (mode, gamma) in gammas.iter().enumerate().skip(skipped) {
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
