//! A prediction's figures at one frequency, and the tables of them.

use num_complex::Complex64;
use serde::Serialize;

use crate::input::csv_row;
use crate::pattern::{Metrics, Steering};
use crate::solver::{PowerBudget, Prediction};
use crate::units::{format_frequency, format_trimmed};

/// The predicted figures at one frequency.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Figures {
    /// The frequency.
    pub frequency_hz: f64,
    /// The reflection at the feed.
    pub s11: Complex64,
    /// Its level.
    pub s11_db: f64,
    /// The transmission to the load, unless the guide is shorted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub s21: Option<Complex64>,
    /// Its level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub s21_db: Option<f64>,
    /// The beam over the back lobe, if the board has air behind it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub front_to_back_db: Option<f64>,
    /// Where the incident power goes.
    pub power: PowerBudget,
    /// The figures of the H-plane.
    #[serde(flatten)]
    pub metrics: Metrics,
}

/// A figure's key, its heading if it is printed, and its value.
type Column = (
    &'static str,
    Option<&'static str>,
    fn(&Figures) -> Option<f64>,
);

#[rustfmt::skip]
const COLUMNS: [Column; 16] = [
    ("frequency_hz", None, |own| Some(own.frequency_hz)),
    ("s11_db", Some("S11 dB"), |own| Some(own.s11_db)),
    ("s21_db", Some("S21 dB"), |own| own.s21_db),
    ("beam_deg", Some("beam °"), |own| own.metrics.beam_deg),
    ("gain_dbi", Some("realised gain dBi"), |own| own.metrics.gain_dbi),
    ("directivity_dbi", Some("directivity dBi"), |own| own.metrics.directivity_dbi),
    ("efficiency", Some("efficiency"), |own| own.metrics.efficiency),
    ("hpbw_deg", Some("HPBW °"), |own| own.metrics.hpbw_deg),
    ("sll_db", Some("side lobes dB"), |own| own.metrics.sll_db),
    ("cross_pol_db", None, |own| own.metrics.cross_pol_db),
    ("radiated", None, |own| Some(own.power.radiated)),
    ("reflected", None, |own| Some(own.power.reflected)),
    ("load", None, |own| Some(own.power.load)),
    ("dielectric", None, |own| Some(own.power.dielectric)),
    ("copper", None, |own| Some(own.power.copper)),
    ("front_to_back_db", None, |own| own.front_to_back_db),
];

impl Figures {
    pub(super) fn at(prediction: &Prediction, index: usize) -> Self {
        let point = prediction.network.point(index);
        let has_load = point.ports() > 1;
        Self {
            frequency_hz: point.frequency(),
            s11: point.s(0, 0),
            s11_db: point.db(0, 0),
            s21: has_load.then(|| point.s(1, 0)),
            s21_db: has_load.then(|| point.db(1, 0)),
            front_to_back_db: prediction.front_to_back[index],
            power: prediction.power[index],
            metrics: prediction.patterns[index].metrics(),
        }
    }

    fn value(&self, (.., get): &Column) -> Option<f64> {
        get(self).filter(|value| value.is_finite())
    }

    pub(super) fn to_csv(all: &[Self]) -> String {
        let row = |own: &Self| {
            csv_row(COLUMNS.map(|column| {
                own.value(&column)
                    .map_or(String::new(), |v| format_trimmed(v, 4))
            }))
        };
        csv_row(COLUMNS.map(|(key, ..)| key)) + &all.iter().map(row).collect::<String>()
    }

    /// Where the power goes, in words.
    pub(super) fn budget(&self) -> String {
        let power = self.power;
        let mut shares = vec![
            (power.radiated, "radiated"),
            (power.reflected, "reflected"),
            (power.dielectric, "dielectric"),
            (power.copper, "copper"),
        ];
        if self.s21.is_some() {
            shares.insert(2, (power.load, "to the load"));
        }
        let shares = Vec::from_iter(
            shares
                .iter()
                .map(|(share, name)| format!("{:.1}% {name}", 100.0 * share)),
        );
        let back = self
            .front_to_back_db
            .map(|ratio| format!("The front-to-back ratio there is {ratio:.1} dB.\n"));
        format!(
            "Power at {}: {}.\n{}",
            format_frequency(self.frequency_hz),
            shares.join(", "),
            back.unwrap_or_default()
        )
    }

    pub(super) fn table(rows: &[&Self]) -> String {
        let line = |first: &str, cell: &dyn Fn(&Column, &str) -> String| {
            let cells = COLUMNS.iter().filter_map(|column| {
                let heading = column.1?;
                Some(format!(
                    "{:>1$}",
                    cell(column, heading),
                    heading.chars().count() + 2
                ))
            });
            format!("{first:<11}{}\n", cells.collect::<String>())
        };
        let mut text = line("predicted", &|_, heading| heading.to_owned());
        for row in rows {
            text += &line(&format_frequency(row.frequency_hz), &|column, _| {
                row.value(column)
                    .map_or("-".to_owned(), |value| format!("{value:.2}"))
            });
        }
        let beams = rows
            .iter()
            .filter_map(|row| Some((row.frequency_hz, row.metrics.beam_deg?)));
        if let Some(steering) = Steering::of(Vec::from_iter(beams)) {
            text += &format!(
                "The beam steers {:.2}° from {} to {}.\n",
                steering.total_deg,
                format_frequency(steering.start_hz),
                format_frequency(steering.stop_hz)
            );
        }
        text
    }
}
