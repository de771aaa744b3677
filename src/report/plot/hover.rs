//! The values that show when the pointer rests on a plot.

use super::axis::Scale;
use super::{Plot, Role, Series};
use crate::units::format_trimmed;

/// The most strips that a plot is cut into.
const MOST_STRIPS: usize = 91;

/// A strip of a plot, between two fractions of its x axis, with a line for each series in it.
pub(super) struct Strip {
    pub from: f64,
    pub to: f64,
    pub lines: Vec<String>,
}

/// Strips that cover the x axis. Each tells of every series' sample nearest to its middle.
pub(super) fn strips(plot: &Plot, x: &Scale) -> Vec<Strip> {
    let is_in_view = |place: &f64| (-1e-9..=1.0 + 1e-9).contains(place);
    let points = plot.series.iter().flat_map(|series| &series.points);
    let places = points.map(|point| x.fraction(point.0));
    let mut middles: Vec<f64> = places.filter(is_in_view).collect();
    middles.sort_by(f64::total_cmp);
    middles.dedup();
    if middles.len() > MOST_STRIPS {
        let place = |index| index as f64 / (MOST_STRIPS - 1) as f64;
        middles = (0..MOST_STRIPS).map(place).collect();
    }
    let borders: Vec<f64> = middles.windows(2).map(|m| (m[0] + m[1]) / 2.0).collect();
    let strip = |index: usize| Strip {
        from: index.checked_sub(1).map_or(0.0, |before| borders[before]),
        to: borders.get(index).copied().unwrap_or(1.0),
        lines: Vec::new(),
    };
    let mut strips: Vec<Strip> = (0..middles.len()).map(strip).collect();
    for series in &plot.series {
        let mut nearest: Vec<Option<(f64, usize)>> = vec![None; strips.len()];
        for (index, point) in series.points.iter().enumerate() {
            let place = x.fraction(point.0);
            if is_in_view(&place) && point.1.is_finite() {
                let strip = borders.partition_point(|border| *border < place);
                let distance = (place - middles[strip]).abs();
                if nearest[strip].is_none_or(|(least, _)| distance < least) {
                    nearest[strip] = Some((distance, index));
                }
            }
        }
        for (strip, found) in strips.iter_mut().zip(nearest) {
            let line = found.map(|(_, index)| line(plot, series, index));
            strip.lines.extend(line);
        }
    }
    strips.retain(|strip| !strip.lines.is_empty());
    strips
}

fn line(plot: &Plot, series: &Series, index: usize) -> String {
    let (x, y) = series.points[index];
    let show = |value| format_trimmed(value, 2);
    let bar = series.error_bars.iter().find(|bar| bar.x == x);
    let value = match bar {
        Some(bar) if series.role == Role::Band => {
            format!("{} to {}", show(bar.low), show(bar.high))
        }
        Some(bar) => format!("{} ± {}", show(y), show(bar.high - y)),
        None => show(y),
    };
    let (name, at) = (&series.name, format_trimmed(x, 3));
    format!("{name}: {value}{} at {at}{}", plot.y.unit(), plot.x.unit())
}
