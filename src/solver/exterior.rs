//! Coupling between two slots through the space outside the guide.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::basis;
use super::edges::Edges;
use super::fock::Fock;
use super::surface::{Opening, Surface};

/// The most points along a slot, reached when two slots nearly touch.
const MOST_POINTS: usize = 32;

/// The points along a slot for its echo from the board's edges, which holds no short waves.
const ECHO_POINTS: usize = 5;

/// Slots are distant, and use an [`Envelope`], this many of their own lengths apart.
const DISTANT: f64 = 4.0;

/// Gauss–Chebyshev points along a slot, with the basis functions folded into the weights.
struct Points {
    /// In half-lengths from the centre.
    places: Vec<f64>,
    /// By function, then by point. Functions that the points cannot resolve are left out.
    weights: Vec<Vec<f64>>,
}

/// The quadrature rules for slots of a given number of functions.
pub(super) struct Exterior {
    rules: Vec<Points>,
}

impl Exterior {
    /// Rules for `functions` functions a slot.
    pub fn new(functions: usize) -> Self {
        let rule = |points: usize| {
            let step = PI / (points + 1) as f64;
            let angles = || (1..=points).map(move |point| step * point as f64);
            let weights = |order| angles().map(move |a| step * a.sin() * basis::value(order, a));
            Points {
                places: angles().map(f64::cos).collect(),
                weights: (1..=functions.min(points))
                    .map(|order| weights(order).collect())
                    .collect(),
            }
        };
        Self {
            rules: (0..=MOST_POINTS).map(rule).collect(),
        }
    }

    /// Calls `add(i, j, reaction)` for the functions of `first` and of `second`.
    pub fn couple(
        &self,
        surface: Surface,
        (k0, edges): (f64, Option<&Edges>),
        (first, second): (&Opening, &Opening),
        add: impl FnMut(usize, usize, Complex64),
    ) {
        let along = surface.shortest_way(first.x - second.x);
        let across = first.y - second.y;
        // The mean square distance between two edge profiles.
        let across2 = across * across + (first.width.powi(2) + second.width.powi(2)) / 8.0;
        let rule = &self.rules[points_needed(k0, first, second, along, across2)];
        let count = rule.places.len();

        let (reach, distance) = (
            first.half_length + second.half_length,
            (along * along + across2).sqrt(),
        );
        let edges = edges.map(|edges| edges.coupling([first.y, second.y], along, reach));
        let exact = |shift: f64| {
            let endless = match surface {
                Surface::Plane | Surface::Ring(_) => flat_kernel(k0, along + shift, across2),
                Surface::Cylinder(radius) => curved_kernel(k0, radius, along + shift, across2),
            };
            match &edges {
                Some(edges) => endless + edges.at(along + shift),
                None => endless,
            }
        };
        let mut kernel = Vec::with_capacity(count * count);
        if distance > DISTANT * reach.max(k0 * reach * reach / 2.0) {
            let rate = k0 * along / distance;
            let envelope =
                Envelope::new(reach, |shift| exact(shift) * Complex64::cis(rate * shift));
            let mut waves = [Complex64::ZERO; MOST_POINTS];
            for (wave, there) in waves.iter_mut().zip(&rule.places) {
                *wave = Complex64::cis(rate * there * second.half_length);
            }
            for here in rule.places.iter().map(|here| here * first.half_length) {
                let own = Complex64::cis(-rate * here);
                let sources = rule.places.iter().zip(&waves);
                kernel.extend(sources.map(|(there, wave)| {
                    envelope.at(here - there * second.half_length) * own * wave
                }));
            }
        } else {
            for here in &rule.places {
                let sources = rule.places.iter();
                kernel.extend(
                    sources
                        .map(|there| exact(here * first.half_length - there * second.half_length)),
                );
            }
        }
        rule.integrate(&kernel, add);
    }

    /// Calls `add(i, j, reaction)` for what the board's `edges` send back to `opening` itself.
    pub fn echo(&self, edges: &Edges, opening: &Opening, add: impl FnMut(usize, usize, Complex64)) {
        let (rule, half) = (&self.rules[ECHO_POINTS], opening.half_length);
        let coupling = edges.coupling([opening.y; 2], 0.0, 2.0 * half);
        let mut kernel = [Complex64::ZERO; ECHO_POINTS * ECHO_POINTS];
        for (i, here) in rule.places.iter().enumerate() {
            for (j, there) in rule.places[..=i].iter().enumerate() {
                let value = coupling.at((here - there) * half);
                (kernel[i * ECHO_POINTS + j], kernel[j * ECHO_POINTS + i]) = (value, value);
            }
        }
        rule.integrate(&kernel, add);
    }
}

