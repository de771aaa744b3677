//! GRASP cuts (`.cut`): for each cut a line of text, `V_INI V_INC V_NUM C ICOMP ICUT NCOMP`, and
//! complex components. Chambers write a variant with frequency lines and the first five values.

use std::collections::HashSet;

use num_complex::Complex64;

use super::quantity::{components, spherical, unstated_frequency, unstated_scale};
use super::scan::{Block, Line, ends_without, lines, opening, surplus};
use crate::input::InputError;
use crate::pattern::Scale;
use crate::pattern::basis::{Frame, Pair};
use crate::pattern::field::{Basis, Field};
use crate::pattern::sample::FieldSample;
use crate::pattern_reader::frequency::frequencies_in;
use crate::pattern_reader::source::Source;

/// A cut's header, and under it a row of another width, which no table has.
pub(super) fn recognises(text: &str) -> bool {
    let mut lines = opening(text).skip_while(|line| !is_data(*line));
    let (Some(header), Some(row)) = (lines.next().and_then(Line::only_numbers), lines.next())
    else {
        return false;
    };
    let is_code = |value: &f64| value.fract() == 0.0 && (1.0..=9.0).contains(&value.abs());
    matches!((header.len(), row.cells().len()), (5, 4) | (7, 4 | 6))
        && header[2].fract() == 0.0
        && header[4..].iter().all(is_code)
}

/// Whether this is a header or a row, rather than text such as `3150 MHz`.
fn is_data(line: Line) -> bool {
    line.only_numbers().is_some_and(|row| row.len() >= 4)
}

/// What ICOMP says of the two values on each row.
#[derive(Clone, Copy, PartialEq)]
struct Kind {
    basis: Basis,
    has_phase: bool,
    /// Whether the values are |E| and √(E_R / E_L), rather than two components.
    is_power_and_ratio: bool,
}

impl Kind {
    fn read(icomp: f64, line: Line, source: &mut Source) -> Result<Self, InputError> {
        let circular = Basis::Pair(Pair::circular(Frame::Ludwig3));
        let basis = match icomp {
            1.0 => Basis::THETA_PHI,
            2.0 | -2.0 | 9.0 | -9.0 => circular,
            3.0 | -3.0 => Basis::Pair(Pair::LUDWIG_3),
            -1.0 | 4.0 | -4.0 => Basis::Total,
            _ => {
                let problem = match icomp.abs() {
                    5.0..=8.0 => format!("ICOMP {icomp} holds ratios of components, and no level"),
                    _ => format!("ICOMP {icomp} is not one of GRASP's"),
                };
                let remedy = "export theta/phi (ICOMP 1), circular (2) or Ludwig 3 (3) components";
                return Err(source.fault(line.number, problem, remedy));
            }
        };
        if basis == Basis::Total {
            source.assume(format!(
                "levels are total power, since ICOMP {icomp} does not tell which way the field points"
            ));
        } else if icomp < 0.0 {
            source.assume("ICOMP is negative: the components are those of another coordinate system, and are not converted");
        }
        Ok(Self {
            basis,
            has_phase: icomp > 0.0 && basis != Basis::Total,
            is_power_and_ratio: icomp.abs() == 9.0,
        })
    }

    /// The components that a row's `values` stand for.
    fn field(self, values: [Complex64; 2]) -> [Complex64; 2] {
        let [first, second] = values;
        if self.basis == Basis::Total {
            [first.norm().hypot(second.norm()).into(), Complex64::ZERO]
        } else if self.is_power_and_ratio {
            let ratio = second * second;
            [ratio, Complex64::ONE].map(|part| part / ratio.norm().hypot(1.0) * first.norm())
        } else {
            values
        }
    }
}

/// What a cut's header says.
struct Header {
    start: f64,
    step: f64,
    constant: f64,
    kind: Kind,
    conical: bool,
    rows: usize,
    width: usize,
}

