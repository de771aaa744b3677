//! A user's table of self-admittances: offset, length, conductance and susceptance.

use std::path::Path;

use num_complex::Complex64;

use super::Curve;
use crate::input::heading::{Heading, Unit};
use crate::input::{InputError, Row, Table, parse_number};
use crate::units::{format_length, rescale};

const MOST_ROWS: usize = 20_000;
/// The names that each column may have, with any `slot_` before them dropped.
const COLUMNS: [&[&str]; 4] = [
    &["offset"],
    &["length"],
    &["conductance", "g", "g_g0", "gs_g0", "re_y", "y_re"],
    &["susceptance", "b", "b_g0", "bs_g0", "im_y", "y_im"],
];

/// The places and headings of the four columns, if `row` names them all.
fn columns(row: &Row) -> Option<[(usize, Heading); 4]> {
    let find = |names: &[&str]| {
        let mut headings = row
            .cells
            .iter()
            .map(|cell| Heading::parse(cell))
            .enumerate();
        headings.find(|(_, heading)| names.contains(&heading.name.trim_start_matches("slot_")))
    };
    let [offset, length, conductance, susceptance] = COLUMNS.map(find);
    Some([offset?, length?, conductance?, susceptance?])
}

/// Whether `unit` leaves a plain number. Siemens are spelt like seconds.
fn is_ratio(unit: &Unit) -> bool {
    match unit {
        Unit::Unstated | Unit::Empty | Unit::Linear => true,
        Unit::Unknown(text) => !["ms", "us", "µs", "siemens", "mho"].contains(&text.as_str()),
        _ => false,
    }
}

/// Reads the curves of a table, by rising offset. Offsets of either sign count alike.
pub(crate) fn read_admittances(path: &Path) -> Result<Vec<Curve>, InputError> {
    let table = Table::read(path)?;
    let fault = |row: &Row, problem: String, remedy: &str| {
        InputError::new(path, problem, remedy).at(row.line)
    };
    let heading = table
        .rows
        .iter()
        .enumerate()
        .find_map(|(at, row)| Some((at, columns(row)?)));
    let (start, columns) = heading.ok_or_else(|| {
        let remedy = "head the columns offset_mm, length_mm, conductance, susceptance, as \
                      `slotforge characterise` does";
        fault(
            &table.rows[0],
            "no row names the four columns of admittances".to_owned(),
            remedy,
        )
    })?;
    let (heading, rows) = (&table.rows[start], &table.rows[start + 1..]);
    if let Some(row) = rows.get(MOST_ROWS) {
        return Err(fault(
            row,
            format!("there are more than {MOST_ROWS} rows"),
            "use fewer lengths",
        ));
    }
    let scale = |column: usize| {
        let Heading { text, unit, .. } = &columns[column].1;
        match unit {
            Unit::Unstated | Unit::Empty => Ok(1e-3),
            Unit::Metres(size) => Ok(*size),
            _ => Err(fault(
                heading,
                format!("the unit of \"{text:.60}\" is not a unit of length"),
                "use mm, um, mil or in",
            )),
        }
    };
    let scales = [scale(0)?, scale(1)?];
    if let Some((_, absolute)) = columns[2..]
        .iter()
        .find(|(_, named)| !is_ratio(&named.unit))
    {
        let remedy = "give plain numbers: the admittance over the guide's own";
        return Err(fault(
            heading,
            format!("the admittance \"{:.60}\" has a unit", absolute.text),
            remedy,
        ));
    }

    let mut entries = Vec::new();
    let is_remark = |row: &Row| {
        row.is_comment() || row.cells.len() == 1 && parse_number(&row.cells[0]).is_none()
    };
    for row in rows.iter().filter(|row| !is_remark(row)) {
        let number = |column: usize| table.number(row, columns[column].0);
        let (offset, length) = (
            rescale(number(0)?, scales[0]).abs(),
            rescale(number(1)?, scales[1]),
        );
        let admittance = Complex64::new(number(2)?, number(3)?);
        if length <= 0.0 || offset > 0.0 && admittance.re <= 0.0 {
            let problem = "the length or the conductance is not above zero".to_owned();
            return Err(fault(
                row,
                problem,
                "a slot takes power: correct the row or remove it",
            ));
        }
        // A slot on the centre line says nothing of its resonance.
        if offset > 0.0 {
            entries.push((offset, length, admittance, row));
        }
    }
    entries.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut curves = Vec::new();
    for group in entries.chunk_by(|a, b| a.0 == b.0) {
        let offset = format_length(group[0].0);
        if let Some(pair) = group.windows(2).find(|pair| pair[0].1 == pair[1].1) {
            let problem = format!(
                "line {} has this length too, at an offset of {offset}",
                pair[0].3.line
            );
            return Err(fault(
                pair[1].3,
                problem,
                "give each slot once, at the centre frequency",
            ));
        }
        if group.len() < 3 {
            let problem = format!("the offset {offset} has fewer than three lengths");
            return Err(fault(
                group[0].3,
                problem,
                "give several lengths, either side of resonance",
            ));
        }
        let points = group.iter().map(|entry| (entry.1, entry.2)).collect();
        curves.push(Curve {
            offset: group[0].0,
            points,
        });
    }
    if curves.is_empty() {
        return Err(fault(
            heading,
            "there are no slots off the centre line".to_owned(),
            "add rows below the heading",
        ));
    }
    Ok(curves)
}
