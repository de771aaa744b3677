//! What lies between the slot array and the two ports, and the waves once they are joined.

use num_complex::Complex64;

use super::feed;
use super::medium::Medium;
use super::two_port::TwoPort;
use super::vias::Plane;
use crate::antenna::Antenna;
use crate::numeric::{Factors, Matrix};

/// The network at either end: port 0 is at the board's edge, and the rest at the outer slots.
pub(super) struct End {
    s: Matrix,
    /// The ideal phase shift before each guide, which is undone after it.
    shifts: Vec<Complex64>,
    /// The divider alone, where there is one.
    pub divider: Option<Matrix>,
}

/// A matched line of no length.
fn joint() -> Matrix {
    Matrix::from_fn(2, 2, |i, j| {
        if i == j {
            Complex64::ZERO
        } else {
            Complex64::ONE
        }
    })
}

impl End {
    /// The feed, the divider if there is one, and the plain guide up to the first slot; or if `bare`,
    /// a direct connection to a single guide.
    pub fn of(antenna: &Antenna, frequency: f64, bare: bool) -> Self {
        let phase = |guide: usize| {
            antenna
                .phases
                .get(guide)
                .map_or(0.0, |degrees| degrees.to_radians())
        };
        let shifts = (0..antenna.guide.count)
            .map(phase)
            .map(Complex64::cis)
            .collect();
        if bare {
            return Self {
                s: joint(),
                shifts,
                divider: None,
            };
        }
        let Antenna {
            laminate, guide, ..
        } = antenna;
        let width = guide.equivalent_width();
        let TwoPort { s11, s21, s22 } = feed::transition(laminate, &antenna.feed, width, frequency);
        let divider = antenna.divider.as_ref();
        let divider =
            divider.map(|divider| Plane::new(laminate, guide, frequency).divider(divider));
        let split = divider.clone().unwrap_or_else(joint);

        let gamma = Medium::of(antenna, frequency).propagation(width, 1);
        let run_in = (-gamma * (antenna.slot_span().0 - antenna.guide_span().0)).exp();
        let echo = (1.0 - s22 * split[(0, 0)]).inv();
        let s = Matrix::from_fn(split.nrows(), split.ncols(), |to, from| match (to, from) {
            (0, 0) => s11 + s21 * s21 * split[(0, 0)] * echo,
            (0, _) | (_, 0) => s21 * split[(to, from)] * echo * run_in,
            _ => {
                (split[(to, from)] + split[(to, 0)] * s22 * echo * split[(0, from)])
                    * run_in
                    * run_in
            }
        });
        Self { s, shifts, divider }
    }

    /// Joins this network to both ends of an array whose ports have the matrix `array`.
    ///
    /// It gives the antenna's matrix by rows, and the waves into the array for each outer port.
    pub fn join(&self, array: &Matrix) -> ([Complex64; 4], Matrix) {
        let guides = self.shifts.len();
        let shift = |end: usize, port: usize| match (port, end) {
            (0, _) => Complex64::ONE,
            (_, 0) => self.shifts[port - 1],
            _ => self.shifts[port - 1].conj(),
        };
        // A block of the two ends together, with `rows` and `columns` ports an end from `first`.
        let both = |first: (usize, usize), rows: usize, columns: usize| {
            Matrix::from_fn(2 * rows, 2 * columns, |i, j| {
                let (end, to, from) = (i / rows, first.0 + i % rows, first.1 + j % columns);
                self.s[(to, from)]
                    * shift(end, to)
                    * shift(end, from)
                    * f64::from(end == j / columns)
            })
        };
        let echoes =
            Matrix::identity(2 * guides, 2 * guides) - both((1, 1), guides, guides) * array;
        let incident = Factors::new(&echoes).solve(&both((1, 0), guides, 1));
        let s = both((0, 0), 1, 1) + both((0, 1), 1, guides) * array * &incident;
        ([s[(0, 0)], s[(0, 1)], s[(1, 0)], s[(1, 1)]], incident)
    }
}
