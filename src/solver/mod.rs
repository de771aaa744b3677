//! The prediction: an antenna's S-parameters and pattern by the method of moments.
//!
//! `docs/model.md` describes the model and its range.

mod array;
mod basis;
mod bessel;
mod cross_section;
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
pub(crate) mod vias;

#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::antenna::Antenna;
use crate::network::Network;
use crate::numeric::Matrix;
use crate::pattern::{Pattern, Scale};
use array::Array;
use ends::End;
pub use error::SolverError;
pub(crate) use feed::{PORT_IMPEDANCE, transition};
use medium::Medium;
pub(crate) use microstrip::Microstrip;
use vias::ViaWall;

/// The fewest and the most functions along a slot.
pub(crate) const FUNCTIONS: std::ops::RangeInclusive<usize> = 2..=15;

/// What to solve, and how finely.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Leave out the feeds: solve the first guide alone, between its outer slots' centres.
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
    /// The divider alone, from its input to its outputs by rising y, where there is one.
    pub divider: Option<Network>,
    /// What the via walls really do at the centre frequency, as a check on the equivalent width.
    pub(crate) via_wall: Option<ViaWall>,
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
    let antenna = &if options.bare {
        antenna.first_guide()
    } else {
        antenna.clone()
    };
    validity::check(antenna, &frequencies, options)?;
    let array = Array::new(antenna, options.functions)?;
    let solve = |&frequency: &f64| {
        let out_of_range = || SolverError::OutOfRange(frequency);
        let medium = Medium::new(&antenna.laminate, frequency);
        let response = array.solve(&medium).ok_or_else(out_of_range)?;
        let end = if options.bare {
            End::bare()
        } else {
            End::new(antenna, frequency)
        };
        let driven = end.drive(&response);
        if !driven.s.iter().all(|s| s.is_finite()) {
            return Err(out_of_range());
        }
        let pattern = Pattern::new(
            Some(frequency),
            Scale::RealisedGain,
            vec![array.h_plane(medium.k0, &driven.amplitudes)],
        );
        Ok((driven.s, pattern, end.divider))
    };
    let solved: Vec<Result<_, _>> = frequencies.par_iter().map(solve).collect();
    let (s, patterns, dividers): (Vec<_>, Vec<_>, Vec<_>) =
        solved.into_iter().collect::<Result<_, _>>()?;
    let network = |ports, s| Network::new(ports, frequencies.clone(), s, PORT_IMPEDANCE);
    let by_rows = |s: &Matrix| {
        s.row_iter()
            .flat_map(|row| row.iter().copied())
            .collect::<Vec<_>>()
    };
    let dividers: Vec<_> = dividers.iter().flatten().flat_map(by_rows).collect();
    let via_wall = ViaWall::new(&antenna.laminate, &antenna.guide, antenna.centre_frequency);
    Ok(Prediction {
        via_wall,
        network: network(2, s.concat()),
        patterns,
        divider: (!dividers.is_empty()).then(|| network(antenna.guide.count + 1, dividers)),
        warnings: validity::warnings(antenna, via_wall, &frequencies),
    })
}
