//! Impedance, admittance and hybrid matrices as S-parameters.

use faer::Mat;
use faer::linalg::solvers::DenseSolveCore;
use num_complex::Complex64;

/// A matrix that ties the ports' voltages to their currents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Immittance {
    Z,
    Y,
    H,
    G,
}

impl Immittance {
    /// +1 if the matrix takes the current of `port` and gives its voltage, −1 for the reverse.
    fn sign(self, port: usize) -> f64 {
        match (self, port) {
            (Self::Z, _) | (Self::H, 0) | (Self::G, 1..) => 1.0,
            _ => -1.0,
        }
    }

    /// Restates `matrix`, by rows, for the voltages V/√R and the currents I√R.
    pub fn normalise(self, matrix: &mut [Complex64], resistances: &[f64]) {
        let ports = resistances.len();
        let weight = |port: usize| resistances[port].powf(-0.5 * self.sign(port));
        for (index, value) in matrix.iter_mut().enumerate() {
            *value *= weight(index / ports) * weight(index % ports);
        }
    }

    /// Replaces the normalised matrix M by S = Σ (1 − 2 (M + 1)⁻¹), where Σ holds the ports' signs.
    /// The result is not finite where M + 1 is singular.
    pub fn scatter(self, matrix: &mut [Complex64], ports: usize) {
        let identity = |row, column| f64::from(row == column);
        let sum = Mat::from_fn(ports, ports, |i, j| matrix[i * ports + j] + identity(i, j));
        let inverse = sum.partial_piv_lu().inverse();
        for (index, value) in matrix.iter_mut().enumerate() {
            let (i, j) = (index / ports, index % ports);
            *value = self.sign(i) * (identity(i, j) - 2.0 * inverse[(i, j)]);
        }
    }
}
