//! A column of levels in decibels, whatever its unit and sign.

use super::sheet::{Sheet, cell};
use crate::input::heading::{Quantity, Unit};
use crate::input::{Flag, InputError, Row, Table, parse_number, remedy};
use crate::pattern::{LevelTable, Scale};
use crate::pattern_reader::LevelUnit;
use crate::pattern_reader::source::{Purpose, Source};
use crate::units::FLOOR_DB;

/// Above this many dB a value is an instrument's mark for a failed reading, such as 9.91e37.
const CEILING_DB: f64 = 300.0;
/// 20 log₁₀ f − G − AF, with f in Hz, the gain G in dBi and the antenna factor AF in dB/m:
/// 10 log₁₀(R c² / 4πη₀) for a load R of 50 Ω.
const FACTOR_CONSTANT_DB: f64 = 149.774;

/// How the numbers of a column become decibels.
#[derive(Clone, Copy)]
pub(super) struct Conversion {
    column: usize,
    pub unit: LevelUnit,
    /// What multiplies the decibels: −1 for a loss.
    factor: f64,
}

impl Conversion {
    /// `fallback` is the unit where neither the user nor the heading names one.
    pub fn of(
        sheet: &Sheet,
        column: usize,
        fallback: Option<LevelUnit>,
        source: &mut Source,
    ) -> Result<Self, InputError> {
        let heading = &sheet.headings[column];
        let stated = source.options.level_unit.or(heading.level_unit());
        let unit = (stated.or(fallback)).map_or_else(|| likely_unit(sheet, column, source), Ok)?;
        let mut factor = 1.0;
        if heading.is_loss {
            let name = sheet.names([column]);
            if unit == LevelUnit::Decibels && numbers(sheet, column).sum::<f64>() < 0.0 {
                source.warn_with(
                    format!("{name} is negative, which a loss is not, so it is taken as a level"),
                    "check its sign",
                );
            } else {
                source.assume(format!("{name} is a loss, so the level is its negative"));
                factor = -1.0;
            }
        }
        if heading.words.has(&["detector"])
            && unit == LevelUnit::Amplitude
            && source.options.level_unit.is_none()
        {
            source.warn_with(
                format!("{} is taken as an amplitude", sheet.names([column])),
                "for a square-law detector, give --level-unit power",
            );
        }
        let could_be_loss = source.purpose == Purpose::Pattern
            && !heading.is_loss
            && heading.scale() == Scale::Relative;
        if could_be_loss && unit == LevelUnit::Decibels && rises_from_zero(sheet, column) {
            source.warn_with(
                format!("{} has 0 dB as its lowest value", sheet.names([column])),
                "if it counts down from the peak, head it \"Attenuation (dB)\"",
            );
        }
        if source.options.level_unit.is_none() {
            factor *= heading.decibel_correction();
        }
        Ok(Self {
            column,
            unit,
            factor,
        })
    }

    /// The level of `row`, in dB.
    pub fn level(self, sheet: &Sheet, row: &Row, source: &Source) -> Result<f64, InputError> {
        let value = value(sheet.table, row, self.column)?;
        let decibels = match self.unit {
            LevelUnit::Decibels => value + sheet.headings[self.column].offset_db(),
            LevelUnit::Power => 10.0 * value.log10(),
            LevelUnit::Amplitude => 20.0 * value.log10(),
        };
        let level = self.factor * decibels;
        if level <= CEILING_DB {
            return Ok(level.max(FLOOR_DB));
        }
        let problem = format!(
            "column {} holds \"{:.40}\", which cannot be a level in its unit",
            self.column + 1,
            cell(row, self.column)
        );
        let remedy = remedy!["correct the value, or give the right ", Flag("level-unit")];
        Err(source.fault(row.line, problem, remedy))
    }
}

/// The number in `column` of `row`, which may be minus infinity.
pub(super) fn value(table: &Table, row: &Row, column: usize) -> Result<f64, InputError> {
    table.number(row, column).or_else(|error| {
        match &*cell(row, column).to_lowercase().replace('−', "-") {
            "-inf" | "-infinity" | "-∞" => Ok(f64::NEG_INFINITY),
            _ => Err(error),
        }
    })
}

