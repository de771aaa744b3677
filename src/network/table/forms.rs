//! The forms in which a column can give a parameter.

use super::Reader;
use super::sweep::{Column, cell};
use crate::input::heading::{Part, Unit};
use crate::input::parse_number;
use crate::network::plausible::MOST_REFLECTION;

/// A return loss that was written for S11 reaches at least this, in dB.
const LEAST_RETURN_LOSS: f64 = 3.0;
/// Noise takes a return loss this far below zero, in dB, where nearly all is reflected.
const RIPPLE: f64 = 0.5;

/// What a column's numbers are. Magnitudes come in the order in which they are trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Form {
    Real,
    Imaginary,
    Decibels,
    Linear,
    /// A linear magnitude in an analyser's `mU`.
    Thousandths,
    /// The square of the magnitude.
    Power,
    PowerPercent,
    /// Decibels with the sign turned, as in a return loss.
    Loss,
    StandingWaveRatio,
    Degrees,
    Radians,
    /// An angle with no unit.
    Phase,
}

impl Form {
    pub fn is_magnitude(self) -> bool {
        (Self::Decibels..=Self::StandingWaveRatio).contains(&self)
    }

    pub fn is_angle(self) -> bool {
        self >= Self::Degrees
    }

    /// The least number that a column in this form can hold.
    pub fn lowest(self) -> f64 {
        match self {
            Self::Linear | Self::Thousandths | Self::Power | Self::PowerPercent => 0.0,
            Self::StandingWaveRatio => 1.0,
            _ => f64::MIN,
        }
    }

    /// `number` as a linear magnitude, a real or imaginary part, or an angle in radians.
    pub fn value(self, number: f64) -> f64 {
        const NEPERS_PER_DB: f64 = std::f64::consts::LN_10 / 20.0;
        match self {
            Self::Real | Self::Imaginary | Self::Linear | Self::Radians => number,
            Self::Thousandths => number / 1e3,
            Self::Power => number.sqrt(),
            Self::PowerPercent => (number / 100.0).sqrt(),
            Self::Decibels => (number * NEPERS_PER_DB).exp(),
            Self::Loss => (-number * NEPERS_PER_DB).exp(),
            Self::StandingWaveRatio => (number - 1.0) / (number + 1.0),
            Self::Degrees | Self::Phase => number.to_radians(),
        }
    }
}

impl Column<'_> {
    /// The form, if the heading says that the column holds something else than a plain level.
    pub fn part_form(&self) -> Option<Form> {
        let heading = self.curve.heading;
        Some(match (heading.part, &heading.unit) {
            (Some(Part::StandingWaveRatio), _) => Form::StandingWaveRatio,
            (_, Unit::Degrees(size)) if *size > 1.0 => Form::Radians,
            (_, Unit::Degrees(_)) => Form::Degrees,
            (Some(Part::Phase), _) if heading.implies_degrees() => Form::Degrees,
            (Some(Part::Phase), _) => Form::Phase,
            // CST heads a curve that a template has turned into dB as a real part.
            (Some(Part::Real), unit) if !unit.is_decibels() => Form::Real,
            (Some(Part::Imaginary), _) => Form::Imaginary,
            _ => return None,
        })
    }

    /// Whether the heading says that a level is in dB, or that it is linear.
    pub fn states_decibels(&self) -> Option<bool> {
        let heading = self.curve.heading;
        let is_linear = heading.unit == Unit::Linear || heading.is_in_milliunits();
        (heading.is_logarithmic() || is_linear).then(|| heading.is_logarithmic())
    }

    /// Whether the heading says anything of the form.
    pub fn is_qualified(&self) -> bool {
        let heading = self.curve.heading;
        heading.part.is_some()
            || heading.is_loss
            || heading.is_power_of_parameter()
            || self.states_decibels().is_some()
    }
}

impl Reader<'_> {
    /// The form of the level in `column`, which is of the parameter `name`. `given` is whether the
    /// user says that it is in dB. `None` if neither they, nor the heading, nor the numbers tell.
    pub(super) fn level_form(
        &mut self,
        name: &str,
        column: &Column,
        given: Option<bool>,
    ) -> Option<Form> {
        let (heading, (to, from)) = (column.curve.heading, column.curve.entry);
        let label = format!("\"{:.40}\"", heading.text);
        let cells = column.rows.iter().map(|row| cell(row, column.curve.column));
        let numbers: Vec<f64> = cells.filter_map(parse_number).collect();
        let least = numbers.iter().copied().fold(f64::MAX, f64::min);
        let most = numbers.iter().copied().fold(f64::MIN, f64::max);
        let is_mostly_negative = 2 * numbers.iter().filter(|n| **n < 0.0).count() > numbers.len();
        let is_power = heading.is_power_of_parameter();
        let is_magnitude = heading.part == Some(Part::Magnitude) || is_power;

        // A linear magnitude is no loss, whatever else its heading mentions.
        let is_loss = heading.is_loss && !(is_magnitude && most <= MOST_REFLECTION && least >= 0.0);
        let stated = column.states_decibels();
        if given
            .zip(stated)
            .is_some_and(|(given, stated)| given != stated)
        {
            self.assume(format!("--level-unit overrides the unit of {label}"));
        }
        let is_in_decibels = match given.or(stated) {
            Some(known) => known,
            None if is_loss
                || least < -1.0 && !is_magnitude
                || is_magnitude && is_mostly_negative =>
            {
                self.assume(format!("{label} has no unit, and is taken as dB"));
                true
            }
            None if is_magnitude => false,
            None => return None,
        };
        Some(if !is_in_decibels && is_power {
            self.assume(format!("{label} is taken as the power ratio |{name}|²"));
            match heading.unit {
                Unit::Percent => Form::PowerPercent,
                _ => Form::Power,
            }
        } else if !is_in_decibels && heading.is_in_milliunits() {
            Form::Thousandths
        } else if !is_in_decibels {
            let is_ratio = to == from && !is_magnitude && least >= 1.0 && most > MOST_REFLECTION;
            if is_ratio {
                self.assume(format!(
                    "{label} is never below 1, so it is taken as the SWR of {name}"
                ));
                return Some(Form::StandingWaveRatio);
            }
            Form::Linear
        } else if heading.is_loss && is_mostly_negative {
            // Instruments differ on the sign of a loss.
            self.assume(format!(
                "{label} is negative, so it is taken as {name} in dB"
            ));
            Form::Decibels
        } else if heading.is_loss {
            if heading.ports().is_some() {
                self.assume(format!("{label} is taken as a loss, so its sign is turned"));
            }
            Form::Loss
        } else if to == from && least >= -RIPPLE && most >= LEAST_RETURN_LOSS {
            self.assume(format!(
                "{label} is positive, which no passive device's {name} is, so it is taken as a return loss"
            ));
            Form::Loss
        } else {
            Form::Decibels
        })
    }
}
