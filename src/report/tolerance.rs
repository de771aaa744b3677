//! A tolerance study's tables and plots.

use super::plot::{Axis, Pen, Plot, Role, Series};
use super::wording::Wording;
use crate::antenna::Criterion;
use crate::export::File;
use crate::input::csv_row;
use crate::study::tolerance::{Band, Bands, Sensitivity};
use crate::units::{format_frequency, format_trimmed};

/// The folder that the files go in.
pub(crate) const FOLDER: &str = "tolerance";

fn sensitivity_csv(sensitivities: &[Sensitivity]) -> String {
    let changes = Criterion::ALL.map(|criterion| format!("{}_change", criterion.key()));
    let heading = ["cause", "unit", "sigma", "least", "most"].map(String::from);
    let row = |own: &Sensitivity| {
        let (unit, scale) = own.cause.unit();
        let sizes = [Some(own.sigma), own.window[0], own.window[1]]
            .map(|size| size.map(|size| size * scale));
        let numbers = sizes
            .into_iter()
            .chain(own.changes)
            .map(|value| value.map_or(String::new(), |value| format_trimmed(value, 5)));
        csv_row(
            [own.cause.key(), unit]
                .map(String::from)
                .into_iter()
                .chain(numbers),
        )
    };
    csv_row(heading.iter().chain(&changes)) + &sensitivities.iter().map(row).collect::<String>()
}

/// One band as a table and as a plot, whose axes are each a CSV heading and a label.
fn band_files(
    name: &str,
    title: String,
    x: (&str, &str),
    y: (&str, Axis),
    points: &[(f64, Band)],
) -> [(String, String); 2] {
    let heading = [
        x.0.to_owned(),
        format!("{}_5", y.0),
        format!("{}_50", y.0),
        format!("{}_95", y.0),
    ];
    let row = |(x, band): &(f64, Band)| {
        csv_row([*x, band.low, band.median, band.high].map(|value| format_trimmed(value, 6)))
    };
    let series = |name: &str, pen, role, part: fn(&Band) -> f64| Series {
        name: name.to_owned(),
        role,
        pen: Pen::nth(pen),
        synthetic: false,
        points: points.iter().map(|(x, band)| (*x, part(band))).collect(),
        error_bars: Vec::new(),
    };
    let series = vec![
        series("median", 0, Role::Curve, |band| band.median),
        series("5th percentile", 1, Role::Companion, |band| band.low),
        series("95th percentile", 2, Role::Companion, |band| band.high),
    ];
    let plot = Plot {
        title,
        x: Axis::new(x.1),
        y: y.1,
        series,
    };
    [
        (
            format!("{name}.csv"),
            csv_row(heading) + &points.iter().map(row).collect::<String>(),
        ),
        (format!("{name}.svg"), plot.to_svg()),
    ]
}

/// The sensitivity table, and each band.
pub(crate) fn files(sensitivities: &[Sensitivity], bands: Option<&Bands>) -> Vec<File> {
    let mut files = vec![("sensitivity.csv".to_owned(), sensitivity_csv(sensitivities))];
    if let Some(bands) = bands {
        let title = |subject: &str| format!("{subject}: {} simulated boards", bands.boards);
        for (quantity, points) in &bands.sweeps {
            let wording = Wording::of(*quantity);
            let points: Vec<_> = points
                .iter()
                .map(|(spot, band)| (spot.gigahertz(), *band))
                .collect();
            let y = Axis::new(format!("{} ({})", wording.name, wording.unit)).spanning(1.0, 60.0);
            files.extend(band_files(
                quantity.key(),
                title(&wording.name),
                ("frequency_ghz", "Frequency (GHz)"),
                (quantity.key(), y),
                &points,
            ));
        }
        for (spot, points) in &bands.patterns {
            let name = format!("pattern-{}GHz", format_trimmed(spot.gigahertz(), 6));
            let y = Axis::new("Realised gain (dBi)").spanning(10.0, 50.0);
            let subject = format!("H-plane at {}", format_frequency(spot.hertz()));
            files.extend(band_files(
                &name,
                title(&subject),
                ("angle_deg", "Angle (°)"),
                ("gain_dbi", y),
                points,
            ));
        }
    }
    files
        .into_iter()
        .map(|(name, text)| (format!("{FOLDER}/{name}"), text.into_bytes()))
        .collect()
}
