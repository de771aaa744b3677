//! The uncertainty of a gain: independent terms in dB, combined as in the GUM (JCGM 100:2008).

mod term;

use serde::Serialize;

use crate::units::db_to_power;
pub(super) use term::Distribution;
pub use term::Term;
pub(crate) use term::read_terms;

/// The expanded uncertainty is this many standard ones, for a coverage of about 95%.
const COVERAGE_FACTOR: f64 = 2.0;

/// The terms of a gain's uncertainty at one frequency, and their total if there are any.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Budget {
    /// The terms that were given.
    pub terms: Vec<Term>,
    /// The usual terms that are missing.
    pub not_included: Vec<&'static str>,
    /// The root of the sum of the squares.
    pub combined_db: Option<f64>,
    /// The same for k = 2.
    pub expanded_db: Option<f64>,
}

impl Budget {
    /// Each of the `usual` names is included if some term's name holds it.
    pub(super) fn new(terms: Vec<Term>, mut usual: Vec<&'static str>) -> Self {
        let plain = |term: &Term| term.name.to_lowercase().replace(['_', '-'], " ");
        usual.retain(|name| !terms.iter().any(|term| plain(term).contains(name)));
        let combined_db = terms.iter().map(|term| term.standard_db).reduce(f64::hypot);
        Self {
            terms,
            not_included: usual,
            combined_db,
            expanded_db: combined_db.map(|db| COVERAGE_FACTOR * db),
        }
    }

    /// A sentence that names what is not included; empty if nothing is missing.
    pub(crate) fn omissions(&self) -> String {
        match self.not_included[..] {
            [] => String::new(),
            _ => format!("Not included: {}.", self.not_included.join(", ")),
        }
    }
}

/// The ripple between two reflections, given in dB, whose phases are unknown. Its half-width is the
/// larger of its two sides, −20 log(1 − |Γ₁||Γ₂|).
pub(super) fn mismatch(name: &str, reflections: (f64, f64), sensitivity: f64) -> Term {
    let product = db_to_power(reflections.0 + reflections.1).sqrt();
    Term::new(
        name,
        -20.0 * (1.0 - product).log10(),
        Distribution::U_SHAPED,
        sensitivity,
    )
}

/// The uncertainty of `efficiency` from `gain_db` of uncertainty in the gain, to first order.
pub(crate) fn efficiency_uncertainty(efficiency: f64, gain_db: f64) -> f64 {
    efficiency * gain_db * std::f64::consts::LN_10 / 10.0
}
