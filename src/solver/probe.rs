//! One frequency solved again and again for different slots, with derivatives by the adjoint.
//!
//! The system is A·x = G·a, with a the waves into the guides. A change of one slot changes one block
//! row and column of A and one block row of G, and leaves the residual r = δG·a − δA·x. An output
//! cᵀ·x then moves by (A⁻¹c)ᵀ·r, since A is symmetric: one solve with the factors at hand serves
//! every slot. The ends' echo of the changed outgoing waves is added to that.

use num_complex::Complex64;
use rayon::prelude::*;

use super::Options;
use super::array::{Array, Placed};
use super::ends::End;
use super::h_plane::HPlane;
use super::medium::Medium;
use super::surface::{Opening, Surface};
use super::system::System;
use crate::antenna::{Antenna, Slot};
use crate::numeric::Matrix;

/// The step by which a slot's own blocks are differenced, in radians of the free-space wave.
const STEP: f64 = 2e-6;

/// What stays fixed while only the slots' offsets and lengths change.
pub(crate) struct Probe {
    medium: Medium,
    end: End,
    plane: HPlane,
    functions: usize,
}

/// One antenna as a [`Probe`] finds it.
pub(crate) struct Solution<'p> {
    /// S11, S21, and then the field at each of the probe's angles, whose square is realised gain.
    pub outputs: Vec<Complex64>,
    probe: &'p Probe,
    antenna: Antenna,
    system: System,
    /// The waves into the guides, and the unknowns, as columns.
    incident: Matrix,
    amplitudes: Matrix,
    waves: Matrix,
}

impl Probe {
    /// The places of S11, S21 and the first field among [`Solution::outputs`].
    pub const S11: usize = 0;
    pub const S21: usize = 1;
    pub const FIELDS: usize = 2;

    /// A probe of `antenna`, which [`subject`](super::subject) has prepared for `options`, at `angles` in degrees.
    pub fn new(antenna: &Antenna, frequency: f64, options: &Options, angles: &[f64]) -> Self {
        let medium = Medium::of(antenna, frequency);
        Self {
            end: End::of(antenna, frequency, options.bare),
            plane: HPlane::new(Surface::of(antenna), &medium, angles),
            medium,
            functions: options.functions,
        }
    }

    /// Solves `antenna`, which differs from the probe's own in its slots' offsets and lengths only.
    pub fn solve(&self, antenna: Antenna) -> Option<Solution<'_>> {
        let array = Array::new(&antenna, self.functions).ok()?;
        let system = array.system(&self.medium)?;
        let (s, incident) = self.end.join(&system.ports);
        let incident = incident.subcols(0, 1).to_owned();
        let amplitudes = &system.responses * &incident;
        let waves = self
            .plane
            .waves(&array.openings, self.functions, array.stride());
        let fields = self.plane.fields(&waves * &amplitudes);
        let outputs = [&[s[0], s[2]], fields.col_as_slice(0)].concat();
        outputs
            .iter()
            .all(|output| output.is_finite())
            .then_some(Solution {
                outputs,
                probe: self,
                antenna,
                system,
                incident,
                amplitudes,
                waves,
            })
    }
}

/// What one step of one slot's dimension does before the system answers.
struct Change {
    /// δG·a − δA·x.
    residual: Vec<Complex64>,
    /// δGᵀ·x.
    outgoing: Vec<Complex64>,
}

