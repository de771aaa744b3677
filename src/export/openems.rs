//! A full-wave model of the antenna, as a Python script for openEMS.
//!
//! The script is a fixed template. Only its block of constants is written here.

use super::polygon::flatten;
use super::python::{assign_list, axis, backing, boolean, fill, hertz, list, mm, place, tuple};
use crate::antenna::{Antenna, Backing};
use crate::layout::{Board, Contour, Copper, Nm, Point, format_mm};

const TEMPLATE: &str = include_str!("../../templates/openems.py");

/// The frequencies that a model gives results at, in Hz.
pub(crate) struct Sweep {
    pub start: f64,
    pub stop: f64,
    pub points: usize,
    /// Where patterns are wanted.
    pub patterns: Vec<f64>,
}

/// The script that simulates `antenna` laid flat, and names its results after `stem`.
///
/// It models `board` or, without one, the first guide alone: solid walls under an infinite ground.
pub(crate) fn script(
    antenna: &Antenna,
    board: Option<&Board>,
    sweep: &Sweep,
    stem: &str,
) -> String {
    // The pulse has no energy to speak of outside the sweep.
    let swept = |f: &f64| (sweep.start..=sweep.stop).contains(f);
    let mut patterns: Vec<f64> = sweep.patterns.iter().copied().filter(swept).collect();
    if patterns.is_empty() {
        patterns.push((sweep.start + sweep.stop) / 2.0);
    }
    let patterns: Vec<String> = patterns.into_iter().map(hertz).collect();
    let constants = [
        format!("CUTOFF = {}", hertz(antenna.cutoff_frequency())),
        format!("START = {}", hertz(sweep.start)),
        format!("STOP = {}", hertz(sweep.stop)),
        format!("POINTS = {}", sweep.points),
        format!("PATTERN_FREQUENCIES = [{}]", patterns.join(", ")),
        backing(board.is_some() && antenna.backing == Backing::Metal),
        match board {
            Some(board) => whole_board(board, antenna.feed.line_width),
            None => bare_guide(&antenna.idealised().first_guide()),
        },
    ];
    fill(TEMPLATE, antenna, stem, &constants)
}

/// The guide reaches its own width past the slots' tips, where their higher modes have died away,
/// or else ends at the solid wall that stands for its short.
fn bare_guide(antenna: &Antenna) -> String {
    let width = antenna.guide.equivalent_width();
    let longest = antenna.slots.iter().map(|s| s.length).fold(0.0, f64::max);
    let (first, last) = antenna.slot_span();
    let reach = longest / 2.0 + width;
    let end = last + antenna.guide.shorting_plane().unwrap_or(reach);
    let slots = antenna.slots.iter();
    Geometry {
        bare: true,
        extent: [first - reach, end, -width / 2.0, width / 2.0].map(mm),
        line_width: mm(0.0),
        slots: slots
            .map(|slot| tuple(&[slot.position, slot.offset, slot.length, slot.width].map(mm)))
            .collect(),
        ..Geometry::default()
    }
    .constants()
}

/// The board with y counted from its ports' line. Unplated holes are left out.
fn whole_board(board: &Board, line_width: f64) -> String {
    let axis = axis(board);
    let at = |point: Point, sizes: &[Nm]| {
        let sizes: Vec<String> = sizes.iter().copied().map(format_mm).collect();
        place(board, point, &sizes)
    };
    let corners = |outline: &Contour| -> Vec<String> {
        let corners = flatten(outline.edges()).into_iter();
        corners.map(|corner| at(corner, &[])).collect()
    };
    let polygon = |piece: &Copper| list(&corners(&piece.outline), 2);
    let outlines = |side: &[Copper]| side.iter().map(polygon).collect();
    let plated = board.holes.iter().filter(|hole| hole.plated);
    Geometry {
        bare: false,
        extent: [0, board.size.x, -axis, board.size.y - axis].map(format_mm),
        line_width: mm(line_width),
        slots: board
            .slots()
            .map(|(_, slot)| at(slot.centre, &[slot.length, slot.width]))
            .collect(),
        vias: plated.map(|hole| at(hole.centre, &[hole.drill])).collect(),
        outline: corners(&board.outline),
        top: outlines(&board.top.copper),
        ground: outlines(&board.bottom.copper),
    }
    .constants()
}

/// The shapes of a model, as Python expressions in millimetres.
#[derive(Default)]
struct Geometry {
    bare: bool,
    extent: [String; 4],
    line_width: String,
    slots: Vec<String>,
    vias: Vec<String>,
    outline: Vec<String>,
    top: Vec<String>,
    ground: Vec<String>,
}

impl Geometry {
    fn constants(&self) -> String {
        let bare = boolean(self.bare);
        let extent = self.extent.join(", ");
        [
            format!("BARE = {bare}  # a solid-walled guide, without the board and its feeds"),
            format!("X_MIN, X_MAX, Y_MIN, Y_MAX = {extent}  # the substrate's extent"),
            format!("LINE_WIDTH = {}", self.line_width),
            "# x, y, length from tip to tip, width".to_owned(),
            assign_list("SLOTS: list[tuple[float, ...]]", &self.slots),
            "# x, y, diameter".to_owned(),
            assign_list("VIAS: list[tuple[float, ...]]", &self.vias),
            assign_list("OUTLINE: list[tuple[float, float]]", &self.outline),
            assign_list("TOP_COPPER: list[list[tuple[float, float]]]", &self.top),
            assign_list("GROUND: list[list[tuple[float, float]]]", &self.ground),
        ]
        .join("\n")
    }
}
