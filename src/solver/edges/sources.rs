//! The smooth currents across the guides' top copper that stand for slots at any y.
//!
//! What the edges send back to the slots varies slowly with y, so a few polynomials pₘ hold it. They
//! are orthonormal under the window (1 − ξ²)², with ξ = ±1 at the outer walls. The current
//! window·pₘ then picks the coefficient of pₘ out of any field, and a slot at ξ is the sum of those
//! currents times pₘ(ξ). Unlike a slot, they need no fine mesh.

/// The polynomials for one board.
#[derive(Clone, Debug)]
pub(crate) struct Sources {
    /// From the board's centre line to the outer walls.
    half_width: f64,
    /// aₘ₊₁ in Gegenbauer's recurrence ξ·pₘ = aₘ₊₁·pₘ₊₁ + aₘ·pₘ₋₁.
    steps: Vec<f64>,
}

impl Sources {
    /// `count` polynomials over `half_width` either side of the centre line.
    pub(super) fn new(half_width: f64, count: usize) -> Self {
        let step = |m: f64| 0.5 * (m * (m + 4.0) / ((m + 2.5) * (m + 1.5))).sqrt();
        Self {
            half_width,
            steps: (1..=count).map(|m| step(m as f64)).collect(),
        }
    }

    /// How many there are. Those of even index are even in y.
    pub fn count(&self) -> usize {
        self.steps.len()
    }

    /// Each polynomial at `y`, with its slope.
    pub fn with_slopes(&self, y: f64) -> impl Iterator<Item = [f64; 2]> {
        let place = y / self.half_width;
        let (mut before, mut here, mut last_step) = ([0.0; 2], [15f64.sqrt() / 4.0, 0.0], 0.0);
        self.steps.iter().map(move |&step| {
            let next = [
                place * here[0] - last_step * before[0],
                place * here[1] + here[0] / self.half_width - last_step * before[1],
            ];
            (before, here, last_step) = (here, next.map(|value| value / step), step);
            before
        })
    }

    /// How much of each current makes a slot at `y`.
    pub fn at(&self, y: f64) -> Vec<f64> {
        self.with_slopes(y).map(|[value, _]| value).collect()
    }

    /// Each current's density at `y`, per unit of ξ.
    pub(super) fn densities(&self, y: f64) -> impl Iterator<Item = f64> {
        let window = (1.0 - (y / self.half_width).powi(2)).powi(2);
        self.with_slopes(y).map(move |[value, _]| window * value)
    }

    /// The pairs of currents that react on each other, each pair once: those of equal parity.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.count()).flat_map(|m| (m % 2..=m).step_by(2).map(move |n| (m, n)))
    }

    /// How much of each of [`Sources::pairs`] makes the reaction between slots at these two y.
    pub(super) fn pair_weights(&self, first: f64, second: f64) -> Vec<f64> {
        let [a, b] = [first, second].map(|y| self.at(y));
        let weight = |(m, n)| match m == n {
            true => a[m] * b[m],
            false => a[m] * b[n] + a[n] * b[m],
        };
        self.pairs().map(weight).collect()
    }
}
