//! The error boxes at one frequency, as far as lines alone give them.
//!
//! Line i is measured as Mᵢ = A·diag(e^−γlᵢ, e^γlᵢ)·B. For any two lines,
//! Mᵢ·Mⱼ⁻¹ − Mⱼ·Mᵢ⁻¹ = 2·sinh γ(lⱼ − lᵢ) · A·diag(1, −1)·A⁻¹, so every pair shows the same
//! eigenvectors, with a strength that vanishes where the pair is ill conditioned. Weighting each
//! pair by the conjugate of its strength makes them add up into one eigenproblem. The weighting is
//! that of Z. Hatab, M. Gadringer and W. Bösch, "Improving the reliability of the multiline TRL
//! calibration algorithm", 98th ARFTG conference, 2022.

use num_complex::Complex64;

use super::matrix::Matrix;

/// A and B, but for the scale of A's columns and B's rows. Both have ones on the diagonal.
#[derive(Clone, Copy, Debug)]
pub(super) struct ErrorBoxes {
    pub left: Matrix,
    pub right: Matrix,
}

impl ErrorBoxes {
    /// The two solutions for the transfer matrices `lines`, which exchange the forward and the
    /// backward wave. The one with the better matched boxes comes first.
    pub fn candidates(lines: &[Matrix]) -> [Self; 2] {
        let (mut lefts, mut rights) = (Vec::new(), Vec::new());
        let minus = -Complex64::ONE;
        for (index, &one) in lines.iter().enumerate() {
            for &other in &lines[..index] {
                lefts.push((one * other.inverse()).plus(minus, other * one.inverse()));
                rights.push((other.inverse() * one).plus(minus, one.inverse() * other));
            }
        }
        // tr(X·Y) of two pairs is twice the product of their strengths, whatever A is.
        let overlap = |x: Matrix, y: Matrix| (x * y).0[0] + (x * y).0[3];
        let size = |x: &Matrix| overlap(*x, *x).norm();
        let strongest = lefts.iter().max_by(|a, b| size(a).total_cmp(&size(b)));
        let strongest = *strongest.expect("there are two lines or more");
        let sum = |pairs: &[Matrix]| {
            let weights = lefts.iter().map(|&pair| overlap(pair, strongest).conj());
            (weights.zip(pairs)).fold(Matrix([Complex64::ZERO; 4]), |sum, (weight, &pair)| {
                sum.plus(weight, pair)
            })
        };
        let (left, right) = (sum(&lefts), sum(&rights).transpose());
        let root = half_split(left);
        let root = root * sign_toward(root, left.0[0] - left.0[3]);
        let right_root = half_split(right);
        let right_root = right_root * sign_toward(right_root, root);
        [1.0, -1.0].map(|sign| Self {
            left: eigenvectors(left, sign * root),
            right: eigenvectors(right, sign * right_root).transpose(),
        })
    }

    /// The larger of the two boxes' |S11·S22 / det S|: |S11|² for a lossless box, and the
    /// reciprocal of that with the waves exchanged.
    pub fn mismatch(&self) -> f64 {
        let of = |matrix: Matrix| (matrix.0[1] * matrix.0[2]).norm();
        of(self.left).max(of(self.right))
    }

    /// What is left of `line` inside the boxes: e^−γl and e^γl, each times a factor that all
    /// lines share.
    pub fn waves(&self, line: Matrix) -> [Complex64; 2] {
        let inner = self.left.inverse() * line * self.right.inverse();
        [inner.0[0], inner.0[3]]
    }
}

/// 1 or −1, whichever brings `value` nearer to `target`.
pub(super) fn sign_toward(value: Complex64, target: Complex64) -> f64 {
    if (value * target.conj()).re < 0.0 {
        -1.0
    } else {
        1.0
    }
}

/// Half the difference of the eigenvalues, of either sign.
fn half_split(Matrix([a, b, c, d]): Matrix) -> Complex64 {
    (((a - d) / 2.0).powi(2) + b * c).sqrt()
}

/// The eigenvectors as columns, first that whose eigenvalue lies `split` above the mean.
fn eigenvectors(Matrix([a, b, c, d]): Matrix, split: Complex64) -> Matrix {
    let pivot = (a - d) / 2.0 + split;
    Matrix([Complex64::ONE, -b / pivot, c / pivot, Complex64::ONE])
}
