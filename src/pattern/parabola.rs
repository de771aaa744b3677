//! The least-squares parabola through three points or more.

/// A sum of three terms that are orthogonal over the points, so that each is fitted by itself.
pub(super) struct Parabola {
    /// The mean of x, from which the terms count it.
    centre: f64,
    variance: f64,
    skew: f64,
    offset: f64,
    slope: f64,
    curvature: f64,
}

impl Parabola {
    pub fn fit(xs: &[f64], ys: &[f64]) -> Self {
        let count = xs.len() as f64;
        let centre = xs.iter().sum::<f64>() / count;
        let mean = |term: &dyn Fn(f64, f64) -> f64| {
            let terms = xs.iter().zip(ys).map(|(x, y)| term(x - centre, *y));
            terms.sum::<f64>() / count
        };
        let variance = mean(&|x, _| x * x);
        let skew = mean(&|x, _| x * x * x) / variance;
        let bowl = |x: f64| x * x - skew * x - variance;
        Self {
            centre,
            variance,
            skew,
            offset: mean(&|_, y| y),
            slope: mean(&|x, y| x * y) / variance,
            curvature: mean(&|x, y| bowl(x) * y) / mean(&|x, _| bowl(x).powi(2)),
        }
    }

    pub fn at(&self, x: f64) -> f64 {
        let x = x - self.centre;
        self.offset + self.slope * x + self.curvature * (x * x - self.skew * x - self.variance)
    }

    /// The x of the maximum, if there is one.
    pub fn maximum(&self) -> Option<f64> {
        (self.curvature < 0.0)
            .then(|| self.centre + 0.5 * (self.skew - self.slope / self.curvature))
    }
}
