//! Dense linear algebra: large solves through faer, and the elimination of a few local unknowns.

use std::ops::{Index, IndexMut};

use faer::linalg::solvers::{PartialPivLu, Solve};
use num_complex::{Complex64, ComplexFloat};

/// A complex matrix.
pub(crate) type Matrix = faer::Mat<Complex64>;

/// The LU factors of a square matrix.
pub(crate) struct Factors(PartialPivLu<Complex64>);

impl Factors {
    /// Factorises `matrix`.
    pub fn new(matrix: &Matrix) -> Self {
        Self(matrix.partial_piv_lu())
    }

    /// The solution for each column of `right`.
    pub fn solve(&self, right: &Matrix) -> Matrix {
        self.0.solve(right)
    }
}

/// A small symmetric matrix, stored as its lower triangle.
#[derive(Clone, Debug)]
pub(crate) struct Symmetric<T> {
    size: usize,
    lower: Vec<T>,
}

/// Where a lower triangle, stored by rows, keeps an entry of its symmetric matrix.
pub(crate) fn packed(row: usize, column: usize) -> usize {
    let (long, short) = (row.max(column), row.min(column));
    long * (long + 1) / 2 + short
}

impl<T: ComplexFloat> Symmetric<T> {
    /// The matrix whose entries at `row >= column` are `entry(row, column)`.
    pub fn from_fn(size: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut lower = Vec::with_capacity(size * (size + 1) / 2);
        for row in 0..size {
            lower.extend((0..=row).map(|column| entry(row, column)));
        }
        Self { size, lower }
    }

    /// Replaces the matrix by its Schur complement on the first `keep` unknowns.
    ///
    /// Each of `vectors` becomes the right-hand side of the smaller system. The result is
    /// uᵀ·A⁻¹·v over the eliminated unknowns, for the first vector u and each v. There is no pivoting, which is
    /// safe while the eliminated block is made of definite parts.
    pub fn eliminate(&mut self, keep: usize, vectors: &mut [Vec<T>]) -> Vec<T> {
        let mut direct = vec![T::zero(); vectors.len()];
        for pivot in (keep..self.size).rev() {
            let (rest, last) = self.lower.split_at_mut(packed(pivot, 0));
            let inverse = last[pivot].recip();
            for row in 0..pivot {
                let factor = last[row] * inverse;
                for (entry, &above) in rest[packed(row, 0)..][..=row].iter_mut().zip(&*last) {
                    *entry = *entry - factor * above;
                }
            }
            let first = vectors.first().map_or(T::zero(), |vector| vector[pivot]);
            for (direct, vector) in direct.iter_mut().zip(&mut *vectors) {
                let factor = vector[pivot] * inverse;
                *direct = *direct + factor * first;
                vector.truncate(pivot);
                for (entry, &above) in vector.iter_mut().zip(&*last) {
                    *entry = *entry - factor * above;
                }
            }
        }
        self.size = keep;
        self.lower.truncate(packed(keep, 0));
        direct
    }
}

impl Symmetric<Complex64> {
    /// Adds `weight` times the difference of two matrices of the same size.
    pub fn add_difference(&mut self, weight: f64, to: &Self, from: &Self) {
        for (entry, (to, from)) in self.lower.iter_mut().zip(to.lower.iter().zip(&from.lower)) {
            *entry += (to - from) * weight;
        }
    }
}

impl<T> Index<(usize, usize)> for Symmetric<T> {
    type Output = T;

    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.lower[packed(row, column)]
    }
}

impl<T> IndexMut<(usize, usize)> for Symmetric<T> {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.lower[packed(row, column)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn elimination_agrees_with_a_full_solve() {
        let entry = |i: usize, j: usize| {
            let diagonal = if i == j { 4.0 } else { 0.0 };
            Complex64::new(diagonal + 1.0 / (1 + i + j) as f64, 0.1 * (i * j) as f64)
        };
        let right: Vec<Complex64> = (0..5).map(|i| Complex64::new(1.0, f64::from(i))).collect();
        let full =
            Factors::new(&Matrix::from_fn(5, 5, entry))
                .solve(&Matrix::from_fn(5, 1, |i, _| right[i]));
        let whole: Complex64 = (0..5).map(|i| right[i] * full[(i, 0)]).sum();

        let mut matrix = Symmetric::from_fn(5, entry);
        let mut vectors = [right];
        let direct = matrix.eliminate(1, &mut vectors)[0];
        let first = vectors[0][0] / matrix[(0, 0)];
        assert!((first - full[(0, 0)]).norm() < 1e-13);
        assert!((direct + first * vectors[0][0] - whole).norm() < 1e-12);
    }
}
