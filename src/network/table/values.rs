//! One parameter's values, from its columns, which must agree where they give it in several forms.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::Reader;
use super::curves::Curve;
use super::forms::Form;
use super::sweep::{Column, cell};
use crate::input::heading::{Part, Quantity};
use crate::input::{Flag, InputError, parse_number, remedy};
use crate::network::Known;

/// By how much two forms may differ beyond their rounding: a share of the magnitude, or radians.
const AGREEMENT: f64 = 0.03;

/// A column whose form is settled.
#[derive(Clone, Copy)]
struct Given<'a> {
    form: Form,
    column: &'a Column<'a>,
}

impl Given<'_> {
    /// The value at `point`, and how far rounding may have moved it. `None` if there is none.
    fn at(&self, point: usize) -> Option<(f64, f64)> {
        let text = cell(self.column.rows[point], self.column.curve.column);
        let number = parse_number(text).filter(|number| *number >= self.form.lowest())?;
        let value = self.form.value(number);
        Some((
            value,
            (self.form.value(number + last_place(text)) - value).abs(),
        ))
    }

    fn label(&self) -> &str {
        &self.column.curve.heading.text
    }
}

/// One unit in the last place of the number `text`.
fn last_place(text: &str) -> f64 {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let decimals = mantissa
        .rsplit_once(['.', ','])
        .map_or(0, |(_, digits)| digits.len());
    10f64.powf(parse_number(exponent).unwrap_or(0.0) - decimals as f64)
}

impl<'a> Reader<'_> {
    /// The parameter `name`, from its `columns`. `is_only_reflection` if no other port has one.
    pub(super) fn trace(
        &mut self,
        name: &str,
        columns: &[&'a Column<'a>],
        is_only_reflection: bool,
    ) -> Result<(Known, Vec<Complex64>), InputError> {
        let all = self.forms(name, columns)?;
        let first = |test: fn(Form) -> bool| all.iter().copied().find(|given| test(given.form));
        let parts = (
            first(|form| form == Form::Real),
            first(|form| form == Form::Imaginary),
        );
        let (known, sources, values): (_, _, Vec<Complex64>) =
            match (parts, first(Form::is_magnitude), first(Form::is_angle)) {
                ((Some(re), Some(im)), ..) => {
                    let pairs = self.values(re)?.into_iter().zip(self.values(im)?);
                    (
                        Known::Complex,
                        vec![re, im],
                        pairs.map(|(re, im)| Complex64::new(re, im)).collect(),
                    )
                }
                (_, Some(size), Some(angle)) => {
                    if angle.form == Form::Phase {
                        self.assume(format!(
                            "the phase of {name} has no unit, and is taken as degrees"
                        ));
                    }
                    let pairs = self.values(size)?.into_iter().zip(self.values(angle)?);
                    (
                        Known::Complex,
                        vec![size, angle],
                        pairs
                            .map(|(r, turn)| Complex64::from_polar(r, turn))
                            .collect(),
                    )
                }
                (_, Some(size), None) => (
                    Known::Magnitude,
                    vec![size],
                    self.values(size)?.into_iter().map(Into::into).collect(),
                ),
                (_, None, _) => {
                    return Err(self.error(
                        columns[0].curve.block.line,
                        format!("the columns of {name} give no magnitude"),
                        remedy![
                            "export its level too, or leave it out by naming the others with ",
                            Flag("trace")
                        ],
                    ));
                }
            };
        let is_source = |given: &&Given| {
            sources
                .iter()
                .any(|source| std::ptr::eq(source.column, given.column))
        };
        for other in all.iter().filter(|given| !is_source(given)) {
            if known == Known::Complex || other.form.is_magnitude() {
                self.require_agreement(name, &sources, &values, other)?;
            }
            if let Some(source) = sources.iter().find(|source| source.form == other.form) {
                self.assume(format!(
                    "{name} is given twice, and is read from \"{:.40}\"",
                    source.label()
                ));
            }
        }
        if is_only_reflection {
            self.check_portless(name, &sources, &values);
        }
        Ok((known, values))
    }

    /// Warns of a VSWR or a return loss that names no port, and contradicts the reflection `name`.
    /// That is no error, as it may be another port's.
    fn check_portless(&mut self, name: &str, sources: &[Given], values: &[Complex64]) {
        let Column { curve: read, rows } = sources[0].column;
        if read.heading.ports().is_none() || !self.options.traces.is_empty() {
            return;
        }
        for (column, heading) in read.block.headings.iter().enumerate() {
            let is_negative = || parse_number(cell(rows[0], column)).is_some_and(|n| n < 0.0);
            let form = match heading.part {
                _ if heading.quantity != Quantity::Reflection => continue,
                _ if heading.variables != read.heading.variables => continue,
                Some(Part::StandingWaveRatio) => Form::StandingWaveRatio,
                None if heading.is_loss && is_negative() => Form::Decibels,
                None if heading.is_loss => Form::Loss,
                _ => continue,
            };
            let curve = &Curve {
                column,
                heading,
                variables: Vec::new(),
                ..**read
            };
            let column = &Column {
                curve,
                rows: rows.clone(),
            };
            let other = Given { form, column };
            if let Some(point) = disagreement(sources, values, &other) {
                self.assume(format!(
                    "\"{:.40}\" disagrees with \"{:.40}\" on line {}, and {name} is read from the latter",
                    other.label(),
                    sources[0].label(),
                    rows[point].line
                ));
            }
        }
    }

