//! An evaluation as a table of text.

use super::{Columns, Goal};
use crate::antenna::{Antenna, Criterion};
use crate::units::format_frequency;

fn line(name: &str, cells: impl Iterator<Item = String>, goal: &str) -> String {
    let cells: String = cells.map(|cell| format!("{cell:>12}")).collect();
    format!("{name:<18}{cells}   {goal}").trim_end().to_owned() + "\n"
}

impl Columns<'_> {
    /// Every figure of each column, and then a sentence for each of `bounds` that is missed.
    pub(super) fn table(&self, antenna: &Antenna, bounds: &[Goal]) -> String {
        let (table, goals) = self.against;
        let columns = || self.before.into_iter().chain([self.after]);
        let centre = format_frequency(antenna.centre_frequency);
        let place = goals.band.map_or(format!("At {centre}"), |_| String::new());
        let headings = columns().map(|(heading, _)| heading.to_owned());
        let mut text = line(&place, headings, table.trim_end_matches('s'));
        let mut misses = String::new();
        let has_load = antenna.guide.short.is_none();
        for criterion in Criterion::ALL {
            if !has_load && criterion == Criterion::LoadPower {
                continue;
            }
            let show = |value: Option<f64>| value.map_or("-".to_owned(), |own| criterion.show(own));
            let goal = bounds
                .iter()
                .find(|goal| goal.bound.name == criterion.key());
            let unbounded = goals.band.map(|_| format!("at {centre}"));
            let verdict = goal.map_or(
                unbounded.unwrap_or_default(),
                |Goal { bound, reason, .. }| {
                    let wanted = goals.describe(criterion, bound.bound);
                    let band = goals.band.filter(|_| criterion != Criterion::Beam);
                    let span = band.map(|(low, high)| {
                        format!(
                            ", worst from {} to {}",
                            format_frequency(low),
                            format_frequency(high)
                        )
                    });
                    if let Some(reason) = reason {
                        misses += &format!(
                            "Missed {table}.{}: {} at {}, not {wanted}; {reason}.\n",
                            bound.name,
                            show(bound.value),
                            format_frequency(bound.frequency_hz),
                        );
                    }
                    let word = if bound.met { "met" } else { "MISSED" };
                    format!("{wanted}{}: {word}", span.unwrap_or_default())
                },
            );
            let cells = columns().map(|(_, assessment)| show(assessment.value(criterion)));
            text += &line(criterion.name(), cells, &verdict);
        }
        text + &misses
    }
}
