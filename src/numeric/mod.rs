//! Numerical tools that know nothing of antennas.

mod cubic;
mod dense;
mod gate;
mod least_squares;
mod rational;

pub(crate) use cubic::cubic_weights;
pub(crate) use dense::{Factors, Matrix, Symmetric, packed};
pub(crate) use gate::kaiser;
pub use gate::{Gate, GateError, GateShape};
pub(crate) use least_squares::{Jacobian, Search};
pub(crate) use rational::{Rational, Sample};
