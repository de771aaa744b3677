//! Each kind of block, as pieces of a page.

use super::piece::{CAUTION, MEASURE, Piece, RULE, TINT, Type};
use super::table;
use crate::report::document::{Block, Card, Tone};
use crate::report::plot::Chart;

const GUTTER: f64 = 8.0;
/// The greatest height of a drawing or a plot.
const TALLEST: f64 = 800.0;
/// The most lines in one box, which a page must hold.
const MOST_BOXED_LINES: usize = 40;

pub(super) fn pieces(block: &Block) -> Vec<Piece> {
    match block {
        Block::Banner { tone, word, text } => {
            let style = Type::bold(22.0).toned(*tone);
            let tint = match tone {
                Tone::Pass => "#e9f6f0",
                Tone::Fail => "#fdeeec",
                _ => TINT,
            };
            boxed(&[(word, style), (text, Type::BODY)], style.colour, tint)
        }
        Block::Notice { text } => boxed(&[(text, Type::BODY)], CAUTION, "#fff6ee"),
        Block::Heading { text } => Piece::lead(text, Type::bold(12.0), 14.0),
        Block::Text { text } => Piece::lead(text, Type::BODY, 6.0),
        Block::Note { text } => Piece::paragraph(text, Type::SMALL, 0.0, 5.0),
        Block::List { items } => items.iter().flat_map(|text| item(text)).collect(),
        Block::Cards { cards } => vec![row_of_cards(cards)],
        Block::Terms { terms } => {
            let mut rows: Vec<Piece> = terms.chunks(3).map(row_of_terms).collect();
            rows.iter_mut()
                .rev()
                .skip(1)
                .for_each(|row| row.is_kept = true);
            rows
        }
        Block::Drawing { svg } => vec![drawing(svg)],
        Block::Plots { plots } => plots.chunks(2).map(row_of_plots).collect(),
        Block::Tables { tables } => tables.iter().flat_map(table::pieces).collect(),
    }
}

/// `paragraphs` on a tinted ground, with a bar at the left.
fn boxed(paragraphs: &[(&str, Type)], bar: &str, tint: &str) -> Vec<Piece> {
    let mut lines = Vec::new();
    for &(text, style) in paragraphs {
        let wrapped = style.wrap(text, MEASURE - 3.0 * GUTTER).into_iter();
        lines.extend(wrapped.map(|line| (line, style)));
    }
    let piece = |lines: &[(String, Type)]| {
        let mut piece = Piece {
            gap: GUTTER,
            height: 6.0,
            ..Piece::default()
        };
        for (line, style) in lines {
            piece.line((1.5 * GUTTER, piece.height), "start", *style, line);
        }
        piece.height += 6.0;
        piece.backdrop((0.0, 0.0), (3.0, piece.height), bar);
        piece.backdrop((0.0, 0.0), (MEASURE, piece.height), tint);
        piece
    };
    lines.chunks(MOST_BOXED_LINES).map(piece).collect()
}

fn item(text: &str) -> Vec<Piece> {
    let mut lines = Piece::paragraph(text, Type::BODY, 14.0, 3.0);
    if let Some(first) = lines.first_mut() {
        first.line((3.0, 0.0), "start", Type::BODY, "•");
    }
    lines
}

fn row_of_cards(cards: &[Card]) -> Piece {
    let mut piece = Piece {
        gap: 6.0,
        ..Piece::default()
    };
    let pitch = (MEASURE + GUTTER) / cards.len() as f64;
    let room = pitch - 3.0 * GUTTER;
    let lefts = (0..cards.len()).map(|index| index as f64 * pitch);
    for (card, left) in cards.iter().zip(lefts.clone()) {
        let mut y = 6.0;
        let x = left + GUTTER;
        y = piece.text((x, y), room, "start", Type::bold(10.0), &card.name);
        y = piece.text((x, y), room, "start", Type::bold(18.0), &card.figure);
        y = piece.text((x, y), room, "start", Type::SMALL, &card.caption);
        for (label, value) in &card.others {
            piece.backdrop((x, y + 3.0), (room, 0.6), RULE);
            y = piece.text((x, y + 5.0), room, "start", Type::SMALL, label);
            y = piece.text((x, y), room, "start", Type::bold(10.0), value);
        }
    }
    piece.height += 6.0;
    for left in lefts {
        piece.backdrop((left, 0.0), (pitch - GUTTER, piece.height), TINT);
    }
    piece
}

fn row_of_terms(terms: &[(String, String)]) -> Piece {
    let mut piece = Piece {
        gap: 6.0,
        ..Piece::default()
    };
    let pitch = MEASURE / 3.0;
    for (index, (term, text)) in terms.iter().enumerate() {
        let (x, room) = (index as f64 * pitch, pitch - GUTTER);
        let y = piece.text((x, 0.0), room, "start", Type::SMALL, term);
        piece.text((x, y), room, "start", Type::BODY, text);
    }
    piece
}

fn drawing(svg: &str) -> Piece {
    let attribute = |name: &str| {
        let (_, rest) = svg.split_once(&format!(" {name}=\""))?;
        rest.split('"').next()?.parse::<f64>().ok()
    };
    let [width, height] = ["width", "height"].map(|name| attribute(name).unwrap_or(MEASURE));
    let scale = (MEASURE / width).min(TALLEST / height);
    let mut piece = Piece {
        gap: 6.0,
        height: height * scale,
        is_kept: true,
        ..Piece::default()
    };
    piece.place(((MEASURE - width * scale) / 2.0, 0.0), scale, svg);
    piece
}

fn row_of_plots(plots: &[Chart]) -> Piece {
    let mut piece = Piece {
        gap: GUTTER,
        ..Piece::default()
    };
    let pitch = (MEASURE + GUTTER) / 2.0;
    for (index, plot) in plots.iter().enumerate() {
        let (width, height) = plot.size;
        let scale = ((pitch - GUTTER) / width).min(TALLEST / height);
        piece.place((index as f64 * pitch, 0.0), scale, &plot.still);
        piece.height = piece.height.max(height * scale);
    }
    piece
}
