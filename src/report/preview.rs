//! Plots of a file on its own, without a project.

use super::plot::{Axis, Pen, Plot, Role, Series};
use crate::export::File;
use crate::network::{Known, Network, parameter_name};
use crate::pattern::{Pattern, Scale};
use crate::units::{format_frequency, format_trimmed, power_db};

/// The most ports, patterns, and cuts of one pattern that are drawn.
const MOST_PORTS: usize = 8;
const MOST_PATTERNS: usize = 50;
const MOST_CUTS: usize = 6;

/// One trace of the file called `source`, which is marked synthetic if its name says so.
fn series(source: &str, name: String, index: usize, role: Role, points: Vec<(f64, f64)>) -> Series {
    let synthetic = source.to_lowercase().contains("synthetic");
    Series {
        name,
        role,
        pen: Pen::nth(index),
        synthetic,
        points,
        error_bars: Vec::new(),
    }
}

/// The magnitudes of what leaves each port of `network`, for each port that is driven.
pub(crate) fn network(source: &str, network: &Network) -> Vec<File> {
    let ports = 0..network.ports().min(MOST_PORTS);
    let plot = |from: usize| {
        let trace = |to: usize| {
            let point = |(index, hertz): (usize, &f64)| {
                (hertz / 1e9, power_db(network.s(index, to, from).norm_sqr()))
            };
            let points = network
                .frequencies()
                .iter()
                .enumerate()
                .map(point)
                .collect();
            series(
                source,
                parameter_name(network.ports(), to, from),
                to,
                Role::Curve,
                points,
            )
        };
        let plot = Plot {
            title: format!("{source}, port {} driven", from + 1),
            x: Axis::new("Frequency (GHz)"),
            y: Axis::new("Magnitude (dB)").spanning(1.0, 80.0),
            series: ports
                .clone()
                .filter(|to| network.known(*to, from) != Known::Missing)
                .map(trace)
                .collect(),
        };
        (!plot.is_empty()).then(|| {
            (
                format!("sparams/port-{}.svg", from + 1),
                plot.to_svg().into_bytes(),
            )
        })
    };
    ports.clone().filter_map(plot).collect()
}

/// Each pattern's cuts, or of many only the one through the peak, with their cross-polar levels.
pub(crate) fn patterns(source: &str, patterns: &[Pattern]) -> Vec<File> {
    let plot = |(index, pattern): (usize, &Pattern)| {
        let cuts: Vec<_> = match pattern.cuts.len() {
            ..=MOST_CUTS => pattern.cuts.iter().collect(),
            _ => pattern.main_cut().into_iter().collect(),
        };
        let mut all = Vec::new();
        for (pen, cut) in cuts.into_iter().enumerate() {
            let parts = [
                ("co-polar", Role::Curve, Some(&cut.co)),
                ("cross-polar", Role::Companion, cut.cross.as_ref()),
            ];
            for (part, role, levels) in parts {
                let name = format!("{} {part}", cut.label).trim_start().to_owned();
                let points = levels.map(|levels| {
                    cut.angles
                        .iter()
                        .copied()
                        .zip(levels.iter().copied())
                        .collect()
                });
                all.extend(points.map(|points| series(source, name, pen, role, points)));
            }
        }
        let level = match pattern.scale {
            Scale::Relative => "Level (dB)",
            Scale::RealisedGain => "Realised gain (dBi)",
            Scale::Directivity => "Directivity (dBi)",
        };
        let plot = Plot {
            title: pattern.frequency.map_or(source.to_owned(), |hertz| {
                format!("{source} at {}", format_frequency(hertz))
            }),
            x: Axis::new("Angle (°)"),
            y: Axis::new(level).spanning(10.0, 50.0),
            series: all,
        };
        let name = pattern
            .frequency
            .map_or(format!("cut-{}", index + 1), |hertz| {
                format!("{}GHz", format_trimmed(hertz / 1e9, 9))
            });
        (format!("pattern/{name}.svg"), plot.to_svg().into_bytes())
    };
    patterns
        .iter()
        .enumerate()
        .step_by(patterns.len().div_ceil(MOST_PATTERNS).max(1))
        .map(plot)
        .collect()
}
