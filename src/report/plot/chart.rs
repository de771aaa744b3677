//! A finished plot with its numbers, for the page and for a paper.

use serde::Serialize;

use super::canvas::Drawing;
use super::{Map, Plot, Smith, cartesian, map, polar, smith};
use crate::export::File;
use crate::input::{csv_row, csv_text};
use crate::units::format_trimmed;

/// The folder that the files go in.
const FOLDER: &str = "plots";

/// A plot as the report holds it.
#[derive(Serialize)]
pub(crate) struct Chart {
    /// The stem of its files, which never holds a user's text.
    name: String,
    title: String,
    /// With values on hover.
    svg: String,
    /// Without them.
    #[serde(skip)]
    pub still: String,
    #[serde(skip)]
    pub size: (f64, f64),
    #[serde(skip)]
    csv: String,
}

/// A row that begins with a series' name and whether it is synthetic. NaN is an empty cell.
fn row(name: &str, synthetic: bool, numbers: impl IntoIterator<Item = f64>) -> String {
    let mut row = format!("{},{synthetic}", csv_text(name));
    for number in numbers {
        row.push(',');
        if number.is_finite() {
            row += &format_trimmed(number, 6);
        }
    }
    row + "\n"
}

fn table(plot: &Plot) -> String {
    let (x, y) = (plot.x.label.as_str(), plot.y.label.as_str());
    let mut text = csv_row(["series", "synthetic", x, y, "low", "high"]);
    for series in &plot.series {
        let mut bars = series.error_bars.iter().peekable();
        for &(x, y) in &series.points {
            let bar = bars.next_if(|bar| bar.x == x);
            let (low, high) = bar.map_or((f64::NAN, f64::NAN), |bar| (bar.low, bar.high));
            text += &row(&series.name, series.synthetic, [x, y, low, high]);
        }
    }
    text
}

impl Chart {
    fn new(name: &str, drawing: Drawing, csv: String) -> Self {
        Self {
            name: name.to_owned(),
            svg: drawing.with_hints(),
            still: drawing.still(),
            size: drawing.size(),
            title: drawing.label,
            csv,
        }
    }

    pub fn rectangular(name: &str, plot: &Plot) -> Self {
        Self::new(name, cartesian::draw(plot), table(plot))
    }

    pub fn polar(name: &str, plot: &Plot) -> Self {
        Self::new(name, polar::draw(plot), table(plot))
    }

    pub fn smith(name: &str, smith: &Smith) -> Self {
        let mut csv = "series,synthetic,Frequency (GHz),Re S11,Im S11\n".to_owned();
        for (series, gigahertz) in &smith.loci {
            for (&frequency, &(re, im)) in gigahertz.iter().zip(&series.points) {
                csv += &row(&series.name, series.synthetic, [frequency, re, im]);
            }
        }
        Self::new(name, smith::draw(smith), csv)
    }

    pub fn map(name: &str, map: &Map) -> Self {
        let angles = map.angles.iter().map(|angle| format!(",dB at {angle}°"));
        let angles: String = angles.collect();
        let mut csv = format!("series,synthetic,{}{angles}\n", map.y);
        for (frequency, levels) in &map.rows {
            let levels = levels.iter().map(|db| (db * 100.0).round() / 100.0);
            let numbers = [*frequency].into_iter().chain(levels);
            csv += &row(&map.source, map.synthetic, numbers);
        }
        Self::new(name, map::draw(map), csv)
    }

    /// Its SVG and its CSV.
    pub fn files(&self) -> [File; 2] {
        [("svg", &self.still), ("csv", &self.csv)].map(|(extension, text)| {
            let name = format!("{FOLDER}/{}.{extension}", self.name);
            (name, text.clone().into_bytes())
        })
    }
}
