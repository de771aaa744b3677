//! The `[coupons]` table.

use super::Band;
use super::schema::{Key, Kind};
use super::section::Section;
use crate::input::InputError;
use crate::layout::{Coupons, Panel};

const LENGTH: Kind = Kind::millimetres(1.0, 1000.0);
const SLOT: Kind = Kind::millimetres(0.01, 1000.0);
const MAX_LINES: usize = 16;

#[rustfmt::skip]
pub(super) const KEYS: &[Key] = &[
    Key::new("panel", Kind::Choice(&["none", "with-antenna", "only"]), "whether the board has coupons"),
    Key::new("lines", Kind::List(&LENGTH), "the lengths of the plain guides"),
    Key::new("thru", LENGTH, "the least length of the TRL thru"),
    Key::new("slot_offset", Kind::millimetres(-500.0, 500.0), "the single slot's offset"),
    Key::new("slot_length", SLOT, "the single slot's length"),
    Key::new("slot_width", SLOT, "the single slot's width"),
];

/// The default coupons for `band`, changed by whatever the table says.
pub(super) fn read(root: &Section, band: &Band) -> Result<Coupons, InputError> {
    let mut coupons = Coupons::for_band(band.start, band.stop);
    let Some(table) = root.get::<Section>("coupons") else {
        return Ok(coupons);
    };
    coupons.panel = match table.get::<String>("panel").as_deref() {
        Some("with-antenna") => Panel::WithAntenna,
        Some("only") => Panel::CouponsOnly,
        _ => Panel::None,
    };
    coupons.lines = table.get("lines").unwrap_or(coupons.lines);
    if coupons.lines.len() > MAX_LINES {
        let problem = format!("there are {} lines", coupons.lines.len());
        return Err(table.error("lines", problem, format!("give at most {MAX_LINES}")));
    }
    coupons.thru = table.get("thru");
    coupons.slot_offset = table.get("slot_offset");
    coupons.slot_length = table.get("slot_length");
    coupons.slot_width = table.get("slot_width");
    Ok(coupons)
}
