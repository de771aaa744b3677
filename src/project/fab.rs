//! The `[fab]` table.

use super::schema::{Key, Kind};
use super::section::Section;
use super::{connector, shop};
use crate::antenna::{Antenna, BoardSection};
use crate::input::{Diagnostic, DiagnosticKind, InputError};
use crate::layout::{ConnectorHoles, LayoutError, LayoutOptions, Rule, TopCopper};
use crate::units::format_length;

const SMALL: Kind = Kind::millimetres(0.01, 20.0);
const SIZE: Kind = Kind::millimetres(0.1, 1000.0);

#[rustfmt::skip]
pub(super) const KEYS: &[Key] = &[
    Key::new("board_width", SIZE, "the board's width along the slot row"),
    Key::new("top_copper", Kind::Choice(&["guide", "flood"]), "how far the top copper reaches: just past the vias, or out to the edge's clearance").or("guide"),
    Key::new("via_ring", SMALL, "how far the top copper reaches past the vias"),
    Key::new("clearance", SMALL, "how far copper keeps from the long edges and unplated holes"),
    Key::new("marks", Kind::Choice(&["copper", "none"]), "whether the port numbers, the name and the design's hash are etched").or("copper"),
    Key::new("connector", Kind::Path, "a built-in connector's name, or the path of your own"),
    Key::new("connector_holes", Kind::Choice(&["unplated", "plated", "none"]), "the kind of holes for the connectors' screws"),
    Key::new("connector_drill", SMALL, "the screw holes' drilled diameter"),
    Key::new("connector_spacing", SIZE, "the distance between a connector's two holes"),
    Key::new("connector_setback", SIZE, "the distance from the board's end to the holes' centres"),
    Key::new("connector_width", SIZE, "the width of the connector's body"),
    Key::new("shop", Kind::Path, "a built-in shop profile's name, or the path of your own"),
    Key::new("caution", Kind::Text, "a warning to print whenever the package is written"),
    Key::new("waive", Kind::List(&Kind::Choice(&shop::RULE_NAMES)), "the rules that may be broken"),
];

/// The default options, changed by whatever `table` says.
pub(super) fn read(table: Option<Section>) -> Result<LayoutOptions, InputError> {
    let mut options = LayoutOptions::default();
    let Some(table) = table else {
        return Ok(options);
    };
    options.shop = shop::select(&table)?;
    if let Some((footprint, part)) = connector::select(&table)? {
        (options.connector, options.part) = (footprint, Some(part));
    }
    options.has_marks = table.require::<String>("marks")? == "copper";
    let waived: Vec<String> = table.get("waive").unwrap_or_default();
    let is_waived = |rule: &Rule| waived.iter().any(|name| name == rule.name());
    options.waived = Rule::ALL.into_iter().filter(is_waived).collect();
    options.board_width = table.get("board_width");
    if table.require::<String>("top_copper")? == "flood" {
        options.top_copper = TopCopper::Flood;
    }
    let connector = &mut options.connector;
    match table.get::<String>("connector_holes").as_deref() {
        Some("unplated") => connector.holes = ConnectorHoles::Unplated,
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

/// Falls back on the default board, with a warning, where `--set` has made the guides too wide for
/// the file's own. That board was chosen for other guides.
pub(super) fn make_room(
    root: &Section,
    options: &mut LayoutOptions,
    antenna: &Antenna,
) -> Result<Option<Diagnostic>, InputError> {
    let (fab, guide) = (root.table("fab")?, root.table("guide")?);
    let is_changed = ["count", "width", "via_drill"]
        .iter()
        .any(|key| guide.is_overridden(key));
    if !is_changed || fab.is_overridden("board_width") || options.section(antenna).is_ok() {
        return Ok(None);
    }
    options.board_width = None;
    if !fab.is_overridden("top_copper") {
        options.top_copper = TopCopper::Guide;
    }
    Ok(Some(DiagnosticKind::Geometry.says(format!(
        "the guides that --set gives need a `fab.board_width` of at least {}, so the default board \
         takes the place of the project's",
        format_length(options.least_width(&antenna.guide))
    ))))
}

/// The cross-section that `options` give `antenna`, or an error at `fab.board_width`.
pub(super) fn section(
    root: &Section,
    options: &LayoutOptions,
    antenna: &Antenna,
) -> Result<BoardSection, InputError> {
    let table = root.table("fab")?;
    options.section(antenna).map_err(|error| {
        let (problem, remedy) = match error {
            LayoutError::Antenna(error) => (error.problem, error.remedy),
            LayoutError::Fit { problem, remedy } => (problem, remedy.to_owned()),
        };
        table.error("board_width", problem, remedy)
    })
}
