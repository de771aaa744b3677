//! Making the parts of an antenna from what they should do.

mod aperture;
mod board;
mod characterisation;
mod correction;
mod design;
mod divider;
mod feed;
mod guide;
mod limits;
mod merit;
mod reason;
mod tune;

pub(crate) use aperture::obstacle;
pub(crate) use board::{BoardChoice, Rated, WidthSurvey};
pub(crate) use characterisation::{Characterisation, Curve, read_admittances};
pub(crate) use correction::correct;
pub(crate) use design::{
    Alternation, Design, DesignError, DesignSettings, Layout, Projection, REALISED, Realised,
    Taper, least_nbar,
};
pub use divider::DividerError;
pub(crate) use divider::{DividerFigures, DividerGoal};
pub(crate) use feed::{FeedChoices, LaunchChoices, feed, launch};
pub(crate) use guide::choose_guide;
pub(crate) use merit::ALLOWED_GAIN_LOSS_DB;
pub(crate) use reason::{held_slots, reason};
pub(crate) use tune::{Tuning, is_out_of_reach, refine};

use crate::antenna::{Antenna, Specification};
use crate::layout::ShopProfile;
use crate::solver::Options;

/// An antenna, what it should do, how it is solved, and who builds it.
#[derive(Clone, Copy)]
pub(crate) struct DesignProblem<'a> {
    pub antenna: &'a Antenna,
    pub goals: &'a Specification,
    pub options: &'a Options,
    pub shop: &'a ShopProfile,
}

/// `length` to the tenth of a micrometre that new tables are written to.
fn to_table_precision(length: f64) -> f64 {
    (length * 1e7).round() / 1e7
}

/// Rounds every offset and length as its table will have it.
pub(crate) fn round_slots(antenna: &mut Antenna) {
    for slot in &mut antenna.slots {
        (slot.offset, slot.length) = (
            to_table_precision(slot.offset),
            to_table_precision(slot.length),
        );
    }
}

/// `count` values spread evenly over `band`, both ends included.
pub(crate) fn spread(band: (f64, f64), count: usize) -> Vec<f64> {
    let steps = count.saturating_sub(1).max(1) as f64;
    (0..count)
        .map(|step| band.0 + (band.1 - band.0) * step as f64 / steps)
        .collect()
}

/// `length` to the nearest micrometre.
fn to_micrometre(length: f64) -> f64 {
    (length * 1e6).round() / 1e6
}
