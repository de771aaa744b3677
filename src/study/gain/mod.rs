//! Gain from a range's measurements, with its uncertainty, and efficiency from a power budget.

mod budget;
mod dataset;
mod friis;
mod levels;
mod power;
mod range;
mod results;
mod sweep;
mod term;
#[cfg(test)]
mod tests;

pub use budget::Budget;
pub(crate) use budget::efficiency_uncertainty;
pub(crate) use levels::{Role, is_number, read_levels, read_received};
pub(crate) use power::{Line, POWER_BUDGET_BASIS, parse_line_loss};
pub(crate) use range::{Method, Range};
pub use results::{Efficiency, Measurement};
pub use term::Term;
pub(crate) use term::read_terms;