impl Header {
    fn read(line: Line, text: &str, source: &mut Source) -> Result<Self, InputError> {
        let values = match line.cells().len() {
            5 => {
                source.assume("cut headers have five values: the cuts are polar, and the fifth value is ICOMP");
                [line.row(5, source)?, vec![1.0, 2.0]].concat()
            }
            4 | 6 => return Err(surplus(line, source)),
            _ => line.row(7, source)?,
        };
        let kind = Kind::read(values[4], line, source)?;
        if !matches!((values[5], values[6]), (1.0 | 2.0, 2.0 | 3.0)) {
            let problem = "ICUT must be 1 or 2, and NCOMP 2 or 3";
            return Err(source.fault(
                line.number,
                problem,
                "export polar or conical far-field cuts",
            ));
        }
        if values[6] == 3.0 {
            source.assume("three components mark a near field: the cuts are taken as spherical, and the radial component is left out");
        }
        Ok(Self {
            start: values[0],
            step: values[1],
            constant: values[3],
            kind,
            conical: values[5] == 2.0,
            rows: line.count(&values[2..3], text, source)?,
            width: 2 * values[6] as usize,
        })
    }

    /// θ and φ of a row.
    fn angles(&self, index: usize) -> [f64; 2] {
        let swept = self.start + self.step * index as f64;
        if self.conical {
            [self.constant, swept]
        } else {
            [swept, self.constant]
        }
    }
}

pub(super) fn read(text: &str, source: &mut Source) -> Result<Vec<Field>, InputError> {
    let mut lines = lines(text).peekable();
    let titles: String = (opening(text).take_while(|line| !is_data(*line)))
        .map(Line::key)
        .collect();
    let scale = scale(&titles, source);
    let mut fields: Vec<Field> = Vec::new();
    let (mut frequency, mut kind, mut constants) = (None, None, HashSet::new());
    let mut awaits_cut = false;
    while let Some(line) = lines.next() {
        if !is_data(line) {
            if let [stated] = frequencies_in(&line.cells().join(" "))[..] {
                frequency = Some(stated);
            } else if !fields.is_empty() && line.is_row() && line.cells().len() > 1 {
                line.row(7, source)?;
            }
            awaits_cut = true;
            continue;
        }
        awaits_cut = false;
        let header = Header::read(line, text, source)?;
        let block = Block {
            heading: line,
            rows: header.rows,
            width: header.width,
        };
        let samples = block.read(&mut lines, source, |index, line, row| FieldSample {
            line,
            angles: header.angles(index),
            components: header.kind.field(components(row, 1.0)),
        })?;
        // A set of cuts ends where the kind of cut changes or a cut comes again.
        let this = Some((frequency, header.kind, header.conical));
        let constant = header.constant.to_bits();
        match fields.last_mut() {
            Some(field) if this == kind && constants.insert(constant) => {
                field.samples.extend(samples)
            }
            _ => {
                (kind, constants) = (this, HashSet::from([constant]));
                fields.push(Field {
                    has_phase: header.kind.has_phase,
                    ..spherical(frequency, scale, header.kind.basis, samples)
                });
            }
        }
    }
    if awaits_cut {
        return Err(ends_without(
            "the cut under its last line of text",
            text,
            source,
        ));
    }
    if let [.., before, last] = &fields[..]
        && last.samples.len() < before.samples.len()
    {
        source.warn_with(
            "the last set of cuts is smaller than the one before",
            "check that the file is whole",
        );
    }
    if frequency.is_none() {
        name_frequency(&mut fields, source)?;
    }
    Ok(fields)
}

fn name_frequency(fields: &mut [Field], source: &mut Source) -> Result<(), InputError> {
    if let [field] = fields {
        field.frequency = unstated_frequency(source);
        return Ok(());
    }
    let sets = format!(
        "holds {} sets of cuts and states no frequency",
        fields.len()
    );
    let remedy = "put a line such as \"24 GHz\" above each set";
    if source.options.frequency.is_some() {
        let problem = format!("{sets}; --frequency can name only one");
        return Err(InputError::new(source.path, problem, remedy));
    }
    source.assume(format!(
        "{sets}: each is a pattern, in the file's order ({remedy})"
    ));
    Ok(())
}

/// The scale, from the text above the first cut.
fn scale(titles: &str, source: &mut Source) -> Scale {
    if let Some(scale) = source.options.scale {
        scale
    } else if titles.contains("realizedgain") || titles.contains("realisedgain") {
        source.assume("the levels are realised gain, as the title says (--scale says otherwise)");
        Scale::RealisedGain
    } else if titles.contains("fielddataincuts") || titles.contains("directivity") {
        source.assume(
            "the levels are directivity, for GRASP's source power of 4π W (--scale says otherwise)",
        );
        Scale::Directivity
    } else {
        unstated_scale(source)
    }
}
