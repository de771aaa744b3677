//! From a lab's pattern files to the two planes that a report shows.
//!
//! [`scan`] reads the files, [`choice`] picks a dataset's two planes from their cuts, and
//! [`pairing`] finds which plane of one dataset is which of another.

mod candidate;
mod choice;
mod identity;
mod pairing;
mod scan;
#[cfg(test)]
mod tests;

pub(crate) use candidate::Turntable;
pub(crate) use choice::{Choice, MissingCut};
pub(crate) use identity::identity;
pub(crate) use pairing::pair_planes;
pub(crate) use scan::{Scan, Scans};
