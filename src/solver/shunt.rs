//! Slots as circuit elements with one voltage each, which is what Elliott's procedure works with.
//!
//! A slot whose voltage, integrated along it, is v sits on a line of unit impedance at voltage U:
//!
//! - Y·v + Σ g·v′ = f·U, with g its mutual admittance to each other slot;
//! - it draws the current y₀·U + 2f·v from the line.

use std::f64::consts::FRAC_PI_4;

use num_complex::Complex64;

use super::SolverError;
use super::array::Array;
use super::element::Element;
use super::h_plane::HPlane;
use super::medium::Medium;
use crate::antenna::{Antenna, Slot};
use crate::numeric::{Factors, Matrix};

/// One slot alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shunt {
    /// f, which is nearly real and nearly proportional to the offset.
    pub coupling: Complex64,
    /// Y, whose imaginary part rises with the length through resonance.
    pub aperture: Complex64,
    /// y₀, of the dipoles that remain when the voltage is zero.
    pub closed: Complex64,
    /// The small series impedance of the field that is odd along the slot.
    pub series: Complex64,
}

impl Shunt {
    /// The self-admittance, over the guide's own.
    pub fn admittance(&self) -> Complex64 {
        self.closed + 2.0 * self.coupling * self.coupling / self.aperture
    }
}

/// An antenna's slots at its centre frequency.
pub(crate) struct Shunts<'a> {
    array: Array<'a>,
    medium: Medium,
}

/// The unknowns of one `parity` that a wave drives in a slot alone, with their couplings to it.
fn response(element: &Element, parity: usize, functions: usize) -> (Vec<usize>, Matrix, Matrix) {
    let unknowns: Vec<usize> = (parity..functions).step_by(2).collect();
    let count = unknowns.len();
    let block = Matrix::from_fn(count, count, |i, j| {
        element.block[(unknowns[i], unknowns[j])]
    });
    let couplings = Matrix::from_fn(count, 1, |i, _| element.forward[0][unknowns[i]]);
    (unknowns, Factors::new(&block).solve(&couplings), couplings)
}

impl<'a> Shunts<'a> {
    pub fn new(antenna: &'a Antenna, functions: usize) -> Result<Self, SolverError> {
        let shunts = Self {
            array: Array::new(antenna, functions)?,
            medium: Medium::of(antenna, antenna.centre_frequency),
        };
        shunts
            .array
            .rules(&shunts.medium, &shunts.array.openings)
            .ok_or(shunts.out_of_range())?;
        Ok(shunts)
    }

    fn out_of_range(&self) -> SolverError {
        SolverError::OutOfRange(self.array.antenna.centre_frequency)
    }

    /// The TE10 mode's propagation constant.
    pub fn propagation(&self) -> Complex64 {
        self.array.propagation(&self.medium)
    }

    /// The first slot alone, had it this `offset` and `length`.
    pub fn alone(&self, offset: f64, length: f64) -> Option<Shunt> {
        let (array, functions) = (&self.array, self.array.functions);
        // A slot on the centre line is not driven, and so has no shape.
        let offset = offset.abs().max(1e-6 / self.medium.k0).copysign(offset);
        let opening = array.opening(&Slot {
            offset,
            length,
            ..array.antenna.slots[0]
        });
        let rules = array.rules(&self.medium, &[opening])?;
        let element = array.element(&self.medium, &rules, 0, offset, &opening);
        let to_centre = (self.propagation() * opening.half_length).exp();
        let [(voltage, even, closed), (_, odd, open)] = [0, 1].map(|parity| {
            let (unknowns, driven, couplings) = response(&element, parity, functions);
            let direct = element.forward[0][2 * unknowns.len() + parity] * to_centre;
            let scattered = (couplings.transpose() * &driven)[(0, 0)] * to_centre * to_centre;
            (driven[(0, 0)] * to_centre, scattered, direct * direct)
        });
        let wave = even / voltage;
        let coupling = wave / (1.0 + closed);
        let shunt = Shunt {
            coupling: coupling * Complex64::cis(FRAC_PI_4),
            aperture: (wave / voltage + wave * coupling) / Complex64::I,
            closed: -2.0 * closed / (1.0 + closed),
            series: 2.0 * (odd + open) / (1.0 - odd - open),
        };
        shunt.admittance().is_finite().then_some(shunt)
    }

    /// g between every two slots: through the space outside, and the guide's modes above TE10.
    pub fn mutual(&self) -> Result<Matrix, SolverError> {
        let (array, stride) = (&self.array, self.array.stride());
        let rules = array
            .rules(&self.medium, &array.openings)
            .ok_or(self.out_of_range())?;
        let elements = array.elements(&self.medium, &rules);
        let shape = |element: &Element| {
            let (unknowns, driven, _) = response(element, 0, array.functions);
            let own = driven.col_as_slice(0);
            let shares = own.iter().map(|x| x / own[0]);
            unknowns.into_iter().zip(shares).collect::<Vec<_>>()
        };
        let shapes: Vec<_> = elements.iter().map(shape).collect();
        let gammas = array.gammas(&self.medium);
        let mut block = vec![Complex64::ZERO; stride * stride];
        let mut mutual = Matrix::zeros(elements.len(), elements.len());
        for second in 0..elements.len() {
            for first in 0..second {
                let pair = (
                    &array.placed(&elements, first),
                    &array.placed(&elements, second),
                );
                array.couple(&self.medium, &gammas, pair, 1, &mut block);
                for (i, test) in &shapes[first] {
                    for (j, source) in &shapes[second] {
                        mutual[(first, second)] +=
                            test * block[j * stride + i] * source / Complex64::I;
                    }
                }
                mutual[(second, first)] = mutual[(first, second)];
            }
        }
        Ok(mutual)
    }

    /// The H-plane field of each slot (columns) at `angles` in degrees (rows), for equal voltages.
    pub fn patterns(&self, angles: &[f64]) -> Matrix {
        let plane = HPlane::new(self.array.surface, &self.medium, angles);
        plane.fields(plane.waves(&self.array.openings, 1, 1))
    }
}
