//! From a lab's pattern files to the two planes that a report shows.
//!
//! [`scan`] reads the files, [`choice`] picks a dataset's two planes from their cuts, and
//! [`pairing`] finds which plane of one dataset is which of another.

mod candidate;
mod choice;
mod identity;
mod name;
mod pairing;
mod scan;
#[cfg(test)]
mod tests;

pub(crate) use choice::{Choice, MissingCut, Turntable};
pub(crate) use identity::identity;
pub(crate) use name::Plane;
pub(crate) use pairing::pair_planes;
pub(crate) use scan::{Scan, Scans};

/// One of a report's two planes. Where they are known as such, the H-plane is the first and the
/// E-plane the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    First,
    Second,
}

impl Rank {
    pub const BOTH: [Self; 2] = [Self::First, Self::Second];
}
