//! The figures of a network.

use num_complex::Complex64;
use serde::Serialize;

use crate::network::{Band, Known, MATCHED_DB, Network, Point, parameter_name};
use crate::units::{format_frequency, format_trimmed};
use crate::workflow::Summary;
use crate::workflow::error::Result;

/// The figures of a network.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NetworkFigures {
    /// How many ports it has.
    pub ports: usize,
    /// How many frequencies.
    pub points: usize,
    /// The lowest of them.
    pub start_hz: f64,
    /// The highest.
    pub stop_hz: f64,
    /// Each port's reference, if all are real and the same at every frequency.
    pub reference_ohm: Option<Vec<f64>>,
    /// The parameters that have no phase.
    pub magnitude_only: Vec<String>,
    /// The parameters that were not measured.
    pub missing: Vec<String>,
    /// The figures where S11 is lowest, if there is an S11.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best_match: Option<PointFigures>,
    /// The bands in which S11 is at most −10 dB, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bands: Option<Vec<Band>>,
    /// The figures at the frequency that was asked for.
    #[serde(flatten)]
    pub at: Option<PointFigures>,
    /// The matrix there, by rows. A parameter without a phase is left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub s: Option<Vec<Vec<Option<Complex64>>>>,
    #[serde(skip)]
    text: String,
}

/// The figures at one frequency, without those that the data do not give.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PointFigures {
    /// The frequency.
    pub frequency_hz: f64,
    /// The reflection at port 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub s11_db: Option<f64>,
    /// The transmission to port 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub s21_db: Option<f64>,
    /// The negative of S11.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub return_loss_db: Option<f64>,
    /// The negative of S21.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub insertion_loss_db: Option<f64>,
    /// The voltage standing-wave ratio at port 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vswr: Option<f64>,
    /// The share of the incident power that leaves by the other ports.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub load_power: Option<f64>,
    /// The share that leaves by none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepted_power: Option<f64>,
}

impl PointFigures {
    fn of(point: &Point) -> Self {
        let known = |value: Option<f64>| value.filter(|value| !value.is_nan());
        Self {
            frequency_hz: point.frequency(),
            s11_db: known(Some(point.db(0, 0))),
            s21_db: known((point.ports() > 1).then(|| point.db(1, 0))),
            return_loss_db: known(Some(point.return_loss_db())),
            insertion_loss_db: known(point.insertion_loss_db()),
            vswr: known(point.vswr()),
            load_power: known(point.load_power()),
            accepted_power: known(Some(point.accepted_power())),
        }
    }
}

impl NetworkFigures {
    /// Those of `network`, with its matrix `at` a frequency in Hz if one is given.
    ///
    /// # Errors
    ///
    /// If that frequency is outside the sweep.
    pub fn of(network: &Network, at: Option<f64>) -> Result<Self> {
        let point = at.map(|hertz| network.at(hertz)).transpose()?;
        let matrix = |point: &Point| {
            let entry =
                |to, from| (point.known(to, from) == Known::Complex).then(|| point.s(to, from));
            let row = |to| (0..point.ports()).map(|from| entry(to, from)).collect();
            (0..point.ports()).map(row).collect()
        };
        let (frequencies, has_s11) = (network.frequencies(), network.known(0, 0) != Known::Missing);
        let mut figures = Self {
            ports: network.ports(),
            points: frequencies.len(),
            start_hz: frequencies[0],
            stop_hz: frequencies[frequencies.len() - 1],
            reference_ohm: network.resistances(),
            magnitude_only: network.parameters(Known::Magnitude),
            missing: network.parameters(Known::Missing),
            best_match: has_s11.then(|| PointFigures::of(&network.best_match())),
            bands: has_s11.then(|| network.matched_bands(MATCHED_DB)),
            at: point.as_ref().map(PointFigures::of),
            s: point.as_ref().map(matrix),
            text: String::new(),
        };
        figures.text =
            figures.describe(network) + &point.as_ref().map(describe_point).unwrap_or_default();
        Ok(figures)
    }

    fn describe(&self, network: &Network) -> String {
        let [start, stop] = [self.start_hz, self.stop_hz].map(format_frequency);
        let mut text = line("ports", self.ports) + &line("points", self.points);
        text += &line("sweep", format!("{start} to {stop}"));
        text += &line(
            "reference",
            describe_references(self.reference_ohm.as_deref()),
        );
        text.extend(network.gaps().map(|gaps| line("incomplete", gaps)));
        let Some((best, bands)) = self.best_match.as_ref().zip(self.bands.as_ref()) else {
            return text;
        };
        let (db, at) = (
            best.s11_db.unwrap_or(f64::NAN),
            format_frequency(best.frequency_hz),
        );
        text += &line("best match", format!("S11 {db:.2} dB at {at}"));
        let label = format!("S11 ≤ {MATCHED_DB} dB");
        if bands.is_empty() {
            text += &line(&label, "nowhere");
        }
        for (index, band) in bands.iter().enumerate() {
            text += &line(if index == 0 { &label } else { "" }, describe_band(band));
        }
        text
    }
}

impl Summary for NetworkFigures {
    fn summary(&self) -> String {
        self.text.clone()
    }
}

fn line(label: &str, value: impl std::fmt::Display) -> String {
    format!("  {label:<19}{value}\n")
}

fn describe_references(resistances: Option<&[f64]>) -> String {
    let Some(all) = resistances else {
        return "each port's own impedance (not renormalised)".to_owned();
    };
    let shown = if all.iter().all(|&ohms| ohms == all[0]) {
        &all[..1]
    } else {
        all
    };
    let list: Vec<String> = shown.iter().map(|&ohms| format_trimmed(ohms, 3)).collect();
    format!("{} Ω", list.join(", "))
}

fn describe_band(band: &Band) -> String {
    let [start, stop, width] =
        [band.start_hz, band.stop_hz, band.stop_hz - band.start_hz].map(format_frequency);
    if band.open_below || band.open_above {
        format!("{start} to {stop} (reaches the end of the sweep)")
    } else {
        format!("{start} to {stop} ({width} wide)")
    }
}

fn describe_point(point: &Point) -> String {
    let ports = 0..point.ports();
    let percent = |share: f64| format!("{:.2} %", 100.0 * share);
    let mut text = format!("\nAt {}\n", format_frequency(point.frequency()));
    if point.known(0, 0) != Known::Missing {
        text += &line("return loss", format!("{:.2} dB", point.return_loss_db()));
        let vswr = point.vswr().map(|vswr| format!("{vswr:.3}"));
        text += &line("VSWR", vswr.as_deref().unwrap_or("none, because |S11| ≥ 1"));
    }
    if let (Some(loss), Some(load)) = (point.insertion_loss_db(), point.load_power()) {
        text += &line("insertion loss", format!("{loss:.2} dB"));
        text += &line("power to the load", percent(load));
    }
    if !point.accepted_power().is_nan() {
        text += &line("accepted power", percent(point.accepted_power()));
    }
    for (to, from) in ports
        .clone()
        .flat_map(|to| ports.clone().map(move |from| (to, from)))
    {
        let (db, degrees) = (point.db(to, from), point.s(to, from).arg().to_degrees());
        let label = parameter_name(point.ports(), to, from);
        match point.known(to, from) {
            Known::Complex => text += &line(&label, format!("{db:7.2} dB {degrees:7.1}°")),
            Known::Magnitude => text += &line(&label, format!("{db:7.2} dB")),
            Known::Missing => {}
        }
    }
    text
}
