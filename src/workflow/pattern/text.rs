//! The figures of patterns as a table of text.

use super::figures::{LISTED_CUTS, PatternFigures, Patterns};
use crate::pattern::Metrics;
use crate::units::format_frequency;
use crate::workflow::Summary;

/// A figure's JSON key, its heading, and its value.
type Column = (&'static str, &'static str, fn(&Metrics) -> Option<f64>);

pub(in crate::workflow) const COLUMNS: [Column; 8] = [
    ("beam_deg", "beam °", |m| m.beam_deg),
    ("peak_db", "peak dB", |m| m.peak_db),
    ("gain_dbi", "realised gain dBi", |m| m.gain_dbi),
    ("directivity_dbi", "directivity dBi", |m| m.directivity_dbi),
    ("efficiency", "efficiency", |m| m.efficiency),
    ("hpbw_deg", "HPBW °", |m| m.hpbw_deg),
    ("sll_db", "side lobes dB", |m| m.sll_db),
    ("cross_pol_db", "cross-pol dB", |m| m.cross_pol_db),
];

impl Summary for Patterns {
    fn summary(&self) -> String {
        self.table() + &self.notes()
    }
}

impl PatternFigures {
    /// What the whole grid adds to the figures of its cuts.
    fn grid_note(&self) -> Option<String> {
        let m = &self.metrics;
        let parts = [
            m.coverage
                .map(|share| format!("covers {:.1}% of the sphere", 100.0 * share)),
            m.scan_directivity_dbi
                .map(|dbi| format!("directivity over the scanned region only {dbi:.2} dBi")),
            m.total_peak_db
                .map(|db| format!("the table's peak is co-polar, the total is {db:.2} dB")),
            m.grid_cross_pol_db
                .map(|db| format!("highest cross-pol {db:.2} dB")),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        let at = self
            .frequency_hz
            .map_or(String::new(), |hz| format!(" at {}", format_frequency(hz)));
        (!parts.is_empty()).then(|| format!("Whole scan{at}: {}.", parts.join("; ")))
    }
}

impl Patterns {
    fn table(&self) -> String {
        let header = ["frequency", "cut"]
            .into_iter()
            .chain(COLUMNS.map(|column| column.1));
        let mut rows: Vec<Vec<String>> = vec![header.map(str::to_owned).collect()];
        for entry in &self.frequencies {
            let frequency = entry
                .frequency_hz
                .map_or("not stated".into(), format_frequency);
            for (label, metrics) in entry.listed() {
                let figures =
                    COLUMNS.map(|(.., get)| get(metrics).map_or("-".into(), two_decimals));
                let place = [frequency.clone(), label.to_owned()];
                rows.push(place.into_iter().chain(figures).collect());
            }
        }
        let mut lines = vec![String::new(); rows.len()];
        for column in 0..rows[0].len() {
            if rows[1..]
                .iter()
                .all(|row| matches!(&*row[column], "" | "-"))
            {
                continue;
            }
            let width = rows
                .iter()
                .map(|row| row[column].chars().count())
                .max()
                .unwrap_or(0);
            for (line, row) in lines.iter_mut().zip(&rows) {
                *line += &format!("{:>width$}  ", row[column]);
            }
        }
        lines
            .iter()
            .flat_map(|line| [line.trim_end(), "\n"])
            .collect()
    }

    fn notes(&self) -> String {
        let mut lines = Vec::new();
        if let Some(s) = self.steering {
            let (start, stop) = (format_frequency(s.start_hz), format_frequency(s.stop_hz));
            lines.push(format!(
                "Steering: {}° from {start} to {stop}, {}° per GHz.",
                two_decimals(s.total_deg),
                two_decimals(s.deg_per_ghz)
            ));
        }
        if self
            .frequencies
            .iter()
            .any(|entry| entry.cuts.len() > LISTED_CUTS)
        {
            lines.push("Only the principal cuts through the peak and any at φ = 0° and 90° are shown; --json lists them all.".into());
        }
        lines.extend(
            self.frequencies
                .iter()
                .filter_map(PatternFigures::grid_note),
        );
        if let Some(source) = &self.directivity_source {
            lines.push(format!(
                "Efficiency is realised gain over the directivity {source}."
            ));
        }
        for absence in self
            .frequencies
            .iter()
            .flat_map(|entry| &entry.metrics.absent)
        {
            let heading = COLUMNS
                .iter()
                .find(|c| c.0 == absence.key)
                .map_or(absence.key, |c| c.1);
            let name = heading
                .trim_end_matches(" °")
                .trim_end_matches(" dBi")
                .trim_end_matches(" dB");
            let line = format!("No {name}: {}.", absence.reason);
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        lines.extend(
            self.assumptions
                .iter()
                .map(|text| format!("Assumed for {text}.")),
        );
        format!("\n{}\n", lines.join("\n"))
    }
}

fn two_decimals(value: f64) -> String {
    format!("{value:.2}").replace("-0.00", "0.00")
}
