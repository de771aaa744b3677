//! What a whole grid adds to the cuts that are taken from it.

use super::doubt::Cause;

/// The labels of interpolated cuts: the one that describes the pattern, and the one square to it.
pub(crate) const THROUGH_THE_PEAK: &str = "through the peak";
pub(crate) const ACROSS_THE_PEAK: &str = "across the peak";

/// The figures of a whole grid. Levels are relative to the co-polar peak, so that they hold after
/// a calibration.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GridFigures {
    /// The highest total power in dB, where both components are known.
    pub total_db: Option<f64>,
    /// The highest cross-polar sample, in dB.
    pub cross_db: Option<f64>,
    /// The directivity in dBi of a partial scan, if nothing is radiated outside it.
    pub scan_directivity: Option<f64>,
    /// Why the pattern has no directivity, if it has none.
    pub no_directivity_reason: &'static str,
    /// The main cut and the one across it, as far as the grid gives them.
    pub principal: Vec<Principal>,
    /// The number of cuts among which those have their places.
    pub cuts: usize,
}

/// A principal cut, by its place among a pattern's cuts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Principal {
    pub index: usize,
    pub doubt: Option<Cause>,
}