impl Points {
    /// Calls `add(i, j, reaction)` for `kernel`, which is by testing point and then by source point.
    fn integrate(&self, kernel: &[Complex64], mut add: impl FnMut(usize, usize, Complex64)) {
        let mut tested = [Complex64::ZERO; MOST_POINTS];
        for (j, source) in self.weights.iter().enumerate() {
            for (sum, row) in tested
                .iter_mut()
                .zip(kernel.chunks_exact(self.places.len()))
            {
                *sum = dot(row, source);
            }
            for (i, test) in self.weights.iter().enumerate() {
                add(i, j, dot(&tested, test));
            }
        }
    }
}

/// The kernel between distant slots without its travelling phase, as a cubic in the shift along them.
struct Envelope {
    per_length: f64,
    /// From the constant term up.
    terms: [Complex64; 4],
}

impl Envelope {
    /// Through `value` at four points within `reach` either way. They are about the Gauss points of
    /// the shift between two first functions, whose reaction then keeps the most digits.
    fn new(reach: f64, value: impl Fn(f64) -> Complex64) -> Self {
        const POINTS: [f64; 2] = [0.24, 0.68];
        let [inner, outer] = POINTS.map(|t| {
            let (ahead, behind) = (value(t * reach), value(-t * reach));
            ((ahead + behind) * 0.5, (ahead - behind) * (0.5 / t))
        });
        let (low, spread) = (
            POINTS[0].powi(2),
            (POINTS[1].powi(2) - POINTS[0].powi(2)).recip(),
        );
        let (square, cube) = ((outer.0 - inner.0) * spread, (outer.1 - inner.1) * spread);
        Self {
            per_length: reach.recip(),
            terms: [inner.0 - square * low, inner.1 - cube * low, square, cube],
        }
    }

    fn at(&self, shift: f64) -> Complex64 {
        let (t, [constant, linear, square, cube]) = (shift * self.per_length, self.terms);
        constant + (linear + (square + cube * t) * t) * t
    }
}

fn dot(values: &[Complex64], weights: &[f64]) -> Complex64 {
    values.iter().zip(weights).map(|(v, w)| v * w).sum()
}

/// Enough points for the phase along a slot, and for the kernel's pole at the other slot's tip.
fn points_needed(k0: f64, first: &Opening, second: &Opening, along: f64, across2: f64) -> usize {
    let half = first.half_length.max(second.half_length);
    let gap = (along.abs() - first.half_length - second.half_length).max(0.0);
    let closeness = (1.0 + (gap * gap + across2).sqrt() / half).acosh();
    let points = (2.0 + 1.6 * k0 * half).max(1.0 + 6.0 / closeness);
    (points.ceil() as usize).clamp(4, MOST_POINTS)
}

/// −(k² + ∂x²)·exp(−jkR)/2πR: the reaction of two short slots on a flat ground.
fn flat_kernel(k0: f64, along: f64, across2: f64) -> Complex64 {
    let distance = (along * along + across2).sqrt();
    let inverse = distance.recip();
    let sine2 = across2 * inverse * inverse;
    let near = Complex64::new(inverse, k0) * (inverse * (2.0 - 3.0 * sine2));
    Complex64::cis(-k0 * distance) * (near + k0 * k0 * sine2) * (-inverse / TAU)
}

/// The same on a cylinder, along the shortest geodesic, after Lee and Safavi-Naini (1978).
///
/// It is uniform: with Fock's functions at 1 and their slopes at 0 it is [`flat_kernel`].
fn curved_kernel(k0: f64, radius: f64, along: f64, across2: f64) -> Complex64 {
    let distance = (along * along + across2).sqrt();
    let inverse = distance.recip();
    let sine2 = across2 * inverse * inverse;
    let cosine2 = 1.0 - sine2;
    // ξ^(3/2) for a ray that runs straight round the cylinder.
    let round = distance * (k0 * distance / 2.0).sqrt() / radius;
    let Fock {
        hard,
        soft,
        hard_slope,
        soft_slope,
    } = Fock::at(round * cosine2);
    let near = Complex64::new(0.0, inverse / k0);
    let sideways = (1.0 - near) * hard
        + near * (near * soft + round * (cosine2 * hard_slope + sine2 * soft_slope));
    let lengthwise =
        near * (hard + (1.0 - 2.0 * near) * soft + near * round * cosine2 * soft_slope);
    Complex64::cis(-k0 * distance)
        * (sine2 * sideways + cosine2 * lengthwise)
        * (-k0 * k0 * inverse / TAU)
}
