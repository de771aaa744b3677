//! Python source for the constants that head a simulator's script.

use crate::antenna::{Antenna, Bend};
use crate::layout::{Board, Nm, Point, format_mm};
use crate::units::format_trimmed;

/// The line of a template that the constants replace.
const MARKER: &str = "# @ANTENNA@";

/// `template` with the constants that every model of `antenna` has, and then its own `constants`.
pub(super) fn fill(template: &str, antenna: &Antenna, stem: &str, constants: &[String]) -> String {
    let laminate = &antenna.laminate;
    let radius = match antenna.bend {
        Bend::Flat => "None".to_owned(),
        Bend::Radius(radius) => mm(radius),
    };
    let ports = antenna.guide.ports();
    let common = [
        // A JSON string is a Python string too.
        format!("STEM = {}", serde_json::Value::from(stem)),
        format!("BEND_RADIUS: float | None = {radius}  # the project's; not modelled"),
        format!("PERMITTIVITY = {:?}", laminate.permittivity),
        format!("LOSS_TANGENT = {:?}  # at CENTRE", laminate.loss_tangent),
        format!("THICKNESS = {}", mm(laminate.thickness)),
        format!("COPPER = {}  # 0 is a thin sheet", mm(laminate.copper)),
        format!("CENTRE = {}", hertz(antenna.centre_frequency)),
        format!("PORTS = {ports}  # 1 if the guide ends in a short"),
    ];
    template.replacen(MARKER, &[&common, constants].concat().join("\n"), 1)
}

/// The constant that says whether there is `metal` behind the board.
pub(super) fn backing(metal: bool) -> String {
    let metal = boolean(metal);
    format!("METAL_BACKING = {metal}  # an endless conductor against the ground")
}

/// A tuple of `point`'s place on `board`, with y counted from its ports' line, and then `more`.
pub(super) fn place(board: &Board, point: Point, more: &[String]) -> String {
    let place = [point.x, point.y - axis(board)].map(format_mm);
    tuple(&[&place, more].concat())
}

/// The y of the line through `board`'s ports.
pub(super) fn axis(board: &Board) -> Nm {
    board.ports.first().map_or(0, |port| port.centre.y)
}

/// The assignment of a list of `items`.
pub(super) fn assign_list(declaration: &str, items: &[String]) -> String {
    format!("{declaration} = {}", list(items, 1))
}

/// A list of `items`, three a line, at `depth` indents.
pub(super) fn list(items: &[String], depth: usize) -> String {
    if items.is_empty() {
        return "[]".to_owned();
    }
    let indent = "    ".repeat(depth);
    let line = |items: &[String]| format!("\n{indent}{},", items.join(", "));
    let lines: String = items.chunks(3).map(line).collect();
    format!("[{lines}\n{}]", &indent[4..])
}

pub(super) fn tuple(numbers: &[String]) -> String {
    format!("({})", numbers.join(", "))
}

pub(super) fn boolean(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}

pub(super) fn mm(metres: f64) -> String {
    format_trimmed(metres * 1e3, 6)
}

pub(super) fn hertz(frequency: f64) -> String {
    format_trimmed(frequency / 1e9, 9) + "e9"
}
