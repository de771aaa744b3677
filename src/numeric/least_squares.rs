//! Nonlinear least squares within bounds, by Levenberg and Marquardt's method.

use faer::linalg::solvers::Solve;
use faer::{Col, ColRef, Side};

/// The derivatives of the residuals (rows) by the variables (columns).
pub(crate) type Jacobian = faer::Mat<f64>;

/// Where and how long to search. The variables should be scaled to matter about equally.
pub(crate) struct Search<'a> {
    /// The least and the greatest value of each variable.
    pub bounds: &'a [(f64, f64)],
    /// The most steps.
    pub steps: usize,
    /// The search ends once a step gains less than this share of the cost.
    pub tolerance: f64,
}

fn cost(residuals: &[f64]) -> f64 {
    residuals.iter().map(|r| r * r).sum()
}

impl Search<'_> {
    /// Minimises the sum of squared residuals from `start`.
    ///
    /// `evaluate` gives the residuals at a point and a way to their Jacobian, which is taken only
    /// if the point is accepted. It gives `None` where there is no answer, as does the search if
    /// that is so at the start.
    pub fn minimise<J: FnOnce() -> Jacobian>(
        &self,
        start: &[f64],
        evaluate: impl FnMut(&[f64]) -> Option<(Vec<f64>, J)>,
    ) -> Option<Vec<f64>> {
        self.descend(start, 1e-2, 10, evaluate)
    }

    /// The same with next to no damping at first, for residuals that are nearly linear but far
    /// stiffer in some directions than in others.
    pub fn minimise_stiff<J: FnOnce() -> Jacobian>(
        &self,
        start: &[f64],
        evaluate: impl FnMut(&[f64]) -> Option<(Vec<f64>, J)>,
    ) -> Option<Vec<f64>> {
        self.descend(start, 1e-9, 20, evaluate)
    }

    /// `initial_damping` is a share of the greatest curvature. A step has `tries` to lower the
    /// cost, each with five times the damping of the last.
    fn descend<J: FnOnce() -> Jacobian>(
        &self,
        start: &[f64],
        initial_damping: f64,
        tries: usize,
        mut evaluate: impl FnMut(&[f64]) -> Option<(Vec<f64>, J)>,
    ) -> Option<Vec<f64>> {
        let mut variables = self.clamp(start.iter().copied());
        let (mut residuals, mut derive) = evaluate(&variables)?;
        let mut damping = None;
        'search: for _ in 0..self.steps {
            let mut jacobian = derive();
            self.hold_at_bounds(&variables, &residuals, &mut jacobian);
            let gradient = jacobian.transpose() * ColRef::from_slice(&residuals);
            let curvature = jacobian.transpose() * &jacobian;
            let stiffest = (0..variables.len())
                .map(|i| curvature[(i, i)])
                .fold(0.0, f64::max);
            let damping = damping.get_or_insert(initial_damping * stiffest);
            for _ in 0..tries {
                let Some(step) = damped_step(&curvature, &gradient, *damping) else {
                    break 'search;
                };
                let trial = self.clamp(variables.iter().zip(step.iter()).map(|(x, s)| x - s));
                if let Some((tried, its_jacobian)) = evaluate(&trial)
                    && cost(&tried) < cost(&residuals)
                {
                    let gain = 1.0 - cost(&tried) / cost(&residuals);
                    (variables, residuals, derive) = (trial, tried, its_jacobian);
                    *damping = (*damping / 4.0).max(1e-12 * stiffest);
                    if gain < self.tolerance {
                        break 'search;
                    }
                    continue 'search;
                }
                *damping *= 5.0;
            }
            break;
        }
        Some(variables)
    }

    fn clamp(&self, variables: impl Iterator<Item = f64>) -> Vec<f64> {
        let within = |(x, (low, high)): (f64, &(f64, f64))| x.min(*high).max(*low);
        variables.zip(self.bounds).map(within).collect()
    }

    /// Clears the column of each variable that the descent would push past its bound.
    fn hold_at_bounds(&self, variables: &[f64], residuals: &[f64], jacobian: &mut Jacobian) {
        for (index, (x, (low, high))) in variables.iter().zip(self.bounds).enumerate() {
            let slope: f64 = jacobian
                .col(index)
                .iter()
                .zip(residuals)
                .map(|(j, r)| j * r)
                .sum();
            if (x <= low && slope > 0.0) || (x >= high && slope < 0.0) {
                jacobian.col_mut(index).fill(0.0);
            }
        }
    }
}

fn damped_step(curvature: &Jacobian, gradient: &Col<f64>, damping: f64) -> Option<Col<f64>> {
    let mut damped = curvature.clone();
    (0..damped.nrows()).for_each(|i| damped[(i, i)] += damping);
    Some(damped.llt(Side::Lower).ok()?.solve(gradient))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rosenbrock(upper: f64) -> Vec<f64> {
        let search = Search {
            bounds: &[(-2.0, upper), (-2.0, 2.0)],
            steps: 100,
            tolerance: 1e-12,
        };
        let found = search.minimise(&[-1.2, 1.0], |v| {
            let (x, y) = (v[0], v[1]);
            let jacobian = move || faer::mat![[-20.0 * x, 10.0], [-1.0, 0.0]];
            Some((vec![10.0 * (y - x * x), 1.0 - x], jacobian))
        });
        found.unwrap()
    }

    #[test]
    fn the_valley_is_followed_to_its_floor_or_to_a_bound() {
        let free = rosenbrock(2.0);
        assert!((free[0] - 1.0).abs() < 1e-6 && (free[1] - 1.0).abs() < 1e-6);
        let held = rosenbrock(0.5);
        assert!(held[0] == 0.5 && (held[1] - 0.25).abs() < 1e-6);
    }
}
