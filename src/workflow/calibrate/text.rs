//! A calibration as tables of text.

use crate::network::calibration::{Column, LineFigures, Slot, spread};
use crate::units::{format_frequency, format_length};

/// The most frequencies in a table.
const ROWS: usize = 11;

pub(super) fn plane(has_thru: bool, shift: f64) -> String {
    let origin = if has_thru {
        "the thru's centre"
    } else {
        "the ends of the lines' stated lengths"
    };
    let distance = format_length(shift.abs());
    match shift {
        0.0 => format!("Reference planes: {origin}"),
        ..0.0 => format!("Reference planes: {distance} nearer each port than {origin}"),
        _ => format!("Reference planes: {distance} further from each port than {origin}"),
    }
}

fn mark(ill_conditioned: bool) -> &'static str {
    if ill_conditioned {
        "  ill conditioned\n"
    } else {
        "\n"
    }
}

pub(super) fn line_table(figures: &[LineFigures]) -> String {
    let columns = Column::of(figures);
    let row = |cell: &dyn Fn(&Column) -> String| -> String {
        let pad = |c: &Column| format!("{:>1$}", cell(c), c.heading.chars().count().max(7) + 2);
        columns.iter().map(pad).collect()
    };
    let mut text = row(&|column| column.heading.to_owned()) + "\n";
    for figures in spread(figures, ROWS) {
        text += &(row(&|column| column.show(figures)) + mark(figures.ill_conditioned));
    }
    text
}

pub(super) fn slot_table(slot: &Slot) -> String {
    let mut text = "\nSingle slot, normalised to the guide\n      GHz     Re Y     Im Y    |A-1|      |B|    |D-1|\n".to_owned();
    for f in spread(&slot.frequencies, ROWS) {
        let errors = [f.a - 1.0, f.b, f.d - 1.0].map(|z| format!("{:9.4}", z.norm()));
        let (ghz, y) = (f.frequency_hz / 1e9, f.admittance);
        text += &format!(
            "{ghz:9.3}{:9.4}{:9.4}{}{}",
            y.re,
            y.im,
            errors.concat(),
            mark(f.ill_conditioned)
        );
    }
    text + &match slot.resonance {
        Some(resonance) => format!(
            "Resonance at {}: conductance {:.4}, ABCD within {:.4} of a shunt element's\n",
            format_frequency((resonance.frequency_hz / 1e6).round() * 1e6),
            resonance.conductance,
            resonance.shunt_error
        ),
        None => {
            "No resonance: the susceptance keeps its sign wherever the lines are well conditioned\n"
                .to_owned()
        }
    }
}
