//! A KiCad 9 project: the board, its settings and its custom rules.

mod pcb;
mod rules;

use super::nets::Nets;
use super::{ExportError, File};
use crate::layout::{Board, Nm, Point};

/// The longest board. KiCad holds nanometres in 32 bits, and clips coordinates near 1.5 m.
const MAX_SIZE: Nm = 1_400_000_000;
/// From the sheet's upper left corner to the board's.
const MARGIN: Nm = 20_000_000;

/// The project's files, named after `stem`; none if `board` is too large for KiCad.
pub(super) fn write(board: &Board, nets: &Nets, stem: &str) -> Result<Vec<File>, ExportError> {
    if board.size.x.max(board.size.y) > MAX_SIZE {
        return Ok(Vec::new());
    }
    let files = [
        ("pcb", pcb::write(board, nets, stem)?),
        ("pro", rules::project(board, nets, stem)),
        ("dru", rules::custom(board)),
    ];
    let named = files.map(|(kind, text)| (format!("{stem}.kicad_{kind}"), text.into_bytes()));
    Ok(named.into())
}

/// Where `point` of `board` is on KiCad's sheet, whose y runs down.
fn on_sheet(board: &Board, point: Point) -> Point {
    Point::new(MARGIN + point.x, MARGIN + board.size.y - point.y)
}
