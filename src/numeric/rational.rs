//! Rational interpolation of many functions that share their poles.
//!
//! This is the AAA algorithm (Nakatsukasa, Sète and Trefethen, 2018) with one set of weights for all
//! functions. It takes as support the sample that is missed most, until the rest are predicted.

use faer::Side;
use num_complex::Complex64;

use super::Matrix;

/// The functions' values at one point.
pub(crate) type Sample = (Complex64, Vec<Complex64>);

/// Σ wⱼ·fⱼ/(z − zⱼ) over Σ wⱼ/(z − zⱼ).
pub(crate) struct Rational {
    support: Vec<Sample>,
    weights: Vec<Complex64>,
    /// The largest distance from a sample outside the support, as the norm over all functions.
    pub error: f64,
}

impl Rational {
    /// The interpolant of least degree that is within `tolerance` of all `samples`, or else the best
    /// one that leaves a quarter of them to judge it by. There must be two or more.
    pub fn fit(samples: &[Sample], tolerance: f64) -> Self {
        let values = Matrix::from_fn(samples[0].1.len(), samples.len(), |i, j| samples[j].1[i]);
        let gram = values.adjoint() * &values;
        let (mut support, mut rest) = (vec![0], Vec::from_iter(1..samples.len()));
        let mut best = (f64::INFINITY, support.clone(), vec![Complex64::ONE]);
        while let Some(weights) = least_squares_weights(samples, &gram, &support, &rest) {
            let error = |&sample: &usize| {
                let nodes = support.iter().map(|&node| samples[node].0);
                let shares = shares(nodes, &weights, samples[sample].0);
                let terms = || {
                    let predicted = support.iter().copied().zip(shares.iter().copied());
                    predicted.chain([(sample, -Complex64::ONE)])
                };
                let row = |(i, a): (usize, Complex64)| {
                    a.conj() * terms().map(|(j, b)| gram[(i, j)] * b).sum::<Complex64>()
                };
                terms().map(row).sum::<Complex64>().norm().sqrt()
            };
            let errors = rest.iter().map(error).enumerate();
            let Some((worst, error)) = errors.max_by(|a, b| a.1.total_cmp(&b.1)) else {
                break;
            };
            if error < best.0 {
                best = (error, support.clone(), weights);
            }
            if error <= tolerance || 4 * (rest.len() - 1) < samples.len() {
                break;
            }
            support.push(rest.remove(worst));
        }
        let (error, support, weights) = best;
        Self {
            support: support.iter().map(|&i| samples[i].clone()).collect(),
            weights,
            error,
        }
    }

    /// The functions at each of `points`, which are the columns.
    pub fn at(&self, points: &[Complex64]) -> Matrix {
        let nodes = || self.support.iter().map(|sample| sample.0);
        let shares: Vec<_> = (points.iter())
            .map(|&point| shares(nodes(), &self.weights, point))
            .collect();
        let (count, support) = (self.support[0].1.len(), self.support.len());
        Matrix::from_fn(count, support, |i, j| self.support[j].1[i])
            * Matrix::from_fn(support, points.len(), |i, j| shares[j][i])
    }
}

/// The weights of unit norm that leave the least of Σⱼ wⱼ·(fᵢ − fⱼ)/(zᵢ − zⱼ) over the `rest`.
fn least_squares_weights(
    samples: &[Sample],
    gram: &Matrix,
    support: &[usize],
    rest: &[usize],
) -> Option<Vec<Complex64>> {
    let cauchy = Matrix::from_fn(rest.len(), support.len(), |i, j| {
        (samples[rest[i]].0 - samples[support[j]].0).inv()
    });
    let normal = Matrix::from_fn(support.len(), support.len(), |row, column| {
        let (j, k) = (support[row], support[column]);
        let term = |(index, &i): (usize, &usize)| {
            let differences = gram[(i, i)] - gram[(i, k)] - gram[(j, i)] + gram[(j, k)];
            cauchy[(index, row)].conj() * cauchy[(index, column)] * differences
        };
        rest.iter().enumerate().map(term).sum()
    });
    let eigen = normal.self_adjoint_eigen(Side::Lower).ok()?;
    Some(eigen.U().col(0).iter().copied().collect())
}

/// How much of each support sample makes the value at `point`.
fn shares(
    nodes: impl Iterator<Item = Complex64>,
    weights: &[Complex64],
    point: Complex64,
) -> Vec<Complex64> {
    let term = |(node, weight): (Complex64, &Complex64)| match point - node {
        Complex64::ZERO => weight * 1e100,
        gap => weight / gap,
    };
    let terms: Vec<Complex64> = nodes.zip(weights).map(term).collect();
    let scale = terms.iter().sum::<Complex64>().inv();
    terms.iter().map(|term| term * scale).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(16, 3))]

        #[test]
        fn a_sharp_pole_between_the_samples_is_found(place in 0.1..0.9, width in 1e-3..0.1) {
            let pole = Complex64::new(place, width);
            let exact = |z: Complex64| vec![width / (z - pole) + z.exp(), (2.0 * z).cos() / (z - pole) * width];
            let samples: Vec<Sample> = (0..16).map(|i| Complex64::from(f64::from(i) / 15.0)).map(|z| (z, exact(z))).collect();
            let fitted = Rational::fit(&samples, 1e-5);
            prop_assert!(fitted.error <= 1e-5);
            for point in [place.into(), samples[0].0] {
                let found = fitted.at(&[point]);
                for (found, exact) in found.col_as_slice(0).iter().zip(exact(point)) {
                    prop_assert!((found - exact).norm() < 0.01, "{found} against {exact}");
                }
            }
        }
    }
}
