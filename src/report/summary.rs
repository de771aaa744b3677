//! `summary.csv`: every compared figure, one a row.

use crate::study::{Comparison, Plane};
use crate::units::format_trimmed;

const HEADER: [&str; 11] = [
    "quantity",
    "frequency_ghz",
    "dataset",
    "kind",
    "value",
    "minus_predicted",
    "minus_simulated",
    "simulated_dataset",
    "note",
    "uncertainty_k2",
    "plane",
];

pub(super) fn to_csv(comparison: &Comparison) -> Result<Vec<u8>, csv::Error> {
    let number = |value: Option<f64>| value.map_or(String::new(), |v| format_trimmed(v, 4));
    let simulation = comparison.simulation().map(|source| source.name.as_str());
    let mut bytes = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    // Beside a prediction, the quantity's name says the plane.
    let columns = HEADER.len() - usize::from(comparison.predicted.is_some());
    writer.write_record(&HEADER[..columns])?;
    for entry in comparison.entries() {
        let source = entry.source;
        let note = match entry.figure {
            Ok(_) => entry.doubt().or(source.basis.get(&entry.quantity)),
            Err(reason) => Some(reason),
        };
        let against = entry.minus_simulated.and(simulation);
        let plane = comparison.plane_of(entry.quantity).map(Plane::to_string);
        let cells: [&str; HEADER.len()] = [
            comparison.key(entry.quantity),
            &format_trimmed(entry.spot.gigahertz(), 6),
            &as_text(&source.name),
            source.kind.word(),
            &number(entry.value()),
            &number(entry.minus_predicted),
            &number(entry.minus_simulated),
            &as_text(against.unwrap_or_default()),
            &as_text(note.map_or("", String::as_str)),
            &number(entry.uncertainty()),
            &as_text(&plane.unwrap_or_default()),
        ];
        writer.write_record(&cells[..columns])?;
    }
    writer.flush()?;
    drop(writer);
    Ok(bytes)
}

/// `text` with an apostrophe before it if a spreadsheet would take it for a formula.
fn as_text(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}
