//! The list of a panel's pieces.

use crate::input::csv_row;
use crate::layout::{Board, format_mm};

const HEADER: [&str; 7] = [
    "name",
    "between_planes_mm",
    "x_mm",
    "y_mm",
    "length_mm",
    "width_mm",
    "use",
];

/// A row for each coupon of `board`, if it has any.
pub(super) fn write(board: &Board) -> Option<String> {
    let rows = board.pieces.iter().filter_map(|piece| {
        let coupon = piece.coupon.as_ref()?;
        Some(csv_row([
            piece.name.clone(),
            coupon.between_planes.map(format_mm).unwrap_or_default(),
            format_mm(piece.low.x),
            format_mm(piece.low.y),
            format_mm(piece.high.x - piece.low.x),
            format_mm(piece.high.y - piece.low.y),
            coupon.purpose.clone(),
        ]))
    });
    let rows: String = rows.collect();
    (!rows.is_empty()).then(|| csv_row(HEADER) + &rows)
}
