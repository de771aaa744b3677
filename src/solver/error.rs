//! Why an antenna cannot be solved.

use crate::units::format_frequency;

/// An antenna or a request that the solver cannot take.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolverError {
    /// No frequency was given, or one is not positive.
    #[error("the solver needs at least one frequency, and all of them above zero")]
    Frequencies,
    /// [`Options::functions`](super::Options::functions) is out of its range.
    #[error("{0} functions along a slot is out of range: use 2 to 15")]
    Functions(usize),
    /// The system would not fit in memory.
    #[error("{unknowns} unknowns are more than the solver's {limit}: use fewer slots or functions")]
    TooLarge {
        /// What the antenna needs.
        unknowns: usize,
        /// What the solver allows.
        limit: usize,
    },
    /// Several guides have no divider to join them.
    #[error("several guides need a divider: call `Project::synthesise` first")]
    NoDivider,
    /// The cylinder is so large that its series would not end in reasonable time.
    #[error("the bend radius is more than {0} wavelengths: set bend.radius to \"flat\"")]
    NearlyFlat(u32),
    /// A slot, named by its number, reaches the wall of the equivalent guide.
    #[error("slot {0} reaches the wall of the equivalent guide: reduce its offset")]
    SlotOutsideGuide(u32),
    /// Two slots of one guide, named by their numbers, overlap along it.
    #[error(
        "slots {0} and {1} lie side by side in one guide, which the solver cannot model: \
         shorten them or widen their spacing"
    )]
    SlotsAbreast(u32, u32),
    /// The model has no answer at this frequency, in Hz.
    #[error(
        "the model has no answer at {}, where a mode is exactly at cut-off or the slots or the \
         substrate are electrically too large: check the frequency and the units",
        format_frequency(*.0)
    )]
    OutOfRange(f64),
    /// [`Antenna::section`](crate::antenna::Antenna::section) does not hold the guides.
    #[error(
        "the board's section is not as wide as its guides and their copper: make it again with \
         `LayoutOptions::section`"
    )]
    Section,
}
