//! The moment-method system of the whole array: its matrix, its ports and its solution.

use std::sync::Arc;

use num_complex::Complex64;

use super::array::{Array, Placed};
use super::basis::Rules;
use super::element::{Element, symmetry};
use super::ends::End;
use super::medium::Medium;
use crate::numeric::cancel;
use crate::numeric::{Factors, Matrix};

/// The array alone at one frequency. Its ports are the guides' feed ends and then their load ends,
/// at the outer slots' centres.
pub(super) struct System {
    pub rules: Arc<Rules>,
    pub elements: Vec<Element>,
    pub matrix: Matrix,
    pub factors: Factors,
    /// How each unknown couples to the TE10 wave at each port.
    pub couplings: Matrix,
    /// The unknowns for a unit wave into each port.
    pub responses: Matrix,
    /// The scattering matrix.
    pub ports: Matrix,
}

/// The antenna with a unit wave into port 1.
pub(super) struct Driven {
    /// Its scattering matrix, by rows.
    pub s: [Complex64; 4],
    /// The slots' unknowns.
    pub amplitudes: Vec<Complex64>,
    /// The waves into the ports of the [`System`].
    pub incident: Vec<Complex64>,
    pub elements: Vec<Element>,
}

impl Array<'_> {
    /// The symmetric matrix of reactions between all unknowns.
    fn fill(&self, medium: &Medium, elements: &[Element]) -> Matrix {
        let (stride, gammas) = (self.stride(), self.gammas(medium));
        let mut matrix = Matrix::zeros(stride * elements.len(), stride * elements.len());
        let mut block = vec![Complex64::ZERO; stride * stride];
        for second in 0..elements.len() {
            for first in 0..second {
                let pair = (
                    &self.placed(elements, first),
                    &self.placed(elements, second),
                );
                self.couple(medium, &gammas, pair, 0, &mut block);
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

    /// For each unknown of a slot, the two ports of its guide and its coupling to their waves.
    pub fn port_couplings(
        &self,
        medium: &Medium,
        Placed {
            slot,
            opening,
            element,
        }: &Placed,
    ) -> impl Iterator<Item = [(usize, Complex64); 2]> {
        let (gamma, guides) = (self.propagation(medium), self.antenna.guide.count);
        let to_feed = (-gamma * (slot.position - opening.half_length - self.span.0)).exp();
        let to_load = (-gamma * (self.span.1 - slot.position - opening.half_length)).exp();
        element.forward[0]
            .iter()
            .enumerate()
            .map(move |(unknown, wave)| {
                [
                    (slot.guide, symmetry(unknown) * wave * to_feed),
                    (guides + slot.guide, wave * to_load),
                ]
            })
    }

    /// Solves the array alone, or gives `None` where the model has no answer.
    pub fn system(&self, medium: &Medium) -> Option<System> {
        cancel::checkpoint();
        let rules = self.rules(medium, &self.openings)?;
        let elements = self.elements(medium, &rules);
        let (stride, guides) = (self.stride(), self.antenna.guide.count);
        let mut couplings = Matrix::zeros(stride * elements.len(), 2 * guides);
        for index in 0..elements.len() {
            let placed = self.placed(&elements, index);
            for (row, ports) in (index * stride..).zip(self.port_couplings(medium, &placed)) {
                for (port, coupling) in ports {
                    couplings[(row, port)] = coupling;
                }
            }
        }
        let matrix = self.fill(medium, &elements);
        let factors = Factors::new(&matrix);
        let responses = factors.solve(&couplings);
        let mut ports = couplings.transpose() * &responses;
        let through = (-self.propagation(medium) * (self.span.1 - self.span.0)).exp();
        for guide in 0..guides {
            ports[(guide, guides + guide)] += through;
            ports[(guides + guide, guide)] += through;
        }
        Some(System {
            rules,
            elements,
            matrix,
            factors,
            couplings,
            responses,
            ports,
        })
    }

    /// Solves the array between the two ends, or gives `None` where the model has no answer.
    pub fn drive(&self, medium: &Medium, end: &End) -> Option<Driven> {
        let system = self.system(medium)?;
        let (s, incident) = end.join(&system.ports);
        s.iter().all(|s| s.is_finite()).then(|| Driven {
            s,
            amplitudes: (system.responses * incident.col(0))
                .iter()
                .copied()
                .collect(),
            incident: incident.col_as_slice(0).to_vec(),
            elements: system.elements,
        })
    }

    /// Each slot's unknowns.
    pub fn by_slot<'d>(&self, driven: &'d Driven) -> impl Iterator<Item = &'d [Complex64]> {
        driven.amplitudes.chunks_exact(self.stride())
    }
}