/// The realised gain in dBi of an antenna whose factor is `factor_db` in dB/m at `hertz`.
pub(super) fn gain_of_factor(factor_db: f64, hertz: f64) -> f64 {
    20.0 * hertz.log10() - factor_db - FACTOR_CONSTANT_DB
}

fn numbers<'a>(sheet: &'a Sheet, column: usize) -> impl Iterator<Item = f64> + 'a {
    sheet.cells(column).filter_map(parse_number)
}

/// Whether `column` is positive but for one 0 that is at neither end, as at an inverted beam.
fn rises_from_zero(sheet: &Sheet, column: usize) -> bool {
    let all: Vec<f64> = numbers(sheet, column).collect();
    let lowest = Vec::from_iter((0..all.len()).filter(|i| all[*i] <= 0.0));
    matches!(lowest[..], [at] if all[at] == 0.0 && at > 0 && at + 1 < all.len())
}

/// The unit of a column whose heading names none, where its values leave little doubt.
fn likely_unit(sheet: &Sheet, column: usize, source: &mut Source) -> Result<LevelUnit, InputError> {
    let heading = &sheet.headings[column];
    let name = sheet.names([column]);
    // Linear levels are never negative.
    let has_negative = sheet.has_negative_level(column);
    let most = numbers(sheet, column).fold(0.0, f64::max);
    let least = numbers(sheet, column).fold(most, f64::min);
    let is_fraction = !has_negative && most > 0.0 && most <= 1.0;
    let is_decibels = match source.purpose {
        _ if heading.unit == Unit::Linear => false,
        _ if has_negative => true,
        _ if heading.is_loss || heading.quantity == Quantity::AntennaFactor => true,
        Purpose::Pattern => false,
        Purpose::Sweep(Scale::Relative) => !is_fraction,
        // Antennas' data sheets are in decibels, but a simulator's curves need not be.
        Purpose::Sweep(scale) => {
            if scale == Scale::RealisedGain && least > *LevelTable::PLAUSIBLE_DBI.end() {
                let problem = format!(
                    "{name} has no unit, and is too high for a standard antenna's gain in dBi"
                );
                let remedy = "head it \"Gain (linear)\" if it is a ratio, or \"Gain (dBi)\"";
                return Err(source.fault(sheet.header_line, problem, remedy));
            }
            if heading.unit == Unit::Empty || heading.part.is_some() {
                source.warn_with(
                    format!("{name} has no unit, and is taken as dBi"),
                    "if it is a ratio, head it \"Gain (linear)\"",
                );
            }
            true
        }
    };
    if is_decibels {
        source.assume("levels are in dB");
        return Ok(LevelUnit::Decibels);
    }
    // No pattern in decibels stays between 0 and 1, yet rises tenfold.
    if heading.is_bare() && heading.unit == Unit::Unstated && is_fraction && most > 10.0 * least {
        source.warn(format!(
            "{name} is linear, and is taken as an amplitude: if it is a power, the beamwidth and every level are wrong without --level-unit power"
        ));
        return Ok(LevelUnit::Amplitude);
    }
    let named = match heading.quantity {
        Quantity::Scattering(_) | Quantity::Field => Some((LevelUnit::Amplitude, "an amplitude")),
        Quantity::Power => Some((LevelUnit::Power, "a power")),
        _ => None,
    };
    if let Some((unit, noun)) = named.filter(|_| is_fraction && most > 10.0 * least) {
        source.assume(format!(
            "{name} lies between 0 and 1, so it is {noun} and not in dB"
        ));
        return Ok(unit);
    }
    // A cell that is no number may be what hid the sign.
    sheet.column(column)?;
    let problem = format!("does not say whether {name} is in dB, a power or an amplitude");
    let remedy = remedy![
        "give ",
        Flag("level-unit"),
        " db, power or amplitude, or put the unit in the header"
    ];
    Err(source.fault(sheet.header_line, problem, remedy))
}
