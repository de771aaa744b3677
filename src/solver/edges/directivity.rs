//! What a board's cross-section does to the gain of a long row of slots, without solving the row.
//!
//! A long row radiates into one cone. For the same power, its gain toward the normal is then the
//! cross-section's own directivity in that cone, with the laminate's loss counted against it.

use num_complex::Complex64;

use super::Board;
use super::cone::Cone;
use super::mesh::Mesh;
use crate::antenna::Antenna;
use crate::units::{power_db, wavenumber};

/// The guides of one antenna on its board, fed in phase.
pub(crate) struct TransverseGain {
    mesh: Mesh,
    permittivity: Complex64,
    /// The wavenumber that is the mesh's unit.
    highest: f64,
    /// How much of each even source makes one slot on every guide's centre line.
    amplitudes: Vec<f64>,
    guides: f64,
}

impl TransverseGain {
    /// For frequencies up to `highest`; none where the slots open in an endless conductor.
    pub fn new(antenna: &Antenna, highest: f64) -> Option<Self> {
        let (board, highest) = (Board::of(antenna)?, wavenumber(highest));
        let mesh = board.mesh(highest, 1.0);
        let mut amplitudes = vec![0.0; mesh.sources.count() / 2];
        for guide in 0..antenna.guide.count {
            let shares = mesh.sources.at(antenna.guide.centre_line(guide));
            for (amplitude, share) in amplitudes.iter_mut().zip(shares.iter().step_by(2)) {
                *amplitude += share;
            }
        }
        Some(Self {
            mesh,
            permittivity: board.permittivity,
            highest,
            amplitudes,
            guides: antenna.guide.count as f64,
        })
    }

    /// The gain over that on an endless ground in dB, for a beam `beam` radians from the normal.
    pub fn gain_db(&self, frequency: f64, beam: f64) -> f64 {
        // A trace of loss keeps clear of the resonances of the boundary's inside.
        let cosine = Complex64::from_polar(beam.cos(), -2e-4);
        let k0 = wavenumber(frequency) / self.highest;
        let cone = Cone::new(&self.mesh, self.permittivity, k0, cosine);
        let solution = cone.solution(0);
        let fields = cone.far_field(&solution, 0.0);
        let terms = fields.iter().zip(&self.amplitudes);
        let field: Complex64 = terms.map(|(field, amplitude)| field[0] * amplitude).sum();
        let (mut endless, mut excess) = (0.0, 0.0);
        for (m, first) in self.amplitudes.iter().enumerate() {
            for (n, second) in self.amplitudes.iter().enumerate() {
                endless += first * second * solution.endless[(m, n)].im;
                excess += first * second * solution.excess[(m, n)].im;
            }
        }
        power_db((field / (cosine * self.guides)).norm_sqr() * endless / (endless + excess))
    }
}
