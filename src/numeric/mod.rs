//! Numerical tools that know nothing of antennas.

pub(crate) mod cancel;
mod dense;
mod gate;
mod lagrange;
mod least_squares;
mod rational;

pub(crate) use dense::{Factors, Matrix, Symmetric, packed};
pub(crate) use gate::kaiser;
pub use gate::{Gate, GateError, GateShape};
pub(crate) use lagrange::{cubic_weights, quintic_weights};
pub(crate) use least_squares::{Jacobian, Search};
pub(crate) use rational::{Rational, Sample};
