//! How far each slot may move and grow within the shop's rules.

use crate::antenna::{Antenna, Slot};
use crate::layout::{Rule, ShopProfile};

/// Kept from each of the shop's preferred figures, so that rounding cannot cross it.
const SLACK: f64 = 1e-6;

/// No slot is moved beyond this share of the guide's width. There it gains little more coupling, and
/// begins to see the single vias, which the model does not.
const WIDEST: f64 = 0.25;

/// The copper that is kept between the tips of `slot` and of its neighbour.
pub(super) fn copper_between(slot: &Slot, shop: &ShopProfile) -> f64 {
    (shop.limit(Rule::CopperWidth).preferred + SLACK).max(slot.width / 2.0)
}

/// The sizes open to one slot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SizeLimits {
    /// Either way from the centre line.
    pub offset: f64,
    pub lengths: (f64, f64),
}

impl SizeLimits {
    /// The limits of every slot of `antenna`. Two neighbours share the guide between them equally.
    pub fn of(antenna: &Antenna, shop: &ShopProfile) -> Vec<Self> {
        let (guide, slots) = (&antenna.guide, &antenna.slots);
        let to_via = shop.limit(Rule::SlotToVia).preferred + SLACK;
        let (start, end) = antenna.guide_span();
        let limits = |index: usize| {
            let slot = &slots[index];
            let neighbours = [index.wrapping_sub(1), index + 1].map(|other| slots.get(other));
            let neighbours = neighbours
                .into_iter()
                .flatten()
                .filter(|other| other.guide == slot.guide);
            let between = neighbours
                .map(|other| (other.position - slot.position).abs() - copper_between(slot, shop));
            let to_ends = 2.0
                * ((slot.position - start).min(end - slot.position)
                    - guide.via_drill / 2.0
                    - to_via);
            let longest = between.fold(to_ends.min(0.75 * antenna.wavelength()), f64::min);
            let wall = ((guide.width - guide.via_drill) / 2.0 - to_via)
                .min(0.48 * guide.equivalent_width());
            let usual = (WIDEST * guide.equivalent_width()).max(slot.offset.abs());
            Self {
                offset: (wall - slot.width / 2.0).min(usual).max(0.0),
                lengths: ((2.0 * slot.width).min(longest), longest),
            }
        };
        (0..slots.len()).map(limits).collect()
    }

    /// The bounds of the offset and of the length, in `unit`s.
    pub fn bounds(&self, unit: f64) -> [(f64, f64); 2] {
        [
            (-self.offset / unit, self.offset / unit),
            (self.lengths.0 / unit, self.lengths.1 / unit),
        ]
    }
}
