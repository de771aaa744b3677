//! The slots' own reactions over a stretch of a sweep, from their values at a few frequencies.
//!
//! They are analytic in frequency but for the guide's cut-offs. On a panel that keeps its own
//! half-width from those, each more Chebyshev point cuts the error by 2 + √3.

use std::f64::consts::PI;

use rayon::prelude::*;

use super::medium::Medium;
use super::reaction::Reactions;
use crate::antenna::Antenna;
use crate::units::wavenumber;

const ANCHORS: usize = 9;

/// Every slot's reactions at the Chebyshev points of a stretch of wavenumbers.
pub(super) struct Panel {
    span: (f64, f64),
    /// Each wavenumber, with the slots' reactions there.
    anchors: Vec<(f64, Vec<Reactions>)>,
}

impl Panel {
    /// Panels for those stretches of the rising `frequencies` that have enough points to repay one.
    ///
    /// `solve` gives every slot's reactions in one medium.
    pub fn cover(
        antenna: &Antenna,
        frequencies: &[f64],
        solve: &(impl Fn(&Medium) -> Option<Vec<Reactions>> + Sync),
    ) -> Vec<Self> {
        let (&[low, .., high], true) = (frequencies, frequencies.len() >= 2 * ANCHORS) else {
            return Vec::new();
        };
        let (middle, half) = ((low + high) / 2.0, (high - low) / 2.0);
        let cutoff = antenna.cutoff_frequency();
        // The first mode that varies across the substrate's height is cut off at this frequency.
        let plates = cutoff * antenna.guide.equivalent_width() / antenna.laminate.thickness;
        let clearance = (middle - cutoff * (middle / cutoff).round())
            .abs()
            .min(plates - middle);
        if clearance < 2.0 * half {
            let (lower, upper) = frequencies.split_at(frequencies.len() / 2);
            return [lower, upper]
                .into_iter()
                .flat_map(|part| Self::cover(antenna, part, solve))
                .collect();
        }
        let anchor = |index: usize| {
            let frequency = middle + half * (PI * (index as f64 + 0.5) / ANCHORS as f64).cos();
            let medium = Medium::bent(antenna, frequency);
            Some((medium.k0, solve(&medium)?))
        };
        let anchors: Option<Vec<_>> = (0..ANCHORS).into_par_iter().map(anchor).collect();
        let span = (wavenumber(low), wavenumber(high));
        anchors
            .map(|anchors| Self { span, anchors })
            .into_iter()
            .collect()
    }

    /// The reactions of slot `index` at the wavenumber `k0`, if that is on this panel.
    pub fn reactions(&self, index: usize, k0: f64) -> Option<Reactions> {
        let lagrange = |own: f64| {
            let others = self.anchors.iter().filter(|(other, _)| *other != own);
            others
                .map(|(other, _)| (k0 - other) / (own - other))
                .product()
        };
        let parts = self
            .anchors
            .iter()
            .map(|(own, slots)| (lagrange(*own), &slots[index]));
        (self.span.0..=self.span.1)
            .contains(&k0)
            .then(|| Reactions::blend(parts))?
    }
}
