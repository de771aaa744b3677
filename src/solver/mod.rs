//! The prediction: an antenna's S-parameters and pattern by the method of moments.
//!
//! `docs/model.md` describes the model and its range.

mod array;
mod basis;
mod bessel;
mod cross_section;
mod dense;
mod element;
mod ends;
mod error;
mod exterior;
mod far_field;
mod feed;
mod medium;
mod microstrip;
mod profile;
mod quadrature;
mod reaction;
mod surface;
mod table;
mod two_port;
mod validity;

#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::antenna::Antenna;
use crate::network::Network;
use crate::pattern::{Pattern, Scale};
use array::Array;
use ends::Ends;
pub use error::SolverError;
use medium::Medium;

/// The fewest and the most functions along a slot.
pub(crate) const FUNCTIONS: std::ops::RangeInclusive<usize> = 2..=15;

/// What to solve, and how finely.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Leave out the feeds: the ports are the guide's TE10 mode at the outer slots' centres.
    pub bare: bool,
    /// How many functions describe the field along each slot, from 2 to 15.
    pub functions: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            bare: false,
            functions: 5,
        }
    }
}

/// What the solver expects of an antenna.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// The two-port from the feed to the load.
    pub network: Network,
    /// The realised gain at each of the network's frequencies, with the load matched.
    pub patterns: Vec<Pattern>,
    /// Where the antenna lies outside the model's range.
    pub warnings: Vec<String>,
}

/// Solves `antenna` at each of `frequencies`, in Hz. They are sorted, and repeats are dropped.
pub fn predict(
    antenna: &Antenna,
    frequencies: &[f64],
    options: &Options,
) -> Result<Prediction, SolverError> {
    let mut frequencies = frequencies.to_vec();
    frequencies.sort_by(f64::total_cmp);
    frequencies.dedup();
    validity::check(antenna, &frequencies, options)?;
    let array = Array::new(antenna, options.functions)?;
    let solve = |&frequency: &f64| {
        let out_of_range = || SolverError::OutOfRange(frequency);
        let medium = Medium::new(&antenna.laminate, frequency);
        let response = array.solve(&medium).ok_or_else(out_of_range)?;
        let driven = Ends::new(&array, frequency, options.bare).drive(&response);
        if !driven.s.iter().all(|s| s.is_finite()) {
            return Err(out_of_range());
        }
        let pattern = Pattern {
            frequency: Some(frequency),
            scale: Scale::RealisedGain,
            cuts: vec![array.h_plane(medium.k0, &driven.amplitudes)],
        };
        Ok((driven.s, pattern))
    };
    let solved: Vec<Result<_, _>> = frequencies.par_iter().map(solve).collect();
    let (s, patterns): (Vec<_>, Vec<_>) = solved.into_iter().collect::<Result<_, _>>()?;
    Ok(Prediction {
        warnings: validity::warnings(antenna, &frequencies),
        network: Network::new(2, frequencies, s.concat(), feed::PORT_IMPEDANCE),
        patterns,
    })
}
