//! Numerical tools that know nothing of antennas.

mod dense;
mod least_squares;

pub(crate) use dense::{Factors, Matrix, Symmetric};
pub(crate) use least_squares::{Jacobian, Search};
