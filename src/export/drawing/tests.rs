use super::*;
use crate::antenna::{Antenna, Slot, thesis_antenna};
use crate::layout::{ConnectorHoles, LayoutOptions};

fn sheets(antenna: &Antenna, options: &LayoutOptions, stem: &str) -> (Vec<String>, String) {
    let board = Board::new(antenna, options).unwrap();
    let order = Order::new(&board, stem, &[]);
    let date = Timestamp::from_unix(1_700_000_000);
    (pages(&board, &order, stem, date), order.text(stem))
}

/// The box round the ink of each text in `group`.
fn ink(group: &usvg::Group, boxes: &mut Vec<(usvg::Rect, String)>) {
    for node in group.children() {
        match node {
            usvg::Node::Group(inner) => ink(inner, boxes),
            usvg::Node::Text(text) => {
                let outline = text.flattened().bounding_box();
                let placed = outline.transform(text.abs_transform()).unwrap();
                boxes.push((placed, text.chunks()[0].text().to_owned()));
            }
            _ => {}
        }
    }
}

fn assert_legible(pages: &[String]) {
    for page in pages {
        let tree = usvg::Tree::from_str(page, &pdf::options()).unwrap();
        let mut boxes = Vec::new();
        ink(tree.root(), &mut boxes);
        assert!(boxes.len() > 16);
        let margin = tree.size().width() * (MARGIN / sheet::WIDTH) as f32;
        let (right, bottom) = (tree.size().width() - margin, tree.size().height() - margin);
        for (index, (a, text)) in boxes.iter().enumerate() {
            let inside = a.left().min(a.top()) > margin && a.right() < right && a.bottom() < bottom;
            assert!(inside, "{text:?} leaves the frame");
            for (b, other) in &boxes[..index] {
                assert!(a.intersect(b).is_none(), "{text:?} covers {other:?}");
            }
        }
    }
}

#[test]
fn no_text_covers_another_or_leaves_the_frame() {
    let mut antenna = thesis_antenna();
    let mut options = LayoutOptions::default();
    assert_legible(&sheets(&antenna, &options, "a").0);
    antenna.slots.truncate(1);
    antenna.laminate.material = "Çok <uzun> & ".repeat(20);
    options.connector.holes = ConnectorHoles::Plated;
    options.board_width = Some(0.4);
    assert_legible(&sheets(&antenna, &options, &"long".repeat(30)).0);
}

#[test]
fn a_long_table_continues_over_sheets_and_loses_no_slot() {
    let mut antenna = thesis_antenna();
    antenna.bend = crate::antenna::Bend::Flat;
    let first = antenna.slots[0];
    let slots = (0..400).map(|index| Slot {
        number: index + 1,
        position: first.position + f64::from(index) * 6e-3,
        length: 4.3217e-3,
        ..first
    });
    antenna.slots = slots.collect();
    let (pages, notes) = sheets(&antenna, &LayoutOptions::default(), "a");
    assert!(pages.len() > 3 && !notes.contains("mandrel"));
    assert_eq!(pages.concat().matches("     4.3217").count(), 400);
    assert!(pages[pages.len() - 1].contains(&format!(">{0} of {0}<", pages.len())));
    assert_legible(&pages);
}

#[test]
fn the_drawing_holds_every_line_of_the_notes_and_the_designs_sizes() {
    let (pages, notes) = sheets(&thesis_antenna(), &LayoutOptions::default(), "a");
    let drawing = pages.concat();
    for line in notes.lines().skip(1) {
        assert!(drawing.contains(line), "{line}");
    }
    for label in [
        "1.25 (line)",
        "4 (line)",
        "2.1 (taper)",
        "9.53 (holes)",
        "0.8 (drilled)",
        "0.2 (web)",
        "1 (pitch)",
        "6 (between rows)",
        "0.25 (wide)",
        "2023-11-14",
    ] {
        assert!(drawing.contains(&format!(">{label}<")), "{label}");
    }
}

#[test]
fn the_notes_follow_the_shops_allowances() {
    let mut options = LayoutOptions::default();
    options.shop.hole_allowance = 0.1e-3;
    options.shop.etch_compensation = 12e-6;
    let (_, notes) = sheets(&thesis_antenna(), &options, "a");
    let words = notes.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains("0.8 0.7 yes vias") && words.contains("2.06 2.06 no"));
    assert!(words.contains("exactly 0.1 mm larger") && words.contains("ALREADY hold 0.012 mm"));
    assert!(!words.contains("DO NOT ENLARGE") && notes.is_ascii());
}
