//! Patterns as CSV.

use super::{Pattern, Scale};
use crate::input::csv_text;
use crate::units::{FLOOR_DB, format_trimmed};

impl Pattern {
    /// The pattern as a CSV table, one row a sample, below `comments` as `#` lines. Reading it back
    /// gives the same frequency, scale and cuts, with levels to 0.0001 dB.
    pub fn to_csv(&self, comments: &[&str]) -> String {
        let labelled = self.cuts.len() > 1 || self.cuts.iter().any(|cut| !cut.label.is_empty());
        let crossed = self.cuts.iter().any(|cut| cut.cross.is_some());
        let (co, cross) = match self.scale {
            Scale::Relative => ("level_db", "cross_pol_db"),
            Scale::RealisedGain => ("realised_gain_dbi", "cross_pol_dbi"),
            Scale::Directivity => ("directivity_dbi", "cross_pol_dbi"),
        };
        let mut text = String::new();
        for line in comments.iter().flat_map(|text| text.split(['\n', '\r'])) {
            text += &format!("# {}\n", without_formulas(line));
        }
        let mut row = |cells: [Option<&str>; 5]| {
            text += &cells.into_iter().flatten().collect::<Vec<_>>().join(",");
            text.push('\n');
        };
        row([
            self.frequency.map(|_| "frequency_ghz"),
            labelled.then_some("cut"),
            Some("angle_deg"),
            Some(co),
            crossed.then_some(cross),
        ]);
        let frequency = self.frequency.map(|hz| format_trimmed(hz / 1e9, 9));
        let level = |db: &f64| format_trimmed(db.max(FLOOR_DB), 4);
        for cut in &self.cuts {
            let label = csv_text(&cut.label);
            for (index, (angle, co)) in cut.angles.iter().zip(&cut.co).enumerate() {
                let cross = cut.cross.as_ref().and_then(|cross| cross.get(index));
                row([
                    frequency.as_deref(),
                    labelled.then_some(&label),
                    Some(&format_trimmed(*angle, 6)),
                    Some(&level(co)),
                    crossed.then_some(&cross.map(level).unwrap_or_default()),
                ]);
            }
        }
        text
    }
}

/// `comment` with nothing after a separator that a spreadsheet would run as a formula.
fn without_formulas(comment: &str) -> String {
    let cells = comment.split_inclusive([',', ';', '\t']);
    let guard = |cell: &str| {
        if cell.starts_with(['=', '+', '-', '@', '"']) {
            "'"
        } else {
            ""
        }
    };
    cells.flat_map(|cell| [guard(cell), cell]).collect()
}
