//! The results of `gain` as text and CSV.

use crate::input::csv_row;
use crate::study::gain::Measurement;
use crate::units::{format_frequency, format_trimmed};
use crate::workflow::pattern::{COLUMNS, Patterns};

fn cell(value: Option<f64>) -> String {
    value.map(|v| format_trimmed(v, 4)).unwrap_or_default()
}

fn gigahertz(measurement: &Measurement) -> String {
    format_trimmed(measurement.frequency / 1e9, 9)
}

/// The figures beyond a pattern's: each one's key, heading and value. All frequencies have the same.
fn figures(measurement: &Measurement) -> Vec<(String, String, Option<f64>)> {
    let gains = [
        (
            "gain_uncertainty_k2_db",
            "± dB (k = 2)",
            measurement.uncertainty.expanded_db,
        ),
        (
            "gain_without_mismatch_dbi",
            "gain without mismatch dBi",
            measurement.gain_without_mismatch_dbi,
        ),
        ("gain_b_dbi", "gain of B dBi", measurement.gain_b_dbi),
        ("gain_c_dbi", "gain of C dBi", measurement.gain_c_dbi),
    ];
    let mut all =
        Vec::from(gains.map(|(key, heading, value)| (key.to_owned(), heading.to_owned(), value)));
    for efficiency in &measurement.efficiencies {
        let key = format!("efficiency_{}", efficiency.route);
        all.push((key.clone(), key.replace('_', " "), efficiency.value));
        all.push((
            key + "_uncertainty_k2",
            "±".to_owned(),
            efficiency.uncertainty_k2,
        ));
    }
    all
}

pub(super) fn summary_csv(summary: &Patterns, measurements: &[Measurement]) -> String {
    let keys = ["frequency_ghz"]
        .into_iter()
        .chain(COLUMNS.map(|column| column.0))
        .chain(["directivity_source"]);
    let more = measurements.first().map(figures).unwrap_or_default();
    let mut text = csv_row(keys.chain(more.iter().map(|figure| figure.0.as_str())));
    for (entry, measurement) in summary.frequencies.iter().zip(measurements) {
        let mut row = vec![gigahertz(measurement)];
        row.extend(COLUMNS.map(|(.., get)| cell(get(&entry.metrics))));
        row.push(summary.directivity_source.clone().unwrap_or_default());
        row.extend(figures(measurement).iter().map(|figure| cell(figure.2)));
        text += &csv_row(row);
    }
    text
}

/// The lines of a budget, with the terms that it lacks and its totals.
fn budget_rows(measurement: &Measurement) -> Vec<[String; 5]> {
    let budget = &measurement.uncertainty;
    let terms = budget.terms.iter().map(|term| {
        [
            term.name.clone(),
            cell(Some(term.value_db)),
            term.distribution.to_owned(),
            cell(Some(term.sensitivity)),
            cell(Some(term.standard_db)),
        ]
    });
    let missing = budget
        .not_included
        .iter()
        .map(|name| [name, "", "not included", "", ""].map(str::to_owned));
    let totals = [
        ("combined", budget.combined_db),
        ("expanded (k = 2)", budget.expanded_db),
    ];
    let totals = totals.map(|(name, db)| [name, "", "", "", &cell(db)].map(str::to_owned));
    terms.chain(missing).chain(totals).collect()
}

pub(super) fn budget_csv(measurements: &[Measurement]) -> String {
    let mut text = csv_row([
        "frequency_ghz",
        "term",
        "value_db",
        "distribution",
        "sensitivity",
        "uncertainty_db",
    ]);
    for measurement in measurements {
        for row in budget_rows(measurement) {
            text += &csv_row([gigahertz(measurement)].into_iter().chain(row));
        }
    }
    text
}

/// The figures that a pattern's table lacks, if there are any, and the largest budget.
pub(super) fn text(measurements: &[Measurement]) -> String {
    let all: Vec<_> = measurements.iter().map(figures).collect();
    let count = all.first().map_or(0, Vec::len);
    let shown: Vec<usize> = (0..count)
        .filter(|&i| all.iter().any(|row| row[i].2.is_some()))
        .collect();
    let mut text = String::new();
    if !shown.is_empty() {
        let headings = ["frequency", "realised gain dBi"]
            .into_iter()
            .chain(shown.iter().map(|&i| all[0][i].1.as_str()));
        let mut rows = vec![headings.map(str::to_owned).collect()];
        for (measurement, figures) in measurements.iter().zip(&all) {
            let values = [Some(measurement.gain)]
                .into_iter()
                .chain(shown.iter().map(|&i| figures[i].2));
            let values = values.map(|value| value.map_or("-".to_owned(), |v| format!("{v:.2}")));
            rows.push(
                [format_frequency(measurement.frequency)]
                    .into_iter()
                    .chain(values)
                    .collect(),
            );
        }
        text += &format!("\n{}", aligned(&rows));
    }
    let mut reasons = std::collections::BTreeMap::new();
    for efficiency in measurements.iter().flat_map(|m| &m.efficiencies) {
        reasons.extend(
            efficiency
                .absent
                .iter()
                .map(|reason| (efficiency.route, reason)),
        );
    }
    for (route, reason) in reasons {
        text += &format!("No efficiency {}: {reason}.\n", route.replace('_', " "));
    }
    let budgets = measurements
        .iter()
        .filter_map(|m| Some((m.uncertainty.expanded_db?, m)));
    let Some((_, worst)) = budgets.max_by(|a, b| a.0.total_cmp(&b.0)) else {
        return text
            + "No uncertainty: give its terms with --uncertainty or --uncertainty-table.\n";
    };
    let headings = [
        "term",
        "value dB",
        "distribution",
        "sensitivity",
        "uncertainty dB",
    ]
    .map(str::to_owned);
    let rows: Vec<Vec<String>> = [headings]
        .into_iter()
        .chain(budget_rows(worst))
        .map(Vec::from)
        .collect();
    let frequency = format_frequency(worst.frequency);
    format!(
        "{text}\nUncertainty of the gain at {frequency}, where it is largest:\n{}",
        aligned(&rows)
    )
}

fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("{cell:>width$}  "));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
