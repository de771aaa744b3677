//! Tables of bare figures, as copied from a paper or a simulator's summary.

use std::collections::BTreeSet;

use super::{Figures, Quantity, Spot};
use crate::input::{InputError, Row, Table};
use crate::units::{DIPOLE_DBI, Dimension};

/// The rows to take from a table that covers several antennas or sources.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Selection {
    pub antenna: Option<String>,
    pub source: Option<String>,
}

/// Reads a table with the columns `frequency_ghz`, `quantity` and `value`.
pub(crate) fn read_figures(table: &Table, selection: &Selection) -> Result<Figures, InputError> {
    let (header, columns) = Columns::find(table)?;
    let is_comment = |row: &Row| cell(row, 0).starts_with('#');
    let body = table.rows.iter().filter(|row| row.line > header.line);
    let mut rows: Vec<&Row> = body.filter(|row| !is_comment(row)).collect();
    if rows.is_empty() {
        let remedy = "add a row for each figure below the header";
        return Err(InputError::new(&table.path, "holds no figures", remedy).at(header.line));
    }
    for (key, wanted) in [
        ("antenna", &selection.antenna),
        ("source", &selection.source),
    ] {
        rows = select(table, header, rows, key, wanted.as_deref())?;
    }

    let mut figures = Figures::new();
    for row in rows {
        let (quantity, spot, value) = columns.read(table, row)?;
        if figures.insert((quantity, spot), Ok(value)).is_some() {
            let problem = format!("{} is given twice at this frequency", quantity.key());
            return Err(InputError::new(&table.path, problem, "remove one row").at(row.line));
        }
    }
    Ok(figures)
}

/// Whether `table` has the header of a table of figures.
pub(crate) fn holds_figures(table: &Table) -> bool {
    Columns::find(table).is_ok()
}

struct Columns {
    frequency: usize,
    /// The size of the frequency column's unit in Hz.
    unit: f64,
    quantity: usize,
    value: usize,
}

impl Columns {
    fn find(table: &Table) -> Result<(&Row, Self), InputError> {
        let header = table
            .rows
            .iter()
            .find_map(|row| Some((row, Self::named_by(row)?)));
        header.ok_or_else(|| {
            let remedy = "begin the table with the row: frequency_ghz,quantity,value";
            InputError::new(&table.path, "has no header for a table of figures", remedy)
        })
    }

    fn named_by(row: &Row) -> Option<Self> {
        let (frequency, unit) = (0..).zip(&row.cells).find_map(|(index, name)| {
            let name = simplify(name);
            let unit = name.strip_prefix("frequency").or(name.strip_prefix("freq"));
            Some((index, Dimension::Frequency.scale(unit?)?))
        })?;
        Some(Self {
            frequency,
            unit,
            quantity: column(row, "quantity")?,
            value: column(row, "value")?,
        })
    }

    fn read(&self, table: &Table, row: &Row) -> Result<(Quantity, Spot, f64), InputError> {
        let fault = |problem: String, remedy: &str| {
            Err(InputError::new(&table.path, problem, remedy).at(row.line))
        };
        let name = cell(row, self.quantity);
        let (key, origin) = match simplify(name).strip_suffix("dbd") {
            Some(gain) => (format!("{gain}dbi"), DIPOLE_DBI),
            None => (simplify(name), 0.0),
        };
        let is_named = |quantity: &Quantity| simplify(quantity.key()) == key;
        let Some(quantity) = Quantity::ALL.into_iter().find(is_named) else {
            let keys = Quantity::ALL.map(Quantity::key).join(", ");
            let remedy = format!("write one of {keys}");
            return fault(format!("\"{name}\" is not a known quantity"), &remedy);
        };
        let hertz = table.number(row, self.frequency)? * self.unit;
        if !(1e3..=1e13).contains(&hertz) {
            let problem = "the frequency is not between 1 kHz and 10 THz".to_owned();
            return fault(problem, "correct it, or the unit in the header");
        }
        let value = table.number(row, self.value)? + origin;
        let (range, remedy) = match quantity.in_first_plane() {
            Quantity::Efficiency => (0.0..=1.0, "write it as a fraction, such as 0.62 for 62%"),
            Quantity::S11 | Quantity::S21 | Quantity::SideLobes => {
                (-300.0..=0.0, "write it as negative decibels, such as -20")
            }
            Quantity::Beamwidth => (0.0..=360.0, "write it in degrees"),
            _ => (-360.0..=360.0, "correct the value"),
        };
        if !range.contains(&value) {
            return fault(format!("{} cannot be {value}", quantity.key()), remedy);
        }
        Ok((quantity, Spot::new(hertz), value))
    }
}

