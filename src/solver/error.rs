//! Why an antenna cannot be solved.

use crate::input::{Diagnostic, DiagnosticKind};
use crate::units::format_frequency;

/// An antenna or a request that the solver cannot take.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.diagnostic())]
#[non_exhaustive]
pub enum SolverError {
    /// No frequency was given, or one is not positive.
    Frequencies,
    /// [`Options::functions`](super::Options::functions) is out of its range.
    Functions(usize),
    /// The system would not fit in memory.
    TooLarge {
        /// What the antenna needs.
        unknowns: usize,
        /// What the solver allows.
        limit: usize,
    },
    /// Several guides have no divider to join them.
    NoDivider,
    /// The cylinder is so large that its series would not end in reasonable time.
    NearlyFlat(u32),
    /// A slot, named by its number, reaches the wall of the equivalent guide.
    SlotOutsideGuide(u32),
    /// Two slots of one guide, named by their numbers, overlap along it.
    SlotsAbreast(u32, u32),
    /// The model has no answer at this frequency, in Hz.
    OutOfRange(f64),
    /// [`Antenna::section`](crate::antenna::Antenna::section) does not hold the guides.
    Section,
}

impl SolverError {
    /// The same as data.
    pub fn diagnostic(&self) -> Diagnostic {
        let (problem, remedy) = match self {
            Self::Frequencies => (
                "the solver needs at least one frequency, and all of them above zero".to_owned(),
                "check the frequencies",
            ),
            Self::Functions(count) => (
                format!("{count} functions along a slot is out of range"),
                "use 2 to 15",
            ),
            Self::TooLarge { unknowns, limit } => (
                format!("{unknowns} unknowns are more than the solver's {limit}"),
                "use fewer slots or functions",
            ),
            Self::NoDivider => (
                "several guides need a divider".to_owned(),
                "call `Project::synthesise` first",
            ),
            Self::NearlyFlat(most) => (
                format!("the bend radius is more than {most} wavelengths"),
                "set bend.radius to \"flat\"",
            ),
            Self::SlotOutsideGuide(slot) => (
                format!("slot {slot} reaches the wall of the equivalent guide"),
                "reduce its offset",
            ),
            Self::SlotsAbreast(one, other) => (
                format!(
                    "slots {one} and {other} lie side by side in one guide, which the solver cannot model"
                ),
                "shorten them or widen their spacing",
            ),
            Self::OutOfRange(hertz) => (
                format!(
                    "the model has no answer at {}, where a mode is exactly at cut-off or the slots or the \
 substrate are electrically too large",
                    format_frequency(*hertz)
                ),
                "check the frequency and the units",
            ),
            Self::Section => (
                "the board's section is not as wide as its guides and their copper".to_owned(),
                "make it again with `LayoutOptions::section`",
            ),
        };
        DiagnosticKind::Model.says(problem).remedy(remedy)
    }
}
