//! Lay out, predict and measure slotted substrate-integrated-waveguide (SIW) antennas.
//!
//! One description, an [`antenna::Antenna`], gives both the board that a shop builds and the
//! prediction that measurements are held against. Physics is in SI units and `f64`, with the time
//! convention exp(+jωt).
//!
//! | to | use |
//! | --- | --- |
//! | do a whole job, such as a design, a fit or the report | [`mod@workflow`] |
//! | read a project file and its slot table | [`project::Project::load`] |
//! | lay out the board and write the shop's files | [`layout::Board::new`], [`export::package`] |
//! | predict S-parameters and patterns | [`solver::predict`], [`solver::sphere`] |
//! | read an analyser's file | [`network::Network::read`] |
//! | read a chamber's or a simulator's patterns | [`pattern::read`] |
//!
//! ```
//! use slotforge::{project::Project, solver};
//!
//! let mut project = Project::load("templates/starters/k25-1x25-tuned".as_ref(), &[])?;
//! let side_lobes = |project: &Project| {
//!     let prediction = solver::predict(&project.antenna, &[25e9], &project.solver)?;
//!     Ok::<_, solver::SolverError>(prediction.patterns[0].metrics().sll_db)
//! };
//! assert!(side_lobes(&project)? < Some(-26.0));
//!
//! // The shop puts the copper 50 µm off the holes.
//! project.antenna.slots.iter_mut().for_each(|slot| slot.offset += 50e-6);
//! assert!(side_lobes(&project)? > Some(-16.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Every command of the `slotforge` binary is a function of [`workflow`], with a typed result.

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
mod pattern_reader;
pub mod project;
mod report;
pub mod solver;
mod study;
mod synthesis;
pub mod units;
pub mod workflow;

/// The settings of a property test: so many `cases` from a fixed `seed`, and no files left behind.
#[cfg(test)]
fn seeded(cases: u32, seed: u64) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Default::default()
    }
}