impl Solution<'_> {
    /// Each slot's voltage, integrated along it, up to a common factor.
    pub fn moments(&self) -> Vec<Complex64> {
        let own = self.amplitudes.col_as_slice(0).iter();
        own.step_by(self.probe.functions + 2).copied().collect()
    }

    /// The derivatives, per metre, of S11, S21 and then the fields at the angles numbered `angles`.
    ///
    /// The columns are the first slot's offset, its length, the second slot's offset, and so on.
    pub fn slopes(&self, angles: &[usize]) -> Matrix {
        let Probe {
            medium,
            end,
            plane,
            functions,
        } = self.probe;
        let array = Array::new(&self.antenna, *functions).expect("this antenna has been solved");
        let (stride, step) = (array.stride(), STEP / medium.k0);
        let moved = |column: usize| {
            let mut slot = self.antenna.slots[column / 2];
            *[&mut slot.offset, &mut slot.length][column % 2] += step;
            slot
        };
        let columns = 2 * self.antenna.slots.len();
        let change = |column| self.change(&array, column / 2, &moved(column));
        let changes: Vec<Change> = (0..columns).into_par_iter().map(change).collect();
        let System {
            responses,
            ports,
            factors,
            ..
        } = &self.system;
        let residuals = Matrix::from_fn(responses.nrows(), columns, |i, j| changes[j].residual[i]);
        let outgoing = Matrix::from_fn(ports.nrows(), columns, |i, j| changes[j].outgoing[i]);
        let (outer, incident) = end.answer(ports, &(outgoing + responses.transpose() * &residuals));

        let functionals = plane.fields_at(angles, &self.waves);
        let adjoints = factors.solve(&functionals.transpose().to_owned());
        let fields = adjoints.transpose() * residuals + functionals * responses * incident;

        // For the same unknowns a longer slot also radiates differently, and so does one that is
        // nearer an edge.
        let own = [0, 1].map(|dimension| {
            let changed: Vec<Opening> = (dimension..columns)
                .step_by(2)
                .map(|c| array.opening(&moved(c)))
                .collect();
            let growth = plane.waves(&changed, *functions, stride) - &self.waves;
            let own = Matrix::from_fn(growth.nrows(), columns / 2, |wave, slot| {
                let unknowns = slot * stride..slot * stride + functions;
                unknowns
                    .map(|i| growth[(wave, i)] * self.amplitudes[(i, 0)])
                    .sum()
            });
            plane.fields_at(angles, &own)
        });
        Matrix::from_fn(Probe::FIELDS + angles.len(), columns, |row, column| {
            let change = match row.checked_sub(Probe::FIELDS) {
                None => outer[(row, column)],
                Some(angle) => fields[(angle, column)] + own[column % 2][(angle, column / 2)],
            };
            change / step
        })
    }

    /// The change that `slot` makes in the place of slot `index`.
    fn change(&self, array: &Array, index: usize, slot: &Slot) -> Change {
        let System {
            elements,
            matrix,
            couplings,
            rules,
            ..
        } = &self.system;
        let (medium, stride) = (&self.probe.medium, array.stride());
        let x = self.amplitudes.col_as_slice(0);
        let opening = array.opening(slot);
        let element = array.element(medium, rules, index, slot.offset, &opening);
        let moved = Placed {
            slot,
            opening: &opening,
            element: &element,
        };
        let gammas = array.gammas(medium);
        let mut residual = vec![Complex64::ZERO; x.len()];
        let mut block = vec![Complex64::ZERO; stride * stride];
        for other in (0..elements.len()).filter(|other| *other != index) {
            let fixed = array.placed(elements, other);
            let pair = if other < index {
                (&fixed, &moved)
            } else {
                (&moved, &fixed)
            };
            array.couple(medium, &gammas, pair, 0, &mut block);
            let (rows, columns) = (other.min(index) * stride, other.max(index) * stride);
            for (j, column) in (columns..).zip(block.chunks_exact(stride)) {
                for (i, value) in (rows..).zip(column) {
                    let difference = value - matrix[(i, j)];
                    residual[i] -= difference * x[j];
                    residual[j] -= difference * x[i];
                }
            }
        }
        let start = index * stride;
        let mut outgoing = vec![Complex64::ZERO; couplings.ncols()];
        for (unknown, ports) in array.port_couplings(medium, &moved).enumerate() {
            let i = start + unknown;
            for j in 0..stride {
                residual[i] -=
                    (element.block[(unknown, j)] - matrix[(i, start + j)]) * x[start + j];
            }
            for (port, coupling) in ports {
                let difference = coupling - couplings[(i, port)];
                residual[i] += difference * self.incident[(port, 0)];
                outgoing[port] += difference * x[i];
            }
        }
        Change { residual, outgoing }
    }
}
