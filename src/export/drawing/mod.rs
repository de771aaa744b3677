//! The fabrication drawing: the board and its notes, details, and the drill map with the tables.

mod columns;
mod details;
mod sections;
mod sheet;
mod tables;
#[cfg(test)]
mod tests;
mod view;

use self::columns::Columns;
use self::details::Detail;
use self::sheet::{MARGIN, Sheet, THIN};
use self::view::View;
use super::notes::Order;
use super::{ExportError, SOFTWARE, Timestamp, VERSION, pdf};
use crate::layout::{Board, HoleRole, Point};

/// Where a view of the whole board begins, and the room that it has.
const CORNER: (f64, f64) = (MARGIN + 18.0, MARGIN + 24.0);
const ROOM: (f64, f64) = (372.0, 212.0);
/// The height past which a board is not enlarged, so that text fits below it.
const USUAL_HEIGHT: f64 = 100.0;
/// The room below such a view for its coordinates.
const BELOW: f64 = 20.0;
const MARKER: &str =
    r##"fill="none" stroke="#0b4f9e" stroke-width="0.3" stroke-dasharray="1.5 1""##;

/// The drawing of `board` as a PDF, with the words of `order`.
pub(super) fn write(
    board: &Board,
    order: &Order,
    stem: &str,
    date: Option<Timestamp>,
) -> Result<pdf::Pdf, ExportError> {
    let title = format!("{stem}: fabrication drawing");
    pdf::write(&title, &pages(board, order, stem, date))
}

/// Each sheet as an SVG document.
fn pages(board: &Board, order: &Order, stem: &str, date: Option<Timestamp>) -> Vec<String> {
    let details = details::find(board);
    let mut sheets = overview(board, order, &details);
    sheets.extend(details::draw(board, &details));
    sheets.extend(drilling(board, order));

    let count = sheets.len();
    let date = date.map_or_else(|| "undated".to_owned(), |d| d.0.date_naive().to_string());
    let software = format!("{SOFTWARE} {VERSION}");
    let finished = sheets.into_iter().zip(1..).map(|(sheet, number)| {
        let (subject, scale) = (sheet.subject, sheet.scale.clone());
        sheet.finish(&[
            ("FABRICATION DRAWING", 115.0, stem),
            ("CONTENT", 75.0, subject),
            ("SHOP PROFILE", 45.0, &board.shop.name),
            ("SCALE ON A3", 30.0, &scale),
            ("UNITS", 18.0, "mm"),
            ("DATE", 32.0, &date),
            ("DRAWN BY", 50.0, &software),
            ("SHEET", 35.0, &format!("{number} of {count}")),
        ])
    });
    finished.collect()
}

/// A sheet with the place for a view of the whole board.
fn whole_board(board: &Board, subject: &'static str, heading: &str) -> (Sheet, View) {
    let height = crate::layout::millimetres(board.size.y).clamp(USUAL_HEIGHT, ROOM.1);
    let view = View::fit(Point::new(0, 0), board.size, CORNER, (ROOM.0, height));
    let mut sheet = Sheet::new(subject, &view.ratio());
    sheet.heading((MARGIN + 4.0, MARGIN + 6.0), heading);
    let key = "Copper is tinted. All views are from the top; X and Y are from the origin ●, as in \
               the Gerber and drill files.";
    sheet.text((MARGIN + 4.0, MARGIN + 10.5), key);
    (sheet, view)
}

