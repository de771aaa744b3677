//! What lies between the slot array and the two ports, and the waves once they are joined.

use num_complex::Complex64;

use super::array::{Array, Response};
use super::dense::{Factors, Matrix};
use super::feed;
use super::medium::Medium;
use super::two_port::TwoPort;

/// The networks at both ends, in blocks between the two outer ports and the array's ports.
pub(super) struct Ends {
    /// From outer ports to outer ports.
    outer: Matrix,
    /// From outer ports to the array's ports.
    through: Matrix,
    /// From the array's ports back into them.
    inner: Matrix,
}

/// The antenna as its user sees it.
pub(super) struct Driven {
    /// Its scattering matrix, by rows.
    pub s: [Complex64; 4],
    /// The slots' unknowns for a unit wave into port 1.
    pub amplitudes: Vec<Complex64>,
}

impl Ends {
    /// The feeds of `array`'s antenna, or with `bare` a direct connection.
    pub fn new(array: &Array, frequency: f64, bare: bool) -> Self {
        let antenna = array.antenna;
        let end = if bare {
            TwoPort::line(Complex64::ZERO, 0.0)
        } else {
            let width = antenna.guide.equivalent_width();
            let gamma = array.propagation(&Medium::new(&antenna.laminate, frequency));
            let run_in = antenna.slot_span().0 - antenna.guide_span().0;
            feed::transition(&antenna.laminate, &antenna.feed, width, frequency)
                .then(TwoPort::line(gamma, run_in))
        };
        let both =
            |s: Complex64| Matrix::from_fn(2, 2, |i, j| if i == j { s } else { Complex64::ZERO });
        Self {
            outer: both(end.s11),
            through: both(end.s21),
            inner: both(end.s22),
        }
    }

    /// Joins the ends to the array.
    pub fn drive(&self, response: &Response) -> Driven {
        let ports = self.inner.nrows();
        let echoes = Matrix::identity(ports, ports) - &self.inner * &response.s;
        let incident = Factors::new(&echoes).solve(&self.through);
        let s = &self.outer + self.through.transpose() * &response.s * &incident;
        let amplitudes = &response.amplitudes * incident.col(0);
        Driven {
            s: [s[(0, 0)], s[(0, 1)], s[(1, 0)], s[(1, 1)]],
            amplitudes: amplitudes.iter().copied().collect(),
        }
    }
}
