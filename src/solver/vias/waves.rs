//! Cylindrical waves between the two copper planes, and how one via's waves meet another.
//!
//! A via sends out Σ qₙ·Hₙ(kr)·exp(jnφ)/Hₙ(kρ), ρ its radius. Graf's addition theorem turns that
//! into harmonics of the field on any other via, where the total must vanish.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::ops::RangeInclusive;

use num_complex::Complex64;

use crate::numeric::Matrix;
use crate::numeric::cancel;
use crate::solver::bessel;
use crate::solver::medium::Medium;

/// Points closer than this are one.
const SAME: f64 = 1e-9;

/// A point of the board's plane.
pub(crate) type Point = [f64; 2];

/// The distance between two points.
pub(crate) fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

/// Whether two points are one.
pub(crate) fn coincide(a: Point, b: Point) -> bool {
    distance(a, b) < SAME
}

/// The image of `point` in the line y = 0.
pub(crate) fn mirrored(point: Point) -> Point {
    [point[0], -point[1]]
}

/// The field's symmetry about y = 0. With one, only what lies at y ≥ 0 is listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symmetry {
    None,
    Even,
    Odd,
}

impl Symmetry {
    /// The field's image over the field, if it has one.
    fn sign(self) -> Option<f64> {
        match self {
            Self::None => None,
            Self::Even => Some(1.0),
            Self::Odd => Some(-1.0),
        }
    }

    /// Whether `point` is among those listed.
    pub fn lists(self, point: Point) -> bool {
        self == Self::None || point[1] > -SAME
    }
}

/// A via with its harmonics, or a line source or probe with the zeroth alone.
#[derive(Clone, Debug)]
pub(super) struct Site {
    pub at: Point,
    pub orders: RangeInclusive<i32>,
}

impl Site {
    pub fn line(at: Point) -> Self {
        Self { at, orders: 0..=0 }
    }

    pub fn len(&self) -> usize {
        self.orders.clone().count()
    }
}

/// Values for the orders −N..=N.
struct ByOrder(Vec<Complex64>);

impl ByOrder {
    /// From cylinder functions of the orders 0..=N, each times `turn` to the power of its order.
    fn new(values: &[Complex64], turn: Complex64) -> Self {
        let middle = values.len() - 1;
        let mut all = vec![Complex64::ZERO; 2 * middle + 1];
        let (mut up, mut down) = (Complex64::ONE, Complex64::ONE);
        for (order, value) in values.iter().enumerate() {
            (all[middle + order], all[middle - order]) = (value * up, value * down);
            (up, down) = (up * turn, -down * turn.conj());
        }
        Self(all)
    }

    fn get(&self, order: i32) -> Complex64 {
        self.0[(self.0.len() as i32 / 2 + order) as usize]
    }
}

/// Hankel functions by the bits of a distance. Rows of vias have the same distances many times.
type HankelCache = HashMap<u64, Vec<Complex64>>;

/// The waves of vias of one diameter at one frequency.
pub(super) struct Waves {
    k: Complex64,
    radius: f64,
    highest: i32,
    pub symmetry: Symmetry,
    /// Jₙ(kρ).
    regular: ByOrder,
    /// 1/Hₙ(kρ).
    per_outgoing: ByOrder,
}

impl Waves {
    /// Waves up to the harmonic `highest` round vias of diameter `drill`.
    pub fn new(medium: &Medium, drill: f64, highest: usize, symmetry: Symmetry) -> Self {
        let k = medium.k2.sqrt();
        let size = k * (drill / 2.0 - medium.recession);
        let mut regular = vec![Complex64::ZERO; highest + 1];
        bessel::scaled_j(size, &mut regular);
        regular.iter_mut().for_each(|j| *j *= size.im.abs().exp());
        let per_outgoing: Vec<_> = bessel::hankel(size, highest)
            .iter()
            .map(|h| h.inv())
            .collect();
        Self {
            k,
            radius: drill / 2.0,
            highest: highest as i32,
            symmetry,
            regular: ByOrder::new(&regular, Complex64::ONE),
            per_outgoing: ByOrder::new(&per_outgoing, Complex64::ONE),
        }
    }