fn origin(sheet: &mut Sheet, view: &View) {
    let dot = sheet::circle(view.at(Point::new(0, 0)), 1.1);
    sheet.path(&dot, r#"fill="black""#);
}

fn overview(board: &Board, order: &Order, details: &[Detail]) -> Vec<Sheet> {
    let heading = "TOP COPPER AND PROFILE (lettered boxes: see the details)";
    let (mut sheet, view) = whole_board(board, "Board and notes", heading);
    view.copper(&mut sheet, board, &board.top);
    view.holes(&mut sheet, &board.holes);
    let size = board.size;
    view.across(&mut sheet, 0, [Point::new(0, size.y), size], "");
    view.up(&mut sheet, 0, [Point::new(size.x, 0), size], "");
    let axes = board.antenna().map_or(&[][..], |piece| &piece.axes);
    let mut heights = [&[0], axes].concat();
    if let Some((piece, waist)) = board
        .antenna()
        .and_then(|piece| Some((piece, piece.waist?)))
    {
        heights.extend([piece.low.y + waist.depth, piece.high.y - waist.depth]);
        heights.sort_unstable();
    }
    view.ordinates(&mut sheet, &[0], &heights);
    origin(&mut sheet, &view);
    let mut taken: Vec<sheet::At> = Vec::new();
    let mut tag = |sheet: &mut Sheet, mut at: sheet::At, text: &str| {
        while taken
            .iter()
            .any(|t| (t.0 - at.0).abs() < 5.5 && (t.1 - at.1).abs() < 3.5)
        {
            at.0 += 1.0;
        }
        taken.push(at);
        sheet.label(at, false, text);
    };
    for (index, detail) in details.iter().enumerate() {
        let (low, high) = detail.window();
        let (low, high) = (view.at(low), view.at(high));
        sheet.path(&sheet::rectangle(low, high), MARKER);
        let letter = details::letter(index).to_string();
        tag(&mut sheet, (high.0 - 1.5, low.1 + 2.0), &letter);
    }
    if board.pieces.len() > 1 {
        for (piece, number) in board.pieces.iter().zip(1..) {
            let (x, y) = view.at(Point::new(piece.low.x.midpoint(piece.high.x), piece.high.y));
            tag(&mut sheet, (x, y + 2.5), &format!("P{number}"));
        }
    }

    let mut columns = Columns::new(sheet, view.bottom() + BELOW / 2.0, "Notes");
    columns.section(&order.specification);
    sections::stack_up(&mut columns, board);
    columns.section(&order.tolerances);
    columns.section(&tables::piece_table(board));
    columns.section(&order.instructions);
    sections::bend(&mut columns, board);
    columns.section(&order.files);
    columns.finish()
}

fn drilling(board: &Board, order: &Order) -> Vec<Sheet> {
    let heading = "DRILL MAP, ON THE BOTTOM COPPER";
    let (mut sheet, view) = whole_board(board, "Drilling and slot table", heading);
    view.copper(&mut sheet, board, &board.bottom);
    for (tool, holes) in board.drill_chart().iter().enumerate() {
        let radius = (view.length(holes[0].drill) / 2.0).clamp(0.3, 2.0);
        let centres = holes.iter().map(|hole| view.at(hole.centre));
        let symbols = centres.map(|at| sheet::drill_symbol(tool, at, radius));
        sheet.path(&symbols.collect::<String>(), THIN);
    }
    let on_antenna = |at: &Point| board.antenna().is_some_and(|piece| piece.contains(*at));
    let centres = |role| {
        let holes = board.holes.iter().filter(move |hole| hole.role == role);
        holes.map(|hole| hole.centre).filter(on_antenna)
    };
    let (mut xs, mut ys): (Vec<_>, Vec<_>) =
        centres(HoleRole::Mounting).map(|p| (p.x, p.y)).unzip();
    for via in [centres(HoleRole::Via).min(), centres(HoleRole::Via).max()]
        .iter()
        .flatten()
    {
        xs.push(via.x);
        ys.push(via.y);
    }
    xs.push(0);
    ys.push(0);
    view.ordinates(&mut sheet, &xs, &ys);
    origin(&mut sheet, &view);

    let mut columns = Columns::new(sheet, view.bottom() + BELOW, "Slot table");
    columns.marked_section(&order.drills, |sheet, tool, (x, y)| {
        sheet.path(&sheet::drill_symbol(tool, (x + 2.0, y - 1.0), 1.4), THIN);
    });
    columns.section(&tables::slot_table(board));
    columns.finish()
}
