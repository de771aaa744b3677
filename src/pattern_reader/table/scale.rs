//! What a table's levels stand for: a gain, a directivity or nothing stated.

use super::heading::{Heading, Role};
use super::series::Series;
use super::sheet::Sheet;
use crate::input::heading::{Quantity, Reference, Unit};
use crate::input::{Flag, InputError, remedy};
use crate::pattern::Scale;
use crate::pattern_reader::source::{Purpose, Source};

/// What the levels of `series` stand for.
pub(super) fn scale(
    sheet: &Sheet,
    series: &[Series],
    source: &mut Source,
) -> Result<Scale, InputError> {
    let columns: Vec<usize> = series.iter().map(|series| series.column).collect();
    scale_of(sheet, &columns, source)
}

/// What the levels in `columns` stand for.
pub(super) fn scale_of(
    sheet: &Sheet,
    columns: &[usize],
    source: &mut Source,
) -> Result<Scale, InputError> {
    if let Some(scale) = source.options.scale {
        return Ok(scale);
    }
    let first = &sheet.headings[columns[0]];
    let scale = first.scale();
    if let Some(other) = columns
        .iter()
        .find(|i| sheet.headings[**i].scale() != scale)
    {
        let problem = format!(
            "{} are on different scales",
            sheet.names([columns[0], *other])
        );
        return Err(source.fault(
            sheet.header_line,
            problem,
            remedy![
                "pick one with ",
                Flag("level-column"),
                ", or give ",
                Flag("scale")
            ],
        ));
    }
    if source.purpose == Purpose::Sweep(Scale::RealisedGain) {
        check_gain(sheet, columns[0], source)?;
    }
    if scale == Scale::RealisedGain && first.omits_mismatch() {
        source.assume(format!(
            "{} is gain in dBi that leaves out the mismatch; it stands in for realised gain, which is lower",
            sheet.kind_of(columns[0])
        ));
    } else if source.purpose == Purpose::Pattern && !first.says_realised() {
        if scale == Scale::RealisedGain {
            source.assume("levels in dBi are realised gain (--scale says otherwise)");
        } else if scale == Scale::Relative && first.quantity == Quantity::Gain {
            source.assume(
                "gain that is not in dBi is a relative level (--scale gain says otherwise)",
            );
        }
    }
    Ok(scale)
}

/// Lets the titles over a gain and its frequency say what the gain's heading does not: that it is
/// in dBd, a plain ratio or an antenna factor.
pub(super) fn take_from_titles(sheet: &mut Sheet, source: &mut Source) {
    let [_, own] = &sheet.headings[..] else {
        return;
    };
    let is_open = matches!(
        own.unit,
        Unit::Unstated | Unit::Decibels(Reference::Unstated)
    ) && matches!(
        own.quantity,
        Quantity::Gain | Quantity::Level | Quantity::Unknown
    );
    if source.purpose != Purpose::Sweep(Scale::RealisedGain) || !is_open {
        return;
    }
    let titles = sheet.title_headings();
    if titles.iter().any(|title| title.words.has(&["dbi"])) {
        return;
    }
    let is_gain = |heading: &Heading| heading.words.mention(&["gain"]);
    let says = |test: &dyn Fn(&Heading) -> bool| titles.iter().any(test);
    let own = &mut sheet.headings[1];
    let said = if says(&|title| title.words.has(&["dbd"])) {
        own.unit = Unit::Decibels(Reference::Dipole);
        "in dBd"
    } else if own.unit == Unit::Unstated
        && says(&|title| is_gain(title) && title.words.has(&["numeric"]))
    {
        (own.quantity, own.unit) = (Quantity::Gain, Unit::Linear);
        "a numeric gain"
    } else if !is_gain(own)
        && !says(&is_gain)
        && says(&|title| title.quantity == Quantity::AntennaFactor)
    {
        (own.quantity, own.role) = (Quantity::AntennaFactor, Role::Other);
        "an antenna factor"
    } else {
        return;
    };
    source.assume(format!("{} is {said}, as the title says", sheet.names([1])));
}

/// Refuses a `column` that is wanted as an antenna's gain, and is headed as something else.
fn check_gain(sheet: &Sheet, column: usize, source: &mut Source) -> Result<(), InputError> {
    let (heading, name) = (&sheet.headings[column], sheet.names([column]));
    let is_signal = matches!(
        heading.unit,
        Unit::Decibels(Reference::Signal) | Unit::Watts(_) | Unit::Volts(_)
    );
    let is_path = matches!(
        heading.quantity,
        Quantity::Scattering(_) | Quantity::Transmission
    );
    // Siemens per metre mark the factor of a magnetic field.
    let is_magnetic = heading.quantity == Quantity::AntennaFactor && heading.words.has(&["s"]);
    let is_correction = heading.quantity == Quantity::Level && heading.words.has(&["correction"]);
    let is_other =
        is_signal || is_path || heading.is_loss || heading.is_normalised() || is_correction;
    if is_magnetic || is_other && heading.scale() == Scale::Relative {
        let problem = format!("has {name}, where a gain is needed");
        let remedy = "check that two files are not swapped; head a gain \"Gain (dBi)\"";
        return Err(source.fault(sheet.header_line, problem, remedy));
    }
    match heading.quantity {
        Quantity::AntennaFactor => {
            source.assume(format!(
                "{name} is an antenna factor into 50 Ω, and is converted to gain"
            ));
        }
        Quantity::Directivity => {
            source.warn(format!(
                "{name} is taken as the gain, which is lower by the antenna's losses"
            ));
        }
        _ if heading.unit == Unit::Linear => {
            source.assume(format!(
                "{name} is a ratio of powers, and is converted to dBi"
            ));
        }
        Quantity::Level if heading.scale() == Scale::Relative && !heading.is_unit() => {
            source.warn_with(
                format!("{name} is not headed as a gain, and is taken as one in dBi"),
                "if it is an antenna factor, head it \"AF (dB/m)\"",
            );
        }
        _ if heading.scale() == Scale::Relative => source.assume(format!("{name} is gain in dBi")),
        _ => {}
    }
    Ok(())
}
