//! A network as a table for spreadsheets.

use super::known::parameter_name;
use super::{Known, Network};
use crate::input::csv_row;
use crate::units::{format_trimmed, power_db};

const DECIMALS: usize = 6;

impl Network {
    /// CSV with a row for each frequency: every parameter in dB and degrees, then the VSWR, the
    /// power to the load and the accepted power. A figure that does not exist is an empty cell,
    /// and a level or phase that the data do not hold has no column.
    pub fn to_csv(&self) -> String {
        let ports = self.ports;
        let mut header = vec!["frequency_hz".to_owned()];
        let mut columns = Vec::new();
        for (to, from) in (0..ports).flat_map(|from| (0..ports).map(move |to| (to, from))) {
            let name = parameter_name(ports, to, from)
                .to_lowercase()
                .replace(',', "_");
            let units: &[&str] = match self.held(to, from) {
                Known::Complex => &["db", "deg"],
                Known::Magnitude => &["db"],
                Known::Missing => &[],
            };
            header.extend(units.iter().map(|unit| format!("{name}_{unit}")));
            columns.extend(units.iter().map(|&unit| (to, from, unit)));
        }
        header.extend(["vswr", "load_power", "accepted_power"].map(String::from));
        let mut text = csv_row(header);
        for point in (0..self.frequencies.len()).map(|index| self.point(index)) {
            let values = columns.iter().map(|&(to, from, unit)| match unit {
                "db" => Some(power_db(point.s(to, from).norm_sqr())),
                _ => Some(point.s(to, from).arg().to_degrees()),
            });
            let accepted = Some(point.accepted_power()).filter(|power| !power.is_nan());
            let values = values.chain([point.vswr(), point.load_power(), accepted]);
            let cells = values.map(|v| v.map_or_else(String::new, |v| format_trimmed(v, DECIMALS)));
            text += &csv_row(
                [format_trimmed(point.frequency(), 3)]
                    .into_iter()
                    .chain(cells),
            );
        }
        text
    }
}
