//! The figures of a set of patterns, for the terminal and as JSON.

use serde::Serialize;
use serde_json::json;

use crate::cli::Outcome;
use crate::pattern::{Directivity, Doubt, Metrics, Pattern, Steering};
use crate::units::format_frequency;

/// One frequency of the JSON.
#[derive(Serialize)]
pub(in crate::cli) struct Entry {
    pub frequency_hz: Option<f64>,
    #[serde(flatten)]
    pub metrics: Metrics,
    absent: serde_json::Map<String, serde_json::Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    doubts: Vec<DoubtEntry>,
    cuts: Vec<CutEntry>,
    /// The label of the cut that the figures are of, and of the one square to it.
    #[serde(skip_serializing_if = "String::is_empty")]
    main_cut: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    cut_across: Option<String>,
}

impl Entry {
    /// The cuts that the terminal lists, each with its label and figures.
    fn listed(&self) -> impl Iterator<Item = (&str, &Metrics)> {
        self.cuts.iter().filter_map(|cut| {
            let is_principal = matches!(&*cut.label, "phi = 0°" | "phi = 90°")
                || self.cut_across.as_ref() == Some(&cut.label);
            if cut.label == self.main_cut {
                Some((&*cut.label, &self.metrics))
            } else {
                (is_principal || self.cuts.len() <= LISTED_CUTS)
                    .then_some((&*cut.label, &cut.metrics))
            }
        })
    }

    /// A line for each doubt of the listed cuts, after its frequency and cut.
    fn warnings(&self) -> impl Iterator<Item = String> {
        self.listed().flat_map(|(label, metrics)| {
            let cut = (!label.is_empty()).then(|| format!("cut {label}"));
            let place: Vec<String> = (self.frequency_hz.map(format_frequency).into_iter())
                .chain(cut)
                .collect();
            let place = place.join(", ");
            let colon = if place.is_empty() { "" } else { ": " };
            (metrics.doubts.iter()).map(move |doubt| format!("{place}{colon}{doubt}"))
        })
    }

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

#[derive(Serialize)]
struct CutEntry {
    label: String,
    #[serde(flatten)]
    metrics: Metrics,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    doubts: Vec<DoubtEntry>,
}

#[derive(Serialize)]
struct DoubtEntry {
    key: &'static str,
    message: String,
}

fn doubts(metrics: &Metrics) -> Vec<DoubtEntry> {
    let entry = |doubt: &Doubt| DoubtEntry {
        key: doubt.key,
        message: doubt.to_string(),
    };
    metrics.doubts.iter().map(entry).collect()
}

/// The figures of a set of patterns.
#[derive(Serialize)]
pub(in crate::cli) struct Summary {
    pub frequencies: Vec<Entry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steering: Option<Steering>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub directivity_source: Option<String>,
    assumptions: Vec<String>,
    /// Reasons to doubt the directivity's files.
    #[serde(skip)]
    warnings: Vec<String>,
}

/// A figure's JSON key, its heading, and its value.
type Column = (&'static str, &'static str, fn(&Metrics) -> Option<f64>);

pub(in crate::cli) const COLUMNS: [Column; 8] = [
    ("beam_deg", "beam °", |m| m.beam_deg),
    ("peak_db", "peak dB", |m| m.peak_db),
    ("gain_dbi", "realised gain dBi", |m| m.gain_dbi),
    ("directivity_dbi", "directivity dBi", |m| m.directivity_dbi),
    ("efficiency", "efficiency", |m| m.efficiency),
    ("hpbw_deg", "HPBW °", |m| m.hpbw_deg),
    ("sll_db", "side lobes dB", |m| m.sll_db),
    ("cross_pol_db", "cross-pol dB", |m| m.cross_pol_db),
];

/// The most cuts of one frequency that the terminal lists; beyond it, only the chief ones.
const LISTED_CUTS: usize = 8;

impl Summary {
    pub fn new(
        patterns: &[Pattern],
        directivity: Option<&Directivity>,
        mut assumptions: Vec<String>,
    ) -> anyhow::Result<Self> {
        let mut frequencies = Vec::new();
        for pattern in patterns {
            let metrics =
                directivity.map_or_else(|| Ok(pattern.metrics()), |d| d.metrics(pattern))?;
            let cuts =
                (pattern.cuts.iter().zip(pattern.cut_metrics())).map(|(cut, metrics)| CutEntry {
                    label: cut.label.clone(),
                    doubts: doubts(&metrics),
                    metrics,
                });
            frequencies.push(Entry {
                frequency_hz: pattern.frequency,
                absent: metrics
                    .absent
                    .iter()
                    .map(|a| (a.key.to_owned(), a.reason.into()))
                    .collect(),
                doubts: doubts(&metrics),
                metrics,
                cuts: cuts.collect(),
                cut_across: pattern.cut_across().map(|cut| cut.label.clone()),
                main_cut: pattern
                    .main_cut()
                    .map(|cut| cut.label.clone())
                    .unwrap_or_default(),
            });
        }
        assumptions.extend(directivity.iter().flat_map(|d| d.assumptions()));
        Ok(Self {
            steering: Steering::of_patterns(patterns),
            frequencies,
            directivity_source: directivity.map(Directivity::source),
            assumptions,
            warnings: directivity.map(Directivity::warnings).unwrap_or_default(),
        })
    }

    pub fn outcome(&self) -> Outcome {
        let impossible = self
            .frequencies
            .iter()
            .filter(|e| e.metrics.efficiency > Some(1.0))
            .count();
        let warning = format!(
            "the gain exceeds the directivity at {impossible} of {} frequencies: check both",
            self.frequencies.len()
        );
        Outcome {
            text: self.table() + &self.notes(),
            json: json!(self),
            warnings: (impossible > 0)
                .then_some(warning)
                .into_iter()
                .chain(self.warnings.iter().cloned())
                .chain(self.frequencies.iter().flat_map(Entry::warnings))
                .collect(),
            ..Outcome::default()
        }
    }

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
        lines.extend(self.frequencies.iter().filter_map(Entry::grid_note));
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
