//! The figures that describe a pattern.

use serde::Serialize;

use super::beam::Beam;
use super::shape::Shape;
use super::survey::{ACROSS_THE_PEAK, Principal};
use super::trace::{Trace, wrap};
use super::{Cut, Doubt, Pattern, Scale};
use crate::units::db_to_power;

/// The figures of a cut or a pattern. One that the data cannot give is `None`, with its reason in
/// [`absent`](Self::absent). It serialises to the figures that are present.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Metrics {
    /// The direction of the co-polar peak in degrees, in (−180°, 180°].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beam_deg: Option<f64>,
    /// The level of the co-polar peak, on the pattern's own scale.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_db: Option<f64>,
    /// Peak realised gain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gain_dbi: Option<f64>,
    /// Peak directivity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub directivity_dbi: Option<f64>,
    /// Realised gain over directivity, as a ratio.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub efficiency: Option<f64>,
    /// The half-power beamwidth.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hpbw_deg: Option<f64>,
    /// The highest level outside the main beam, relative to the peak.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sll_db: Option<f64>,
    /// The highest cross-polar level of the cut, relative to the co-polar peak.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cross_pol_db: Option<f64>,
    /// The peak of both polarisations together, on the pattern's own scale.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub total_peak_db: Option<f64>,
    /// The highest cross-polar level in any direction, relative to the co-polar peak.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grid_cross_pol_db: Option<f64>,
    /// The share of the sphere that the samples cover, from 0 to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coverage: Option<f64>,
    /// The directivity of a partial scan if nothing is radiated outside it: an upper bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scan_directivity_dbi: Option<f64>,
    /// Why figures are missing.
    #[serde(skip)]
    pub absent: Vec<Absence>,
    /// Why figures that are present may be wrong.
    #[serde(skip)]
    pub doubts: Vec<Doubt>,
}

/// A figure that the data cannot give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Absence {
    /// The field of [`Metrics`], such as `hpbw_deg`.
    pub key: &'static str,
    /// Why, in words.
    pub reason: &'static str,
}

impl Metrics {
    /// Why the field called `key` is `None`.
    pub fn reason(&self, key: &str) -> Option<&'static str> {
        let absence = self.absent.iter().find(|absence| absence.key == key)?;
        Some(absence.reason)
    }

    /// The same figures with a directivity from elsewhere, and the efficiency if the gain is known.
    #[must_use]
    pub fn with_directivity(mut self, directivity_dbi: f64) -> Self {
        (self.absent).retain(|absence| !matches!(absence.key, "directivity_dbi" | "efficiency"));
        self.doubts.retain(|doubt| doubt.key != "directivity_dbi");
        self.directivity_dbi = Some(directivity_dbi);
        let efficiency = (self.gain_dbi).map(|gain| db_to_power(gain - directivity_dbi));
        self.efficiency = self.note("efficiency", efficiency, NEEDS_BOTH);
        self
    }

    /// Passes `value` on, and keeps `reason` if there is none.
    fn note(&mut self, key: &'static str, value: Option<f64>, reason: &'static str) -> Option<f64> {
        if value.is_none() {
            self.absent.push(Absence { key, reason });
        }
        value
    }

    fn of(cut: Option<&Cut>, scale: Scale) -> Self {
        let trace = cut.and_then(|cut| Trace::new(&cut.angles, &cut.co));
        let shape = trace.as_ref().map(Shape::of);
        let shape = shape.as_ref();
        let peak = shape.map(|shape| shape.peak);
        let flat = (trace.iter()).all(|trace| trace.levels.iter().all(|l| *l == trace.levels[0]));
        let cross = cut
            .and_then(|cut| Trace::new(&cut.angles, cut.cross.as_ref()?))
            .map(|trace| Beam::of(&trace).level);

        let is_round = cut.is_some_and(Cut::is_omnidirectional);

        let mut m = Self::default();
        m.beam_deg = m.note(
            "beam_deg",
            (shape
                .and_then(|shape| shape.angle)
                .filter(|_| !flat && !is_round))
            .map(|angle| wrap((angle * 1e6).round() / 1e6 + 0.0)),
            if flat {
                "the cut has only one level"
            } else if is_round {
                ALL_ROUND
            } else {
                "the highest level is at an end of the scan, so the peak may lie beyond it"
            },
        );
        m.peak_db = m.note("peak_db", peak, "the cut has no samples");
        m.gain_dbi = m.note(
            "gain_dbi",
            peak.filter(|_| scale == Scale::RealisedGain),
            "the levels are not calibrated as realised gain",
        );
        m.directivity_dbi = m.note(
            "directivity_dbi",
            peak.filter(|_| scale == Scale::Directivity),
            "it cannot be found from cuts, and none was given",
        );
        m.efficiency = m.note("efficiency", None, NEEDS_BOTH);
        m.hpbw_deg = m.note(
            "hpbw_deg",
            shape.and_then(|shape| shape.width),
            "the scan does not reach half power on both sides of the peak",
        );
        m.sll_db = m.note(
            "sll_db",
            shape
                .and_then(|shape| shape.side_lobes)
                .filter(|_| !is_round),
            if is_round {
                ALL_ROUND
            } else {
                "the scan shows no lobe outside the main beam"
            },
        );
        m.cross_pol_db = m.note(
            "cross_pol_db",
            cross.zip(peak).map(|(cross, peak)| cross - peak),
            "there are no cross-polar levels",
        );
        let causes = shape
            .iter()
            .filter(|_| !is_round)
            .flat_map(|shape| &shape.doubts);
        m.doubts = causes.map(|cause| Doubt::from(*cause)).collect();
        m
    }
}

