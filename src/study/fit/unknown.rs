//! What a fit estimates, and the board that its values describe.

use std::collections::BTreeMap;

use crate::antenna::{Antenna, Cause, Deviation, Sizes};

/// Something that a fit estimates. Ports count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unknown {
    /// One of the shop's errors.
    Error(Cause),
    /// The loss tangent's excess over the project's, which stands for all loss in the guide.
    Loss,
    /// One slot's own errors, by its place in the antenna.
    SlotOffset(usize),
    SlotLength(usize),
    /// The share by which the guide, with its slots' spacing, is shorter than it is drawn.
    Shrinkage,
    /// The feed lines' and the tapers' excess size, beyond what the etch explains.
    FeedWidth,
    TaperWidth,
    TaperLength,
    /// Line added to each feed.
    FeedLength,
    /// A launch's group delay in seconds, and its phase lag at the centre frequency in radians.
    Delay(usize),
    Phase(usize),
    /// A term of a launch's reflection, as the board sees it.
    Reflection(Tap),
    /// A term of what the analyser sees reflected, beyond what a lossless launch would show.
    Directivity(Tap),
    /// The launches' mean loss at the centre frequency in dB, rising as the root of frequency.
    ConnectorLoss,
    /// How many dB more than that mean the first launch loses, and the second less.
    LossImbalance,
    /// The further rise of each launch's loss, in dB for each centre frequency.
    LossSlope,
    /// The turntable's reading at the board's normal, in degrees.
    Pointing,
    /// How much of the step to a finer discretisation the data show.
    Refinement,
}

impl Unknown {
    /// Whether it changes the whole board, so that its slope costs a run of the solver.
    pub(super) fn needs_solver(self) -> bool {
        matches!(
            self,
            Self::Error(_)
                | Self::Loss
                | Self::Shrinkage
                | Self::FeedWidth
                | Self::TaperWidth
                | Self::TaperLength
        )
    }

    pub(super) fn is_of_a_slot(self) -> bool {
        matches!(self, Self::SlotOffset(_) | Self::SlotLength(_))
    }
}

/// The real or the imaginary part of one echo's amplitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tap {
    pub(super) port: usize,
    /// Its delay, in spacings.
    pub(super) place: i32,
    pub(super) is_imaginary: bool,
}

/// Values of some unknowns. The others are zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Values(BTreeMap<Unknown, f64>);

impl Values {
    /// None but `unknown`.
    pub(super) fn only(unknown: Unknown, value: f64) -> Self {
        Self([(unknown, value)].into())
    }

    pub fn get(&self, unknown: Unknown) -> f64 {
        self.0.get(&unknown).copied().unwrap_or_default()
    }

    pub(super) fn set(&mut self, unknown: Unknown, value: f64) {
        self.0.insert(unknown, value);
    }

    /// The same with `step` more of `unknown`.
    pub(super) fn moved(&self, unknown: Unknown, step: f64) -> Self {
        let mut moved = self.clone();
        moved.set(unknown, self.get(unknown) + step);
        moved
    }

    /// The same with `unknown` at zero.
    pub fn without(&self, unknown: Unknown) -> Self {
        self.moved(unknown, -self.get(unknown))
    }

    /// The board that was built from `drawing`, by the errors that all its slots share.
    pub fn build(&self, drawing: &Antenna) -> Antenna {
        let mut built =
            Deviation::from(Sizes::from_fn(|cause| self.get(Unknown::Error(cause)))).apply(drawing);
        built.laminate.loss_tangent =
            (built.laminate.loss_tangent + self.get(Unknown::Loss)).max(0.0);
        if let Some(shrinkage) = self.0.get(&Unknown::Shrinkage) {
            stretch(&mut built, 1.0 - shrinkage);
        }
        built.feed.line_width += self.get(Unknown::FeedWidth);
        built.feed.taper_width += self.get(Unknown::TaperWidth);
        built.feed.taper_length += self.get(Unknown::TaperLength);
        built
    }

    /// The same with each slot's own errors, which the data show only in sum.
    pub(super) fn build_with_slot_errors(&self, drawing: &Antenna) -> Antenna {
        let mut built = self.build(drawing);
        for (index, slot) in built.slots.iter_mut().enumerate() {
            slot.offset += self.get(Unknown::SlotOffset(index));
            slot.length += self.get(Unknown::SlotLength(index));
        }
        built
    }
}

/// Makes the guide of `antenna` longer by `factor`, with the same slots and the same width.
fn stretch(antenna: &mut Antenna, factor: f64) {
    let plane = antenna.shorting_plane();
    antenna.guide.effective_width = Some(antenna.equivalent_width());
    let guide = &mut antenna.guide;
    guide.via_pitch *= factor;
    guide.run_in *= factor;
    if let (Some(before), Some(now), Some(short)) =
        (plane, antenna.shorting_plane(), &mut antenna.guide.short)
    {
        *short += before * factor - now;
    }
    for slot in &mut antenna.slots {
        slot.position *= factor;
    }
}
