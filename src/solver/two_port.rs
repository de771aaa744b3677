//! Reciprocal two-ports, and chains of them.

use num_complex::Complex64;

/// The S-parameters of a reciprocal two-port.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TwoPort {
    pub s11: Complex64,
    pub s21: Complex64,
    pub s22: Complex64,
}

impl TwoPort {
    /// A matched line with propagation constant `gamma`.
    pub fn line(gamma: Complex64, length: f64) -> Self {
        Self {
            s11: Complex64::ZERO,
            s21: (-gamma * length).exp(),
            s22: Complex64::ZERO,
        }
    }

    /// The joint between two lines of real impedance.
    pub fn step(from: f64, to: f64) -> Self {
        let reflection = (to - from) / (to + from);
        Self {
            s11: reflection.into(),
            s21: (1.0 - reflection * reflection).sqrt().into(),
            s22: (-reflection).into(),
        }
    }

    /// This two-port followed by `next`.
    pub fn then(self, next: Self) -> Self {
        let echo = (1.0 - self.s22 * next.s11).inv();
        Self {
            s11: self.s11 + self.s21 * self.s21 * next.s11 * echo,
            s21: self.s21 * next.s21 * echo,
            s22: next.s22 + next.s21 * next.s21 * self.s22 * echo,
        }
    }
}
