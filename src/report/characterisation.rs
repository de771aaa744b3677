//! A lone slot's admittance, and the three curves that characterise it, as tables and plots.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::plot::{Axis, Pen, Plot, Role, Series};
use crate::antenna::Antenna;
use crate::export::File;
use crate::input::csv_row;
use crate::synthesis::Curve;
use crate::units::{format_frequency, format_length, format_trimmed};

/// The folder that the files go in.
pub(crate) const FOLDER: &str = "characterisation";

fn table<const N: usize>(heading: [&str; N], rows: impl Iterator<Item = [f64; N]>) -> String {
    let lines = rows.map(|row| csv_row(row.map(|value| format_trimmed(value, 8))));
    csv_row(heading) + &lines.collect::<String>()
}

fn rows(curves: &[Curve], per_metre: f64) -> impl Iterator<Item = [f64; 4]> {
    curves.iter().flat_map(move |curve| {
        let row = move |(length, y): &(f64, Complex64)| {
            [curve.offset * 1e3, length * per_metre, y.re, y.im]
        };
        curve.points.iter().map(row)
    })
}

/// The files for `curves` of `antenna`'s slot, whose `source` the plots' titles name.
pub(crate) fn files(antenna: &Antenna, curves: &[Curve], source: &str) -> Vec<File> {
    let wavenumber = TAU * antenna.laminate.permittivity.sqrt() / antenna.wavelength();
    let resonant = || {
        curves
            .iter()
            .filter_map(|curve| Some((curve, curve.resonance()?)))
    };
    let resonances: Vec<[f64; 4]> = resonant()
        .map(|(curve, (length, conductance))| {
            [
                curve.offset * 1e3,
                length * 1e3,
                conductance,
                wavenumber * length,
            ]
        })
        .collect();
    let normalise = |(curve, (length, conductance)): (&Curve, (f64, f64))| Curve {
        offset: curve.offset,
        points: curve
            .points
            .iter()
            .map(|(l, y)| (l / length, y / conductance))
            .collect(),
    };
    let normalised: Vec<Curve> = resonant().map(normalise).collect();

    let plot = |x: &str, y: &str, series| {
        Plot {
            title: format!(
                "One slot at {}, {source}",
                format_frequency(antenna.centre_frequency)
            ),
            x: Axis::new(x),
            y: Axis::new(y),
            series,
        }
        .to_svg()
    };
    let series = |name: String, index, role, points| Series {
        name,
        role,
        pen: Pen::nth(index),
        synthetic: false,
        points,
        error_bars: Vec::new(),
    };
    let family = |curves: &[Curve], per_metre: f64, part: fn(&Complex64) -> f64| {
        let one = |(index, curve): (usize, &Curve)| {
            let points = curve
                .points
                .iter()
                .map(|(length, y)| (length * per_metre, part(y)));
            series(
                format!("offset {}", format_length(curve.offset)),
                index,
                Role::Curve,
                points.collect(),
            )
        };
        curves.iter().enumerate().map(one).collect::<Vec<_>>()
    };
    let against_offset = |column: usize| {
        let points = resonances.iter().map(|row| (row[0], row[column]));
        vec![series(
            "at resonance".to_owned(),
            0,
            Role::Samples,
            points.collect(),
        )]
    };
    let (length, relative, offset) = ("Length (mm)", "Length over resonant length", "Offset (mm)");
    let files = [
        (
            "admittance.csv",
            table(
                ["offset_mm", "length_mm", "conductance", "susceptance"],
                rows(curves, 1e3),
            ),
        ),
        (
            "normalised.csv",
            table(
                [
                    "offset_mm",
                    "length_ratio",
                    "conductance_ratio",
                    "susceptance_ratio",
                ],
                rows(&normalised, 1.0),
            ),
        ),
        (
            "resonance.csv",
            table(
                ["offset_mm", "length_mm", "conductance", "k_length_rad"],
                resonances.iter().copied(),
            ),
        ),
        (
            "conductance.svg",
            plot(length, "Conductance G/G0", family(curves, 1e3, |y| y.re)),
        ),
        (
            "susceptance.svg",
            plot(length, "Susceptance B/G0", family(curves, 1e3, |y| y.im)),
        ),
        (
            "normalised-conductance.svg",
            plot(
                relative,
                "G over resonant G",
                family(&normalised, 1.0, |y| y.re),
            ),
        ),
        (
            "normalised-susceptance.svg",
            plot(
                relative,
                "B over resonant G",
                family(&normalised, 1.0, |y| y.im),
            ),
        ),
        (
            "resonant-conductance.svg",
            plot(offset, "Resonant conductance G/G0", against_offset(2)),
        ),
        (
            "resonant-length.svg",
            plot(offset, "Resonant length kL (rad)", against_offset(3)),
        ),
    ];
    files
        .map(|(name, text)| (format!("{FOLDER}/{name}"), text.into_bytes()))
        .into()
}
