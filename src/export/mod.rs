//! The files that a shop builds from: one writer for each format, each a pure function of a
//! [`Board`] and, where the format has one, a date.

#[cfg(test)]
mod agreement;
mod archive;
mod coupons;
mod cut_in;
mod drawing;
mod drill;
mod dxf;
pub(crate) mod emerge;
pub(crate) mod fonts;
mod gerber;
mod ipc356;
mod job;
mod kicad;
mod mandrel;
mod nets;
mod notes;
pub(crate) mod openems;
pub(crate) mod pdf;
mod polygon;
mod python;
mod remarks;
mod stable_arcs;
mod svg;

use chrono::{DateTime, Datelike, SecondsFormat, Utc};

pub use mandrel::{Mandrel, MandrelError, mandrel};
pub(crate) use remarks::order_remarks;
pub use svg::svg_preview;

use crate::input::Diagnostic;
use crate::layout::Board;

const SOFTWARE: &str = env!("CARGO_PKG_NAME");
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A file's name and its content.
pub type File = (String, Vec<u8>);

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write the {format} file: {reason}")]
pub struct ExportError {
    format: &'static str,
    reason: String,
}

impl ExportError {
    fn new(format: &'static str, reason: impl ToString) -> Self {
        Self {
            format,
            reason: reason.to_string(),
        }
    }
}

/// The moment that files give as their creation date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timestamp(DateTime<Utc>);

impl Timestamp {
    /// The moment `seconds` after the start of 1970 in UTC, if that is in the years 1970 to 9999.
    pub fn from_unix(seconds: i64) -> Option<Self> {
        let date = DateTime::from_timestamp(seconds, 0)?;
        (1970..=9999).contains(&date.year()).then_some(Self(date))
    }

    fn iso_8601(self) -> String {
        self.0.to_rfc3339_opts(SecondsFormat::Secs, false)
    }
}

/// Every fabrication file of `board`, with names that begin with `stem`, which must be safe
/// in a file's name.
///
/// The Gerber, drill and job files, the netlist, the order notes and the drawing come first, then
/// a zip of those for the shop, then the DXF, the SVG and the KiCad project. Without a `date` the
/// files carry none. A board that is not yet [marked](Board::marked) gets `stem` as its name.
///
/// # Errors
///
/// If a format cannot hold the board.
pub fn package(
    board: &Board,
    stem: &str,
    date: Option<Timestamp>,
) -> Result<Vec<File>, ExportError> {
    Ok(package_with_warning(board, stem, date)?.0)
}

/// The [`package`], and a warning if no font has some of the drawing's characters.
pub(crate) fn package_with_warning(
    board: &Board,
    stem: &str,
    date: Option<Timestamp>,
) -> Result<(Vec<File>, Option<Diagnostic>), ExportError> {
    let board = &board.marked(stem);
    let allowance = board.check_hole_allowance();
    allowance.map_err(|error| ExportError::new("drill", error))?;
    let mut files = Vec::new();
    for layer in gerber::Layer::ALL {
        files.push((layer.file_name(stem), gerber::write(board, layer, date)?));
    }
    for (suffix, plated) in [("PTH", true), ("NPTH", false)] {
        if let Some(text) = drill::write(board, plated, date) {
            files.push((format!("{stem}-{suffix}.drl"), text.into_bytes()));
        }
    }
    files.push((
        format!("{stem}.gbrjob"),
        job::write(board, stem, date).into_bytes(),
    ));
    let nets = nets::Nets::new(board);
    if let Some(text) = ipc356::write(board, &nets, stem) {
        files.push((format!("{stem}.d356"), text.into_bytes()));
    }
    let order = notes::Order::new(board, stem, &files);
    files.push((format!("{stem}-notes.txt"), order.text(stem).into_bytes()));
    let drawing = drawing::write(board, &order, stem, date)?;
    let name = format!("{stem}-drawing.pdf");
    let warning = drawing.warning(&name);
    files.push((name, drawing.bytes));
    files.push((format!("{stem}.zip"), archive::write(&files, date)?));
    files.push((format!("{stem}.dxf"), dxf::write(board)?));
    files.push((format!("{stem}.svg"), svg_preview(board).into_bytes()));
    files.extend(kicad::write(board, stem)?);
    files.extend(coupons::write(board).map(|text| ("coupons.csv".to_owned(), text.into_bytes())));
    Ok((files, warning))
}

/// A user's `text` without line breaks or other control characters.
fn one_line(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::antenna::thesis_antenna;
    use crate::layout::{ConnectorHoles, LayoutOptions};

    #[test]
    fn a_board_without_unplated_holes_has_no_empty_drill_file() {
        let mut options = LayoutOptions::default();
        options.connector.holes = ConnectorHoles::Plated;
        let board = Board::new(&thesis_antenna(), &options).unwrap();
        let files = package(&board, "a", None).unwrap();
        let drills: Vec<&File> = files
            .iter()
            .filter(|(name, _)| name.ends_with(".drl"))
            .collect();
        assert_eq!(drills.len(), 1);
        let text = String::from_utf8_lossy(&drills[0].1);
        assert!(text.contains("T01C0.800\n") && text.contains("T02C2.060\n"));
    }

    #[test]
    fn a_materials_name_stays_text() {
        let mut antenna = thesis_antenna();
        antenna.laminate.material = "<b>&\"\nM02*".to_owned();
        let board = Board::new(&antenna, &LayoutOptions::default()).unwrap();
        assert!(svg_preview(&board).contains("&lt;b&gt;&amp;\" M02*"));
        let job: serde_json::Value = serde_json::from_str(&job::write(&board, "a", None)).unwrap();
        assert_eq!(job["MaterialStackup"][1]["Material"], "<b>&\" M02*");
    }
}
