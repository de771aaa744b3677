//! Lay out, predict and measure slotted substrate-integrated-waveguide (SIW) antennas.
//!
//! One description, an [`antenna::Antenna`], gives both the board that a shop builds and the
//! prediction that measurements are held against. Physics is in SI units and `f64`, with the time
//! convention exp(+jωt).

pub mod antenna;
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "dataframe")]
pub mod dataframe;
pub mod export;
#[cfg(test)]
mod fuzz;
pub mod input;
pub mod layout;
pub mod network;
mod numeric;
pub mod pattern;
pub mod project;
mod report;
pub mod solver;
mod study;
mod synthesis;
pub mod units;
