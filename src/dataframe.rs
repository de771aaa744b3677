//! Results as [polars] data frames, and as Parquet files. Needs the feature `dataframe`.

use std::io::Cursor;

pub use polars;
use polars::prelude::{Column, CsvReadOptions, DataFrame, ParquetWriter, PolarsResult, SerReader};

use crate::network::{Known, Network};
use crate::pattern::{Metrics, Pattern};
use crate::units::power_db;

/// One row for each frequency and parameter: `frequency_hz`, `to`, `from` (ports from 1), `re`,
/// `im` and `db`. What the data lack is null.
pub fn network(network: &Network) -> PolarsResult<DataFrame> {
    let ports = network.ports();
    let points = 0..network.frequencies().len();
    let rows: Vec<(usize, usize, usize)> = points
        .flat_map(|point| {
            (0..ports * ports).map(move |entry| (point, entry / ports, entry % ports))
        })
        .collect();
    let s = |&(point, to, from): &(usize, usize, usize)| network.s(point, to, from);
    let known = |row: &(usize, usize, usize), enough: &[Known]| {
        enough.contains(&network.known(row.1, row.2))
    };
    let numbers = |name: &str, of: &dyn Fn(&(usize, usize, usize)) -> Option<f64>| {
        Column::new(name.into(), rows.iter().map(of).collect::<Vec<_>>())
    };
    let port = |name: &str, of: fn(&(usize, usize, usize)) -> usize| {
        Column::new(
            name.into(),
            rows.iter()
                .map(|row| of(row) as u32 + 1)
                .collect::<Vec<_>>(),
        )
    };
    let columns = vec![
        numbers("frequency_hz", &|row| Some(network.frequencies()[row.0])),
        port("to", |row| row.1),
        port("from", |row| row.2),
        numbers("re", &|row| {
            known(row, &[Known::Complex]).then(|| s(row).re)
        }),
        numbers("im", &|row| {
            known(row, &[Known::Complex]).then(|| s(row).im)
        }),
        numbers("db", &|row| {
            known(row, &[Known::Complex, Known::Magnitude]).then(|| power_db(s(row).norm_sqr()))
        }),
    ];
    DataFrame::new(rows.len(), columns)
}

/// One row for each sample: `frequency_hz`, `cut`, `angle_deg`, `co_db` and `cross_db`.
pub fn samples(patterns: &[Pattern]) -> PolarsResult<DataFrame> {
    let (mut frequency, mut label) = (Vec::new(), Vec::new());
    let (mut angle, mut co, mut cross) = (Vec::new(), Vec::new(), Vec::new());
    for pattern in patterns {
        for cut in &pattern.cuts {
            for (index, (&at, &level)) in cut.angles.iter().zip(&cut.co).enumerate() {
                frequency.push(pattern.frequency);
                label.push(cut.label.as_str());
                angle.push(at);
                co.push(level);
                cross.push(
                    cut.cross
                        .as_ref()
                        .and_then(|cross| cross.get(index).copied()),
                );
            }
        }
    }
    polars::df!("frequency_hz" => frequency, "cut" => label, "angle_deg" => angle, "co_db" => co, "cross_db" => cross)
}

/// One row for each pattern: `frequency_hz` and the fields of [`Metrics`], null where absent.
pub fn metrics(patterns: &[Pattern]) -> PolarsResult<DataFrame> {
    let all: Vec<Metrics> = patterns.iter().map(Pattern::metrics).collect();
    let figure = |of: fn(&Metrics) -> Option<f64>| all.iter().map(of).collect::<Vec<_>>();
    polars::df!(
        "frequency_hz" => patterns.iter().map(|pattern| pattern.frequency).collect::<Vec<_>>(),
        "beam_deg" => figure(|m| m.beam_deg),
        "peak_db" => figure(|m| m.peak_db),
        "gain_dbi" => figure(|m| m.gain_dbi),
        "directivity_dbi" => figure(|m| m.directivity_dbi),
        "efficiency" => figure(|m| m.efficiency),
        "hpbw_deg" => figure(|m| m.hpbw_deg),
        "sll_db" => figure(|m| m.sll_db),
        "cross_pol_db" => figure(|m| m.cross_pol_db),
    )
}

/// `frame` as the bytes of a Parquet file.
pub(crate) fn to_parquet(mut frame: DataFrame) -> PolarsResult<Vec<u8>> {
    let mut bytes = Vec::new();
    ParquetWriter::new(&mut bytes).finish(&mut frame)?;
    Ok(bytes)
}

/// One of our own CSV files, whose comments start with `#`.
pub(crate) fn from_csv(bytes: &[u8]) -> PolarsResult<DataFrame> {
    CsvReadOptions::default()
        .with_infer_schema_length(None)
        .map_parse_options(|options| options.with_comment_prefix(Some("#")))
        .into_reader_with_file_handle(Cursor::new(bytes))
        .finish()
}

#[cfg(test)]
mod tests {
    use polars::prelude::ParquetReader;

    use super::*;
    use crate::antenna::thesis_antenna;
    use crate::solver::{Options, predict};

    fn number(frame: &DataFrame, column: &str, row: usize) -> Option<f64> {
        frame.column(column).unwrap().f64().unwrap().get(row)
    }

    #[test]
    fn a_prediction_comes_back_from_parquet() {
        let prediction = predict(&thesis_antenna(), &[24e9, 25e9], &Options::default()).unwrap();
        let bytes = to_parquet(network(&prediction.network).unwrap()).unwrap();
        let frame = ParquetReader::new(Cursor::new(bytes)).finish().unwrap();
        assert_eq!(frame.height(), 8);
        assert_eq!(
            number(&frame, "im", 6),
            Some(prediction.network.s(1, 1, 0).im)
        );

        let pattern = &prediction.patterns[1];
        let figures = metrics(&prediction.patterns).unwrap();
        assert_eq!(number(&figures, "hpbw_deg", 1), pattern.metrics().hpbw_deg);
        let direct = samples(std::slice::from_ref(pattern)).unwrap();
        let through_csv = from_csv(pattern.to_csv(&["a comment"]).as_bytes()).unwrap();
        assert_eq!(direct.height(), through_csv.height());
        assert_eq!(
            number(&direct, "angle_deg", 9),
            number(&through_csv, "angle_deg", 9)
        );
    }
}
