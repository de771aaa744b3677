//! Complex 2 × 2 matrices.

use std::ops::Mul;

use num_complex::Complex64;

use crate::network::Network;

/// A matrix, by rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Matrix(pub [Complex64; 4]);

impl Matrix {
    /// The S-matrix of a two-port at `point`.
    pub fn of(network: &Network, point: usize) -> Self {
        Self([(0, 0), (0, 1), (1, 0), (1, 1)].map(|(to, from)| network.s(point, to, from)))
    }

    pub fn diagonal(first: Complex64, second: Complex64) -> Self {
        Self([first, Complex64::ZERO, Complex64::ZERO, second])
    }

    pub fn determinant(self) -> Complex64 {
        let [a, b, c, d] = self.0;
        a * d - b * c
    }

    pub fn inverse(self) -> Self {
        let ([a, b, c, d], determinant) = (self.0, self.determinant());
        Self([d, -b, -c, a].map(|entry| entry / determinant))
    }

    pub fn transpose(self) -> Self {
        let [a, b, c, d] = self.0;
        Self([a, c, b, d])
    }

    /// This matrix plus `weight` times `other`.
    pub fn plus(self, weight: Complex64, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + weight * other.0[i]))
    }

    /// The product with a column.
    pub fn apply(self, [x, y]: [Complex64; 2]) -> [Complex64; 2] {
        let [a, b, c, d] = self.0;
        [a * x + b * y, c * x + d * y]
    }

    /// This S-matrix as the T with (b₁, a₁) = T·(a₂, b₂), in which a line is diag(e^−γl, e^γl).
    pub fn transfer(self) -> Self {
        let [s11, _, s21, s22] = self.0;
        Self([-self.determinant(), s11, -s22, Complex64::ONE].map(|entry| entry / s21))
    }
}

impl Mul for Matrix {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let [a, c] = self.apply([other.0[0], other.0[2]]);
        let [b, d] = self.apply([other.0[1], other.0[3]]);
        Self([a, b, c, d])
    }
}