/// The rows whose column `key` holds `wanted`. With nothing wanted, the column must hold one value.
fn select<'a>(
    table: &Table,
    header: &Row,
    mut rows: Vec<&'a Row>,
    key: &str,
    wanted: Option<&str>,
) -> Result<Vec<&'a Row>, InputError> {
    let fault = |problem: String, remedy: String| {
        Err(InputError::new(&table.path, problem, remedy).at(header.line))
    };
    let Some(column) = column(header, key) else {
        return match wanted {
            None => Ok(rows),
            Some(_) => fault(
                format!("has no column \"{key}\" to select by"),
                format!("add the column, or remove `{key}` from the dataset"),
            ),
        };
    };
    let value = |row: &Row| cell(row, column).to_lowercase();
    let present: BTreeSet<String> = rows.iter().map(|row| value(row)).collect();
    let choices: Vec<&str> = present.iter().take(12).map(String::as_str).collect();
    let remedy = format!(
        "set `{key}` in the dataset to one of: {}",
        choices.join(", ")
    );
    match wanted.map(str::to_lowercase) {
        None if present.len() > 1 => fault(format!("holds more than one {key}"), remedy),
        None => Ok(rows),
        Some(wanted) if present.contains(&wanted) => {
            rows.retain(|row| value(row) == wanted);
            Ok(rows)
        }
        Some(wanted) => fault(format!("has no rows whose {key} is \"{wanted}\""), remedy),
    }
}

fn cell(row: &Row, column: usize) -> &str {
    row.cells.get(column).map_or("", String::as_str)
}

fn column(header: &Row, name: &str) -> Option<usize> {
    header.cells.iter().position(|cell| simplify(cell) == name)
}

/// Letters and digits only, in lower case: `Frequency (GHz)` and `frequency_ghz` are one name.
fn simplify(name: &str) -> String {
    name.to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), "")
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    const TWO_SOURCES: &str = "Results\nsource,Frequency (MHz),Quantity,Value\n\
        range,25000,gain_dbi,14.5\nHFSS,25000,gain_dbi,15.3\n";

    fn read(text: &str, source: Option<&str>) -> Result<Figures, InputError> {
        let selection = Selection {
            antenna: None,
            source: source.map(str::to_owned),
        };
        read_figures(&Table::parse(Path::new("f.csv"), text)?, &selection)
    }

    #[test]
    fn takes_the_selected_rows() {
        let expected = [((Quantity::Gain, Spot::new(25e9)), Ok(15.3))];
        assert_eq!(read(TWO_SOURCES, Some("hfss")), Ok(expected.into()));
    }

    #[test]
    fn a_gain_may_be_in_dbd() {
        let expected = [((Quantity::Gain, Spot::new(25e9)), Ok(12.15))];
        let text = "frequency_ghz,quantity,value\n25,Gain (dBd),10\n";
        assert_eq!(read(text, None), Ok(expected.into()));
    }

    #[test]
    fn sources_are_never_mixed() {
        for source in [None, Some("cst")] {
            let error = read(TWO_SOURCES, source).unwrap_err();
            assert!(error.remedy.ends_with("hfss, range"), "{error}");
        }
    }

    #[test]
    fn a_bad_row_is_located() {
        for row in [
            "25,gain,1",
            "25,sll_db,20",
            "25,efficiency,62",
            "25,gain_dbi,NaN",
            "-25,gain_dbi,1",
            "24,hpbw_deg,6",
            "25,hpbw_deg",
        ] {
            let text = format!("frequency_ghz,quantity,value\n24,hpbw_deg,5\n{row}\n");
            assert_eq!(read(&text, None).unwrap_err().line, Some(3), "{row}");
        }
    }
}
