//! The board seen from its side: the stack-up and the bend. Neither is to scale.

use super::columns::Columns;
use super::sheet::{AIR, CENTRE_LINE, COPPER, LAMINATE, THIN, rectangle};
use crate::export::notes::{mandrel_radius, mm};
use crate::layout::Board;

/// A cut through a slot and a via.
pub(super) fn stack_up(columns: &mut Columns, board: &Board) {
    let stackup = &board.stackup;
    let copper = stackup.copper.map_or_else(
        || "thickness not specified".to_owned(),
        |copper| format!("{} finished", mm(copper)),
    );
    let total = stackup.substrate + 2 * stackup.copper.unwrap_or(0);
    // The specification has the whole of a long name.
    let parts = crate::export::notes::broken(&stackup.material, 32);
    let material = parts.first().map_or("", String::as_str);
    let layers = [
        (3.0, 5.0, COPPER, format!("Top copper (slots), {copper}")),
        (
            5.0,
            13.0,
            LAMINATE,
            format!("{material}, {}", mm(stackup.substrate)),
        ),
        (13.0, 15.0, COPPER, format!("Bottom copper, {copper}")),
    ];
    columns.figure("STACK-UP (not to scale)", 22.0, |sheet, (x, y)| {
        let block =
            |left, top, right, bottom| rectangle((x + left, y + top), (x + right, y + bottom));
        for (top, bottom, style, text) in &layers {
            sheet.path(&block(0.0, *top, 44.0, *bottom), style);
            let middle = y + (top + bottom) / 2.0;
            sheet.arrow((x + 50.0, middle), (x + 44.0, middle));
            sheet.text((x + 51.0, middle + 1.0), text);
        }
        sheet.path(&block(7.0, 3.0, 15.0, 15.0), COPPER);
        sheet.path(&block(8.0, 3.0, 14.0, 15.0), AIR);
        sheet.path(&block(28.0, 3.0, 33.0, 5.0), AIR);
        sheet.label((x + 11.0, y + 19.0), false, "via");
        sheet.label((x + 30.5, y + 19.0), false, "slot");
        sheet.arrow((x + 30.5, y + 17.0), (x + 30.5, y + 5.0));
        let overall = format!("Overall {}, without the finish", mm(total));
        sheet.text((x + 51.0, y + 20.0), &overall);
    });
}

/// The board on its mandrel, if it is to be bent.
pub(super) fn bend(columns: &mut Columns, board: &Board) {
    let Some((radius, mandrel)) = board.stackup.bend_radius.zip(mandrel_radius(board)) else {
        return;
    };
    let title = "BEND, BY THE CUSTOMER (not to scale): DELIVER FLAT";
    columns.figure(title, 20.0, |sheet, (x, y)| {
        let at = |r: f64, angle: f64| (x + 22.0 + r * angle.sin(), y + 43.0 - r * angle.cos());
        let arc = |r: f64| -> Vec<_> { (-16..=16).map(|i| at(r, f64::from(i) / 30.0)).collect() };
        for (inner, outer, style) in [
            (34.0, 35.0, COPPER),
            (35.0, 39.0, LAMINATE),
            (39.0, 40.0, COPPER),
        ] {
            let mut band = arc(outer);
            band.extend(arc(inner).into_iter().rev().chain([band[0]]));
            sheet.line(&band, style);
        }
        sheet.line(&arc(37.0), CENTRE_LINE);
        for (r, angle, down, text) in [
            (40.0, 0.3, 4.0, "Slotted side, outward".to_owned()),
            (37.0, 0.45, 9.5, format!("R{} at the mid-plane", mm(radius))),
            (
                34.0,
                0.2,
                17.0,
                format!("R{} mandrel, on the bottom copper", mm(mandrel)),
            ),
        ] {
            let knee = (at(r, angle).0 + if r < 35.0 { -2.0 } else { 4.0 }, y + down);
            sheet.line(&[(x + 50.0, y + down), knee], THIN);
            sheet.arrow(knee, at(r, angle));
            sheet.text((x + 51.0, y + down + 1.0), &text);
        }
    });
}
