//! A single slot as a shunt element: Ö. Bayraktar, PhD thesis, METU, 2014, sections 2.2 and 2.3.

use num_complex::Complex64;
use serde::Serialize;

use super::LineFigures;
use super::matrix::Matrix;
use crate::input::{Diagnostic, DiagnosticKind};
use crate::network::Network;

/// A resonance whose ABCD matrix is further than this from a shunt element's is in doubt.
const LARGEST_SHUNT_ERROR: f64 = 0.1;

/// A slot at one frequency, normalised to the guide's impedance.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct SlotFigures {
    /// The frequency.
    pub frequency_hz: f64,
    /// The C of the ABCD matrix.
    pub admittance: Complex64,
    /// The ABCD matrix's A.
    pub a: Complex64,
    /// Its B.
    pub b: Complex64,
    /// Its D.
    pub d: Complex64,
    /// The largest of |A − 1|, |B| and |D − 1|: zero for a shunt element.
    pub shunt_error: f64,
    /// Whether the lines are too near 0° or 180° apart to be trusted here.
    pub ill_conditioned: bool,
}

/// Where the susceptance passes through zero.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Resonance {
    /// The frequency.
    pub frequency_hz: f64,
    /// Normalised to the guide.
    pub conductance: f64,
    /// The distance of the ABCD matrix from a shunt element's.
    pub shunt_error: f64,
}

/// A single-slot coupon over the sweep.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Slot {
    /// The zero of susceptance with the most conductance, between well conditioned neighbours.
    pub resonance: Option<Resonance>,
    /// Its figures over the sweep.
    pub frequencies: Vec<SlotFigures>,
}

impl Slot {
    /// A warning if the coupon is no shunt element at its resonance.
    pub(crate) fn warning(&self) -> Option<Diagnostic> {
        let error = self.resonance?.shunt_error;
        (error > LARGEST_SHUNT_ERROR).then(|| {
 let text = format!("the slot's ABCD matrix is {error:.2} from a shunt element's, so its admittance means little");
DiagnosticKind::Data.says(text).remedy("check that its centre is on the reference plane")})
    }

    /// From the `corrected` coupon, with both planes at the slot's centre, and its `lines`.
    pub(crate) fn new(corrected: &Network, lines: &[LineFigures]) -> Self {
        let figures = |(point, line): (usize, &LineFigures)| {
            let [s11, s12, s21, s22] = Matrix::of(corrected, point).0;
            let entry = |x: f64, y: f64| {
                ((1.0 + x * s11) * (1.0 + y * s22) - x * y * s12 * s21) / (2.0 * s21)
            };
            let (a, b, d) = (entry(1.0, -1.0), entry(1.0, 1.0), entry(-1.0, 1.0));
            SlotFigures {
                frequency_hz: corrected.frequencies()[point],
                admittance: entry(-1.0, -1.0),
                a,
                b,
                d,
                shunt_error: (a - 1.0).norm().max(b.norm()).max((d - 1.0).norm()),
                ill_conditioned: line.ill_conditioned,
            }
        };
        let frequencies: Vec<SlotFigures> = lines.iter().enumerate().map(figures).collect();
        let zeros = frequencies
            .windows(2)
            .filter_map(|pair| resonance(&pair[0], &pair[1]));
        Self {
            resonance: zeros.max_by(|a, b| a.conductance.total_cmp(&b.conductance)),
            frequencies,
        }
    }
}

fn resonance(low: &SlotFigures, high: &SlotFigures) -> Option<Resonance> {
    // Near resonance the impedance is linear in frequency, and the admittance is not.
    let [below, above] = [low, high].map(|figures| figures.admittance.inv());
    let part = below.im / (below.im - above.im);
    let between = |low: f64, high: f64| low + part * (high - low);
    let is_usable = !low.ill_conditioned && !high.ill_conditioned;
    (is_usable && (0.0..=1.0).contains(&part)).then(|| Resonance {
        frequency_hz: between(low.frequency_hz, high.frequency_hz),
        conductance: between(below.re, above.re).recip(),
        shunt_error: between(low.shunt_error, high.shunt_error),
    })
}
