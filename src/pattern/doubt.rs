//! Figures that the data gives, but not reliably.

use std::fmt;

/// Why a figure may be wrong. It displays as a whole sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Doubt {
    /// The field of [`Metrics`](super::Metrics), such as `sll_db`.
    pub key: &'static str,
    cause: Cause,
}

/// Angles are in degrees, and levels in dB.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cause {
    /// Samples `step` apart do not show the shape of a beam of this `width`.
    SparseBeam { step: f64, width: f64 },
    /// Nor the tops of the lobes beside it.
    SparseLobes { step: f64, width: f64 },
    /// The beam's samples have this standard deviation.
    NoisyBeam { noise: f64 },
    /// The highest lobe may be out by `margin`.
    NoisyLobes { margin: f64 },
    /// The beam's flank levels off at `level`, which is above the side lobes.
    Shoulder { level: f64 },
    /// A grid's peak is too narrow for its steps.
    SparsePeak,
    /// So are the lobes that hold much of its power. `is_whole` if it covers the sphere.
    SparseSphere { is_whole: bool },
    /// The grid is too coarse for a principal cut, and its strongest cut is not parallel to one.
    ObliqueCut,
    /// The peak lies between cuts that are too far apart.
    BesidePeak,
    /// The side lobes of an interpolated cut depend on how it is interpolated.
    Interpolated,
}

impl From<Cause> for Doubt {
    fn from(cause: Cause) -> Self {
        let key = match cause {
            Cause::SparseBeam { .. } | Cause::NoisyBeam { .. } => "hpbw_deg",
            Cause::SparseLobes { .. } | Cause::NoisyLobes { .. } | Cause::Shoulder { .. } => {
                "sll_db"
            }
            Cause::Interpolated => "sll_db",
            Cause::ObliqueCut => "hpbw_deg",
            Cause::SparsePeak | Cause::BesidePeak => "peak_db",
            Cause::SparseSphere { is_whole: true } => "directivity_dbi",
            Cause::SparseSphere { is_whole: false } => "scan_directivity_dbi",
        };
        Self { key, cause }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            Cause::SparseBeam { step, width } => write!(
                f,
                "The beamwidth, direction and level of the peak may be wrong, since steps of \
                 {step:.2}° are too coarse for a beam about {width:.1}° wide."
            ),
            Cause::SparseLobes { step, width } => write!(
                f,
                "The side-lobe level may be out by more than 1 dB, since steps of {step:.2}° can \
                 miss the top of a lobe beside a beam {width:.1}° wide."
            ),
            Cause::NoisyBeam { noise } => write!(
                f,
                "The beamwidth and direction may be wrong, since the beam has {noise:.1} dB of noise."
            ),
            Cause::NoisyLobes { margin } if margin > 5.0 => f.write_str(
                "The side-lobe level may be that of the cut's noise, and the true lobes lower.",
            ),
            Cause::NoisyLobes { margin } => write!(
                f,
                "The side-lobe level may be out by {margin:.1} dB, since the cut is noisy at that level."
            ),
            Cause::Shoulder { level } => write!(
                f,
                "The side-lobe level leaves out a shoulder of the main beam at {level:.1} dB, which \
                 may be a lobe behind a filled null."
            ),
            Cause::SparsePeak => f.write_str(
                "The peak, and with it any gain or directivity, may be too low, since the grid has \
                 no more than two samples across the beam.",
            ),
            Cause::SparseSphere { .. } => f.write_str(
                "The directivity, and any efficiency from it, may be wrong, since the grid's steps \
                 are too coarse to integrate the beam.",
            ),
            Cause::ObliqueCut => f.write_str(
                "The beamwidth and side lobes are those of a cut that crosses the beam obliquely, \
                 since the grid is too coarse to give one along the beam's own axes.",
            ),
            Cause::BesidePeak => f.write_str(
                "The peak may be too low, since it lies between the grid's cuts, which are too far \
                 apart to interpolate it well.",
            ),
            Cause::Interpolated => f.write_str(
                "The side-lobe level may be out by more than 1 dB, since this cut is interpolated \
                 between samples that barely show the lobes.",
            ),
        }
    }
}
