//! What is known of the unknowns before the data.

use super::data::Data;
use super::launch::Taps;
use super::unknown::Tap;
use super::{Fitting, Unknown};
use crate::antenna::Cause;

/// The root-mean-square that is expected of a launch's reflection, and of what the analyser sees
/// beyond that.
const REFLECTION: f64 = 0.2;
const DIRECTIVITY: f64 = 0.03;

/// A normal distribution of one unknown.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prior {
    pub unknown: Unknown,
    pub mean: f64,
    pub width: f64,
}

impl Prior {
    /// A fit holds the slots' spacing as it is drawn, and frees it afterward as a check.
    pub const SHRINKAGE: Self = Self::about_zero(Unknown::Shrinkage, 0.02);

    const fn about_zero(unknown: Unknown, width: f64) -> Self {
        Self {
            unknown,
            mean: 0.0,
            width,
        }
    }
}

/// Many like unknowns, whose common width the data can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Family {
    SlotErrors,
    Directivity,
}

impl Family {
    pub fn of(unknown: Unknown) -> Option<Self> {
        match unknown {
            Unknown::Directivity(_) => Some(Self::Directivity),
            _ => unknown.is_of_a_slot().then_some(Self::SlotErrors),
        }
    }
}

impl Fitting<'_> {
    /// The standard deviation that is expected of each slot's own errors: the project's, but at
    /// least a thousandth of a slot's length, since the model is no better than that.
    pub(super) fn usual_slot_error(&self) -> f64 {
        let slots = &self.drawing.slots;
        let length = slots.iter().map(|slot| slot.length).sum::<f64>() / slots.len() as f64;
        self.scatter.sigmas[Cause::SlotError].max(length / 1000.0)
    }

    /// The priors of all that `data` depend on, but for the launches' phases and delays.
    pub(super) fn priors(&self, data: &Data) -> Vec<Prior> {
        let (laminate, slots) = (&self.drawing.laminate, &self.drawing.slots);
        let widths = slots.iter().map(|slot| slot.width);
        let narrowest = widths.fold(f64::INFINITY, f64::min);
        let error = |cause, width| Prior::about_zero(Unknown::Error(cause), width);
        let mut priors = vec![
            error(Cause::Permittivity, laminate.permittivity / 40.0),
            error(Cause::EtchBias, (narrowest / 6.0).min(50e-6)),
            error(Cause::Registration, 80e-6),
            Prior::about_zero(Unknown::Loss, laminate.loss_tangent.max(2e-3)),
            error(
                Cause::Drill,
                (self.drawing.guide.via_drill / 8.0).min(60e-6),
            ),
            error(Cause::Copper, self.scatter.sigmas[Cause::Copper]),
            error(Cause::Substrate, self.scatter.sigmas[Cause::Substrate]),
        ];
        if data.traces().next().is_some() && !data.bare {
            priors.extend(self.feeds_and_launches());
        }
        if data.scans().next().is_some() {
            priors.push(Prior::about_zero(Unknown::Pointing, 1.0));
        }
        priors.push(Prior {
            unknown: Unknown::Refinement,
            mean: 0.8,
            width: 0.7,
        });
        let solved = slots
            .iter()
            .take_while(|slot| !data.bare || slot.guide == slots[0].guide);
        let own = (0..solved.count())
            .flat_map(|slot| [Unknown::SlotOffset(slot), Unknown::SlotLength(slot)]);
        let usual = self.usual_slot_error();
        priors.extend(own.map(|unknown| Prior::about_zero(unknown, usual)));
        priors.retain(|prior| prior.width > 0.0);
        priors
    }

    fn feeds_and_launches(&self) -> Vec<Prior> {
        let ports = self.drawing.guide.ports();
        let mut priors = vec![
            Prior::about_zero(Unknown::ConnectorLoss, 1.0),
            Prior::about_zero(Unknown::LossImbalance, if ports > 1 { 0.3 } else { 0.0 }),
            Prior::about_zero(Unknown::LossSlope, 0.3),
            Prior::about_zero(Unknown::FeedWidth, 40e-6),
            Prior::about_zero(Unknown::TaperWidth, 60e-6),
            Prior::about_zero(Unknown::TaperLength, 100e-6),
            Prior::about_zero(Unknown::FeedLength, 100e-6),
        ];
        let mut share = |taps: Vec<Tap>, unknown: fn(Tap) -> Unknown, whole: f64| {
            let width = whole / (taps.len() as f64).sqrt();
            priors.extend(
                taps.iter()
                    .map(|tap| Prior::about_zero(unknown(*tap), width)),
            );
        };
        for port in 0..ports {
            let taps = Taps::of_reflection(self.drawing).at_port(port);
            share(taps, Unknown::Reflection, REFLECTION);
            let taps = Taps::of_directivity(self.drawing).at_port(port);
            share(taps, Unknown::Directivity, DIRECTIVITY);
        }
        priors
    }
}
