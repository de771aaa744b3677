//! `report.pdf`: the document set on A4 pages.

mod blocks;
mod piece;
mod table;

use super::document::Document;
use super::text::Font;
use crate::export::{ExportError, pdf};
use piece::{CAUTION, MEASURE, Piece, RULE, Type};

/// A4, in pixels of 1/96 inch.
const PAGE: (f64, f64) = (793.7, 1122.5);
const TOP: f64 = 48.0;
/// The height of the text on a page, above the footer.
const DEPTH: f64 = 1010.0;

pub(super) fn render(document: &Document) -> Result<pdf::Pdf, ExportError> {
    let bodies = paginate(&pieces(document));
    let pages = (1..).zip(&bodies);
    let pages = pages.map(|(number, body)| page(document, body, (number, bodies.len())));
    let title = format!("{}: antenna report", document.name);
    pdf::write(&title, &pages.collect::<Vec<_>>())
}

fn pieces(document: &Document) -> Vec<Piece> {
    let mut pieces = Piece::lead(&document.subject.to_uppercase(), Type::SMALL, 0.0);
    pieces.extend(Piece::lead(&document.name, Type::bold(24.0), 0.0));
    for section in &document.sections {
        let mut title = Piece {
            gap: 20.0,
            is_kept: true,
            ..Piece::default()
        };
        title.line((0.0, 0.0), "start", Type::bold(15.0), &section.title);
        title.height += 3.0;
        title.rule(title.height, MEASURE, RULE);
        pieces.push(title);
        pieces.extend(section.blocks.iter().flat_map(blocks::pieces));
        if let Some(last) = pieces.last_mut() {
            last.is_kept = false;
        }
    }
    pieces
}

/// Stacks `pieces` on pages. Those that are kept together share a page, if any page can hold them.
fn paginate(pieces: &[Piece]) -> Vec<Piece> {
    let (mut pages, mut page) = (Vec::new(), Piece::default());
    for run in pieces.split_inclusive(|piece| !piece.is_kept) {
        let whole: f64 = run.iter().map(|piece| piece.gap + piece.height).sum();
        for (index, piece) in run.iter().enumerate() {
            let needed = match index {
                0 if whole <= DEPTH => whole,
                _ => piece.gap + piece.height,
            };
            if page.height > 0.0 && page.height + needed > DEPTH {
                let head = piece.head.as_deref().cloned().unwrap_or_default();
                pages.push(std::mem::replace(&mut page, head));
            }
            if page.height > 0.0 {
                page.height += piece.gap;
            }
            page.place((0.0, page.height), 1.0, &piece.svg);
            page.height += piece.height;
        }
    }
    pages.push(page);
    pages
}

fn page(document: &Document, body: &Piece, (number, count): (usize, usize)) -> String {
    let mut footer = Piece::default();
    let (small, y) = (Type::SMALL, DEPTH + 18.0);
    let name = small.font.shorten(&document.name, small.size, 170.0);
    let origin = format!("{name} · slotforge {}", document.version);
    footer.line((0.0, y), "start", small, &origin);
    if document.has_synthetic {
        let (style, notice) = (
            Type::new(Font::Bold, 9.0, CAUTION),
            "Includes SYNTHETIC data",
        );
        footer.line((MEASURE / 2.0, y), "middle", style, notice);
    }
    footer.line((MEASURE, y), "end", small, &format!("{number} of {count}"));
    let ((width, height), left) = (PAGE, (PAGE.0 - MEASURE) / 2.0);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="sans-serif"><g transform="translate({left:.1} {TOP})">{}{}</g></svg>"#,
        body.svg, footer.svg
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::document::{Style, Table};

    #[test]
    fn a_long_wide_table_keeps_every_cell_on_a_page_under_its_head() {
        let cell = |row: usize, column: usize| format!("row{row}column{column}!");
        let rows = (0..150).map(|row| (0..20).map(move |column| cell(row, column)));
        let table = Table::new("Wide", &[("Head", Style::Number); 20], rows);
        let pages = paginate(&table::pieces(&table));
        assert!(pages.len() > 6);
        let is_sound = |page: &Piece| page.height <= DEPTH && page.svg.contains(">Head<");
        assert!(pages.iter().all(is_sound));
        let all: String = pages.iter().map(|page| page.svg.as_str()).collect();
        assert!((1..20).all(|column| all.matches(&cell(149, column)).count() == 1));
        let places = all.split("<text x=\"").skip(1);
        let mut places = places.map(|rest| rest.split('"').next().unwrap().parse::<f64>());
        assert!(places.all(|x| x.unwrap() <= MEASURE));
    }
}
