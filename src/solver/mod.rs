//! The prediction: an antenna's S-parameters and pattern by the method of moments.
//!
//! `docs/model.md` describes the model and its range.

mod array;
mod basis;
mod bessel;
mod board_field;
mod coplanar;
mod cross_section;
mod edges;
mod element;
mod endless_field;
mod ends;
mod error;
mod excitation;
mod exterior;
mod far_field;
mod feed;
mod fock;
mod h_plane;
mod medium;
mod microstrip;
mod panel;
mod performance;
mod probe;
mod profile;
mod quadrature;
mod reaction;
mod shunt;
mod spectrum;
mod surface;
mod sweep;
mod system;
mod table;
mod timings;
mod two_port;
mod validity;
pub(crate) mod vias;

#[cfg(test)]
mod tests;

pub(crate) use edges::{TransverseGain, has_edges, is_in_air};
pub(crate) use ends::approach;
pub use error::SolverError;
pub use excitation::{Excitation, PowerBudget};
pub(crate) use feed::{PORT_IMPEDANCE, transition};
pub(crate) use medium::straight_propagation;
pub(crate) use microstrip::Microstrip;
pub(crate) use performance::{Assessment, Performance, scattering};
pub(crate) use probe::{Probe, Solution};
pub(crate) use shunt::{Shunt, Shunts};
pub use sweep::{Prediction, Sphere, predict, sphere};
pub(crate) use sweep::{e_plane, subject};
pub use timings::timings;
pub(crate) use two_port::TwoPort;

/// The fewest and the most functions along a slot.
pub(crate) const FUNCTIONS: std::ops::RangeInclusive<usize> = 2..=15;

/// What to solve, and how finely.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Leave out the feeds: solve the first guide alone, between its outer slots' centres, with
    /// [`Backing::Ideal`](crate::antenna::Backing::Ideal).
    pub bare: bool,
    /// How many functions describe the field along each slot, from 2 to 15.
    pub functions: usize,
    /// Keep the real board even if `bare`, for data that were de-embedded from one.
    pub(crate) keeps_board: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            bare: false,
            functions: 5,
            keeps_board: false,
        }
    }
}