    /// A via at `at`. On the line of symmetry its negative harmonics are images of the others.
    pub fn via(&self, at: Point) -> Site {
        let lowest = match (coincide(at, mirrored(at)), self.symmetry) {
            (true, Symmetry::Even) => 0,
            (true, Symmetry::Odd) => 1,
            _ => -self.highest,
        };
        Site {
            at,
            orders: lowest..=self.highest,
        }
    }

    /// What [`Waves::interaction`] gives at a probe for a unit field.
    pub fn probe_response(&self) -> Complex64 {
        self.regular.get(0)
    }

    /// The harmonics of the field on `targets`, for each harmonic sent out by `sources`.
    pub fn interaction(&self, targets: &[Site], sources: &[Site]) -> Matrix {
        cancel::checkpoint();
        let size = |sites: &[Site]| sites.iter().map(Site::len).sum();
        let mut matrix = Matrix::zeros(size(targets), size(sources));
        let (mut column, mut known) = (0, HankelCache::new());
        for source in sources {
            let mut row = 0;
            for target in targets {
                self.add_block(&mut matrix, (row, column), target, source, None, &mut known);
                if let sign @ Some(_) = self.symmetry.sign() {
                    self.add_block(&mut matrix, (row, column), target, source, sign, &mut known);
                }
                row += target.len();
            }
            column += source.len();
        }
        matrix
    }

    /// Adds the waves of `source`, or with the sign of an `image` those of its mirror image.
    fn add_block(
        &self,
        matrix: &mut Matrix,
        corner: (usize, usize),
        target: &Site,
        source: &Site,
        image: Option<f64>,
        known: &mut HankelCache,
    ) {
        let (from, flip) = match image {
            Some(_) => (mirrored(source.at), -1),
            None => (source.at, 1),
        };
        let sign = image.unwrap_or(1.0);
        let gap = distance(from, target.at);
        let translation = (gap >= SAME).then(|| {
            let turn = Complex64::new(target.at[0] - from[0], target.at[1] - from[1]) / gap;
            let span = source.orders.end() + target.orders.end();
            let fresh = || bessel::hankel(self.k * gap, 2 * self.highest as usize);
            ByOrder::new(
                &known.entry(gap.to_bits()).or_insert_with(fresh)[..=span as usize],
                turn,
            )
        });
        for (column, n) in (corner.1..).zip(source.orders.clone().map(|n| flip * n)) {
            let strength = sign * self.per_outgoing.get(n);
            let entries = &mut matrix.col_as_slice_mut(column)[corner.0..];
            for (entry, m) in entries.iter_mut().zip(target.orders.clone()) {
                *entry += match &translation {
                    Some(wave) => self.regular.get(m) * wave.get(n - m) * strength,
                    None if m == n => sign.into(),
                    None => Complex64::ZERO,
                };
            }
        }
    }

    /// ∮ (∂ψ/∂n)²·n ds round a via with the harmonics `sent`, and round its image.
    ///
    /// By Hadamard's formula, this is how the via's place acts on the reflection of a port.
    pub fn position_gradient(&self, via: &Site, sent: &[Complex64]) -> [Complex64; 2] {
        let on_axis = via.len() < (2 * self.highest + 1) as usize;
        let slope = |n: i32| {
            let sent = match (on_axis, n) {
                (true, 0) => 2.0 * sent[0],
                (true, _) => sent[n.unsigned_abs() as usize],
                (false, _) => sent[(n + self.highest) as usize],
            };
            // The Wronskian of Jₙ and Hₙ.
            Complex64::new(0.0, -2.0 / (PI * self.radius)) * sent * self.per_outgoing.get(n)
                / self.regular.get(n)
        };
        let [up, down] = [1, -1].map(|step: i32| {
            let orders =
                (-self.highest..=self.highest).filter(|n| (step - n).abs() <= self.highest);
            orders
                .map(|n| slope(n) * slope(step - n))
                .sum::<Complex64>()
        });
        let scale = PI * self.radius * if on_axis { 1.0 } else { 2.0 };
        [scale * (up + down), scale * Complex64::I * (up - down)]
    }
}