const ALL_ROUND: &str = "the cut stays above half power all the way round";
const NEEDS_BOTH: &str = "it needs both a realised gain and a directivity";

impl Cut {
    /// Whether it goes three quarters of the way round or more, and never falls to half power.
    fn is_omnidirectional(&self) -> bool {
        let (Some(first), Some(last)) = (self.angles.first(), self.angles.last()) else {
            return false;
        };
        let extreme =
            |pick: fn(f64, f64) -> f64| self.co.iter().copied().reduce(pick).unwrap_or_default();
        last - first >= 270.0 && db_to_power(extreme(f64::min) - extreme(f64::max)) > 0.5
    }

    /// The cut's figures, interpolated between its samples. A cut does not know its [`Scale`], so
    /// gain and directivity come from [`Pattern::metrics`].
    pub fn metrics(&self) -> Metrics {
        Metrics::of(Some(self), Scale::Relative)
    }
}

impl Pattern {
    /// The figures of the cut through the peak.
    pub fn metrics(&self) -> Metrics {
        let mut metrics = Metrics::of(self.main_cut(), self.scale);
        metrics.coverage = self.coverage;
        if let Some(survey) = &self.survey {
            metrics.total_peak_db =
                (metrics.peak_db.zip(survey.total_db)).map(|(peak, more)| peak + more);
            // The main cut's level is interpolated, and so does not depend on where the samples fall.
            let in_cut = metrics.cross_pol_db.unwrap_or(f64::NEG_INFINITY);
            metrics.grid_cross_pol_db = survey.cross_db.map(|sampled| sampled.max(in_cut));
            metrics.scan_directivity_dbi = survey.scan_directivity;
            for absence in metrics
                .absent
                .iter_mut()
                .filter(|a| a.key == "directivity_dbi")
            {
                absence.reason = survey.no_directivity_reason;
            }
        }
        let is_integrated = self.directivity.is_some() && self.scale != Scale::Directivity;
        if let Some(dbi) = self.directivity.filter(|_| is_integrated) {
            metrics = metrics.with_directivity(dbi);
        }
        let applies = |doubt: &&Doubt| is_integrated || doubt.key != "directivity_dbi";
        metrics
            .doubts
            .extend(self.doubts.iter().filter(applies).cloned());
        metrics
            .doubts
            .extend(self.main_index().and_then(|index| self.doubt_of_cut(index)));
        metrics
    }

    /// The figures of each of [`cuts`](Self::cuts), with the doubts that a grid casts on them.
    pub fn cut_metrics(&self) -> impl Iterator<Item = Metrics> {
        self.cuts.iter().enumerate().map(|(index, cut)| {
            let mut metrics = cut.metrics();
            metrics.doubts.extend(self.doubt_of_cut(index));
            metrics
        })
    }

    /// The cut through the peak. Of a grid it is a principal cut; otherwise it is the cut that holds
    /// the highest co-polar sample, and of several the first.
    pub fn main_cut(&self) -> Option<&Cut> {
        self.cuts.get(self.main_index()?)
    }

    /// The cut through a grid's peak that is square to the [main cut](Self::main_cut), where the
    /// grid is fine enough to give it.
    pub fn cut_across(&self) -> Option<&Cut> {
        self.cuts.get(self.principal().get(1)?.index)
    }

    /// None once the cuts are no longer those that the grid gave.
    fn principal(&self) -> &[Principal] {
        let survey = (self.survey.as_ref()).filter(|survey| survey.cuts == self.cuts.len());
        survey.map_or(&[], |survey| &survey.principal)
    }

    pub(super) fn doubt_of_cut(&self, index: usize) -> Option<Doubt> {
        let principal = self.principal().iter().find(|cut| cut.index == index)?;
        principal.doubt.map(Doubt::from)
    }

    pub(crate) fn main_index(&self) -> Option<usize> {
        if let Some(principal) = self.principal().first() {
            return Some(principal.index);
        }
        let is_eligible = |cut: &Cut| self.cuts.len() == 1 || !cut.label.ends_with(ACROSS_THE_PEAK);
        let cuts = self
            .cuts
            .iter()
            .enumerate()
            .filter(|(_, cut)| is_eligible(cut));
        (cuts.map(|(index, cut)| (index, cut.highest())))
            .reduce(|best, next| if next.1 > best.1 + 1e-6 { next } else { best })
            .map(|(index, _)| index)
    }
}
