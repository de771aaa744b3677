//! Gain from a range's measurements, with its uncertainty, and efficiency from a power budget.

mod dataset;
mod friis;
mod levels;
mod power;
mod range;
mod results;
mod sweep;
#[cfg(test)]
mod tests;

pub use super::budget::{Budget, Term};
pub(crate) use super::budget::{efficiency_uncertainty, read_terms};
pub(crate) use levels::{is_number, read_levels, read_received};
pub(crate) use power::{Line, POWER_BUDGET_BASIS, parse_line_loss};
pub(crate) use range::{Method, Range};
pub use results::{Efficiency, Measurement};
pub(crate) use sweep::Role;
