//! A network as a table for spreadsheets.

use super::Network;
use crate::input::csv_row;
use crate::units::format_trimmed;

const DECIMALS: usize = 6;

impl Network {
    /// CSV with a row for each frequency: every parameter in dB and degrees, then the VSWR, the
    /// power to the load and the accepted power. A figure that does not exist is an empty cell.
    pub fn to_csv(&self) -> String {
        let ports = self.ports;
        let entries = || (0..ports).flat_map(|from| (0..ports).map(move |to| (to, from)));
        let joint = if ports > 9 { "_" } else { "" };
        let mut header = vec!["frequency_hz".to_owned()];
        for (to, from) in entries() {
            header
                .extend(["db", "deg"].map(|unit| format!("s{}{joint}{}_{unit}", to + 1, from + 1)));
        }
        header.extend(["vswr", "load_power", "accepted_power"].map(String::from));
        let mut text = csv_row(header);
        for point in (0..self.frequencies.len()).map(|index| self.point(index)) {
            let polar = |(to, from)| [point.db(to, from), point.s(to, from).arg().to_degrees()];
            let figures = [
                point.vswr(),
                point.load_power(),
                Some(point.accepted_power()),
            ];
            let values = entries().flat_map(polar).map(Some).chain(figures);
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
