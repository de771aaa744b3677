//! The results as CSV.

use super::{LineFigures, Slot};
use crate::input::csv_row;
use crate::units::format_trimmed;

/// One figure of the lines.
pub(crate) struct Column {
    /// Its name in CSV and JSON.
    pub key: &'static str,
    /// Its name for people.
    pub heading: &'static str,
    decimals: usize,
    value: fn(&LineFigures) -> Option<f64>,
}

impl Column {
    /// The columns that `figures` have values for.
    pub fn of(figures: &[LineFigures]) -> Vec<Self> {
        let column = |key, heading, decimals, value| Self {
            key,
            heading,
            decimals,
            value,
        };
        let mut all = vec![
            column("frequency_ghz", "GHz", 3, |f| Some(f.frequency_hz? / 1e9)),
            column("loss_db_per_cm", "loss dB/cm", 4, |f| {
                Some(f.loss_db_per_cm)
            }),
            column("transition_loss_db", "transition dB", 3, |f| {
                Some(f.transition_loss_db)
            }),
            column("alpha_np_per_m", "α Np/m", 3, |f| f.alpha_np_per_m),
            column("beta_rad_per_m", "β rad/m", 2, |f| f.beta_rad_per_m),
            column("effective_permittivity", "effective ε", 4, |f| {
                f.effective_permittivity
            }),
            column("permittivity", "laminate ε", 4, |f| f.permittivity),
            column("loss_tangent", "tan δ", 4, |f| f.loss_tangent),
            column("margin_deg", "margin °", 0, |f| f.margin_deg),
        ];
        all.retain(|column| figures.iter().any(|f| (column.value)(f).is_some()));
        all
    }

    /// The value, rounded for people.
    pub fn show(&self, figures: &LineFigures) -> String {
        let value = (self.value)(figures);
        value.map_or_else(String::new, |value| format!("{value:.*}", self.decimals))
    }
}

fn row(values: impl IntoIterator<Item = Option<f64>>, ill_conditioned: bool) -> String {
    let cell = |value: Option<f64>| value.map_or_else(String::new, |v| format_trimmed(v, 9));
    csv_row(
        values
            .into_iter()
            .map(cell)
            .chain([ill_conditioned.to_string()]),
    )
}

impl LineFigures {
    /// A row for each of `all`.
    pub fn to_csv(all: &[Self]) -> String {
        let columns = Column::of(all);
        let mut text = csv_row(columns.iter().map(|c| c.key).chain(["ill_conditioned"]));
        for figures in all {
            text += &row(
                columns.iter().map(|c| (c.value)(figures)),
                figures.ill_conditioned,
            );
        }
        text
    }
}

impl Slot {
    /// A row for each frequency.
    pub fn to_csv(&self) -> String {
        let mut text = "frequency_ghz,conductance,susceptance,a_re,a_im,b_re,b_im,d_re,d_im,shunt_error,ill_conditioned\n".to_owned();
        for f in &self.frequencies {
            let parts = [f.admittance, f.a, f.b, f.d]
                .into_iter()
                .flat_map(|z| [z.re, z.im]);
            let values = [f.frequency_hz / 1e9]
                .into_iter()
                .chain(parts)
                .chain([f.shunt_error]);
            text += &row(values.map(Some), f.ill_conditioned);
        }
        text
    }
}

/// At most `count` of `all`, evenly spread and with both ends.
pub(crate) fn spread<T>(all: &[T], count: usize) -> impl Iterator<Item = &T> {
    let count = count.min(all.len());
    (0..count).map(move |index| &all[index * (all.len() - 1) / (count - 1).max(1)])
}
