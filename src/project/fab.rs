//! The `[fab]` table.

use std::path::Path;

use super::schema::{Key, Kind};
use super::section::Section;
use super::shop;
use crate::input::InputError;
use crate::layout::{ConnectorHoles, LayoutOptions, Rule};

const SMALL: Kind = Kind::millimetres(0.01, 20.0);
const SIZE: Kind = Kind::millimetres(0.1, 1000.0);

#[rustfmt::skip]
pub(super) const KEYS: &[Key] = &[
    Key::new("board_width", SIZE, "the board's width"),
    Key::new("via_ring", SMALL, "how far the top copper reaches past the vias"),
    Key::new("clearance", SMALL, "how far copper keeps from the long edges and unplated holes"),
    Key::new("connector_holes", Kind::Choice(&["unplated", "plated", "none"]), "the kind of holes for the connectors' screws"),
    Key::new("connector_drill", SMALL, "the screw holes' drilled diameter"),
    Key::new("connector_spacing", SIZE, "the distance between a connector's two holes"),
    Key::new("connector_setback", SIZE, "the distance from the board's end to the holes' centres"),
    Key::new("connector_width", SIZE, "the width of the connector's body"),
    Key::new("shop", Kind::Path, "a built-in shop profile's name, or the path of your own"),
    Key::new("caution", Kind::Text, "a warning to print whenever the package is written"),
    Key::new("waive", Kind::List(&Kind::Choice(&shop::RULE_NAMES)), "the rules that may be broken"),
];

/// The default options, changed by whatever `table` says in the project file at `path`.
pub(super) fn read(table: Option<Section>, path: &Path) -> Result<LayoutOptions, InputError> {
    let mut options = LayoutOptions::default();
    let Some(table) = table else {
        return Ok(options);
    };
    options.shop = shop::select(&table, path)?;
    let waived: Vec<String> = table.get("waive").unwrap_or_default();
    let is_waived = |rule: &Rule| waived.iter().any(|name| name == rule.name());
    options.waived = Rule::ALL.into_iter().filter(is_waived).collect();
    options.board_width = table.get("board_width");
    let connector = &mut options.connector;
    match table.get::<String>("connector_holes").as_deref() {
        Some("plated") => connector.holes = ConnectorHoles::Plated,
        Some("none") => connector.holes = ConnectorHoles::None,
        _ => {}
    }
    for (key, length) in [
        ("via_ring", &mut options.via_ring),
        ("clearance", &mut options.clearance),
        ("connector_drill", &mut connector.drill),
        ("connector_spacing", &mut connector.spacing),
        ("connector_setback", &mut connector.setback),
        ("connector_width", &mut connector.width),
    ] {
        *length = table.get(key).unwrap_or(*length);
    }
    Ok(options)
}
