//! One source of uncertainty, as the user states it.

use std::str::FromStr;

use serde::Serialize;

use crate::input::{Heading, InputError, Table};
use crate::units::Dimension;

/// How an error is spread, which says what a term's value means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::study) struct Distribution {
    name: &'static str,
    /// The square of what the value is divided by to give a standard deviation.
    squared_divisor: f64,
}

impl Distribution {
    /// That of a ripple of unknown phase.
    pub const U_SHAPED: Self = Self::new("u-shaped", 2.0);
    const ALL: [Self; 5] = [
        Self::new("normal", 1.0),
        Self::new("k2", 4.0),
        Self::new("rectangular", 3.0),
        Self::new("triangular", 6.0),
        Self::U_SHAPED,
    ];

    const fn new(name: &'static str, squared_divisor: f64) -> Self {
        Self {
            name,
            squared_divisor,
        }
    }

    fn parse(text: &str) -> Result<Self, String> {
        let letters = |text: &str| text.to_lowercase().replace(['-', '_', ' ', '='], "");
        let found = Self::ALL
            .into_iter()
            .find(|known| letters(known.name) == letters(text));
        found.ok_or_else(|| {
            let names = Self::ALL.map(|known| known.name).join(", ");
            format!("the distribution \"{text:.40}\" is not one of {names}")
        })
    }
}

/// One line of an uncertainty budget.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Term {
    /// What is uncertain.
    pub name: String,
    /// A half-width, or for the normal distributions one or two standard deviations.
    pub value_db: f64,
    /// What that figure is a measure of.
    pub distribution: &'static str,
    /// The dB of gain for each dB of this error.
    pub sensitivity: f64,
    /// Its contribution to the gain's standard uncertainty.
    pub standard_db: f64,
}

impl Term {
    pub(in crate::study) fn new(
        name: &str,
        value_db: f64,
        distribution: Distribution,
        sensitivity: f64,
    ) -> Self {
        Self {
            name: name
                .trim()
                .replace(|c: char| c.is_control() || c.is_whitespace(), " "),
            value_db,
            distribution: distribution.name,
            sensitivity,
            standard_db: sensitivity.abs() * value_db / distribution.squared_divisor.sqrt(),
        }
    }

    fn checked(
        name: &str,
        value_db: f64,
        distribution: &str,
        sensitivity: f64,
    ) -> Result<Self, String> {
        if name.trim().is_empty() {
            return Err("a term has no name".to_owned());
        }
        if !(0.0..=100.0).contains(&value_db) || !(-100.0..=100.0).contains(&sensitivity) {
            return Err(
                "a term's value must be from 0 to 100 dB, and its sensitivity within ±100"
                    .to_owned(),
            );
        }
        Ok(Self::new(
            name,
            value_db,
            Distribution::parse(distribution.trim())?,
            sensitivity,
        ))
    }
}

impl FromStr for Term {
    type Err = String;

    /// Reads `NAME=VALUE,DISTRIBUTION[,SENSITIVITY]`.
    fn from_str(text: &str) -> Result<Self, String> {
        let form = || {
            "a term is NAME=VALUE,DISTRIBUTION[,SENSITIVITY], such as \"horn gain=0.5dB,k2\""
                .to_owned()
        };
        let (name, rest) = text.split_once('=').ok_or_else(form)?;
        let (value, distribution, sensitivity) = match rest.split(',').collect::<Vec<_>>()[..] {
            [value, distribution] => (value, distribution, 1.0),
            [value, distribution, factor] => (
                value,
                distribution,
                factor.trim().parse().map_err(|_| form())?,
            ),
            _ => return Err(form()),
        };
        let value = Dimension::Level
            .parse(value)
            .map_err(|error| error.to_string())?;
        Self::checked(name, value, distribution, sensitivity)
    }
}

/// Reads a table with the columns `term`, `value_db`, `distribution` and optionally `sensitivity`.
pub(crate) fn read_terms(table: &Table) -> Result<Vec<Term>, InputError> {
    let remedy = "write the header term,value_db,distribution,sensitivity and rows such as horn gain,0.5,k2,1";
    let fault = |problem: &str| InputError::new(&table.path, problem, remedy);
    let mut rows = table.rows.iter().filter(|row| !row.is_comment());
    let columns = rows.find_map(|row| {
        let headers: Vec<Heading> = row.cells.iter().map(|cell| Heading::parse(cell)).collect();
        let find = |start: &str| {
            headers
                .iter()
                .position(|header| header.name.starts_with(start))
        };
        let value = find("value").filter(|&i| headers[i].unit.is_decibels());
        Some((
            find("term").or(find("name"))?,
            value?,
            find("distribution")?,
            find("sensitivity"),
        ))
    });
    let (name, value, distribution, sensitivity) =
        columns.ok_or_else(|| fault("has no header that names a budget's columns"))?;
    let terms = rows.map(|row| {
        let cell = |column: usize| row.cells.get(column).map_or("", String::as_str);
        let factor = sensitivity.filter(|&column| !cell(column).is_empty());
        let factor = factor.map_or(Ok(1.0), |column| table.number(row, column))?;
        Term::checked(
            cell(name),
            table.number(row, value)?,
            cell(distribution),
            factor,
        )
        .map_err(|problem| fault(&problem).at(row.line))
    });
    let terms: Vec<Term> = terms.collect::<Result<_, _>>()?;
    if terms.is_empty() {
        return Err(fault("has no terms"));
    }
    Ok(terms)
}
