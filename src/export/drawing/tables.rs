//! The tables of slots and of a panel's pieces.

use crate::export::notes::{Section, hanging, mm};
use crate::layout::{Board, Cutout, Nm, Piece, millimetres};

/// The slots of `piece` by guide and number, each after its guide's index and its number.
pub(super) fn slots<'a>(board: &'a Board, piece: &Piece) -> Vec<(usize, u32, &'a Cutout)> {
    let cutouts = board.top.copper.iter().flat_map(|copper| &copper.cutouts);
    let own = cutouts.filter(|cutout| piece.contains(cutout.centre));
    let numbered = own.filter_map(|slot| {
        let guides = 0..piece.axes.len();
        let guide = guides.min_by_key(|&guide| (piece.axes[guide] - slot.centre.y).abs())?;
        Some((guide, slot.slot?, slot))
    });
    let mut slots: Vec<_> = numbered.collect();
    slots.sort_by_key(|&(guide, number, _)| (guide, number));
    slots
}

/// Every slot's centre and finished size, in board coordinates.
pub(super) fn slot_table(board: &Board) -> Section {
    let row = |[piece, guide, slot]: [&str; 3], lengths: [String; 5]| {
        let lengths = lengths.map(|length| format!("{length:>11}")).concat();
        let piece = if board.pieces.len() > 1 { piece } else { "" };
        format!("{piece:<6}{guide:>6}{slot:>6}{lengths}")
    };
    let mut entries = Vec::new();
    for (piece, index) in board.pieces.iter().zip(1..) {
        for (guide, number, slot) in slots(board, piece) {
            let (x, y) = (slot.centre.x, slot.centre.y);
            let lengths = [x, y, slot.length, slot.width, y - piece.axes[guide]];
            let fixed = |length: Nm| format!("{:.4}", millimetres(length));
            let [piece, guide] = [format!("P{index}"), (guide + 1).to_string()];
            let names = [&*piece, &guide, &number.to_string()];
            entries.push(vec![row(names, lengths.map(fixed))]);
        }
    }
    let headings = ["Centre X", "Centre Y", "Length", "Width", "Offset"].map(str::to_owned);
    Section {
        title: "SLOT TABLE (finished sizes; guide 1 at lowest Y)",
        header: Some(row(["Piece", "Guide", "Slot"], headings)),
        entries,
    }
}

/// Where each piece of a panel is. A plain board has no entries.
pub(super) fn piece_table(board: &Board) -> Section {
    let pieces = board.pieces.iter().filter(|_| board.pieces.len() > 1);
    let entries = pieces.zip(1..).map(|(piece, index)| {
        let (low, high) = (piece.low, piece.high);
        let [x, y, length, width] = [low.x, low.y, high.x - low.x, high.y - low.y].map(mm);
        let label = format!("P{index:<3}{x:>10}{y:>10}{length:>10}{width:>10}  ");
        hanging(&label, &piece.name)
    });
    let [x, y, length, width] = ["Left X", "Lower Y", "Length", "Width"];
    Section {
        title: "PIECES",
        header: Some(format!("    {x:>10}{y:>10}{length:>10}{width:>10}  Name")),
        entries: entries.collect(),
    }
}
