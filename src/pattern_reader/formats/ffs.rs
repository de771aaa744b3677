//! CST far-field sources (`.ffs`): values under `//` headings, then rE in volts for each frequency.

use super::quantity::{
    components, gain_without_mismatch, hertz, spherical, unstated_frequency, unstated_scale,
    volts_to_gain,
};
use super::scan::{Block, EXPORT_AGAIN, Line, ends_without, lines, opening, surplus};
use crate::input::InputError;
use crate::pattern::Scale;
use crate::pattern::field::{Basis, Field};
use crate::pattern::sample::FieldSample;
use crate::pattern_reader::source::Source;

pub(super) fn recognises(text: &str) -> bool {
    let marks = ["cstfarfieldsource", "totalphisamples"];
    opening(text).any(|line| is_heading(&line) && marks.iter().any(|m| line.key().starts_with(m)))
}

fn is_heading(line: &Line) -> bool {
    line.text.starts_with("//")
}

pub(super) fn read(text: &str, source: &mut Source) -> Result<Vec<Field>, InputError> {
    let mut lines = lines(text).skip_while(|line| !is_heading(line)).peekable();
    // For each frequency: radiated, accepted and stimulated power, and the frequency.
    let mut excitations: Vec<(Line, f64)> = Vec::new();
    let mut announced = 1;
    let mut fields = Vec::new();
    while let Some(heading) = lines.next() {
        if !is_heading(&heading) {
            return Err(surplus(heading, source));
        }
        let key = heading.key();
        if !key.starts_with("totalphisamples") {
            while let Some(line) = lines.next_if(|line| !is_heading(line)) {
                if key.starts_with("radiated") {
                    for cell in line.text.split_whitespace() {
                        excitations.push((line, line.value(cell, source)?));
                    }
                } else if key == "frequencies" {
                    announced = line.count(&[line.value(line.text, source)?], text, source)?;
                } else if key == "datatype" && line.key() != "farfield" {
                    let remedy = "export the source as far-field data, not as multipoles";
                    return Err(source.fault(line.number, "is not of type Farfield", remedy));
                }
            }
            continue;
        }
        let Some(counts) = lines.next() else { break };
        if fields.len() == announced {
            return Err(surplus(counts, source));
        }
        let rows = counts.count(&counts.row(2, source)?, text, source)?;
        let (frequency, (scale, factor)) = if excitations.is_empty() && announced == 1 {
            (unstated_frequency(source), (unstated_scale(source), 1.0))
        } else if excitations.len() == 4 * announced {
            let [radiated, accepted, stimulated, (line, frequency)] =
                [0, 1, 2, 3].map(|at| excitations[4 * fields.len() + at]);
            let powers = [radiated.1, accepted.1, stimulated.1];
            (Some(hertz(frequency, line, source)?), scale(powers, source))
        } else {
            let problem = format!(
                "three powers and a frequency are expected for each of {announced} frequencies, \
                 but {} values come before this line",
                excitations.len()
            );
            return Err(source.fault(heading.number, problem, EXPORT_AGAIN));
        };
        while lines.next_if(is_heading).is_some() {}
        let block = Block {
            heading: counts,
            rows,
            width: 6,
        };
        let samples = block.read(&mut lines, source, |_, line, row| FieldSample {
            line,
            angles: [row[1], row[0]],
            components: components(&row[2..], factor),
        })?;
        fields.push(spherical(frequency, scale, Basis::THETA_PHI, samples));
    }
    if fields.len() < announced {
        let what = format!("the field at frequency {} of {announced}", fields.len() + 1);
        return Err(ends_without(&what, text, source));
    }
    Ok(fields)
}

/// The scale, and the factor that puts volts on it. A power that is not known is 0 or -1.
fn scale([radiated, accepted, stimulated]: [f64; 3], source: &mut Source) -> (Scale, f64) {
    let wants_directivity = source.options.scale == Some(Scale::Directivity);
    if radiated > 0.0 && (wants_directivity || stimulated.max(accepted) <= 0.0) {
        (Scale::Directivity, volts_to_gain(radiated))
    } else if stimulated > 0.0 {
        source.assume(
            "the levels are realised gain, from the stimulated power \
             (--scale directivity uses the radiated power)",
        );
        (Scale::RealisedGain, volts_to_gain(stimulated))
    } else if accepted > 0.0 {
        (gain_without_mismatch(source), volts_to_gain(accepted))
    } else {
        (unstated_scale(source), 1.0)
    }
}