    /// The `columns` with their forms, the most trusted first.
    fn forms(
        &mut self,
        name: &str,
        columns: &[&'a Column<'a>],
    ) -> Result<Vec<Given<'a>>, InputError> {
        let (mut all, mut levels) = (Vec::new(), Vec::new());
        for &column in columns {
            match column.part_form() {
                Some(form) => all.push(Given { form, column }),
                None => levels.push(column),
            }
        }
        // Beside a level that says what it is, a column that says nothing may be anything.
        let is_level = |given: &Given| given.form == Form::Imaginary || given.form.is_magnitude();
        if all.iter().any(is_level) || levels.iter().any(|column| column.is_qualified()) {
            levels.retain(|column| column.is_qualified());
        }
        let is_one_of_several = levels.len() > 1;
        for column in levels {
            // The option cannot mean both of a level in dB and a linear one.
            let is_settled = is_one_of_several && column.states_decibels().is_some();
            let given = self.options.decibels.filter(|_| !is_settled);
            let form = self.level_form(name, column, given).ok_or_else(|| {
                let remedy = remedy![
                    "give it with ",
                    Flag("level-unit"),
                    " db or ",
                    Flag("level-unit"),
                    " linear"
                ];
                self.error(
                    column.curve.block.line,
                    format!("{name} has no unit"),
                    remedy,
                )
            })?;
            all.push(Given { form, column });
        }
        all.sort_by_key(|given| given.form);
        Ok(all)
    }

    fn values(&self, Given { form, column }: Given) -> Result<Vec<f64>, InputError> {
        let numbers = self.numbers(
            column.curve.block,
            column.curve.column,
            &column.rows,
            form.lowest(),
        )?;
        Ok(numbers
            .into_iter()
            .map(|number| form.value(number))
            .collect())
    }

    /// Refuses an `other` column that contradicts the `values` which the `sources` gave.
    fn require_agreement(
        &self,
        name: &str,
        sources: &[Given],
        values: &[Complex64],
        other: &Given,
    ) -> Result<(), InputError> {
        // Two columns in one form are rounded alike, so they must be equal.
        let twin = (sources.iter()).find(|s| s.form == other.form && !s.form.is_angle());
        let found = match twin {
            Some(twin) => (0..values.len()).find(|&point| {
                let pair = twin.at(point).zip(other.at(point));
                pair.is_some_and(|(own, other)| own.0 != other.0)
            }),
            None => disagreement(sources, values, other),
        };
        let Some(point) = found else {
            return Ok(());
        };
        let source = sources
            .iter()
            .find(|source| source.form.is_angle() == other.form.is_angle());
        let problem = format!(
            "{name} is given twice, and \"{:.40}\" disagrees with \"{:.40}\"",
            other.label(),
            source.unwrap_or(&sources[0]).label()
        );
        let remedy = remedy![
            "choose its columns with ",
            Flag("trace"),
            format!(" {name}=TEXT, where TEXT is part of their names")
        ];
        Err(self.error(other.column.rows[point].line, problem, remedy))
    }
}

/// The first point at which `other` contradicts the `values` which the `sources` gave.
fn disagreement(sources: &[Given], values: &[Complex64], other: &Given) -> Option<usize> {
    let differs = |&point: &usize| {
        let Some((value, rounding)) = other.at(point) else {
            return false;
        };
        let (s, size) = (values[point], values[point].norm());
        // How far the sources' rounding may have moved the size, and the angle.
        let blur = |of_angle: bool| -> f64 {
            let chosen = sources
                .iter()
                .filter(|source| source.form.is_angle() == of_angle);
            chosen
                .filter_map(|source| source.at(point))
                .map(|(_, rounding)| rounding)
                .sum()
        };
        let is_cartesian = sources[0].form == Form::Real;
        let turn_blur = if is_cartesian {
            blur(false) / size
        } else {
            blur(true)
        };
        let turns_away = |angle: f64| {
            ((angle - s.arg() + PI).rem_euclid(2.0 * PI) - PI).abs()
                > AGREEMENT + rounding + turn_blur
        };
        let slack = AGREEMENT * size + rounding + blur(false);
        match other.form {
            Form::Real => (value - s.re).abs() > slack + size * blur(true),
            Form::Imaginary => (value - s.im).abs() > slack + size * blur(true),
            // With no unit, it may be in radians.
            Form::Phase => turns_away(value) && turns_away(value.to_degrees()),
            Form::Degrees | Form::Radians => turns_away(value),
            // No ratio can show a reflection above 1.
            Form::StandingWaveRatio if size >= 1.0 => false,
            _ => (value - size).abs() > slack,
        }
    };
    (0..values.len()).find(differs)
}
